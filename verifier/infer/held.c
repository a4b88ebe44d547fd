/* Locks by kind: the field that holds one, or else its class. Two of one kind are taken for the same lock
 * unless something shows otherwise, which errs towards silence. */
#include "classfile/descriptor.h"
#include "verifier/infer/survey.h"
#include "verifier/rules/describe.h"

/* Two loads of a field that can change are nearly always the same object, as with Writer.lock. */
Path loose_path(const Values *values, Path path) {
    while (path.root == ROOT_VALUE && path.depth < PATH_DEPTH &&
           value_at(values, path.value)->kind == KIND_LOAD) {
        const Value *load = value_at(values, path.value);
        Path holder = load->base ? path_of(values, load->base) : (Path){.root = ROOT_STATIC};
        if (!path_is_definite(&holder) || holder.root == ROOT_CLASS ||
            holder.depth + path.depth >= PATH_DEPTH)
            break;
        holder.steps[holder.depth++] = load->field;
        const Path root = path_at(path.value);
        path = path_replace_prefix(&path, &root, &holder);
    }
    return path;
}

Held held_from(const Checker *checker, const Values *values, const Lock *lock) {
    const Path path = loose_path(values, lock->path);
    const Field *field = path_last_step(&path);
    const Class *class = class_of_path(checker->program, values, &path);
    return (Held){{path, lock->mode},
                  field && !(field->access & ACC_SYNTHETIC) ? field : NULL,
                  class ? class : checker->program->object,
                  path.root == ROOT_CLASS ? path.class_name : NULL,
                  false};
}

static bool is_plain_lock(const Class *class) {
    return !class->super || (class->in_jdk && class->traits & TRAIT_LOCK);
}

bool same_kind(const Held *left, const Held *right) {
    if ((left->lock.mode == MODE_MONITOR) != (right->lock.mode == MODE_MONITOR))
        return false;
    if (left->class_object || right->class_object)
        return left->class_object == right->class_object;
    if (left->field && left->field == right->field)
        return true;
    if (is_plain_lock(left->class) || is_plain_lock(right->class))
        return !left->field && !right->field && left->class == right->class;
    return (!left->field || !right->field || !left->class->in_jdk) &&
           (class_is_subtype(left->class, right->class) || class_is_subtype(right->class, left->class));
}

bool is_static_lock(const Held *held) {
    return held->class_object || held->lock.path.root == ROOT_STATIC ||
           (held->field && field_is_static(held->field));
}

bool holds_kind(const Helds *helds, const Held *kind, bool for_writing) {
    FOR_EACH (held, *helds)
        if (same_kind(held, kind) && !(for_writing && held->lock.mode == MODE_READ))
            return true;
    return false;
}

/* A lock that is held on some paths only is given the benefit of the doubt. */
Helds held_at_site(const Survey *survey, Site site) {
    const Context *context = &survey->contexts[site.facts->method->id];
    if (!site.fact->locks->count)
        return (Helds){context->held.items, context->held.count, context->held.count};
    Helds helds = {0};
    VEC_RESERVE(survey->arena, &helds, context->held.count + site.fact->locks->count);
    FOR_EACH (held, context->held)
        VEC_PUSH(survey->arena, &helds, *held);
    FOR_EACH (hold, *site.fact->locks) {
        Held held = held_from(survey->checker, &site.facts->values, &hold->lock);
        held.is_doubtful = hold->when.value != VALUE_UNSET;
        if (hold->state != HOLD_RELEASED)
            VEC_PUSH(survey->arena, &helds, held);
    }
    return helds;
}

const char *name_of_kind(Arena *arena, const Held *held) {
    if (held->class_object)
        return arena_printf(arena, "%s.class", dotted_name(arena, held->class_object));
    return held->field ? qualified_name(arena, held->field->owner, held->field->name)
                       : dotted_name(arena, held->class->name);
}
