/* Owners: making and comparing them. */
#include "verifier/rules/owners/types.h"

Owner *owner_new(Arena *arena, Owner owner) {
    return arena_copy(arena, &owner, sizeof owner);
}

Owner *owner_lost(Arena *arena) {
    return owner_new(arena, (Owner){.kind = OWNER_LOST});
}

Owner *resolved(Owner *owner) {
    Owner *end = owner;
    while (end->kind == OWNER_VARIABLE && end->link)
        end = end->link;
    if (end != owner)
        owner->link = end;
    return end;
}

bool term_equal(const Term *left, const Term *right) {
    return left->in == right->in && path_same_object(&left->path, &right->path);
}

bool owner_equal(Owner *left, Owner *right) {
    left = resolved(left);
    right = resolved(right);
    if (left == right || left->kind != right->kind)
        return left == right;
    switch (left->kind) {
    case OWNER_WORLD:
        return left->level == right->level;
    case OWNER_OBJECT:
    case OWNER_LOCK:
    case OWNER_REGION:
        return term_equal(&left->term, &right->term);
    case OWNER_OF:
    case OWNER_FORMAL:
        return left->declarer == right->declarer && left->index == right->index &&
               (left->kind == OWNER_FORMAL || term_equal(&left->term, &right->term));
    default:
        return left->kind != OWNER_LOST && left->kind != OWNER_VARIABLE;
    }
}

bool owner_is_vague(Owner *owner) {
    owner = resolved(owner);
    return owner->kind == OWNER_UNKNOWN || owner->kind == OWNER_LOST || owner->kind == OWNER_GUARD ||
           owner->undeclared;
}
