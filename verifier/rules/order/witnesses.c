/* Finds the chain of calls by which an event happens, when a finding comes to need it. */
#include "verifier/rules/order/order.h"

/* Not every node on a way is a call. */
enum { LONGEST_CHAIN = 8, LONGEST_WAY = 8 * LONGEST_CHAIN };

static const Event *own_event(const Node *node, const Event *key) {
    FOR_EACH (event, node->keyed) {
        const bool is_static = event->lock.path.root == ROOT_STATIC || event->lock.path.root == ROOT_CLASS;
        if (event->class == key->class && event->waits == key->waits &&
            (!is_static || lock_equal(&event->lock, &key->lock)))
            return event;
    }
    return NULL;
}

static const Vertices *predecessors_of(Order *order) {
    if (order->predecessors)
        return order->predecessors;
    Vertices *predecessors = ARENA_ARRAY(order->arena, Vertices, order->nodes.count);
    for (uint32_t node = 0; node < order->nodes.count; node++)
        FOR_EACH (callee, order->successors[node])
            VEC_PUSH(order->arena, &predecessors[*callee], node);
    order->queue = ARENA_ARRAY(order->arena, uint32_t, order->nodes.count);
    return order->predecessors = predecessors;
}

/* For each node, plus 1: the next one on a shortest way to the event; itself if it happens there. */
static const uint32_t *ways_to(Order *order, uint32_t key) {
    uint32_t *next = map_get(&order->ways, order, number_as_key(key));
    if (next)
        return next;
    const Vertices *predecessors = predecessors_of(order);
    uint32_t count = 0;
    next = *map_slot(order->arena, &order->ways, order, number_as_key(key)) =
        ARENA_ARRAY(order->arena, uint32_t, order->nodes.count);
    for (uint32_t node = 0; node < order->nodes.count; node++)
        if (own_event(&order->nodes.items[node], &order->keys.items[key])) {
            next[node] = node + 1;
            order->queue[count++] = node;
        }
    for (uint32_t i = 0; i < count; i++)
        FOR_EACH (caller, predecessors[order->queue[i]])
            if (!next[*caller]) {
                next[*caller] = order->queue[i] + 1;
                order->queue[count++] = *caller;
            }
    return next;
}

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
    const uint32_t *next = ways_to(order, key);
    Vertices way = {order->queue, 0, order->nodes.count};
    for (uint32_t node = start; next[node] && (!way.count || way.items[way.count - 1] != node);
         node = next[node] - 1)
        VEC_PUSH(order->arena, &way, node);
    const Witness *chain =
        way.count ? own_event(&order->nodes.items[way.items[way.count - 1]], &order->keys.items[key])->witness
                  : NULL;
    for (uint32_t i = way.count; i > 1; i--)
        if (!chain || i <= LONGEST_WAY)
            chain = through_call(order, way.items[i - 2], way.items[i - 1], chain);
    return chain;
}

static const char *note_of_call(Order *order, const Method *callee) {
    void **note = map_slot(order->arena, &order->call_notes, callee, NULL);
    if (!*note)
        *note = arena_printf(order->arena, "calls %s", known_place(order->checker, callee)->shown_as);
    return *note;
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
        add_trace(order->checker, finding, known_place_of_site(order->checker, witness->site),
                  callee ? note_of_call(order, callee) : last);
        finding->trace.items[finding->trace.count - 1].thread = thread;
    }
    return finding->trace.count > first;
}
