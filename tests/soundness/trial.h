/* One program before both judges: the oracle, and `verify --strict`. */
#ifndef TESTS_SOUNDNESS_TRIAL_H
#define TESTS_SOUNDNESS_TRIAL_H

#include "tests/soundness/compiler/compiler.h"
#include "tests/soundness/generator/generator.h"

typedef enum {
    NEED_FAILURE,
    NEED_STRANDING, /* its programs cannot race or deadlock without breaking a second rule */
    NEED_NOTHING
} Need;

/* A rule of the report, and what a program that breaks only this rule must be seen to do. */
typedef struct {
    const char *name;
    Need need;
} Rule;

enum { RULE_COUNT = 15 };

/* The last stands for all that are not listed. */
extern const Rule rules[RULE_COUNT];

unsigned rule_bit(const char *name);

typedef struct {
    unsigned seed;
    Generated program;
    ClassFiles classes;
    Exploration run;
    unsigned broken_rules; /* one bit each; none means proved */
} Trial;

static inline bool really_fails(const Trial *trial) {
    return trial->run.fate == FATE_RACE || trial->run.fate == FATE_DEADLOCK;
}

_Noreturn void stop(const char *problem, const char *subject);

/* Without the checker's verdict. */
Trial prepare_trial(Arena *arena, Oracle *oracle, unsigned seed);

/* Verifies trials of consecutive seeds in one run, by way of the scratch file `jar`. */
void verify_trials(Trial *trials, unsigned count, const char *jar);

#endif
