/* The acquisitions and waits that may happen at a method's facts, in the method's own terms. */
#include "verifier/rules/order/order.h"

/* Nobody else can want the lock of an object that is unique or thread-local. */
static bool is_uncontended(Order *order, Site site, const Event *event, Slot object, bool stays_in) {
    const Path *path = &event->lock.path;
    bool part = object.marks & MARK_UNIQUE && stays_in;
    for (unsigned i = 0; part && i < path->depth; i++)
        part = summary_of_field(&order->checker->analysis->summaries, path->steps[i])->fresh;
    return !event->waits &&
           ((part && path->value == object.value) || owner_of(order, site.facts->method, path).is_local);
}

static Event event_at(Order *order, Site site, Lock lock, bool waits) {
    return (Event){lock_class_of(order, site.facts->method, &lock, NULL), lock, waits,
                   site.fact->kind == FACT_CALL, NULL};
}

static void visit_stub_events(Order *order, Site site, EventVisitor *visit, void *context) {
    FOR_EACH (effect, site.fact->summary->effects) {
        if (!effect_blocks(effect))
            continue;
        Event event = event_at(order, site, lock_at_call(order->checker, site, &effect->lock),
                               effect->kind == EFFECT_WAIT);
        event.by_stub = effect->kind == EFFECT_TAKE;
        const unsigned operand = effect->lock.path.value - VALUE_FIRST_PARAMETER;
        const Slot object = operand < site.fact->operand_count ? site.fact->operands[operand] : (Slot){0};
        if (!is_uncontended(order, site, &event, object, true))
            visit(order, NULL, site, &event, context);
    }
}

void visit_own_events(Order *order, const MethodFacts *facts, EventVisitor *visit, void *context) {
    static const LockSet NO_LOCKS;
    static const Fact ENTRY = {FACT_ABANDON, .locks = &NO_LOCKS};
    if (facts->method->access & ACC_SYNCHRONIZED) {
        const Event event = event_at(order, (Site){facts, &ENTRY}, method_monitor(facts->method), false);
        if (!is_uncontended(order, (Site){facts, &ENTRY}, &event, (Slot){0}, false))
            visit(order, NULL, (Site){facts, &ENTRY}, &event, context);
    }
    FOR_EACH (fact, facts->facts) {
        const Site site = {facts, fact};
        if (fact->kind == FACT_CALL && fact->summary->from_stub)
            visit_stub_events(order, site, visit, context);
        if (fact->kind != FACT_ENTER)
            continue;
        const Event event = event_at(
            order, site, (Lock){path_of(&facts->values, fact->operands[0].value), MODE_MONITOR}, false);
        if (!is_uncontended(order, site, &event, fact->operands[0], true))
            visit(order, NULL, site, &event, context);
    }
}

void visit_named_events(Order *order, const MethodFacts *facts, const Passage *passage, uint32_t from,
                        EventVisitor *visit, void *context) {
    const Site site = {facts, passage->fact};
    for (uint32_t i = from; i < order->nodes.items[passage->node].named.count; i++) {
        Event event = order->nodes.items[passage->node].named.items[i];
        event.lock.path.value -= passage->first;
        const unsigned operand = event.lock.path.value - VALUE_FIRST_PARAMETER;
        const Slot object = operand < passage->count ? passage->operands[operand] : (Slot){0};
        event.lock = lock_named(path_substitute(scope_of(order->checker->analysis, facts), &event.lock.path,
                                                passage->operands, passage->count, VALUE_UNSET),
                                event.lock.mode);
        if (event.lock.path.root)
            event.class = lock_class_of(order, facts->method, &event.lock, event.class);
        if (!is_uncontended(order, site, &event, object,
                            passage->fact->kind == FACT_CALL && object.marks & MARK_NOT_LEAKED))
            visit(order, passage, site, &event, context);
    }
}

void visit_keyed_events(Order *order, const MethodFacts *facts, const Passage *passage, EventVisitor *visit,
                        void *context) {
    visit_keyed_events_but(order, facts, passage, NULL, visit, context);
}

void visit_keyed_events_but(Order *order, const MethodFacts *facts, const Passage *passage,
                            const uint64_t *skipped, EventVisitor *visit, void *context) {
    const Node *callee = &order->nodes.items[passage->node];
    for (uint32_t word = 0; word < order->words; word++)
        for (uint64_t bits =
                 (callee->levelled ? callee->levelled[word] & ~(skipped ? skipped[word] : 0) : 0) |
                 (callee->others ? callee->others[word] : 0);
             bits; bits &= bits - 1)
            visit(order, passage, (Site){facts, passage->fact},
                  &order->keys.items[word * 64 + (uint32_t)__builtin_ctzll(bits)], context);
}

/* Not so for a StampedLock, or for the write lock under the read lock. */
bool can_reenter(const Lock *held, const Event *event) {
    const bool is_reentrant = !event->class->class || !(event->class->class->traits & TRAIT_NONREENTRANT) ||
                              held->mode == MODE_MONITOR;
    return is_reentrant && lock_covers(held, &event->lock);
}

/* A callee that first releases the lock really does take it again. */
static bool callee_lets_go(Order *order, Site site, const Lock *lock) {
    for (uint32_t i = 0; site.fact->kind == FACT_CALL && i < site.fact->summary->effects.count; i++) {
        const Effect *effect = &site.fact->summary->effects.items[i];
        if (effect->kind > EFFECT_GAP)
            continue;
        const Lock released = lock_at_call(order->checker, site, &effect->lock);
        if (locks_may_alias(scope_of(order->checker->analysis, site.facts), &released, lock))
            return true;
    }
    return false;
}

bool is_reentry(Order *order, Site site, const Event *event) {
    if (event->waits || !path_is_definite(&event->lock.path) || callee_lets_go(order, site, &event->lock))
        return false;
    FOR_EACH (hold, *site.fact->locks)
        if (hold_is_certain(hold) && can_reenter(&hold->lock, event))
            return true;
    FOR_EACH (guard, method_rules(order->checker, site.facts->method)->required)
        if (can_reenter(&guard->lock, event) &&
            !lockset_may_have_released(scope_of(order->checker->analysis, site.facts), site.fact->locks,
                                       &guard->lock))
            return true;
    return false;
}
