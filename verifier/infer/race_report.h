/* Writes a race down as a finding: the likely guard, the evidence for it, and the way from an entry point. */
#ifndef VERIFIER_INFER_RACE_REPORT_H
#define VERIFIER_INFER_RACE_REPORT_H

#include "verifier/infer/threads.h"

typedef enum {
    RACE_WITHOUT_GUARD,
    RACE_UNDER_READ_LOCK,
    RACE_UNDER_INSTANCE_LOCK,
    RACE_ON_STATIC_OBJECT,
    RACE_OF_TWO_THREADS
} RaceKind;

/* `start.fact` is NULL for the thread that does the starting, and for a caller of the class's own methods. */
typedef struct {
    const Reached *reached;
    Site start;
} Sighting;

typedef struct {
    RaceKind kind;
    const Field *field; /* NULL for a local array or container */
    const Access *access;
    const Sighting *own, *other; /* for two threads */
    const Candidate *guard;      /* for the first two kinds */
    bool is_likely;
} Race;

void report_race(const Survey *survey, Race race);

#endif
