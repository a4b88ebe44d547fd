/* Owners: making, comparing and naming them. */
#include "verifier/rules/describe.h"
#include "verifier/rules/levels.h"
#include "verifier/rules/owners/typing.h"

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

const char *show_term(Checker *checker, const Term *term) {
    const Activation *in = term->in;
    if (!in && term->path.root == ROOT_VALUE)
        return term->path.depth ? path_last_step(&term->path)->name : "this";
    return describe_path(checker->arena, in ? in->method : NULL, in ? in->facts : NULL, &term->path);
}

static const char *show_formal(Checker *checker, const Owner *owner) {
    const Method *method = owner->kind == OWNER_FORMAL ? owner->declarer : NULL;
    if (method) {
        const bool named = method->decl && owner->index < method->decl->owners.formals.count;
        return named ? arena_printf(checker->arena, "'%s'", method->decl->owners.formals.items[owner->index])
                     : "whatever the caller chooses";
    }
    const char *object = show_term(checker, &owner->term);
    return owner->declarer
               ? arena_printf(checker->arena, "the '%s' of '%s'",
                              formals_of(checker, owner->declarer)->names.items[owner->index], object)
               : arena_printf(checker->arena, "the owner of '%s'", object);
}

const char *show_owner(Checker *checker, Owner *owner) {
    owner = resolved(owner);
    switch (owner->kind) {
    case OWNER_THREAD:
    case OWNER_VARIABLE:
        return "thisThread";
    case OWNER_READONLY:
        return "readonly";
    case OWNER_WORLD:
        return owner->level
                   ? arena_printf(checker->arena, "world:%s", show_level(checker->arena, owner->level))
                   : "self";
    case OWNER_OBJECT:
    case OWNER_LOCK:
        return arena_printf(checker->arena, "'%s'", show_term(checker, &owner->term));
    case OWNER_OF:
    case OWNER_FORMAL:
        return show_formal(checker, owner);
    case OWNER_UNIQUE:
    case OWNER_REGION:
    case OWNER_GONE:
        return "unique";
    case OWNER_GUARD:
        return "its field's guard";
    default:
        return "an unknown owner";
    }
}
