#include "verifier/rules/order/pairs.h"

#include "verifier/rules/order/order.h"

static LockSort sort_of(const LockClass *class) {
    return (LockSort){class->name, class->class, class->field, class->is_fresh};
}

LockPairs *lock_pairs_of(Checker *checker) {
    if (checker->lock_pairs)
        return checker->lock_pairs;
    LockPairs *pairs = checker->lock_pairs = ARENA_NEW(checker->arena, LockPairs);
    Order *order = pairs->order = ARENA_NEW(checker->arena, Order);
    *order = (Order){.checker = checker, .arena = checker->arena, .only_notes = true};
    find_passages(order);
    infer_clauses(order);
    FOR_EACH (method, checker->program->methods)
        if (checker->analysis->facts[(*method)->id] && !(*method)->believed && !method_trust(*method))
            check_acquisitions(order, checker->analysis->facts[(*method)->id]);
    FOR_EACH (edge, order->edges)
        VEC_PUSH(checker->arena, &pairs->all,
                 (LockPair){sort_of((*edge)->from), sort_of((*edge)->to), (*edge)->site});
    return pairs;
}

static void note_taken(Order *order, const Passage *passage, Site site, const Event *event, void *context) {
    (void)passage, (void)site;
    LockPairs *pairs = context;
    while (pairs->taken_at.count <= event->class->id)
        VEC_PUSH(order->arena, &pairs->taken_at, 0);
    if (event->waits || pairs->taken_at.items[event->class->id] == pairs->questions)
        return;
    pairs->taken_at.items[event->class->id] = pairs->questions;
    VEC_PUSH(order->arena, &pairs->taken, sort_of(event->class));
}

LockSorts locks_taken_by(LockPairs *pairs, const MethodFacts *facts) {
    Order *order = pairs->order;
    pairs->questions++;
    pairs->taken.count = 0;
    visit_own_events(order, facts, note_taken, pairs);
    FOR_EACH (passage, order->nodes.items[facts->method->id].passages) {
        visit_named_events(order, facts, passage, 0, note_taken, pairs);
        visit_keyed_events(order, facts, passage, note_taken, pairs);
    }
    return pairs->taken;
}
