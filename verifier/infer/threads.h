/* The threads and tasks that a method starts in plain sight, and the accesses that each of them makes. */
#ifndef VERIFIER_INFER_THREADS_H
#define VERIFIER_INFER_THREADS_H

#include "verifier/infer/survey.h"

/* An access, with its object as the starter names it. */
typedef struct {
    const Field *field; /* NULL if the object is an array or container that the starter made */
    const Access *access;
    Path object;
    bool locked; /* by a caller on the way */
} Reached;

typedef VEC(Reached) ReachedList;

typedef struct {
    Site start;
    const Method *body;
    const Fact *until; /* where the starter waits for it */
    bool repeats;
    bool is_numbered; /* it is given a number, which may tell it its own part of an array */
    ReachedList reached;
    ReachedList meanwhile; /* by the starter */
} Run;

typedef VEC(Run) Runs;

typedef struct {
    Runs runs;            /* those of one starter stand together, in its order */
    bool *is_thread_body; /* by method id */
} Threads;

Threads find_threads(const Survey *survey);

#endif
