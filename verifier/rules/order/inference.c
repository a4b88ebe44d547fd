/* Infers each method's `locks` clause, callees first. An event on an operand keeps its path, so that a caller
 * can see that it holds that very lock already. Any other becomes a key, and keys are simply handed up. */
#include <string.h>

#include "verifier/rules/order/order.h"

/* Recursion makes ever longer paths, and wide dispatch many. Past this they become keys. */
enum { MOST_NAMED_EVENTS = 8 };

typedef struct {
    uint32_t node;
    bool changed;
} Growth;

static bool lists(const Events *events, const Event *event) {
    FOR_EACH (each, *events)
        if (each->class == event->class && each->waits == event->waits && each->by_stub == event->by_stub &&
            lock_equal(&each->lock, &event->lock))
            return true;
    return false;
}

static bool is_declared_instead(const Node *node, const Event *event) {
    return node->declarer && event->class->level && !event->waits;
}

static void add_event(Order *order, Growth *growth, Event event, bool on_operand, Site site) {
    Node *node = &order->nodes.items[growth->node];
    if (event_is_skipped(order, &event) || is_declared_instead(node, &event) ||
        (on_operand && lists(&node->named, &event)))
        return;
    const bool named = on_operand && node->named.count < MOST_NAMED_EVENTS;
    const uint32_t key = named ? 0 : key_of_event(order, &event);
    void **seen = named ? NULL
                        : map_slot(order->arena, &order->keyed_index, order,
                                   number_as_key((uintptr_t)growth->node << 32 | key));
    if (seen && *seen)
        return;
    if (seen)
        *seen = order;
    if (site.fact)
        event.witness = arena_copy(order->arena, &(Witness){site, event.witness}, sizeof(Witness));
    VEC_PUSH(order->arena, named ? &node->named : &node->keyed, event);
    growth->changed |= named;
}

static void collect(Order *order, const Passage *passage, Site site, const Event *event, void *context) {
    const Path *path = &event->lock.path;
    (void)passage;
    if (!is_reentry(order, site, event))
        add_event(order, context, *event,
                  path->root == ROOT_VALUE && path_is_nameable(&site.facts->values, path), site);
}

static const MethodFacts *facts_of(const Order *order, const Node *node) {
    return node->method && !node->method->believed ? order->checker->analysis->facts[node->method->id] : NULL;
}

/* Which of very many targets runs is a guess, and so is what it waits on. Plain `verify` reports a wait only
 * by its lock's name, so the name stops here. */
static void inherit_named(Order *order, Growth *growth, const Vertices *callees, bool same_operands) {
    const bool guesses = !order->checker->strict && order->nodes.items[growth->node].is_guess;
    FOR_EACH (callee, *callees)
        for (uint32_t i = 0; i < order->nodes.items[*callee].named.count; i++) {
            const Event event = order->nodes.items[*callee].named.items[i];
            add_event(order, growth, event, same_operands && !(event.waits && guesses), (Site){0});
        }
}

static bool grow(Order *order, uint32_t id) {
    Growth growth = {id, false};
    const Node *node = &order->nodes.items[id];
    FOR_EACH (passage, node->passages) {
        visit_named_events(order, facts_of(order, node), passage, passage->inferred, collect, &growth);
        passage->inferred = order->nodes.items[passage->node].named.count;
    }
    inherit_named(order, &growth, &node->callees, true);
    inherit_named(order, &growth, &node->lambdas, false);
    return growth.changed;
}

/* A method reference may lead to a stub without any fact that shows the call. */
static void start_from_stub(Order *order, Growth *growth, const Method *stub) {
    FOR_EACH (effect, summary_of_method(&order->checker->analysis->summaries, stub)->effects)
        if (effect_blocks(effect))
            add_event(order, growth,
                      (Event){lock_class_of(order, stub, &effect->lock, NULL), effect->lock,
                              effect->kind == EFFECT_WAIT, effect->kind == EFFECT_TAKE, NULL},
                      effect->lock.path.root == ROOT_VALUE, (Site){0});
}

static void start(Order *order, uint32_t id) {
    Node *node = &order->nodes.items[id];
    Growth growth = {id, false};
    const Events declared = node->declarer ? declared_events(order, node->declarer) : (Events){0};
    FOR_EACH (event, declared)
        VEC_PUSH(order->arena, event->lock.path.root == ROOT_VALUE ? &node->named : &node->keyed, *event);
    if (facts_of(order, node))
        visit_own_events(order, facts_of(order, node), collect, &growth);
    else if (node->method)
        start_from_stub(order, &growth, node->method);
}

static Vertices *successors_of(Order *order, bool through_declared) {
    Vertices *successors = ARENA_ARRAY(order->arena, Vertices, order->nodes.count);
    for (uint32_t id = 0; id < order->nodes.count; id++) {
        const Node *node = &order->nodes.items[id];
        if (node->declarer && !through_declared)
            continue;
        VEC_RESERVE(order->arena, &successors[id],
                    node->passages.count + node->callees.count + node->lambdas.count);
        FOR_EACH (passage, node->passages)
            VEC_PUSH(order->arena, &successors[id], passage->node);
        FOR_EACH (callee, node->callees)
            VEC_PUSH(order->arena, &successors[id], *callee);
        FOR_EACH (callee, node->lambdas)
            VEC_PUSH(order->arena, &successors[id], *callee);
    }
    return successors;
}

static uint32_t component_end(const Components *components, uint32_t first, uint32_t count) {
    uint32_t end = first;
    while (end < count &&
           components->of[components->sorted[end]] == components->of[components->sorted[first]])
        end++;
    return end;
}

static void infer_named(Order *order, const Components *components) {
    for (uint32_t id = 0; id < order->nodes.count; id++)
        start(order, id);
    for (uint32_t first = 0, end = 0; first < order->nodes.count; first = end) {
        end = component_end(components, first, order->nodes.count);
        for (bool changed = true; changed;) {
            changed = false;
            for (uint32_t i = first; i < end; i++)
                changed |= grow(order, components->sorted[i]);
        }
    }
}

/* Most methods add nothing to what one callee has, and share its set. */
typedef struct {
    uint64_t *bits;
    const uint64_t *only; /* the one set that has gone in so far */
    bool is_new;
} Union;

static void add_set(const Order *order, Union *set, const uint64_t *bits) {
    if (!bits || bits == set->only)
        return;
    bool adds = false;
    bool lacks = false;
    for (uint32_t i = 0; i < order->words; i++) {
        adds |= (bits[i] & ~set->bits[i]) != 0;
        lacks |= (set->bits[i] & ~bits[i]) != 0;
        set->bits[i] |= bits[i];
    }
    set->only = !lacks ? bits : adds ? NULL : set->only;
    set->is_new = !set->only;
}

static void add_own_keys(Order *order, Union *set, const Node *node, bool levelled) {
    FOR_EACH (event, node->keyed) {
        const uint32_t key = key_of_event(order, event);
        if ((event->class->level && !event->waits) == levelled && !(set->bits[key / 64] >> key % 64 & 1)) {
            set->bits[key / 64] |= (uint64_t)1 << key % 64;
            *set = (Union){set->bits, NULL, true};
        }
    }
}

static const uint64_t **keys_of(Node *node, bool levelled) {
    return levelled ? &node->levelled : &node->others;
}

static void infer_keys(Order *order, const Vertices *successors, const Components *components,
                       bool levelled) {
    uint64_t *scratch = ARENA_ARRAY(order->arena, uint64_t, order->words);
    for (uint32_t first = 0, end = 0; first < order->nodes.count; first = end) {
        end = component_end(components, first, order->nodes.count);
        Union set = {memset(scratch, 0, order->words * sizeof *scratch), NULL, false};
        for (uint32_t i = first; i < end; i++) {
            FOR_EACH (callee, successors[components->sorted[i]])
                add_set(order, &set, *keys_of(&order->nodes.items[*callee], levelled));
            add_own_keys(order, &set, &order->nodes.items[components->sorted[i]], levelled);
        }
        const uint64_t *bits =
            set.is_new ? arena_copy(order->arena, scratch, order->words * sizeof *scratch) : set.only;
        for (uint32_t i = first; i < end; i++)
            *keys_of(&order->nodes.items[components->sorted[i]], levelled) = bits;
    }
}

/* A declared clause hides the levels behind it, but not the locks that have none. */
void infer_clauses(Order *order) {
    order->successors = successors_of(order, true);
    const Components all = find_components(order->arena, order->successors, order->nodes.count);
    infer_named(order, &all);
    FOR_EACH (node, order->nodes)
        FOR_EACH (event, node->keyed)
            key_of_event(order, event);
    order->words = order->keys.count / 64 + 1;
    infer_keys(order, order->successors, &all, false);
    if (!order->checker->levels->all.count)
        return;
    const Vertices *successors = successors_of(order, false);
    const Components undeclared = find_components(order->arena, successors, order->nodes.count);
    infer_keys(order, successors, &undeclared, true);
}
