/* monitorenter and invokevirtual, as to order: each lock taken lies below all that are held (D7), and a wait
 * leaves none held. Where a level is missing, --strict notes the pair for the search for cycles. */
#include "verifier/rules/describe.h"
#include "verifier/rules/order/order.h"

#include "verifier/rules/protection.h"
#include "verifier/rules/rules.h"

typedef struct {
    Lock lock;
    uint16_t pc;
    bool certain, on_entry;
    const LockClass *class; /* once it has been found to count */
} Held;

typedef VEC(Held) Helds;

static void add_held(Order *order, Helds *held, Held hold) {
    FOR_EACH (each, *held)
        if (lock_equal(&each->lock, &hold.lock) && path_is_definite(&hold.lock.path))
            return;
    VEC_PUSH(order->arena, held, hold);
}

static void add_held_by_callee(Order *order, Site site, const Passage *passage, Helds *held) {
    FOR_EACH (effect, passage->through->effects)
        if (effect->kind == EFFECT_TAKE)
            add_held(
                order, held,
                (Held){lock_at_call(order->checker, site, &effect->lock), site.fact->pc, true, false, NULL});
    FOR_EACH (shelter, passage->through->shelters)
        if (shelter->called & passage->called)
            add_held(
                order, held,
                (Held){lock_at_call(order->checker, site, &shelter->lock), site.fact->pc, true, false, NULL});
}

/* A lock that the method only may have found held is its callers' to answer for. */
static Helds held_at(Order *order, Site site, const Passage *passage) {
    Helds held = {0};
    FOR_EACH (guard, method_rules(order->checker, site.facts->method)->required)
        if (!lockset_may_have_released(scope_of(order->checker->analysis, site.facts), site.fact->locks,
                                       &guard->lock))
            add_held(order, &held, (Held){guard->lock, 0, true, true, NULL});
    FOR_EACH (hold, *site.fact->locks)
        if ((hold->state == HOLD_ACQUIRED || (hold->state == HOLD_KNOWN && hold_is_certain(hold))) &&
            !hold->alias)
            add_held(order, &held, (Held){hold->lock, hold->pc, hold_is_certain(hold), false, NULL});
    if (passage && passage->through)
        add_held_by_callee(order, site, passage, &held);
    return held;
}

const char *show_lock_class(Order *order, const LockClass *class) {
    Arena *arena = order->arena;
    if (!class->class)
        return arena_printf(arena, "a lock of level %s or below", show_level(arena, class->level));
    const char *what = class->field      ? show_field(arena, class->field)
                       : class->is_fresh ? class->name
                                         : arena_printf(arena, "the lock of a %s",
                                                        class_short_name(arena, class->class->name));
    return class->level ? arena_printf(arena, "%s (level %s)", what, show_level(arena, class->level)) : what;
}

static const char *show_lock(Order *order, Site site, const Lock *lock, const LockClass *class) {
    if (!path_is_definite(&lock->path))
        return show_lock_class(order, class);
    const char *name = arena_printf(order->arena, "'%s'", describe_lock(order->checker, site.facts, lock));
    return class->level
               ? arena_printf(order->arena, "%s (level %s)", name, show_level(order->arena, class->level))
               : name;
}

const char *show_event(Order *order, const Passage *passage, Site site, const Event *event) {
    const char *lock = show_lock(order, site, &event->lock, event->class);
    if (!passage)
        return arena_printf(order->arena, "%s is %s", lock, event->waits ? "waited on" : "taken");
    const Method *callee = method_named_by(site.fact);
    return arena_printf(order->arena, "%s may %s %s",
                        callee ? show_method(order->arena, callee) : "the function run here",
                        event->waits ? "wait on" : "take", lock);
}

static void report_pair(Order *order, const Passage *passage, Site site, const Event *event, const Held *held,
                        const LockClass *class) {
    Arena *arena = order->arena;
    Strings names = {(const char *[]){class->name, event->class->name}, 2, 2};
    Finding *finding = report_at(order->checker, event->waits ? RULE_WAIT_HOLDING_LOCK : RULE_LOCK_ORDER,
                                 event->waits ? event->class->name : subject_of_locks(arena, &names), site);
    if (!finding)
        return;
    VEC_COPY(arena, &finding->locks, &names);
    sort_strings(finding->locks.items, finding->locks.count);
    const bool is_itself = path_same_object(&held->lock.path, &event->lock.path) &&
                           class->is_explicit == event->class->is_explicit;
    finding->message =
        arena_printf(arena, "%s while %s is held%s", show_event(order, passage, site, event),
                     show_lock(order, site, &held->lock, class),
                     event->waits                          ? ", and stays so"
                     : is_itself                           ? ", which it waits for in vain"
                     : class->level == event->class->level ? ", which is of the same level"
                                                           : ", and its level is not below that one's");
    finding->advice =
        event->waits ? "release the other lock before waiting: whoever is to wake this thread may need it"
        : is_itself  ? "release it first: this lock cannot be taken again, or for writing, by its holder"
        : class->level == event->class->level
            ? "take one at a time, or give the two different levels"
            : "take the locks in the other order, or declare the one level below the other";
    if (!held->on_entry && held->pc != site.fact->pc)
        add_trace(order->checker, finding,
                  known_place_of_site(order->checker, (Site){site.facts, &(Fact){.pc = held->pc}}),
                  "takes the first lock here");
    trace_event(order, finding, event, passage, 0);
}

/* The callee answers for the locks that it requires. */
static bool callee_requires(Order *order, const Passage *passage, Site site, const Held *held) {
    const Method *callee =
        passage && !passage->through && site.fact->kind == FACT_CALL ? site.fact->link->resolved : NULL;
    if (!callee || !site.fact->target || !order->checker->analysis->facts[callee->id] ||
        callee->owner->role != ROLE_INPUT || clause_of(order, callee))
        return false;
    FOR_EACH (guard, method_rules(order->checker, callee)->required) {
        const Lock lock = lock_at_call(order->checker, site, &guard->lock);
        if (path_same_object(&lock.path, &held->lock.path) &&
            (lock.mode == MODE_MONITOR) == (held->lock.mode == MODE_MONITOR))
            return true;
    }
    return false;
}

bool callers_hold(Order *order, Site site, const Event *event) {
    return method_rules(order->checker, site.facts->method)->inherits && can_reenter(&event->lock, event) &&
           is_held_at(order->checker, site, &event->lock);
}

static void note_edge(Order *order, const Passage *passage, Site site, const Event *event, const Held *held,
                      const LockClass *class) {
    if (map_get(&order->edge_index, class, event->class) || callers_hold(order, site, event))
        return;
    Edge *edge = *map_slot(order->arena, &order->edge_index, class, event->class) =
        ARENA_NEW(order->arena, Edge);
    *edge =
        (Edge){class, event->class, site, held->on_entry ? 0 : held->pc, false, held->lock, *event, passage};
    VEC_PUSH(order->arena, &order->edges, edge);
}

/* A wait without its lock throws at once. One on a lock that has no name here is often only a guess among a
 * call's many targets. */
static bool is_certain_wait(Order *order, const Passage *passage, Site site, const Event *event) {
    return event->class->is_named && path_is_definite(&event->lock.path) &&
           (passage || is_held_at(order->checker, site, &event->lock));
}

/* Kotlin's `write { }` gives up the read locks, in a loop, before it takes the write lock. */
static bool callee_may_release(Order *order, const Passage *passage, Site site) {
    if (!passage || site.fact->kind != FACT_CALL)
        return false;
    const MethodFacts *callee = order->checker->analysis->facts[site.fact->link->resolved->id];
    bool releases = site.fact->summary->incomplete || (callee && callee->strays.count);
    FOR_EACH (effect, site.fact->summary->effects)
        releases |= effect->kind == EFFECT_RELEASE || effect->kind == EFFECT_GAP;
    return releases;
}

static void check_pair(Order *order, const Passage *passage, Site site, const Event *event, Held *held) {
    Checker *checker = order->checker;
    const bool is_itself = path_same_object(&held->lock.path, &event->lock.path) &&
                           (held->lock.mode == MODE_MONITOR) == (event->lock.mode == MODE_MONITOR);
    if (is_itself ? event->waits || can_reenter(&held->lock, event) ||
                        !(checker->strict || (held->certain && !callee_may_release(order, passage, site)))
                  : !checker->declares_anything)
        return;
    if (!held->class) {
        if (callee_requires(order, passage, site, held) ||
            owner_of(order, site.facts->method, &held->lock.path).is_local)
            return;
        held->class = lock_class_of(order, site.facts->method, &held->lock, NULL);
    }
    const LockClass *class = held->class;
    if (order->only_notes) {
        if (!event->waits)
            note_edge(order, passage, site, event, held, class);
        return;
    }
    const bool both_have_levels = class->level && event->class->level;
    if (event->waits
            ? checker->strict || (held->certain && !has_same_field(&event->lock, &held->lock) &&
                                  is_certain_wait(order, passage, site, event))
            : is_itself || (both_have_levels && !level_is_below(checker, event->class->level, class->level) &&
                            !callers_hold(order, site, event)))
        report_pair(order, passage, site, event, held, class);
    else if (checker->strict && !both_have_levels)
        note_edge(order, passage, site, event, held, class);
}

static void check_event(Order *order, const Passage *passage, Site site, const Event *event, void *context) {
    const Helds held = context ? *(const Helds *)context : held_at(order, site, passage);
    if (!held.count || is_reentry(order, site, event))
        return;
    FOR_EACH (hold, held)
        if (passage && passage->through && hold->pc == site.fact->pc && !event->waits &&
            can_reenter(&hold->lock, event))
            return;
    FOR_EACH (hold, held)
        check_pair(order, passage, site, event, hold);
}

static bool holds_explicit_lock(const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        FOR_EACH (hold, *fact->locks)
            if (hold->lock.mode != MODE_MONITOR)
                return true;
    return false;
}

/* Those acquisitions are in order, and need not be looked at one by one. NULL if that saves nothing. */
static const uint64_t *keys_below_all(Order *order, const MethodFacts *facts, const Passage *passage,
                                      const Helds *held) {
    if (order->only_notes || !order->nodes.items[passage->node].levelled)
        return NULL;
    if (!order->harmless)
        order->harmless = ARENA_ARRAY(order->arena, uint64_t, order->words);
    memset(order->harmless, UINT8_MAX, order->words * sizeof *order->harmless);
    FOR_EACH (hold, *held) {
        const Level *level = owner_of(order, facts->method, &hold->lock.path).level;
        if (!level)
            return NULL;
        keep_keys_below(order, order->harmless, level);
    }
    return order->harmless;
}

void check_acquisitions(Order *order, const MethodFacts *facts) {
    if (!order->nodes.count && !holds_explicit_lock(facts))
        return;
    visit_own_events(order, facts, check_event, NULL);
    for (uint32_t i = 0; order->nodes.count && i < order->nodes.items[facts->method->id].passages.count;
         i++) {
        const Passage *passage = &order->nodes.items[facts->method->id].passages.items[i];
        Helds held = held_at(order, (Site){facts, passage->fact}, passage);
        if (!held.count)
            continue;
        visit_named_events(order, facts, passage, 0, check_event, &held);
        visit_keyed_events_but(order, facts, passage, keys_below_all(order, facts, passage, &held),
                               check_event, &held);
    }
}
