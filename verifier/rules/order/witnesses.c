/* Finds the chain of calls by which an event happens, when a finding comes to need it. */
#include "verifier/rules/describe.h"
#include "verifier/rules/order/order.h"

enum { LONGEST_CHAIN = 8 };

static bool has_key(const Node *node, uint32_t key) {
    const uint64_t word =
        (node->levelled ? node->levelled[key / 64] : 0) | (node->others ? node->others[key / 64] : 0);
    return word >> key % 64 & 1;
}

static const Event *own_event(Order *order, const Node *node, uint32_t key) {
    FOR_EACH (event, node->keyed)
        if (key_of_event(order, event) == key)
            return event;
    return NULL;
}

typedef struct {
    uint32_t node, from; /* `from` is an index into the queue */
} Visit;

static const Witness *through_call(Order *order, uint32_t caller, uint32_t callee, const Witness *rest) {
    const Node *node = &order->nodes.items[caller];
    FOR_EACH (passage, node->passages)
        if (passage->node == callee)
            return arena_copy(
                order->arena,
                &(Witness){{order->checker->analysis->facts[node->method->id], passage->fact}, rest},
                sizeof *rest);
    return rest;
}

static const Witness *find_witness(Order *order, uint32_t start, uint32_t key) {
    VEC(Visit) queue = {0};
    Map seen = {0};
    VEC_PUSH(order->arena, &queue, (Visit){start, 0});
    for (uint32_t i = 0; i < queue.count; i++) {
        const Event *event = own_event(order, &order->nodes.items[queue.items[i].node], key);
        if (event) {
            const Witness *chain = event->witness;
            for (; i; i = queue.items[i].from)
                chain =
                    through_call(order, queue.items[queue.items[i].from].node, queue.items[i].node, chain);
            return chain;
        }
        FOR_EACH (next, order->successors[queue.items[i].node]) {
            void **slot = has_key(&order->nodes.items[*next], key)
                              ? map_slot(order->arena, &seen, &order->nodes.items[*next], NULL)
                              : NULL;
            if (slot && !*slot) {
                *slot = order;
                VEC_PUSH(order->arena, &queue, (Visit){*next, i});
            }
        }
    }
    return NULL;
}

/* False if the event happens at the very place of the finding. */
bool trace_event(Order *order, Finding *finding, const Event *event, const Passage *passage,
                 unsigned thread) {
    const Witness *witness = event->witness || !passage || event->lock.path.root == ROOT_VALUE
                                 ? event->witness
                                 : find_witness(order, passage->node, key_of_event(order, event));
    const char *last = arena_printf(order->arena, "%s %s", event->waits ? "waits on" : "takes",
                                    show_lock_class(order, event->class));
    const uint32_t first = finding->trace.count;
    for (unsigned steps = 0; witness; witness = witness->next) {
        const Method *callee = witness->next ? witness->next->site.facts->method : NULL;
        if (callee && steps++ >= LONGEST_CHAIN)
            continue;
        add_trace(order->checker, finding, place_of_site(order->arena, witness->site),
                  callee ? arena_printf(order->arena, "calls %s", show_method(order->arena, callee)) : last);
        finding->trace.items[finding->trace.count - 1].thread = thread;
    }
    return finding->trace.count > first;
}
