/* The nodes of the graph, their names, and which of them may be one object. */
#include "classfile/descriptor.h"
#include "verifier/infer/deadlocks/deadlocks.h"
#include "verifier/program/kinship.h"
#include "verifier/rules/describe.h"

typedef VEC(const LockKind *) Variants;

const void *place_of_kind(const LockKind *kind) {
    return kind->field ? (const void *)kind->field : kind->class_object;
}

const LockKind *intern_kind(Hunt *hunt, LockKind kind) {
    void **slot = map_slot(hunt->arena, &hunt->kind_index, kind.shape.class, place_of_kind(&kind));
    Variants *variants = *slot = *slot ? *slot : ARENA_NEW(hunt->arena, Variants);
    FOR_EACH (each, *variants)
        if ((*each)->declarer == kind.declarer && (*each)->within == kind.within &&
            (*each)->owner == kind.owner && (*each)->is_explicit == kind.is_explicit &&
            (*each)->shape.exact == kind.shape.exact)
            return *each;
    kind.shape.lambda = NULL; /* it would be that of whichever came first */
    kind.id = hunt->kinds.count;
    const LockKind *kept = arena_copy(hunt->arena, &kind, sizeof kind);
    VEC_PUSH(hunt->arena, variants, kept);
    VEC_PUSH(hunt->arena, &hunt->kinds, kept);
    return kept;
}

bool kind_is_static(const LockKind *kind) {
    return kind->class_object || (kind->field && field_is_static(kind->field));
}

static bool fits(Shape shape, Shape bound) {
    return bound.exact ? shape.class == bound.class : class_is_subtype(shape.class, bound.class);
}

static bool has_its_own_objects(Hunt *hunt, const Field *field) {
    const Supply *supply = supply_of_field(hunt, field);
    return supply->home == field && !supply->open;
}

/* That a plain Object or a collection in one field is also the one in another is too wild a guess. */
bool is_told_by_class(const LockKind *kind) {
    const Class *class = kind->shape.class;
    return class->file &&
           (!class->in_jdk || (kind->declarer && kind->declarer->file && kind->declarer->super));
}

static bool may_have_one_owner(Hunt *hunt, const LockKind *left, const LockKind *right) {
    return (!left->within || !right->within || left->within == right->within) &&
           (!left->owner || !right->owner ||
            classes_overlap(hunt->arena, &hunt->overlaps, left->owner, right->owner));
}

bool may_be_one_lock(Hunt *hunt, const LockKind *left, const LockKind *right) {
    if (left->is_explicit != right->is_explicit || left->class_object || right->class_object)
        return left->class_object && left->class_object == right->class_object;
    if (left->field && left->field == right->field)
        return may_have_one_owner(hunt, left, right);
    if (!(fits(left->shape, right->shape) || fits(right->shape, left->shape)) || !is_told_by_class(left) ||
        !is_told_by_class(right))
        return false;
    return !left->field || !right->field ||
           !(has_its_own_objects(hunt, left->field) && has_its_own_objects(hunt, right->field));
}

bool claims_conflict(Hunt *hunt, Claimed left, Claimed right) {
    return (left.mode != MODE_READ || right.mode != MODE_READ) &&
           may_be_one_lock(hunt, left.kind, right.kind);
}

/* Of two views of one lock, the one whose name covers both. */
const LockKind *better_named(const LockKind *left, const LockKind *right) {
    if (!left->declarer || !right->declarer)
        return right->declarer ? right : left;
    const bool is_wider = class_is_subtype(left->declarer, right->declarer);
    return is_wider && !(right->declarer->access & ACC_INTERFACE) ? right
           : left->declarer->access & ACC_INTERFACE               ? right
                                                                  : left;
}

const char *subject_name(Arena *arena, const LockKind *kind) {
    if (kind->class_object)
        return arena_printf(arena, "%s.class", dotted_name(arena, kind->class_object));
    return kind->declarer ? dotted_name(arena, kind->declarer->name)
                          : qualified_name(arena, kind->field->owner, kind->field->name);
}

const char *show_kind(Arena *arena, const LockKind *kind) {
    if (kind->class_object)
        return arena_printf(arena, "%s.class", class_short_name(arena, kind->class_object));
    if (!kind->declarer)
        return show_field(arena, kind->field);
    const char *name = class_short_name(arena, kind->declarer->name);
    return arena_printf(arena, "the lock of %s %s", *name && strchr("AEIO", *name) ? "an" : "a", name);
}
