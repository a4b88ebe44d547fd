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
};

/* Made when first asked for. It adds no finding. */
const LockPairs *lock_pairs_of(Checker *checker);

/* All that the method may take, itself or through others; some more than once. */
LockSorts locks_taken_by(const LockPairs *pairs, const MethodFacts *facts);

#endif
