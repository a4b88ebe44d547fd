/* The order in which summaries are computed: callees before their callers, in waves. Nothing in a wave needs
 * anything else in it, except round a recursion, so its members can be shared among threads. Waves are
 * grouped in tiers: whatever calls into a recursion is in a later one, and waits until that has settled. */
#ifndef VERIFIER_FLOW_ORDER_H
#define VERIFIER_FLOW_ORDER_H

#include "verifier/flow/summaries.h"

typedef struct {
    NodeIds nodes;
    uint32_t tier;
} Wave;

typedef VEC(Wave) Waves;

static inline uint32_t node_count(const Program *program) {
    return program->methods.count + program->dispatches.count + program->fields.count;
}

/* Both add to `nodes`: those whose summaries this one is made from, and those of a class that is to be
 * checked. */
void list_needs(const Program *program, NodeId node, NodeIds *nodes);
void list_class_nodes(const Program *program, const Class *class, NodeIds *nodes);

/* The input's methods and declarations, and all that they may need. */
Waves order_nodes(const Program *program);

/* Only those for which `chosen` is not zero. */
Waves order_chosen_nodes(const Program *program, const uint8_t *chosen);

#endif
