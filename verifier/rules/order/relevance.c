/* Where no level and no clause is declared, plain `verify` orders nothing. It can then find only a wait under
 * another lock, and a lock that blocks its own holder. The other events need not be inferred. */
#include "verifier/rules/order/order.h"

static bool is_shared(const Lock *lock) {
    return lock->mode == MODE_READ || lock->mode == MODE_EITHER;
}

static bool shares_lock_inside(const Summary *summary) {
    FOR_EACH (effect, summary->effects)
        if (effect->kind == EFFECT_TAKE && is_shared(&effect->lock))
            return true;
    FOR_EACH (shelter, summary->shelters)
        if (is_shared(&shelter->lock))
            return true;
    return false;
}

static bool may_hold_shared_lock(const Checker *checker, const MethodFacts *facts) {
    FOR_EACH (guard, method_rules(checker, facts->method)->required)
        if (is_shared(&guard->lock))
            return true;
    FOR_EACH (fact, facts->facts) {
        FOR_EACH (hold, *fact->locks)
            if (is_shared(&hold->lock))
                return true;
        if (fact->kind == FACT_CALL && shares_lock_inside(fact->summary))
            return true;
    }
    return false;
}

static bool may_block_holder(const Checker *checker) {
    FOR_EACH (class, checker->program->classes)
        if ((*class)->traits & TRAIT_NONREENTRANT)
            return true;
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        if (facts && may_hold_shared_lock(checker, facts))
            return true;
    }
    return false;
}

void choose_events(Order *order) {
    const Checker *checker = order->checker;
    order->skips_monitors = !checker->strict && !checker->program->declares_owners;
    order->skips_explicit_locks = order->skips_monitors && !may_block_holder(checker);
}

bool event_is_skipped(const Order *order, const Event *event) {
    return !event->waits &&
           (event->lock.mode == MODE_MONITOR ? order->skips_monitors : order->skips_explicit_locks);
}
