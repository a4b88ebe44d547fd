/* Finds the methods whose callers are all in sight, and those callers. Such a method starts with the locks
 * that they all hold: private and synthetic methods, lambdas, and the methods of anonymous classes. */
#include "verifier/rules/rules.h"

/* A call through such a parent is noted by the flow engine as one that may run an anonymous object. */
static bool is_only_called_abstractly(const Method *method) {
    FOR_EACH (parent, method->parents)
        if (!((*parent)->access & ACC_ABSTRACT))
            return false;
    return true;
}

static bool may_inherit(const Method *method) {
    const Class *class = method->owner;
    if (!method_has_code(method) || method->handle_escapes || method_is_class_initializer(method))
        return false;
    if (method->access & ACC_PRIVATE)
        return !class->unseen_nestmates;
    if (method_is_static(method) || method_is_constructor(method))
        return method->access & ACC_SYNTHETIC || class->anonymous;
    return class->anonymous && !class->subtypes.count && !class_has_unknown_ancestor(class) &&
           is_only_called_abstractly(method);
}

static void add_caller(Checker *checker, const Method *callee, Caller caller) {
    MethodRules *rules = method_rules(checker, callee);
    rules->referenced |= caller.fact->kind == FACT_LAMBDA;
    if (rules->inherits)
        VEC_PUSH(checker->arena, &rules->callers, caller);
}

static void add_call(Checker *checker, const MethodFacts *facts, const Fact *fact) {
    const Method *callee = callee_of(fact);
    add_caller(checker, callee, (Caller){facts, fact, VALUE_UNSET});
    const ValueId object = method_is_constructor(callee) ? fact->operands[0].value : VALUE_UNSET;
    if (!callee->owner->anonymous || !object ||
        (object == VALUE_FIRST_PARAMETER && facts->method->owner == callee->owner))
        return;
    FOR_EACH (method, callee->owner->methods)
        if (method->parents.count)
            add_caller(checker, method, (Caller){facts, fact, object});
}

static void add_callers_in(Checker *checker, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_CALL)
            add_call(checker, facts, fact);
        else if (fact->kind == FACT_LAMBDA)
            add_caller(checker, fact->lambda->body->resolved, (Caller){facts, fact, fact->result});
}

/* Code without facts may call with any locks or none. */
static void disinherit_callees(Checker *checker, const Method *method) {
    FOR_EACH (use, method->uses) {
        const Link link = method->owner->links[use->index];
        if (use_is_call(*use))
            method_rules(checker, link.method->resolved)->inherits = false;
        else if (use->action == ACTION_INVOKE_DYNAMIC && link.site->lambda)
            method_rules(checker, link.site->lambda->body->resolved)->inherits = false;
    }
}

/* Methods that only call each other are reached from somewhere unseen, if at all. */
static void disinherit_unreached(Checker *checker) {
    const Program *program = checker->program;
    Methods *callees = ARENA_ARRAY(checker->arena, Methods, program->methods.count);
    bool *reached = ARENA_ARRAY(checker->arena, bool, program->methods.count);
    Methods pending = {0};
    FOR_EACH (method, program->methods) {
        const MethodRules *rules = method_rules(checker, *method);
        FOR_EACH (caller, rules->callers)
            VEC_PUSH(checker->arena, &callees[caller->facts->method->id], *method);
        if (!rules->inherits || !rules->callers.count || rules->required.count || rules->owned.count)
            VEC_PUSH(checker->arena, &pending, *method);
    }
    while (pending.count) {
        const Method *method = pending.items[--pending.count];
        for (uint32_t i = 0; !reached[method->id] && i < callees[method->id].count; i++)
            VEC_PUSH(checker->arena, &pending, callees[method->id].items[i]);
        reached[method->id] = true;
    }
    for (uint32_t id = 0; id < program->methods.count; id++)
        checker->methods[id].inherits &= reached[id] && checker->methods[id].callers.count;
}

void index_callers(Checker *checker) {
    const Program *program = checker->program;
    FOR_EACH (method, program->methods)
        method_rules(checker, *method)->inherits = may_inherit(*method);
    FOR_EACH (method, program->methods)
        if (checker->analysis->facts[(*method)->id])
            add_callers_in(checker, checker->analysis->facts[(*method)->id]);
        else
            disinherit_callees(checker, *method);
    disinherit_unreached(checker);
}
