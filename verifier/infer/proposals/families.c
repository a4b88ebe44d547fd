/* Finds the classes that an owner might protect, where no declaration on their fields will do. A class and
 * its subclasses have one owner parameter between them. */
#include "classfile/descriptor.h"
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/ownership.h"

bool is_left_to_owner(const Plan *plan, const Field *field) {
    return !plan->fields[field->id].chosen && !field->stable && !(field->access & ACC_FINAL) &&
           is_open_to_inference(plan->checker, field);
}

static bool has_field_left(const Plan *plan, const Class *class) {
    FOR_EACH (field, class->fields)
        if (!field_is_static(field) && is_left_to_owner(plan, field))
            return true;
    return false;
}

static void judge_field(const Plan *plan, Family *family, const Field *field) {
    family->weight++;
    family->may_be_owned &= !field_is_static(field);
    FOR_EACH (access, plan->survey->fields[field->id].accesses)
        family->may_be_owned &= access->is_private || access->of_content || access->held.count ||
                                !plan->survey->contexts[access->site.facts->method->id].is_offered;
}

static void judge_class(const Plan *plan, Family *family, const Class *class) {
    family->may_be_owned &=
        class->role == ROLE_INPUT && !is_declared(plan->checker, class) && !class_has_unknown_ancestor(class);
    FOR_EACH (field, class->fields)
        if (is_left_to_owner(plan, field))
            judge_field(plan, family, field);
}

static const Class *topmost_with_fields_left(const Class *class, const bool *has_left) {
    const Class *top = NULL;
    FOR_EACH (ancestor, class->ancestors)
        top = has_left[(*ancestor)->id] ? *ancestor : top;
    return top;
}

static Family *family_new(Plan *plan, const Class *root) {
    const char *name = dotted_name(plan->arena, root->name);
    const bool has_a_name = !root->anonymous && !(root->access & (ACC_ENUM | ACC_SYNTHETIC)) &&
                            !owners_are_given_up(plan->refusals);
    Family *family = ARENA_NEW(plan->arena, Family);
    *family =
        (Family){root, .may_be_owned = has_a_name && !is_refused(plan->refusals, name, OWNER_FORMAL_NAME)};
    VEC_PUSH(plan->arena, &plan->families, family);
    return family;
}

void find_users(Plan *plan) {
    const Program *program = plan->checker->program;
    plan->users = ARENA_ARRAY(plan->arena, Methods, program->methods.count);
    FOR_EACH (method, program->methods) {
        const MethodFacts *facts = plan->checker->analysis->facts[(*method)->id];
        for (uint32_t i = 0; facts && i < facts->facts.count; i++) {
            const Method *callee = method_named_by(&facts->facts.items[i]);
            if (callee)
                VEC_PUSH(plan->arena, &plan->users[callee->id], *method);
        }
    }
}

void find_families(Plan *plan) {
    const Program *program = plan->checker->program;
    bool *has_left = ARENA_ARRAY(plan->arena, bool, program->classes.count);
    plan->family_of = ARENA_ARRAY(plan->arena, Family *, program->classes.count);
    FOR_EACH (class, program->classes)
        has_left[(*class)->id] = has_field_left(plan, *class);
    FOR_EACH (class, program->classes) {
        const Class *root = topmost_with_fields_left(*class, has_left);
        if (!root)
            continue;
        if (!plan->family_of[root->id])
            plan->family_of[root->id] = family_new(plan, root);
        plan->family_of[(*class)->id] = plan->family_of[root->id];
        judge_class(plan, plan->family_of[root->id], *class);
    }
}
