/* A field that is declared `during init` is written only then, so anybody may read it. A method is called
 * only in the phase that it declares. A field of a thread's interval is checked as one with a guard is. */
#include "verifier/rules/phases.h"

#include "verifier/flow/runners.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/intervals.h"

static void explain_init(Checker *checker, Finding *finding, Site site, const Need *need) {
    const bool is_over = is_init_over_at(checker, site, need->object);
    finding->message = arena_printf(checker->arena, "%s %s", finding->message,
                                    is_over ? "after an @After(\"init\") method may have ended init"
                                    : need->statics_of ? "after its class may have been initialised"
                                                       : "when other code may have its object");
    finding->advice = is_over ? "do this before that call"
                      : need->statics_of
                          ? "do this in the static initialiser, or declare a lock in place of 'init'"
                          : "do this before the object is shared, or declare a lock in place of 'init'";
}

static void explain_run(Checker *checker, Finding *finding, Site site, const Need *need) {
    Arena *arena = checker->arena;
    const Path *path = &need->lock.path;
    const char *name = describe_path(arena, site.facts->method, site.facts, path);
    const Class *class = class_of_path(checker->program, &site.facts->values, path);
    if (!class && path->root == ROOT_VALUE)
        class = class_before_cast(checker->program, site.facts, value_at(&site.facts->values, path->value));
    const bool is_task = class && is_runner(class) && !runner_of(class);
    const char *kind = is_task ? "task" : "thread";
    const bool is_own = path_is_nameable(&site.facts->values, path);
    if (need->phase == PHASE_WITHIN) {
        finding->message = arena_printf(arena, "%s outside the %s '%s', which may have been started",
                                        finding->message, kind, name);
        finding->advice =
            arena_printf(arena, "do this before it is started or in its own run%s",
                         is_own ? arena_printf(arena, ", or declare the method @During(\"%s\")", name) : "");
        return;
    }
    finding->message =
        arena_printf(arena, "%s when the %s '%s' is not known to have ended", finding->message, kind, name);
    finding->advice = arena_printf(
        arena, "%s%s",
        is_task ? "first call get() on its Future, or join() on its thread, in the method that submits it"
                : "first call join() on it, without a time limit, and leave if that is interrupted",
        is_own ? arena_printf(arena, "; or declare the method @After(\"%s\")", name) : "");
}

void report_wrong_phase(Checker *checker, Site site, const char *subject, const char *action,
                        const Need *need, const Blame *blame) {
    Finding *finding = report_at(checker, RULE_WRONG_PHASE, subject, site);
    if (!finding)
        return;
    finding->message = action;
    (need->phase == PHASE_INIT ? explain_init : explain_run)(checker, finding, site, need);
    trace_blame(checker, finding, blame);
}

static void complain(Checker *checker, const Demand *demand, Site site, const Need *need,
                     const Blame *blame) {
    Arena *arena = checker->arena;
    const Fact *fact = demand->context;
    const Method *callee = method_named_by(fact);
    if (callee)
        report_wrong_phase(checker, site, qualified_name(arena, callee->owner, callee->name),
                           arena_printf(arena, "%s %s called", show_method(arena, callee),
                                        fact->kind == FACT_LAMBDA ? "may be" : "is"),
                           need, blame);
    else
        report_wrong_phase(checker, site, qualified_name(arena, fact->field->owner, fact->field->name),
                           arena_printf(arena, "%s is written", show_field(arena, fact->field)), need, blame);
}

static void check_write(Checker *checker, Site site) {
    const Fact *fact = site.fact;
    const Need need = need_of_init(site.facts, fact->field, fact->operands[0].value);
    demand_protection(checker, &(Demand){&field_rules(checker, fact->field)->claim, complain, fact}, site,
                      need,
                      fact->operands[0].marks & MARK_UNIQUE && !is_init_over_at(checker, site, need.object));
}

static Demand demand_of_call(Checker *checker, Site site, const Method *callee) {
    return (Demand){&method_rules(checker, behind_bridge(callee))->claim, complain, site.fact};
}

/* The callee sees for itself whether it has let the object out, unless it can get at it in another way. */
static void check_call_during_init(Checker *checker, Site site, const Method *callee) {
    const Demand demand = demand_of_call(checker, site, callee);
    Need need = {.phase = PHASE_INIT};
    if (method_is_static(callee))
        need.statics_of = callee->owner;
    else
        need.object = path_of_operand(0);
    if (site.fact->kind == FACT_LAMBDA)
        demand_protection_of_reference(checker, &demand, site, need);
    else if (!need_at_call(checker, site, &need))
        demand_protection(checker, &demand, site, need, false);
}

/* A callee that believes itself within the interval must not start the thread, or let it out, meanwhile. */
static void check_call(Checker *checker, Site site, const Method *callee, const Path *interval, Phase phase) {
    const Demand demand = demand_of_call(checker, site, callee);
    Need need = need_of_interval(*interval, (Path){0}, phase);
    if (site.fact->kind == FACT_LAMBDA) {
        const Summary *summary = summary_of_lambda(&checker->analysis->summaries, site.fact->lambda);
        need.object = summary_lets_nothing_out(summary) ? need.object : (Path){0};
        demand_protection_of_reference(checker, &demand, site, need);
        return;
    }
    const Slot object =
        need.object.root ? site.fact->operands[need.object.value - VALUE_FIRST_PARAMETER] : (Slot){0};
    const bool stays_in =
        object.marks & MARK_NOT_LEAKED || (object.value && summary_lets_nothing_out(site.fact->summary));
    need = need_of_interval(path_at_call(checker, site, interval), (Path){0}, phase);
    need.object = stays_in ? path_of(&site.facts->values, object.value) : (Path){0};
    demand_protection(checker, &demand, site, need, stays_in && object.marks & MARK_UNIQUE);
}

static void check_callee(Checker *checker, Site site, const Method *callee) {
    const Guard *during = interval_of_method(checker, callee, PHASE_WITHIN);
    const Guard *after = interval_of_method(checker, callee, PHASE_AFTER);
    const Path receiver = path_of_operand(0);
    if (method_is_during_init(callee))
        check_call_during_init(checker, site, callee);
    if (during)
        check_call(checker, site, callee, &during->lock.path, PHASE_WITHIN);
    if (after)
        check_call(checker, site, callee, &after->lock.path, PHASE_AFTER);
    if (checker->intervals && runs_named_task(checker, site))
        check_call(checker, site, callee, &receiver, PHASE_WITHIN);
}

void check_phases(Checker *checker, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_WRITE && field_rules(checker, fact->field)->during_init)
            check_write(checker, (Site){facts, fact});
        else if (method_named_by(fact))
            check_callee(checker, (Site){facts, fact}, method_named_by(fact));
}
