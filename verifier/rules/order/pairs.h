/* Which locks are taken while which are held, over the whole program: what levels would have to allow. */
#ifndef VERIFIER_RULES_ORDER_PAIRS_H
#define VERIFIER_RULES_ORDER_PAIRS_H

#include "verifier/rules/checker.h"

/* The locks in one field, or else those of one class. */
typedef struct {
    const char *name;   /* as findings list it */
    const Class *class; /* NULL for a whole level */
    const Field *field;
    bool is_fresh; /* no other field holds them */
} LockSort;

typedef VEC(LockSort) LockSorts;

typedef struct {
    LockSort outer, inner;
    Site site;
} LockPair;

struct LockPairs {
    VEC(LockPair) all;
    struct Order *order;
    /* For locks_taken_by: its answer, and by lock class the last question whose answer had it. */
    LockSorts taken;
    VEC(uint32_t) taken_at;
    uint32_t questions;
};

/* Made when first asked for. It adds no finding. */
LockPairs *lock_pairs_of(Checker *checker);

/* All that the method may take, itself or through others. The list lasts until the next call. */
LockSorts locks_taken_by(LockPairs *pairs, const MethodFacts *facts);

#endif
