#include "verifier/program/kinship.h"

static bool has_subtype_of(Arena *arena, const Class *class, const Class *other) {
    VEC(const Class *) pending = {0};
    Map seen = {0};
    for (; class; class = pending.count ? pending.items[--pending.count] : NULL) {
        if (class_is_subtype(class, other))
            return true;
        FOR_EACH (subtype, class->subtypes) {
            void **slot = map_slot(arena, &seen, *subtype, NULL);
            if (!*slot)
                VEC_PUSH(arena, &pending, *subtype);
            *slot = *subtype;
        }
    }
    return false;
}

bool classes_overlap(Arena *arena, Map *cache, const Class *left, const Class *right) {
    if (class_is_subtype(left, right) || class_is_subtype(right, left))
        return true;
    if (!((left->access | right->access) & ACC_INTERFACE))
        return false;
    const bool *known = map_get(cache, left, right);
    if (known)
        return *known;
    const bool overlap = left->access & ACC_INTERFACE ? has_subtype_of(arena, right, left)
                                                      : has_subtype_of(arena, left, right);
    *map_slot(arena, cache, left, right) = arena_copy(arena, &overlap, sizeof overlap);
    return overlap;
}

const Class *common_ancestor(const Class *left, const Class *right) {
    FOR_EACH (ancestor, left->ancestors)
        if (class_is_subtype(right, *ancestor))
            return *ancestor;
    return left->ancestors.items[left->ancestors.count - 1];
}
