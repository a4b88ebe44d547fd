/* The invoke instructions: a method that requires a lock is called, or referred to, only with that lock held.
 * So are wait and notify, on a lock that some declaration names. */
#include "verifier/rules/describe.h"
#include "verifier/rules/ownership.h"
#include "verifier/rules/protection.h"
#include "verifier/rules/rules.h"

static void complain(Checker *checker, const Demand *demand, Site site, const Need *need,
                     const Blame *blame) {
    const Method *callee = demand->context;
    Finding *finding = report_at(checker, RULE_MISSING_LOCK,
                                 qualified_name(checker->arena, callee->owner, callee->name), site);
    if (!finding)
        return;
    finding->message = arena_printf(
        checker->arena, "%s %s called without %s", show_method(checker->arena, callee),
        site.fact->kind == FACT_LAMBDA ? "may be" : "is", describe_wanted(checker, site, &need->lock));
    explain_missing_lock(checker, finding, site, &need->lock, blame);
}

static Need need_of_requirement(const Method *callee, const Guard *guard) {
    const Lock *lock = &guard->lock;
    const bool own_static = lock->path.root == ROOT_CLASS    ? lock->path.class_name == callee->owner->name
                            : lock->path.root == ROOT_STATIC ? lock->path.steps[0]->owner == callee->owner
                                                             : false;
    return (Need){*lock, guard->within_object ? path_at(lock->path.value) : (Path){0},
                  .statics_of = own_static ? callee->owner : NULL};
}

/* A unique object meets a requirement only if the callee, which believes that it holds the lock, keeps it so.
 */
static void check_call(Checker *checker, Site site, const Method *callee) {
    const Fact *fact = site.fact;
    MethodRules *rules = method_rules(checker, callee);
    const Class *caller = site.facts->method->owner;
    /* A class that the stubs describe is believed to keep them. */
    if (rules->by_stub && caller->specs.count > caller->user_specs)
        return;
    FOR_EACH (guard, rules->required) {
        Need need = need_of_requirement(callee, guard);
        const Slot object =
            need.object.root ? fact->operands[need.object.value - VALUE_FIRST_PARAMETER] : (Slot){0};
        const bool stays_in = object.marks & MARK_NOT_LEAKED;
        need.lock = lock_at_call(checker, site, &need.lock);
        need.object = stays_in ? path_of(&site.facts->values, object.value) : (Path){0};
        demand_protection(checker, &(Demand){&rules->claim, complain, callee}, site, need,
                          stays_in && object.marks & MARK_UNIQUE);
    }
}

static void check_reference(Checker *checker, Site site, const Method *callee) {
    MethodRules *rules = method_rules(checker, callee);
    FOR_EACH (guard, rules->required)
        demand_protection_of_reference(checker, &(Demand){&rules->claim, complain, callee}, site,
                                       need_of_requirement(callee, guard));
}

static void complain_of_wait(Checker *checker, const Demand *demand, Site site, const Need *need,
                             const Blame *blame) {
    const Method *callee = demand->context;
    const Values *values = &site.facts->values;
    Finding *finding =
        report_at(checker, RULE_MISSING_LOCK, lock_class_name(checker, values, &need->lock.path), site);
    if (!finding)
        return;
    finding->message = arena_printf(checker->arena, "%s() is called without %s", callee->name,
                                    describe_wanted(checker, site, &need->lock));
    explain_missing_lock(checker, finding, site, &need->lock, blame);
}

bool has_same_field(const Lock *left, const Lock *right) {
    return left->path.depth > 1 && right->path.depth &&
           path_last_step(&left->path) == path_last_step(&right->path) &&
           !path_equal(&left->path, &right->path);
}

/* Waiting without the lock throws at once and races with nothing, so the doubt goes to the code where a node
 * reaches its lock through its holder, as in `node.owner.lock`, and the holder's own is held. */
static bool may_be_held_by_another_name(const Checker *checker, Site site, const Lock *lock) {
    FOR_EACH (hold, *site.fact->locks)
        if (hold_is_certain(hold) && has_same_field(lock, &hold->lock))
            return true;
    FOR_EACH (guard, method_rules(checker, site.facts->method)->required)
        if (has_same_field(lock, &guard->lock))
            return true;
    return false;
}

static void check_waits(Checker *checker, Site site) {
    const Fact *fact = site.fact;
    FOR_EACH (effect, fact->summary->effects) {
        if ((effect->kind != EFFECT_WAIT && effect->kind != EFFECT_SIGNAL) || effect->when != WHEN_ALWAYS)
            continue;
        const Lock lock = lock_at_call(checker, site, &effect->lock);
        if ((checker->strict || is_named_lock(checker, &site.facts->values, &lock.path) ||
             owner_of_lock(checker, site.facts->method, &lock.path).level) &&
            !may_be_held_by_another_name(checker, site, &lock))
            demand_protection(
                checker, &(Demand){ARENA_NEW(checker->arena, Claim), complain_of_wait, fact->link->resolved},
                site, (Need){.lock = lock}, false);
    }
}

void check_requirements(Checker *checker, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts) {
        const Site site = {facts, fact};
        if (fact->kind == FACT_LAMBDA)
            check_reference(checker, site, fact->lambda->body->resolved);
        if (fact->kind != FACT_CALL)
            continue;
        check_call(checker, site, fact->link->resolved);
        if (fact->summary->from_stub)
            check_waits(checker, site);
    }
}
