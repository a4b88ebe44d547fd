#include "verifier/infer/race_order.h"

#include "verifier/flow/runners.h"

enum { MOST_CALLERS_ASKED = 8, DEEPEST_CALLER_ASKED = 2 };

static const MethodFacts *facts_of_callee(const Survey *survey, const Fact *call) {
    const Method *callee = callee_of(call);
    return callee->believed ? NULL : survey->checker->analysis->facts[callee->id];
}

static bool awaits(const Fact *fact) {
    const MethodDecl *contract = fact->kind == FACT_CALL ? fact->link->resolved->contract : NULL;
    for (uint32_t i = 0; contract && i < contract->summary.count; i++)
        if (contract->summary.items[i].kind == CLAUSE_AWAITS)
            return true;
    return false;
}

static bool does_or_calls(const Survey *survey, const Fact *fact, bool (*does)(const Fact *)) {
    const MethodFacts *callee = fact->kind == FACT_CALL ? facts_of_callee(survey, fact) : NULL;
    for (uint32_t i = 0; callee && i < callee->facts.count; i++)
        if (does(&callee->facts.items[i]))
            return true;
    return does(fact);
}

static bool waits(const Fact *fact) {
    for (uint32_t i = 0; fact->kind == FACT_CALL && i < fact->summary->effects.count; i++)
        if (fact->summary->effects.items[i].kind == EFFECT_WAIT)
            return true;
    return awaits(fact);
}

const Fact *first_wait(const Survey *survey, const MethodFacts *facts, const Fact *from) {
    while (from < end_of_facts(facts) && !does_or_calls(survey, from, waits))
        from++;
    return from;
}

/* A thread is known by the receiver of `start`, and a task by the result of `submit`. */
static ValueId handle_of(const Fact *start) {
    return start->summary->spawns & operand_itself(0) ? start->operands[0].value : start->result;
}

static bool has_wait(const Survey *survey, const Method *method) {
    const MethodFacts *facts = survey->checker->analysis->facts[method->id];
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        if (does_or_calls(survey, &facts->facts.items[i], awaits))
            return true;
    return false;
}

static bool runs_a_wait(const Survey *survey, const Value *runner) {
    if (runner->kind == KIND_LAMBDA)
        return has_wait(survey, runner->lambda->body->resolved);
    for (const Class *class = value_exact_class(runner); class; class = class->super)
        FOR_EACH (method, class->methods)
            if (is_runner_body(method) && has_wait(survey, method))
                return true;
    return false;
}

/* A later stage of a pipeline waits for the earlier ones, and so does whoever waits for it. */
static bool is_later_stage(const Survey *survey, const MethodFacts *facts, ValueId handle) {
    FOR_EACH (fact, facts->facts) {
        const bool makes_it =
            fact->kind == FACT_CALL &&
            (method_is_constructor(fact->link->resolved) ? fact->operands[0].value : fact->result) == handle;
        for (unsigned i = 0; makes_it && i < fact->operand_count; i++)
            if (runs_a_wait(survey, value_at(&facts->values, fact->operands[i].value)))
                return true;
    }
    return false;
}

static bool waits_for_another(const Survey *survey, Site start, const Fact *wait) {
    const ValueId awaited = wait->operand_count ? wait->operands[0].value : VALUE_UNSET;
    if (awaited < VALUE_FIRST_PARAMETER || awaited == handle_of(start.fact))
        return false;
    FOR_EACH (fact, start.facts->facts)
        if (starts_thread(fact) && handle_of(fact) == awaited)
            return fact->link->resolved->name == start.fact->link->resolved->name &&
                   !is_later_stage(survey, start.facts, awaited);
    return false;
}

const Fact *wait_for_thread(const Survey *survey, Site start) {
    const Fact *wait = first_wait(survey, start.facts, start.fact);
    while (wait < end_of_facts(start.facts) && waits_for_another(survey, start, wait))
        wait = first_wait(survey, start.facts, wait + 1);
    return wait;
}

/* To ask whether a thread is alive orders only what its starter does next. */
static bool blocks(const Fact *fact) {
    return awaits(fact) &&
           !(runner_of(fact->link->resolved->owner) && ends_with(fact->link->resolved->descriptor, ")Z"));
}

static bool follows_wait(const Survey *survey, Site site) {
    for (const Fact *fact = site.fact; fact-- > site.facts->facts.items;) {
        if (does_or_calls(survey, fact, blocks))
            return true;
        if (starts_thread(fact))
            return false;
    }
    return false;
}

/* An instance's method may be called again while the threads of its last call still run. */
static bool precedes_threads(const Survey *survey, Site site) {
    if (!method_is_static(site.facts->method))
        return false;
    FOR_EACH (fact, site.facts->facts)
        if (does_or_calls(survey, fact, starts_thread))
            return fact > site.fact && !(repeats_without(site.facts, fact->order, 0) &&
                                         repeats_without(site.facts, site.fact->order, 0));
    return false;
}

static bool is_outside(const Survey *survey, Site site, unsigned depth) {
    const Context *context = &survey->contexts[site.facts->method->id];
    if (follows_wait(survey, site) || precedes_threads(survey, site))
        return true;
    if (context->is_entry || depth == DEEPEST_CALLER_ASKED || context->callers.count > MOST_CALLERS_ASKED)
        return false;
    FOR_EACH (caller, context->callers)
        if (caller->closure || !is_outside(survey, (Site){caller->facts, caller->fact}, depth + 1))
            return false;
    return true;
}

bool is_outside_threads(const Survey *survey, Site site) {
    return is_outside(survey, site, 0);
}

static bool has_fact(const Fact *from, const Fact *until, FactKind kind, const Field *field) {
    for (const Fact *fact = from; fact < until; fact++)
        if (fact->kind == kind && fact->field == field)
            return true;
    return false;
}

/* `value = v; ready = true;` and `if (ready) use(value);` */
static bool is_behind_flag(Site write, Site read) {
    for (const Fact *fact = write.fact; fact < end_of_facts(write.facts); fact++)
        if (fact->kind == FACT_WRITE && fact->field->access & ACC_VOLATILE &&
            has_fact(read.facts->facts.items, read.fact, FACT_READ, fact->field))
            return true;
    return false;
}

static bool initialises_lazily(const Field *field, const Access *write) {
    const Site site = write->site;
    return !write->of_content && write->held.count && (field->type || field->descriptor[0] == '[') &&
           write->inner->operands[1].value != VALUE_NULL &&
           has_fact(site.facts->facts.items, site.fact, FACT_READ, field);
}

static bool has_passed(Site write, Site read) {
    for (const Fact *fact = read.facts->facts.items; fact < read.fact; fact++)
        if (fact == write.fact || (fact->kind == FACT_CALL && fact->link->resolved == write.facts->method))
            return true;
    return false;
}

/* Whoever finds the new container in the field under the lock finds it filled. */
static bool fills_new_content(const Field *field, const Access *write) {
    const Site site = write->site;
    for (const Fact *fact = site.facts->facts.items;
         write->of_content && write->held.count && fact < site.fact; fact++)
        if (fact->kind == FACT_WRITE && fact->field == field)
            return fact->order == site.fact->order ||
                   repeats_without(site.facts, site.fact->order, fact->order);
    return false;
}

bool is_published_to(const Field *field, const Access *write, const Access *read) {
    return is_behind_flag(write->site, read->site) || fills_new_content(field, write) ||
           (initialises_lazily(field, write) && has_passed(write->site, read->site));
}
