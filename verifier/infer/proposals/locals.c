/* Chooses the classes to call thread-local. Every class that the input makes, and that shows no sign of being
 * shared, is a candidate. Those are kept that have a field to prove, and those that they need: the supertypes
 * under whose names their objects go, and the classes that hold them. */
#include "classfile/descriptor.h"
#include "verifier/infer/proposals/plan.h"
#include "verifier/program/generics.h"
#include "verifier/rules/ownership.h"

static bool is_made_by_input(const Plan *plan, const Class *class) {
    FOR_EACH (method, class->methods)
        FOR_EACH (caller, plan->users[method->id])
            if (method_is_constructor(method) &&
                (!method_is_constructor(*caller) || !class_is_subtype((*caller)->owner, class)))
                return true;
    return false;
}

/* A lock that the object was handed, such as its session's, says nothing of the object itself. */
static bool is_own_lock(const Plan *plan, const Path *lock) {
    return lock->root == ROOT_VALUE && lock->value == VALUE_FIRST_PARAMETER &&
           (!lock->depth || !lock->steps[0]->info ||
            summary_of_field(&plan->checker->analysis->summaries, lock->steps[0])->fresh);
}

static bool takes_own_lock(const Plan *plan, const Method *method) {
    const MethodFacts *facts = method_is_static(method) ? NULL : plan->checker->analysis->facts[method->id];
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        FOR_EACH (hold, *facts->facts.items[i].locks)
            if (is_own_lock(plan, &hold->lock.path))
                return true;
    return false;
}

/* Such a class was written to be shared, even if no code in sight does so. */
static bool is_meant_for_sharing(const Plan *plan, const Class *class) {
    FOR_EACH (field, class->fields)
        if (!field_is_static(field) && field->access & ACC_VOLATILE)
            return true;
    FOR_EACH (method, class->methods)
        if (takes_own_lock(plan, method))
            return true;
    return false;
}

/* A declared class's statics need its class object's lock. */
static bool can_be_declared(const Plan *plan, const Class *class) {
    const Family *family = plan->family_of[class->id];
    FOR_EACH (field, class->fields)
        if (field_is_static(field) && is_left_to_owner(plan, field))
            return false;
    return class->role == ROLE_INPUT && !(class->access & (ACC_ENUM | ACC_SYNTHETIC)) &&
           !class->lambdas.count && !is_declared(plan->checker, class) &&
           !class_has_unknown_ancestor(class) && !(family && family->is_owned) &&
           !is_refused(plan->refusals, dotted_name(plan->arena, class->name), THIS_THREAD);
}

static bool has_ancestor_in(const bool *set, const Class *class) {
    FOR_EACH (ancestor, class->ancestors)
        if (*ancestor != class && set[(*ancestor)->id])
            return true;
    return false;
}

/* True if that is news. A class is thread-local only if all its subtypes are. */
static bool rule_out(const Plan *plan, const Class *class) {
    const bool was_local = plan->is_local[class->id];
    FOR_EACH (ancestor, class->ancestors)
        plan->is_local[(*ancestor)->id] = false;
    return was_local;
}

static void find_candidates(const Plan *plan) {
    const Classes *classes = &plan->checker->program->classes;
    bool *is_shared = ARENA_ARRAY(plan->arena, bool, classes->count);
    FOR_EACH (class, *classes) {
        is_shared[(*class)->id] = is_meant_for_sharing(plan, *class);
        if (is_made_by_input(plan, *class))
            FOR_EACH (ancestor, (*class)->ancestors)
                plan->is_local[(*ancestor)->id] = true;
    }
    FOR_EACH (class, *classes)
        if (!plan->is_local[(*class)->id] || is_shared[(*class)->id] || has_ancestor_in(is_shared, *class) ||
            !can_be_declared(plan, *class))
            rule_out(plan, *class);
}

static bool rule_out_all_in(const Plan *plan, const Shape *shape) {
    bool changed = shape->class && rule_out(plan, shape->class);
    FOR_EACH (part, shape->parts)
        changed |= rule_out_all_in(plan, part);
    return changed;
}

/* What is returned to code out of sight may well be meant for sharing. */
static bool rule_out_results(const Plan *plan, const Class *class) {
    bool changed = false;
    FOR_EACH (method, class->methods)
        if (method_has_code(method) && plan->survey->contexts[method->id].is_offered &&
            !plan->users[method->id].count && (method_is_static(method) || !plan->is_local[class->id]))
            changed |= rule_out_all_in(
                plan, &shapes_of_method(plan->checker->program, plan->arena, method)[method->arity]);
    return changed;
}

static bool rule_out_contents(const Plan *plan, const Class *class) {
    bool changed = false;
    FOR_EACH (field, class->fields)
        if (!(field->access & ACC_SYNTHETIC) && (field_is_static(field) || !plan->is_local[class->id])) {
            const Shape shape = shape_of_field(plan->checker->program, plan->arena, field);
            changed |= rule_out_all_in(plan, &shape);
        }
    return changed;
}

/* The checker would refuse most of these too, but only one link of a chain in each round. An anonymous class
 * has no name that lasts, so it can only inherit its owner. */
static void rule_out_shared(const Plan *plan) {
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (class, plan->checker->program->classes) {
            changed |= rule_out_results(plan, *class);
            changed |= rule_out_contents(plan, *class);
            changed |= (*class)->anonymous && inherits_no_owner(plan, *class) && rule_out(plan, *class);
        }
    }
}

static bool mentions_one_of(const bool *set, const Shape *shape) {
    bool found = shape->class && set[shape->class->id];
    FOR_EACH (part, shape->parts)
        found |= mentions_one_of(set, part);
    return found;
}

static bool is_needed(const Plan *plan, const bool *kept, const Class *class) {
    FOR_EACH (subtype, class->subtypes)
        if (kept[(*subtype)->id])
            return true;
    FOR_EACH (field, class->fields) {
        const Shape shape = shape_of_field(plan->checker->program, plan->arena, field);
        if (is_left_to_owner(plan, field) ||
            (!(field->access & ACC_SYNTHETIC) && mentions_one_of(kept, &shape)))
            return true;
    }
    return has_ancestor_in(kept, class);
}

static bool *needed_candidates(const Plan *plan) {
    const Classes *classes = &plan->checker->program->classes;
    bool *kept = ARENA_ARRAY(plan->arena, bool, classes->count);
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (class, *classes)
            if (plan->is_local[(*class)->id] && !kept[(*class)->id] && is_needed(plan, kept, *class))
                changed = kept[(*class)->id] = true;
    }
    return kept;
}

bool inherits_no_owner(const Plan *plan, const Class *class) {
    return !has_ancestor_in(plan->is_local, class);
}

void choose_thread_local_classes(Plan *plan) {
    plan->is_local = ARENA_ARRAY(plan->arena, bool, plan->checker->program->classes.count);
    if (owners_are_given_up(plan->refusals))
        return;
    find_candidates(plan);
    rule_out_shared(plan);
    plan->is_local = needed_candidates(plan);
}
