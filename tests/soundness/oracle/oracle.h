/* Runs class files under every schedule, and tells whether one of them races or deadlocks. It is the dynamic
 * semantics of the SafeJVML paper (Figure 10), and knows nothing of declarations. So that it cannot repeat a
 * mistake of the checker's, this folder includes nothing from outside it but the C library.
 *
 * The program starts at the static method `main`, after every static initialiser has run in the order given.
 * A static volatile field named `coin` is input: each read may give false or true. */
#ifndef TESTS_SOUNDNESS_ORACLE_ORACLE_H
#define TESTS_SOUNDNESS_ORACLE_ORACLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    const char *name; /* such as `a/B.class` */
    const uint8_t *bytes;
    size_t size;
} ClassBytes;

typedef enum {
    FATE_SAFE,
    FATE_RACE,       /* two threads are about to use one non-volatile location, and one of them writes */
    FATE_DEADLOCK,   /* threads in a cycle each wait for a lock of the next */
    FATE_STRANDED,   /* neither, but a thread may wait for a lock whose holder has ended */
    FATE_OVER_BOUND, /* too many states, or one that is too large */
    FATE_UNSUPPORTED,
    FATE_COUNT
} Fate;

typedef struct {
    Fate fate;
    unsigned states;
    bool has_uncaught_exception;
} Exploration;

typedef struct Oracle Oracle;

/* NULL if memory runs out. */
Oracle *oracle_new(void);
void oracle_free(Oracle *oracle);

Exploration oracle_explore(Oracle *oracle, const ClassBytes *classes, size_t count);

/* Prints the latest fate: its name and cause, then the schedule that leads to a race or deadlock. */
void oracle_explain(const Oracle *oracle, FILE *out);

#endif
