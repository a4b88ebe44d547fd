/* Makes two types the same, by giving variables their owners. Owners are invariant, in elements too. */
#include "verifier/program/kinship.h"
#include "verifier/rules/owners/typing.h"

/* A container may be among its own elements. */
enum { DEEPEST_ELEMENTS = 8 };

static Fit worse(Fit left, Fit right) {
    return left > right ? left : right;
}

Fit unify_owners(Owner *left, Owner *right) {
    left = resolved(left);
    right = resolved(right);
    if (owner_equal(left, right))
        return FITS;
    Owner *variable = left->kind == OWNER_VARIABLE ? left : right->kind == OWNER_VARIABLE ? right : NULL;
    if (variable)
        variable->link = variable == left ? right : left;
    return variable ? FITS : owner_is_vague(left) || owner_is_vague(right) ? UNSURE : CLASHES;
}

bool kinds_overlap(Checker *checker, const Kind *kind, const Class *class, bool is_array) {
    if (kind->type->is_array || is_array)
        return kind->type->is_array ? is_array || !class->super : !kind->bound->super;
    return classes_overlap(checker->arena, &checker->ownership->overlaps, kind->bound, class);
}

static Fit unify_kinds(Typing *typing, Type *left, Type *right) {
    Checker *checker = typing->checker;
    if (class_is_subtype(left->class, right->class))
        left = view_as(checker, left, right->class);
    else
        right = view_as(checker, right, left->class);
    const Fit first = unify_owners(left->owners[0], right->owners[0]);
    const Type *narrow = has_jdk_state(left) ? left : right;
    const bool hides_state =
        has_jdk_state(left) != has_jdk_state(right) && first_owner(narrow)->kind == OWNER_WORLD;
    return worse(hides_state ? worse(first, UNSURE) : first, unify_rest(typing, left, right));
}

/* Whether an object of this class has this type however it is come by. */
static bool is_implied(Checker *checker, const Type *type) {
    if (type->elements)
        return false;
    const Owner *constant = formals_of(checker, type->class)->constant;
    return (constant && constant->kind == OWNER_WORLD && owner_count(checker, type->class) == 1) ||
           first_owner(type)->kind == OWNER_UNKNOWN;
}

/* A kind that the other list lacks cannot be in a container of both types, unless that list is still open. */
static Fit match_kinds(Typing *typing, const Elements *from, Elements *to) {
    Fit fit = FITS;
    const uint32_t count = to->kinds.count;
    for (uint32_t n = 0; n < from->kinds.count; n++) {
        const Kind kind = from->kinds.items[n];
        bool matched = false;
        for (uint32_t i = 0; i < count; i++) {
            Kind *other = &to->kinds.items[i];
            if (!kinds_overlap(typing->checker, other, kind.bound, kind.type->is_array))
                continue;
            matched = true;
            other->bound = to->open ? common_ancestor(other->bound, kind.bound) : other->bound;
            if (!is_implied(typing->checker, other->type) || !is_implied(typing->checker, kind.type))
                fit = worse(fit, unify_kinds(typing, kind.type, other->type));
        }
        if (!matched && to->open)
            VEC_PUSH(typing->arena, &to->kinds, kind);
        else if (!matched && from->open)
            fit =
                worse(fit, unify_kinds(typing, kind.type,
                                       unknown_type(typing->checker, kind.type->class, kind.type->is_array)));
    }
    return fit;
}

static Fit unify_elements(Typing *typing, Elements *left, Elements *right) {
    if (left == right)
        return FITS;
    if (typing->depth >= DEEPEST_ELEMENTS)
        return UNSURE;
    if (right->open && !left->open)
        return unify_elements(typing, right, left);
    if (left->open)
        left->same = right;
    typing->depth++;
    const Fit fit = match_kinds(typing, left, right);
    typing->depth--;
    return fit;
}

/* All but the first owner. `from` has been viewed as `to`'s class. A side without elements says nothing of
 * them, and so must not be the only one that knows. */
Fit unify_rest(Typing *typing, Type *from, Type *to) {
    Checker *checker = typing->checker;
    Fit fit = FITS;
    for (unsigned i = 1; i < owner_count(checker, to->class) && i < owner_count(checker, from->class); i++)
        fit = worse(fit, unify_owners(from->owners[i], to->owners[i]));
    if (!from->elements && !to->elements)
        return fit;
    Elements *left =
        elements_of(from->elements ? from : unknown_type(checker, checker->program->object, true));
    Elements *right = elements_of(to->elements ? to : unknown_type(checker, checker->program->object, true));
    return worse(fit, unify_elements(typing, left, right));
}
