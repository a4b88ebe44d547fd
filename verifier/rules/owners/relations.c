/* The relation >= between owners, and well-formed types ([TYPE C]). */
#include "verifier/rules/owners/types.h"

/* Owners of owners, and constraints that lead to others, may go round in a circle. */
enum { LONGEST_DERIVATION = 6 };

static bool outlives(Checker *checker, const Constraints *given, Owner *greater, Owner *lesser,
                     unsigned steps);

static bool is_everywhere(const Owner *owner) {
    return owner->kind == OWNER_WORLD || owner->kind == OWNER_READONLY || owner->kind == OWNER_UNKNOWN ||
           owner->undeclared;
}

static bool follows_from(Checker *checker, const Constraints *given, Owner *greater, Owner *lesser,
                         unsigned steps) {
    FOR_EACH (constraint, *given)
        if (owner_equal(constraint->greater, greater) &&
            outlives(checker, given, constraint->lesser, lesser, steps))
            return true;
    return greater->kind == OWNER_OF && greater->link &&
           outlives(checker, given, greater->link, lesser, steps);
}

static Owner *owner_of_term(Checker *checker, const Owner *owner) {
    return first_owner(type_of_term(checker, owner->term));
}

static bool outlives(Checker *checker, const Constraints *given, Owner *greater, Owner *lesser,
                     unsigned steps) {
    greater = resolved(greater);
    lesser = resolved(lesser);
    if (owner_equal(greater, lesser) || is_everywhere(greater) || greater->kind == OWNER_UNIQUE)
        return true;
    if (!steps--)
        return false;
    if (greater->kind == OWNER_LOCK && (greater->term.path.depth || greater->term.path.root != ROOT_VALUE))
        return true;
    if (greater->kind == OWNER_LOCK && lesser->kind == OWNER_OBJECT &&
        term_equal(&greater->term, &lesser->term))
        return true;
    if (lesser->kind == OWNER_OBJECT &&
        outlives(checker, given, greater, owner_of_term(checker, lesser), steps))
        return true;
    return follows_from(checker, given, greater, lesser, steps);
}

/* What only one thread or one reference reaches may hold anything that is not encapsulated elsewhere. */
bool owner_outlives(Checker *checker, const Constraints *given, Owner *greater, Owner *lesser) {
    const OwnerKind low = resolved(lesser)->kind;
    const OwnerKind high = resolved(greater)->kind;
    if (low == OWNER_UNIQUE || low == OWNER_REGION || low == OWNER_GONE || low == OWNER_GUARD)
        return true;
    if (low == OWNER_THREAD && high != OWNER_OBJECT)
        return true;
    if (!checker->strict && (owner_is_vague(greater) || owner_is_vague(lesser)))
        return true;
    return outlives(checker, given, greater, lesser, LONGEST_DERIVATION);
}

/* Whether anybody at all may hold such an object. */
bool owner_is_public(Checker *checker, const Constraints *given, Owner *owner) {
    return resolved(owner)->kind != OWNER_LOCK &&
           outlives(checker, given, owner, &checker->ownership->self, LONGEST_DERIVATION);
}

/* Whether another thread may hold such an object, encapsulated or not. */
bool owner_is_shared(Checker *checker, const Constraints *given, Owner *owner) {
    owner = resolved(owner);
    for (unsigned steps = 0; owner->kind == OWNER_OBJECT && steps < LONGEST_DERIVATION; steps++)
        owner = owner_of_term(checker, owner);
    return owner->kind == OWNER_LOCK || owner->kind == OWNER_GUARD || owner_is_public(checker, given, owner);
}

static const char *must_outlive(Checker *checker, const Constraints *given, const Type *type, Owner *owner,
                                const char *what) {
    if (owner_outlives(checker, given, owner, type->owners[0]))
        return NULL;
    return arena_printf(checker->arena, "%s that is %s cannot have %s that are %s",
                        show_instance(checker, type), show_owned(checker, type->owners[0]), what,
                        show_owned(checker, owner));
}

static const char *broken_constraint(Checker *checker, const Constraints *given, Type *type) {
    const Actuals actuals = {&type->made_as, &type, 1, NULL, NULL};
    const Constraints own = constraints_of(checker, type->class);
    FOR_EACH (constraint, own)
        if (!owner_outlives(checker, given, substitute_owner(checker, constraint->greater, &actuals),
                            substitute_owner(checker, constraint->lesser, &actuals)))
            return arena_printf(checker->arena, "%s requires '%s', which does not hold here",
                                class_short_name(checker->arena, type->class->name), constraint->text);
    return NULL;
}

/* NULL if it is well formed; otherwise why not. */
const char *ill_formed(Checker *checker, const Constraints *given, Type *type) {
    const char *problem = NULL;
    for (unsigned i = 1; !problem && i < owner_count(checker, type->class); i++)
        problem = must_outlive(checker, given, type, type->owners[i], "parts");
    const Elements *elements = elements_of(type);
    for (uint32_t i = 0; !problem && elements && i < elements->kinds.count; i++) {
        Type *element = elements->kinds.items[i].type;
        problem = must_outlive(checker, given, type, element->owners[0], "elements");
        problem = problem || elements->open ? problem : ill_formed(checker, given, element);
    }
    return problem ? problem : broken_constraint(checker, given, type);
}
