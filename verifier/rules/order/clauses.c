/* Declared `locks` clauses: a method acquires only what its own allows, and only what its parents' do. */
#include <string.h>

#include "verifier/flow/contract.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/order/order.h"
#include "verifier/rules/rules.h"

static void read_item(Order *order, const Method *method, Name text, LocksClause *clause) {
    Checker *checker = order->checker;
    const Setting setting = {method->owner, NULL, method};
    const char *advice = NULL;
    const Level *level = level_named(checker, method->owner,
                                     starts_with(text, "world:") ? text + strlen("world:") : text, &advice);
    if (level) {
        VEC_PUSH(order->arena, &clause->levels, level);
        return;
    }
    const Expression expression = expression_resolve(checker->program, order->arena, setting, text);
    const Step *culprit = NULL;
    const Path path = expression.problem
                          ? (Path){0}
                          : path_of_expression(&checker->analysis->summaries, &expression, &culprit);
    const bool is_explicit = path.view || (expression.type && expression.type->traits & TRAIT_LOCK);
    if (path_is_definite(&path))
        VEC_PUSH(order->arena, &clause->locks, lock_named(path, is_explicit ? MODE_EXCLUSIVE : MODE_MONITOR));
    else
        report_bad_declaration(checker, setting,
                               arena_printf(order->arena,
                                            expression.problem ? "'%s' is neither a level nor a lock"
                                                               : "the lock '%s' can change",
                                            text),
                               advice ? advice : expression.advice);
    clause->is_broken |= !path_is_definite(&path);
}

/* NULL if the method declares none. */
const LocksClause *clause_of(Order *order, const Method *method) {
    method = behind_bridge(method);
    if (!method->decl || !method->decl->has_locks)
        return NULL;
    LocksClause *clause = map_get(&order->clauses, method, NULL);
    if (clause)
        return clause;
    clause = *map_slot(order->arena, &order->clauses, method, NULL) = ARENA_NEW(order->arena, LocksClause);
    FOR_EACH (text, method->decl->locks)
        read_item(order, method, *text, clause);
    return clause;
}

Events declared_events(Order *order, const Method *method) {
    const LocksClause *clause = clause_of(order, method);
    Events events = {0};
    FOR_EACH (level, clause->levels)
        VEC_PUSH(order->arena, &events, (Event){.class = lock_class_of_level(order, *level)});
    FOR_EACH (lock, clause->locks)
        VEC_PUSH(order->arena, &events, (Event){lock_class_of(order, method, lock, NULL), .lock = *lock});
    return events;
}

/* A lock without a level may lie below any level, but is not one of a list of locks. */
static bool allows(Order *order, const LocksClause *clause, const Event *event) {
    if (event->waits || clause->is_broken)
        return true;
    FOR_EACH (lock, clause->locks)
        if (lock_covers(lock, &event->lock))
            return true;
    if (!event->class->level)
        return clause->levels.count || event->by_stub;
    FOR_EACH (level, clause->levels)
        if (*level == event->class->level || level_is_below(order->checker, event->class->level, *level))
            return true;
    return false;
}

static void check_within(Order *order, const Passage *passage, Site site, const Event *event, void *clause) {
    if (allows(order, clause, event) || is_reentry(order, site, event) ||
        (!passage && callers_hold(order, site, event)))
        return;
    Finding *finding = report_at(order->checker, RULE_LOCK_ORDER, event->class->name, site);
    if (!finding)
        return;
    finding->message = arena_printf(order->arena, "%s, which the method's @Locks does not allow",
                                    show_event(order, passage, site, event));
    finding->advice = "add it to @Locks, or take it elsewhere";
    VEC_PUSH(order->arena, &finding->locks, event->class->name);
    trace_event(order, finding, event, passage, 0);
}

static void check_body(Order *order, const MethodFacts *facts, const LocksClause *clause) {
    visit_own_events(order, facts, check_within, (void *)clause);
    FOR_EACH (passage, order->nodes.items[facts->method->id].passages) {
        visit_named_events(order, facts, passage, 0, check_within, (void *)clause);
        visit_keyed_events(order, facts, passage, check_within, (void *)clause);
    }
}

typedef struct {
    Place place;
    const Method *parent;
    const LocksClause *clause;
    bool is_lambda;
    unsigned first; /* the lambda's operand that is the parent's first parameter */
} Overriding;

static void check_kept(Order *order, const Passage *passage, Site site, const Event *given, void *context) {
    const Overriding *overriding = context;
    Event event = *given;
    (void)site;
    if (event.lock.path.root == ROOT_VALUE && overriding->is_lambda)
        event.lock.path =
            event.lock.path.value < VALUE_FIRST_PARAMETER + overriding->first ? (Path){0} : event.lock.path;
    if (event.lock.path.root == ROOT_VALUE && overriding->is_lambda)
        event.lock.path.value = event.lock.path.value + 1 - overriding->first;
    const Guards *required = &method_rules(order->checker, overriding->parent)->required;
    if (allows(order, overriding->clause, &event) ||
        requires_lock(order->checker, required, NULL, &event.lock))
        return;
    const Method *parent = overriding->parent;
    Finding *finding =
        report_in(order->checker, RULE_BAD_OVERRIDE,
                  qualified_name(order->arena, parent->owner, parent->name), overriding->place);
    if (!finding)
        return;
    finding->message = arena_printf(
        order->arena, "%s may take %s, which the @Locks of %s, which it overrides, does not allow",
        overriding->place.shown_as, show_lock_class(order, event.class), show_method(order->arena, parent));
    finding->advice = "callers go by the overridden method: widen its @Locks, or take the lock elsewhere";
    VEC_PUSH(order->arena, &finding->locks, event.class->name);
    trace_event(order, finding, given, passage, 0);
}

static void check_overrider(Order *order, uint32_t node, Overriding overriding) {
    const Passage passage = {.node = node};
    overriding.clause = clause_of(order, overriding.parent);
    if (!overriding.clause)
        return;
    FOR_EACH (event, order->nodes.items[node].named)
        check_kept(order, &passage, (Site){0}, event, &overriding);
    visit_keyed_events(order, NULL, &passage, check_kept, &overriding);
}

static void check_method_override(Order *order, const Method *method, const Method *parent) {
    const Method *written = behind_bridge(method);
    if (clause_of(order, parent) && !method_trust(written))
        check_overrider(order, written->id,
                        (Overriding){place_of_method(order->arena, written), .parent = parent});
}

static void check_lambda(Order *order, Site made) {
    const Lambda *lambda = made.fact->lambda;
    const Method *body = lambda->body->resolved;
    FOR_EACH (ancestor, lambda->interface->ancestors) {
        const Method *parent = class_method(*ancestor, lambda->name, lambda->descriptor);
        if (parent && clause_of(order, parent))
            check_overrider(order, node_of_lambda(order->checker->program, lambda),
                            (Overriding){body->enclosing ? place_of_method(order->arena, body)
                                                         : place_of_site(order->arena, made),
                                         parent, .is_lambda = true, .first = lambda_first_argument(lambda)});
    }
}

static void check_method(Order *order, const Method *method) {
    const MethodFacts *facts =
        method->believed || method_trust(method) ? NULL : order->checker->analysis->facts[method->id];
    const LocksClause *clause = method->bridged ? NULL : clause_of(order, method);
    FOR_EACH (parent, method->parents)
        check_method_override(order, method, *parent);
    if (facts && clause)
        check_body(order, facts, clause);
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        if (facts->facts.items[i].kind == FACT_LAMBDA)
            check_lambda(order, (Site){facts, &facts->facts.items[i]});
}

void check_clauses(Order *order) {
    FOR_EACH (class, order->checker->program->classes) {
        if ((*class)->role != ROLE_INPUT || !order->clauses.count)
            continue;
        FOR_EACH (method, (*class)->methods)
            check_method(order, method);
        FOR_EACH (adoption, (*class)->adoptions)
            check_method_override(order, adoption->method, adoption->parent);
    }
}
