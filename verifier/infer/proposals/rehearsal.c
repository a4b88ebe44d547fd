/* Tries the fields' options on the checker's own rules, while every method that is no entry point is treated
 * like a private one: it starts with whatever all its callers provide. What the rules then leave to a
 * method's callers is its `requires` clause. */
#include <string.h>

#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/phases.h"
#include "verifier/rules/protection.h"
#include "verifier/rules/rules.h"

/* Its parents have to declare the same, and so they too must be ours to declare. */
static bool can_be_declared(const Plan *plan, const Method *method) {
    const bool is_refused_already =
        is_refused(plan->refusals, qualified_name(plan->arena, method->owner, method->name), NULL);
    return method->owner->role == ROLE_INPUT && !method->decl && !method->bridged && !is_refused_already &&
           !plan->survey->contexts[method->id].is_offered;
}

static bool may_require(const Plan *plan, const Method *method) {
    const Context *context = &plan->survey->contexts[method->id];
    if (context->is_entry || !context->reached || !can_be_declared(plan, method))
        return false;
    FOR_EACH (parent, method->parents)
        if (!can_be_declared(plan, *parent))
            return false;
    return true;
}

/* The JVM calls it on an object that it has just made. */
static bool is_read_object(const Method *method) {
    return method->access & ACC_PRIVATE && !method_is_static(method) &&
           strcmp(method->name, "readObject") == 0 &&
           strcmp(method->descriptor, "(Ljava/io/ObjectInputStream;)V") == 0;
}

static void lend_callers(const Plan *plan, bool *lent) {
    FOR_EACH (method, plan->checker->program->methods) {
        MethodRules *rules = method_rules(plan->checker, *method);
        const Context *context = &plan->survey->contexts[(*method)->id];
        lent[(*method)->id] =
            !rules->inherits &&
            (may_require(plan, *method) || (is_read_object(*method) && can_be_declared(plan, *method)));
        if (lent[(*method)->id]) {
            VEC_COPY(plan->arena, &rules->callers, &context->callers);
            rules->inherits = true;
        }
    }
}

static void install(Checker *checker, const Field *field, const Option *option) {
    FieldRules *rules = field_rules(checker, field);
    *rules = (FieldRules){.during_init = option && !option->lock};
    if (option && option->lock)
        VEC_PUSH(checker->arena, &rules->guards, option->guard);
}

static void run_rules(Checker *checker) {
    FOR_EACH (method, checker->program->methods)
        method_rules(checker, *method)->entries.count = 0;
    find_owned_contents(checker);
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts =
            (*method)->owner->role == ROLE_INPUT ? checker->analysis->facts[(*method)->id] : NULL;
        if (facts) {
            check_accesses(checker, facts);
            check_contents(checker, facts);
            check_phases(checker, facts);
        }
    }
}

static Option *option_in_turn(const Plan *plan, const Field *field, uint32_t turn) {
    const FieldPlan *own = &plan->fields[field->id];
    const bool is_settled = own->chosen && own->chosen->standing <= STANDING_TRUSTED;
    return !is_settled && turn < own->options.count ? &own->options.items[turn] : NULL;
}

/* A guard that is kept but not proved, because the field's content gets out of sight, is still a check. */
static bool is_better(const Field *field, const Option *option, const Option *chosen) {
    const Standing worst = field->access & ACC_FINAL ? STANDING_TRUSTED : STANDING_UNDECLARED;
    return option->standing <= worst && (!chosen || option->standing < chosen->standing);
}

static bool try_options(const Plan *plan, uint32_t turn) {
    Checker *checker = plan->checker;
    bool any = false;
    FOR_EACH (field, checker->program->fields)
        if (plan->fields[(*field)->id].options.count) {
            install(checker, *field, option_in_turn(plan, *field, turn));
            any |= option_in_turn(plan, *field, turn) != NULL;
        }
    if (any)
        run_rules(checker);
    FOR_EACH (field, checker->program->fields) {
        FieldPlan *own = &plan->fields[(*field)->id];
        Option *option = option_in_turn(plan, *field, turn);
        if (option) {
            option->standing = field_rules(checker, *field)->claim.standing;
            own->chosen = is_better(*field, option, own->chosen) ? option : own->chosen;
        }
    }
    return any;
}

static void add_requirement(const Plan *plan, const Method *method, const Need *need) {
    Guard guard;
    Name lock = spell_lock(plan->checker, (Setting){method->owner, NULL, method}, &need->lock.path, &guard);
    if (lock)
        declare_requirement(plan, method, lock, need->lock.mode != MODE_READ);
    else
        plan->methods[method->id].during = plan_name(plan, "init");
}

static void read_off_requirements(const Plan *plan, const Method *method) {
    const Needs needs = needs_met_by_callers(plan->checker, method);
    FOR_EACH (need, needs) {
        add_requirement(plan, method, is_read_object(method) ? &(Need){0} : need);
        FOR_EACH (parent, method->parents)
            add_requirement(plan, *parent, need);
    }
}

/* The checker is left as it was found, but for what it has learnt of the program. */
void rehearse(Plan *plan) {
    Checker *checker = plan->checker;
    const Program *program = checker->program;
    Checker before = *checker;
    checker->fields = arena_copy(plan->arena, before.fields, program->fields.count * sizeof *before.fields);
    checker->methods =
        arena_copy(plan->arena, before.methods, program->methods.count * sizeof *before.methods);
    checker->findings = (Findings){0};
    checker->reported = (Map){0};
    bool *lent = ARENA_ARRAY(plan->arena, bool, program->methods.count);
    lend_callers(plan, lent);
    for (uint32_t turn = 0; try_options(plan, turn);)
        turn++;
    FOR_EACH (field, program->fields)
        if (plan->fields[(*field)->id].options.count)
            install(checker, *field, plan->fields[(*field)->id].chosen);
    run_rules(checker);
    FOR_EACH (method, program->methods)
        if (lent[(*method)->id])
            read_off_requirements(plan, *method);
    before.places = checker->places; /* the old copy would miscount the table that they share */
    *checker = before;
}
