/* A program's locking as a whole, for the HTML report: each field with its guard, and the lock order. Text is
 * raw, as in findings.h. */
#ifndef VERIFIER_RULES_ATLAS_H
#define VERIFIER_RULES_ATLAS_H

#include "verifier/rules/claims.h"
#include "verifier/rules/findings.h"

typedef struct {
    const char *class_name, *name;
    Standing standing;
    bool is_counted;    /* else it is final or volatile, and listed for its content */
    const char *guard;  /* its lock, declared or likely; NULL if there is none */
    const char *remark; /* what else protects it, or what speaks for the guard; may be NULL */
    bool is_guess;
} FieldEntry;

/* A thread may wait for one lock while it holds another. Both are named as findings name them. */
typedef struct {
    const char *held, *wanted;
    Trace witness;
    const Finding *finding; /* a shown one that it is part of, or NULL */
    bool is_on_cycle;
} OrderEdge;

typedef VEC(OrderEdge) OrderEdges;

typedef struct {
    VEC(FieldEntry) fields;
    OrderEdges edges;
    uint32_t edges_left_out; /* for their number; none of them is in a finding */
    bool order_is_checked;   /* the edges are all that the checker knows, not the audit's likely ones */
} Atlas;

#endif
