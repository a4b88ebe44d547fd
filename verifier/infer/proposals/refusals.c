/* Traces what the checker could not prove, or found wrong, back to the proposals that are to blame. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/describe.h"

struct Refusals {
    Arena *arena;
    Names *names;
    Map refused; /* (subject, choice) */
};

Refusals *refusals_new(Arena *arena) {
    Refusals *refusals = ARENA_NEW(arena, Refusals);
    *refusals = (Refusals){arena, names_new(arena), {0}};
    return refusals;
}

static Name key_of(const Refusals *refusals, const char *text) {
    return text ? names_intern_string(refusals->names, refusals->arena, text) : NULL;
}

bool is_refused(const Refusals *refusals, const char *subject, const char *choice) {
    return refusals->refused.count &&
           map_get(&refusals->refused, key_of(refusals, subject), key_of(refusals, choice));
}

typedef struct {
    Checker *checked;
    const Checker *original;
    Refusals *refusals;
    Map complaints; /* the subjects of the findings that the proposals have caused */
    bool anything_new;
} Review;

static void refuse(Review *review, const char *subject, const char *choice) {
    Refusals *refusals = review->refusals;
    void **slot =
        map_slot(refusals->arena, &refusals->refused, key_of(refusals, subject), key_of(refusals, choice));
    review->anything_new |= !*slot;
    *slot = refusals;
}

static Name identity_of(const Review *review, const Finding *finding) {
    const Place *place = &finding->place;
    return key_of(review->refusals, arena_printf(review->checked->arena, "%d %s %s %s", finding->rule,
                                                 finding->subject, place->class_name ? place->class_name : "",
                                                 place->method ? place->method : ""));
}

static void collect_complaints(Review *review) {
    Arena *arena = review->checked->arena;
    Map earlier = {0};
    FOR_EACH (finding, review->original->findings)
        *map_slot(arena, &earlier, identity_of(review, finding), NULL) = review;
    FOR_EACH (finding, review->checked->findings)
        if (!map_get(&earlier, identity_of(review, finding), NULL))
            *map_slot(arena, &review->complaints, key_of(review->refusals, finding->subject), NULL) = review;
}

static bool is_complained_of(const Review *review, const char *subject) {
    return review->complaints.count && map_get(&review->complaints, key_of(review->refusals, subject), NULL);
}

/* Naming a lock has the checker look at how it is set and waited on, too. */
static bool is_lock_complained_of(const Review *review, const Class *class, const Guard *guard) {
    Arena *arena = review->checked->arena;
    const Path *path = &guard->lock.path;
    for (unsigned i = 0; i < path->depth; i++)
        if (is_complained_of(review, qualified_name(arena, path->steps[i]->owner, path->steps[i]->name)))
            return true;
    if (path->root == ROOT_CLASS)
        return is_complained_of(review, lock_class_name(review->checked, NULL, path));
    FOR_EACH (other, review->checked->program->classes)
        if (!path->depth && review->complaints.count && class_is_subtype(*other, class) &&
            is_complained_of(review, dotted_name(arena, (*other)->name)))
            return true;
    return false;
}

static const void *original_member(const Review *review, const Class *class, Name name, Name descriptor) {
    const Program *program = review->original->program;
    const Class *same = program_find(program, class->name, strlen(class->name));
    return same ? map_get(&same->members, names_intern_string(program->names, program->arena, name),
                          names_intern_string(program->names, program->arena, descriptor))
                : NULL;
}

static void review_field(Review *review, const Field *field) {
    const Field *before =
        field->decl ? original_member(review, field->owner, field->name, field->descriptor) : NULL;
    if (!before || (before->decl && (before->decl->guards.count || before->decl->during)) ||
        !(field->decl->guards.count || field->decl->during))
        return;
    const FieldRules *rules = field_rules(review->checked, field);
    const char *subject = qualified_name(review->checked->arena, field->owner, field->name);
    const Standing worst = field->access & ACC_FINAL ? STANDING_TRUSTED : STANDING_UNDECLARED;
    if (rules->claim.standing > worst || is_complained_of(review, subject) ||
        (rules->guards.count && is_lock_complained_of(review, field->owner, rules->guards.items)))
        refuse(review, subject, field->decl->guards.count ? field->decl->guards.items[0] : NULL);
}

static void review_method(Review *review, const Method *method) {
    const Method *before =
        method->decl ? original_member(review, method->owner, method->name, method->descriptor) : NULL;
    if (!before || before->decl)
        return;
    const char *subject = qualified_name(review->checked->arena, method->owner, method->name);
    if (method_rules(review->checked, method)->claim.standing == STANDING_VIOLATED ||
        is_complained_of(review, subject))
        refuse(review, subject, NULL);
}

bool refuse_unproved(Checker *checked, const Checker *original, Refusals *refusals) {
    Review review = {checked, original, refusals, {0}, false};
    collect_complaints(&review);
    FOR_EACH (method, checked->program->methods)
        if ((*method)->owner->role == ROLE_INPUT)
            review_method(&review, *method);
    FOR_EACH (field, checked->program->fields)
        if ((*field)->owner->role == ROLE_INPUT)
            review_field(&review, *field);
    return review.anything_new;
}
