/* Weighted MaxSAT, for problems with few soft constraints. The budget counts calls and conflicts, not time,
 * so the answer is the same on every machine. */
#ifndef VERIFIER_INFER_PROPOSALS_MAXSAT_H
#define VERIFIER_INFER_PROPOSALS_MAXSAT_H

#include <stdbool.h>

#include "base/vec.h"

/* A variable, counted from 1, or its negation. */
typedef int Literal;

typedef struct {
    Literal variable;
    uint32_t weight;
} Wish;

/* Starts as `(Formula){.arena = arena}`. The clauses must hold when every variable is false. */
typedef struct {
    Arena *arena;
    int variables;
    VEC(Literal) clauses; /* each ends in 0 */
    VEC(Wish) wishes;
} Formula;

typedef struct {
    bool *values;         /* by variable */
    uint32_t over_budget; /* independent parts that were given up, and whose variables are all false */
} Solution;

Literal formula_variable(Formula *formula);
void formula_add(Formula *formula, Literal literal);
void formula_either(Formula *formula, Literal one, Literal other);

/* Makes true the heaviest set of wishes that the clauses allow. Each part may call the solver `calls` times.
 */
Solution formula_solve(const Formula *formula, unsigned calls);

#endif
