#include "annotations/overlay.h"

#include "base/map.h"

static Name either(Name upper, Name lower) {
    return upper ? upper : lower;
}

static TypeDecl type_overlay(TypeDecl lower, TypeDecl upper) {
    return (TypeDecl){upper.owners.count ? upper.owners : lower.owners, upper.lent || lower.lent,
                      upper.no_write || lower.no_write};
}

static OwnerParameters owners_overlay(OwnerParameters lower, OwnerParameters upper) {
    return upper.formals.count || upper.where.count ? upper : lower;
}

const FieldDecl *field_decl_overlay(Arena *arena, const FieldDecl *lower, const FieldDecl *upper) {
    if (!lower)
        return upper;
    FieldDecl *result = arena_copy(arena, upper, sizeof *upper);
    result->guards = upper->guards.count ? upper->guards : lower->guards;
    result->type = type_overlay(lower->type, upper->type);
    result->during = either(upper->during, lower->during);
    result->trusted = either(upper->trusted, lower->trusted);
    return result;
}

static void overlay_parameters(Arena *arena, MethodDecl *result, const MethodDecl *lower) {
    const MethodDecl upper = *result;
    VEC_COPY(arena, &result->parameters, &lower->parameters);
    for (uint32_t i = 0; i < upper.parameters.count; i++) {
        TypeDecl *parameter = method_decl_parameter(arena, result, i);
        *parameter = type_overlay(*parameter, upper.parameters.items[i]);
    }
}

/* Guards and requirements are two ways to say what the caller holds, so they are one kind. */
const MethodDecl *method_decl_overlay(Arena *arena, const MethodDecl *lower, const MethodDecl *upper) {
    if (!lower)
        return upper;
    MethodDecl *result = arena_copy(arena, upper, sizeof *upper);
    if (!upper->guards.count && !upper->requires.count) {
        result->guards = lower->guards;
        result->requires = lower->requires;
    }
    result->has_locks = upper->has_locks || lower->has_locks;
    result->locks = upper->has_locks ? upper->locks : lower->locks;
    result->owners = owners_overlay(lower->owners, upper->owners);
    result->receiver = type_overlay(lower->receiver, upper->receiver);
    result->result = type_overlay(lower->result, upper->result);
    overlay_parameters(arena, result, lower);
    result->in_code = upper->in_code.count ? upper->in_code : lower->in_code;
    result->during = either(upper->during, lower->during);
    result->after = either(upper->after, lower->after);
    result->trusted = either(upper->trusted, lower->trusted);
    result->summary = upper->summary.count ? upper->summary : lower->summary;
    return result;
}

/* Whether no layer above this one has the name. `kind` tells levels from supertypes. */
static bool shows_through(Arena *arena, Map *owners, const void *kind, Name name, const ClassDecl *layer) {
    void **owner = map_slot(arena, owners, name, kind);
    *owner = *owner ? *owner : (void *)layer;
    return *owner == layer;
}

const ClassDecl *class_decls_overlay(Arena *arena, const ClassDecl *const *layers, size_t count) {
    if (count < 2)
        return count ? *layers : NULL;
    ClassDecl *result = arena_copy(arena, layers[count - 1], sizeof *result);
    result->levels.count = result->levels.capacity = result->supertypes.count = result->supertypes.capacity =
        0;
    Map owners = {0};
    while (count--) {
        const ClassDecl *layer = layers[count];
        result->traits |= layer->traits;
        result->owners = owners_overlay(layer->owners, result->owners);
        result->trusted = either(result->trusted, layer->trusted);
        FOR_EACH (level, layer->levels)
            if (shows_through(arena, &owners, &result->levels, level->name, layer))
                VEC_PUSH(arena, &result->levels, *level);
        FOR_EACH (supertype, layer->supertypes)
            if (shows_through(arena, &owners, &result->supertypes, supertype->name, layer))
                VEC_PUSH(arena, &result->supertypes, *supertype);
    }
    return result;
}
