/* Accesses that two threads in plain sight make without a common lock. */
#ifndef VERIFIER_INFER_THREADS_H
#define VERIFIER_INFER_THREADS_H

#include "verifier/infer/survey.h"

/* One thread's access, and where that thread is started. `start.fact` is NULL for the thread that does the
 * starting, and for a caller of the class's own methods. */
typedef struct {
    const Field *field;
    const Access *access;
    Site start;
} Sighting;

typedef struct {
    Sighting one, other;
    bool is_certain; /* both threads are seen, not just possible */
} Clash;

typedef VEC(Clash) Clashes;

typedef struct {
    Clashes clashes;
    bool *is_thread_body; /* by method id */
} Threads;

Threads find_threads(const Survey *survey);

#endif
