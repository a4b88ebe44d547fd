/* Where a value may have come from, looking through joins and views. */
#ifndef VERIFIER_RULES_ORIGINS_H
#define VERIFIER_RULES_ORIGINS_H

#include "verifier/flow/values.h"

enum { MOST_ORIGINS = 64 };

/* The value itself comes first. If there are MOST_ORIGINS, there may be more. */
typedef struct {
    ValueId values[MOST_ORIGINS];
    bool carried[MOST_ORIGINS]; /* it came round a loop, so its base may be an earlier round's */
    unsigned count;
} Origins;

void find_origins(const Values *values, ValueId id, Origins *origins);

#endif
