/* The figures of a run, and whether they pass. */
#ifndef TESTS_SOUNDNESS_TALLY_H
#define TESTS_SOUNDNESS_TALLY_H

#include "tests/soundness/trial.h"

enum { SEEDS_SHOWN = 12, MOST_FAULTS = 128 };

/* A count of programs, with the first few. */
typedef struct {
    unsigned count, seeds[SEEDS_SHOWN];
} Seeds;

typedef struct {
    const char *name;
    unsigned programs, rejected, failing;
    Seeds false_proofs;
} FaultTally;

/* All zeroes is an empty one. */
typedef struct {
    unsigned programs, right, verified_alone;
    unsigned fates[2][FATE_COUNT]; /* of the proved, and of the rejected */
    uint64_t states;
    Seeds false_proofs, false_alarms, proved_but_stranded, over_bound, misgenerated, changed_by_batch;
    Seeds witnesses[RULE_COUNT];
    FaultTally faults[MOST_FAULTS];
    unsigned fault_count;
} Tally;

void add_seed(Seeds *seeds, unsigned seed);

/* The rule without which this program would be a false proof, or RULE_COUNT. */
unsigned witnessed_rule(const Trial *trial);

void count_trial(Tally *tally, const Trial *trial);

/* Prints the figures, and returns whether they pass. */
bool print_tally(Tally *tally);

#endif
