/* Proposes `during this` for the results of a thread or a task: fields that its own run writes, and that
 * others read. Whether they do so only after waiting for it is left to the checker. */
#include "verifier/flow/runners.h"
#include "verifier/infer/proposals/plan.h"
#include "verifier/infer/race_order.h"
#include "verifier/rules/describe.h"

static bool is_within_run(const Plan *plan, const Method *method, const Class *class) {
    const Method *root = plan->survey->contexts[method->id].root;
    root = is_runner_body(method) ? method : root;
    return root && is_runner_body(root) &&
           (class_is_subtype(root->owner, class) || class_is_subtype(class, root->owner));
}

static bool is_on_receiver(const Access *access) {
    const Method *method = access->site.facts->method;
    const Path receiver = path_of_operand(0);
    return !method_is_static(method) && path_equal(&access->object, &receiver);
}

static bool follows_a_wait(const Plan *plan, const Access *access) {
    const MethodFacts *facts = access->site.facts;
    return first_wait(plan->survey, facts, facts->facts.items) < access->site.fact;
}

/* An accessor of a thread is meant for one phase, even if it is public. Its callers in sight tell which. */
static bool can_have_phase(const Plan *plan, const Method *method) {
    return !method->decl && !method->parents.count && method->name[0] != '<' && !method_is_static(method) &&
           !(method->access & ACC_SYNTHETIC) && plan->users[method->id].count &&
           !is_refused(plan->refusals, qualified_name(plan->arena, method->owner, method->name), NULL);
}

static bool is_result(const Plan *plan, const Field *field) {
    bool is_written_within = false;
    bool is_read_outside = false;
    FOR_EACH (access, plan->survey->fields[field->id].accesses) {
        const Method *method = access->site.facts->method;
        const bool is_within = is_within_run(plan, method, field->owner);
        is_written_within |= is_within && access->writes;
        is_read_outside |= (!is_within || !is_on_receiver(access)) && !access->is_private && !access->writes;
        if (!is_within && !access->is_private && is_on_receiver(access) && !follows_a_wait(plan, access) &&
            !method_rules(plan->checker, method)->inherits && !can_have_phase(plan, method))
            return false;
    }
    return is_written_within && is_read_outside;
}

static void declare_phase(const Plan *plan, const Method *method, bool is_during) {
    MethodDecl *decl = &plan->methods[method->id];
    if (method_rules(plan->checker, method)->inherits || !can_have_phase(plan, method) || decl->during)
        return;
    decl->during = is_during ? plan_name(plan, "this") : NULL;
    decl->after = is_during ? NULL : plan_name(plan, "this");
}

static void declare_users(const Plan *plan, const Field *field) {
    FOR_EACH (method, field->owner->methods)
        if (is_within_run(plan, method, field->owner))
            declare_phase(plan, method, true);
    FOR_EACH (access, plan->survey->fields[field->id].accesses) {
        const Method *method = access->site.facts->method;
        if (!access->is_private && is_on_receiver(access) && !follows_a_wait(plan, access))
            declare_phase(plan, method, access->writes || is_within_run(plan, method, field->owner));
    }
}

void choose_runs(Plan *plan) {
    static const Option DURING_RUN = {.is_during_run = true};
    FOR_EACH (each, plan->checker->program->fields) {
        const Field *field = *each;
        if (!is_left_to_owner(plan, field) || field_is_static(field) || field->owner->anonymous ||
            !is_runner(field->owner) || !is_result(plan, field) ||
            is_refused(plan->refusals, qualified_name(plan->arena, field->owner, field->name), DURING_THIS))
            continue;
        plan->fields[field->id].chosen = &DURING_RUN;
        declare_users(plan, field);
    }
}
