/* Picks, among the names that exist, the one that a misspelt name most likely meant. */
#ifndef VERIFIER_PROGRAM_SUGGEST_H
#define VERIFIER_PROGRAM_SUGGEST_H

#include "base/arena.h"

/* Starts as `(Suggestion){.wanted = name}`. */
typedef struct {
    const char *wanted;
    const char *best; /* NULL while nothing is near enough */
    unsigned distance;
} Suggestion;

void suggest(Suggestion *suggestion, const char *candidate);

/* The advice for a finding; NULL if `nearest` is. */
const char *did_you_mean(Arena *arena, const char *nearest);

#endif
