/* Makes a small multi-threaded Java program from a seed. Each is right by the type system, except that about
 * half have one fault, placed so that it can usually race or deadlock. Some of those also have their
 * annotations changed at random. */
#ifndef TESTS_SOUNDNESS_GENERATOR_GENERATOR_H
#define TESTS_SOUNDNESS_GENERATOR_GENERATOR_H

#include <stdbool.h>

#include "base/arena.h"

typedef struct {
    const char *source; /* Main.java, in the package `pSEED` */
    const char *fault;  /* a string literal; NULL for a right program */
    bool is_covered_up; /* by changed annotations */
} Generated;

Generated generate_program(Arena *arena, unsigned seed);

#endif
