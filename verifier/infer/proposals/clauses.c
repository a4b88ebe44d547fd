/* Adds clauses to the plan. */
#include "verifier/infer/proposals/plan.h"

enum { DEEPEST_REQUIREMENT = 8 };

Name plan_name(const Plan *plan, const char *text) {
    return names_intern_string(plan->checker->program->names, plan->arena, text);
}

void declare_owner(const Plan *plan, Setting setting, unsigned operand, const char *path, const char *owner) {
    const Method *method = setting.method;
    OwnersAt at = {plan_name(plan, path), {0}};
    VEC_PUSH(plan->arena, &at.owners, plan_name(plan, owner));
    TypeDecl *type = !method ? &plan->fields[setting.field->id].type
                     : operand == method->arity
                         ? &plan->methods[method->id].result
                         : method_decl_parameter(plan->arena, &plan->methods[method->id],
                                                 operand - !method_is_static(method));
    VEC_PUSH(plan->arena, &type->owners, at);
}

void declare_requirement(const Plan *plan, const Method *method, const char *lock, bool for_writing) {
    NameList *requires = &plan->methods[method->id].requires;
    Name exclusive = plan_name(plan, lock);
    Name shared = plan_name(plan, arena_printf(plan->arena, "read:%s", lock));
    FOR_EACH (earlier, *requires)
        if (*earlier == exclusive || *earlier == shared) {
            *earlier = for_writing ? exclusive : *earlier;
            return;
        }
    VEC_PUSH(plan->arena, requires, for_writing ? exclusive : shared);
}

static bool holds_locally(Site site, const Path *lock) {
    FOR_EACH (hold, *site.fact->locks)
        if (hold_is_certain(hold) && path_same_object(&hold->lock.path, lock))
            return true;
    return false;
}

static void require_at(const Plan *plan, Map *seen, Site site, Path lock, bool for_writing, unsigned depth) {
    const Method *method = site.facts->method;
    const Context *context = &plan->survey->contexts[method->id];
    Guard guard;
    if (!depth || context->is_offered || holds_locally(site, &lock) ||
        !path_is_nameable(&site.facts->values, &lock))
        return;
    Name text = spell_lock(plan->checker, (Setting){method->owner, NULL, method}, &lock, &guard);
    void **visited = text ? map_slot(plan->arena, seen, method, text) : NULL;
    if (!visited || *visited)
        return;
    *visited = seen;
    if (!method_rules(plan->checker, method)->inherits && !method->decl)
        declare_requirement(plan, method, text, for_writing || guard.lock.mode == MODE_MONITOR);
    FOR_EACH (caller, context->callers) {
        const Site call = {caller->facts, caller->fact};
        if (!caller->closure)
            require_at(plan, seen, call, path_at_call(plan->checker, call, &lock), for_writing, depth - 1);
    }
}

void require_from_callers(const Plan *plan, Site site, Path lock, bool for_writing) {
    require_at(plan, &(Map){0}, site, lock, for_writing, DEEPEST_REQUIREMENT);
}
