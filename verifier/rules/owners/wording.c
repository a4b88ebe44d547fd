/* Says owners, objects and where they go in Java's terms. */
#include <string.h>

#include "verifier/rules/describe.h"
#include "verifier/rules/levels.h"
#include "verifier/rules/owners/typing.h"

const char *show_term(Checker *checker, const Term *term) {
    const Activation *in = term->in;
    if (!in && term->path.root == ROOT_VALUE)
        return term->path.depth ? path_last_step(&term->path)->name : "this";
    return describe_path(checker->arena, in ? in->method : NULL, in ? in->facts : NULL, &term->path);
}

static bool is_receiver(const Term *term) {
    return term->in && term->path.root == ROOT_VALUE && term->path.value == VALUE_FIRST_PARAMETER &&
           !term->path.depth && !method_is_static(term->in->method);
}

/* What the method at hand calls a formal owner; NULL if it has no name there. */
const char *name_of_formal(Checker *checker, const Owner *owner) {
    if (owner->kind == OWNER_FORMAL) {
        const MethodDecl *decl = ((const Method *)owner->declarer)->decl;
        return decl && owner->index < decl->owners.formals.count ? decl->owners.formals.items[owner->index]
                                                                 : NULL;
    }
    if (owner->kind != OWNER_OF || !is_receiver(&owner->term))
        return NULL;
    const NameList *names = &formals_of(checker, owner->term.in->method->owner)->names;
    return owner->index < names->count ? names->items[owner->index] : NULL;
}

static const char *show_formal(Checker *checker, const Owner *owner) {
    const char *name = name_of_formal(checker, owner);
    if (name)
        return arena_printf(checker->arena, "owned by '%s'", name);
    if (owner->kind == OWNER_FORMAL)
        return "owned as the caller chooses";
    const char *object = show_term(checker, &owner->term);
    return owner->declarer
               ? arena_printf(checker->arena, "owned by the '%s' of '%s'",
                              formals_of(checker, owner->declarer)->names.items[owner->index], object)
               : arena_printf(checker->arena, "owned by whatever owns '%s'", object);
}

/* Completes "it is". */
const char *show_owned(Checker *checker, Owner *owner) {
    Arena *arena = checker->arena;
    owner = resolved(owner);
    switch (owner->kind) {
    case OWNER_THREAD:
    case OWNER_VARIABLE:
        return "thread-local";
    case OWNER_READONLY:
        return "readonly";
    case OWNER_WORLD:
        return owner->level ? arena_printf(arena, "shared at level %s", show_level(arena, owner->level))
                            : "shared ('self')";
    case OWNER_OBJECT:
    case OWNER_LOCK:
        return arena_printf(arena, "owned by '%s'", show_term(checker, &owner->term));
    case OWNER_OF:
    case OWNER_FORMAL:
        return show_formal(checker, owner);
    case OWNER_UNIQUE:
        return "unique";
    case OWNER_REGION:
        return arena_printf(arena, "within the unique object '%s'", show_term(checker, &owner->term));
    case OWNER_GONE:
        return "unique to someone else";
    case OWNER_GUARD:
        return "owned by its field's guard";
    default:
        return "of unknown owner";
    }
}

/* `an Item`, `an array`. */
const char *show_instance(Checker *checker, const Type *type) {
    const char *name = type->is_array ? "array" : class_short_name(checker->arena, type->class->name);
    return arena_printf(checker->arena, "%s %s", *name && strchr("AEIOa", *name) ? "an" : "a", name);
}

const char *show_operand(Spot spot, const Type *type) {
    Checker *checker = spot.in->typing->checker;
    const Term term = spot.in->facts ? term_of_value(spot.in, spot.slot.value) : (Term){0};
    const bool is_lambda =
        spot.in->facts && value_at(&spot.in->facts->values, spot.slot.value)->kind == KIND_LAMBDA;
    if (path_is_definite(&term.path) && !is_lambda)
        return arena_printf(checker->arena, "'%s'", show_term(checker, &term));
    return is_lambda ? "the lambda" : show_instance(checker, type);
}

const char *show_destination(Spot spot) {
    Arena *arena = spot.in->typing->arena;
    const Fact *fact = spot.fact;
    if (fact && fact->kind == FACT_WRITE)
        return arena_printf(arena, "is stored in %s", show_field(arena, fact->field));
    if (fact && method_named_by(fact))
        return arena_printf(arena, "is passed to %s", show_method(arena, method_named_by(fact)));
    return !fact || fact->kind == FACT_RETURN ? "is returned"
           : fact->kind == FACT_THROW         ? "is thrown"
                                              : "is stored in an array";
}
