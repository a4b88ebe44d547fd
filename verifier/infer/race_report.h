/* Writes a race down as a finding: the likely guard, the evidence for it, and the way from an entry point. */
#ifndef VERIFIER_INFER_RACE_REPORT_H
#define VERIFIER_INFER_RACE_REPORT_H

#include "verifier/infer/threads.h"

typedef enum {
    RACE_WITHOUT_GUARD,
    RACE_UNDER_READ_LOCK,
    RACE_UNDER_INSTANCE_LOCK,
    RACE_OF_TWO_THREADS
} RaceKind;

typedef struct {
    RaceKind kind;
    const Field *field;
    const Access *access;
    const Sighting *own, *other; /* for two threads */
    const Candidate *guard;      /* for the rest */
    bool is_likely;
} Race;

void report_race(const Survey *survey, Race race);

#endif
