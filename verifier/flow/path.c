#include "verifier/flow/path.h"

#include "verifier/flow/summaries.h"
#include "verifier/flow/values.h"

static Path some_object_in(const Field *field) {
    return (Path){.root = ROOT_UNKNOWN, .depth = 1, .steps = {field}};
}

static Path append(Path path, const Field *field) {
    if (path.root == ROOT_UNKNOWN || path.root == ROOT_CLASS || path.view || path.depth == PATH_DEPTH)
        return some_object_in(field);
    path.steps[path.depth++] = field;
    return path;
}

/* Values are made from paths, so a chain of them is never longer than a path. */
Path path_of(const Values *values, ValueId value) {
    const Value *found = value_at(values, value);
    switch (found->kind) {
    case KIND_CONSTANT:
        return (Path){.root = ROOT_UNKNOWN};
    case KIND_CLASS:
        return (Path){.root = ROOT_CLASS, .class_name = found->name};
    case KIND_FIELD:
        return append(found->base ? path_of(values, found->base) : (Path){.root = ROOT_STATIC}, found->field);
    case KIND_LOCK_VIEW: {
        Path path = path_of(values, found->base);
        path.view = found->view;
        return path;
    }
    default:
        return path_at(value);
    }
}

bool path_starts_with(const Path *path, const Path *prefix) {
    if (path->root != prefix->root || path->value != prefix->value || path->depth < prefix->depth)
        return false;
    for (unsigned i = 0; i < prefix->depth; i++)
        if (path->steps[i] != prefix->steps[i])
            return false;
    return path->root != ROOT_CLASS || path->class_name == prefix->class_name;
}

bool path_equal(const Path *left, const Path *right) {
    return left->depth == right->depth && left->view == right->view && path_starts_with(left, right);
}

bool path_same_object(const Path *left, const Path *right) {
    return path_is_definite(left) && path_equal(left, right);
}

Path path_replace_prefix(const Path *path, const Path *prefix, const Path *replacement) {
    Path result = *replacement;
    for (unsigned i = prefix->depth; i < path->depth; i++)
        result = append(result, path->steps[i]);
    result.view = path->view;
    return result;
}

bool path_is_nameable(const Values *values, const Path *path) {
    if (path->root == ROOT_VALUE)
        return value_at(values, path->value)->kind == KIND_PARAMETER;
    return path_is_definite(path);
}

static Path path_without_root(const Path *path) {
    Path result = path->depth ? some_object_in(path_last_step(path)) : (Path){.root = ROOT_UNKNOWN};
    result.view = path->view;
    return result;
}

Path path_for_caller(const Values *values, const Path *path) {
    return path_is_nameable(values, path) ? *path : path_without_root(path);
}

static Path append_or_bound(const Values *values, const Path *object, const Field *field) {
    if (values->bindings.count && object->root == ROOT_VALUE && !object->depth)
        for (uint32_t at = value_at(values, object->value)->bindings; at;) {
            const Binding *binding = &values->bindings.items[at - 1];
            if (binding->field == field && path_is_definite(&binding->path))
                return binding->path;
            at = binding->next;
        }
    return append(*object, field);
}

/* What a field's summary says is already in its final form, so it is not looked up again; that could go round
 * in circles. */
static Path in_terms_of(const Values *values, const Path *path, const Path *owner) {
    if (path->root != ROOT_VALUE)
        return *path;
    Path result = *owner;
    for (unsigned i = 0; i < path->depth; i++)
        result = append_or_bound(values, &result, path->steps[i]);
    result.view = path->view ? path->view : result.view;
    return result;
}

static Path step(Scope scope, const Path *object, const Field *field) {
    if (object->depth && path_is_definite(object)) {
        Path owner = *object;
        const FieldSummary *holder = summary_of_field(scope.summaries, owner.steps[--owner.depth]);
        FOR_EACH (binding, holder->bindings)
            if (binding->field == field)
                return in_terms_of(scope.values, &binding->path, &owner);
    }
    return append_or_bound(scope.values, object, field);
}

Path path_load(Scope scope, const Path *object, const Field *field) {
    const Path *definition = &summary_of_field(scope.summaries, field)->definition;
    if (path_is_definite(definition))
        return in_terms_of(scope.values, definition, object);
    return field_is_static(field) ? append((Path){.root = ROOT_STATIC}, field) : step(scope, object, field);
}

Path path_rebase(Scope scope, const Path *path, const Path *root) {
    Path result = *root;
    for (unsigned i = 0; i < path->depth; i++)
        result = step(scope, &result, path->steps[i]);
    result.view = path->view ? path->view : result.view;
    return result;
}

Path path_substitute(Scope scope, const Path *path, const Slot *operands, unsigned count, ValueId result) {
    if (path->root != ROOT_VALUE)
        return *path;
    const unsigned operand = path->value - VALUE_FIRST_PARAMETER;
    const ValueId actual = path->value == VALUE_RESULT ? result
                           : operand < count           ? operands[operand].value
                                                       : VALUE_UNSET;
    const Path root = path_of(scope.values, actual);
    return path_rebase(scope, path, &root);
}

bool paths_may_alias(Scope scope, const Path *left, const Path *right) {
    const Field *one = path_last_step(left);
    const Field *other = path_last_step(right);
    return !one || !other || one == other || !summary_of_field(scope.summaries, one)->fresh ||
           !summary_of_field(scope.summaries, other)->fresh;
}
