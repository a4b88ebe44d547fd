/* Traces what the checker could not prove, or found wrong, back to the proposals that are to blame. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/levels.h"
#include "verifier/rules/ownership.h"

/* Refusing one class's owner may spoil another's, and a run has only so many rounds. */
enum { ROUNDS_FOR_OWNERS = 8 };

struct Refusals {
    Arena *arena;
    Names *names;
    Map refused; /* (subject, choice) */
    unsigned rounds;
    bool gave_up_owners;
};

Refusals *refusals_new(Arena *arena) {
    Refusals *refusals = ARENA_NEW(arena, Refusals);
    *refusals = (Refusals){arena, names_new(arena), .rounds = 0};
    return refusals;
}

static Name key_of(const Refusals *refusals, const char *text) {
    return text ? names_intern_string(refusals->names, refusals->arena, text) : NULL;
}

bool is_refused(const Refusals *refusals, const char *subject, const char *choice) {
    return refusals->refused.count &&
           map_get(&refusals->refused, key_of(refusals, subject), key_of(refusals, choice));
}

void refuse_beforehand(Refusals *refusals, const char *subject, const char *choice) {
    *map_slot(refusals->arena, &refusals->refused, key_of(refusals, subject), key_of(refusals, choice)) =
        refusals;
}

bool owners_are_given_up(const Refusals *refusals) {
    return refusals->gave_up_owners;
}

typedef struct {
    Checker *checked;
    const Checker *original;
    Refusals *refusals;
    Map complaints; /* the subjects of the findings that the proposals have caused */
    VEC(const Finding *) caused;
    bool anything_new;
} Review;

static void refuse(Review *review, const char *subject, const char *choice) {
    review->anything_new |= !is_refused(review->refusals, subject, choice);
    refuse_beforehand(review->refusals, subject, choice);
}

static Name identity_of(const Review *review, const Finding *finding) {
    const Place *place = &finding->place;
    return key_of(review->refusals, arena_printf(review->checked->arena, "%d %s %s %s", finding->rule,
                                                 finding->subject, place->class_name ? place->class_name : "",
                                                 place->method ? place->method : ""));
}

static const Class *class_called(const Review *review, const char *dotted, size_t length) {
    return program_find(review->checked->program, slashed_name(review->checked->arena, dotted, length),
                        length);
}

/* How a thread is used tells on the fields of its interval, and says nothing of its lock. */
static bool is_about_run(const Review *review, const Finding *finding) {
    return finding->rule == RULE_WRONG_PHASE &&
           class_called(review, finding->subject, strlen(finding->subject));
}

static void collect_complaints(Review *review) {
    Arena *arena = review->checked->arena;
    Map earlier = {0};
    FOR_EACH (finding, review->original->findings)
        *map_slot(arena, &earlier, identity_of(review, finding), NULL) = review;
    FOR_EACH (finding, review->checked->findings)
        if (!map_get(&earlier, identity_of(review, finding), NULL) && !is_about_run(review, finding)) {
            *map_slot(arena, &review->complaints, key_of(review->refusals, finding->subject), NULL) = review;
            VEC_PUSH(arena, &review->caused, finding);
        }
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
    if (!same)
        return NULL;
    name = names_intern_string(program->names, program->arena, name);
    descriptor = names_intern_string(program->names, program->arena, descriptor);
    return *descriptor == '(' ? (const void *)class_method(same, name, descriptor)
                              : class_field(same, name, descriptor);
}

static void review_field(Review *review, const Field *field) {
    const Field *before =
        field->decl ? original_member(review, field->owner, field->name, field->descriptor) : NULL;
    if (!before || (before->decl && (before->decl->guards.count || before->decl->during)) ||
        !(field->decl->guards.count || field->decl->during))
        return;
    const FieldRules *rules = field_rules(review->checked, field);
    const char *subject = qualified_name(review->checked->arena, field->owner, field->name);
    const bool is_during_run = rules->guards.count && rules->guards.items[0].is_interval;
    const Standing worst =
        field->access & ACC_FINAL || is_during_run ? STANDING_TRUSTED : STANDING_UNDECLARED;
    if (rules->claim.standing > worst || is_complained_of(review, subject) ||
        (rules->guards.count && is_lock_complained_of(review, field->owner, rules->guards.items)))
        refuse(review, subject,
               field->decl->guards.count ? field->decl->guards.items[0]
               : is_during_run           ? DURING_THIS
                                         : NULL);
}

static void review_method(Review *review, const Method *method) {
    const Method *before =
        method->decl ? original_member(review, method->owner, method->name, method->descriptor) : NULL;
    if (!before || before->decl || method->decl->has_locks)
        return;
    const char *subject = qualified_name(review->checked->arena, method->owner, method->name);
    if (method_rules(review->checked, method)->claim.standing == STANDING_VIOLATED ||
        is_complained_of(review, subject))
        refuse(review, subject, NULL);
}

/* The class whose proposed owner parameter this one has, if any. */
static const Class *proposed_root(const Review *review, const Class *class) {
    for (uint32_t i = 0; i < class->ancestors.count; i++) {
        const Class *root = class->ancestors.items[i];
        if (root->decl && root->decl->owners.formals.count) {
            const Class *before = program_find(review->original->program, root->name, strlen(root->name));
            return before && !(before->decl && before->decl->owners.formals.count) ? root : NULL;
        }
    }
    return NULL;
}

/* The siblings of a class that is not thread-local may still be. */
static bool refuse_owner(Review *review, const Class *class) {
    const Class *root = class ? proposed_root(review, class) : NULL;
    if (!root)
        return false;
    const Class *blamed = is_thread_local(review->checked, class) ? class : root;
    refuse(review, dotted_name(review->checked->arena, blamed->name), root->decl->owners.formals.items[0]);
    return true;
}

static void refuse_levels_behind(Review *review, const Finding *finding) {
    FOR_EACH (lock, finding->locks)
        refuse(review, *lock, ANY_LEVEL);
}

static void refuse_owner_behind(Review *review, const Finding *finding) {
    const char *last_dot = strrchr(finding->subject, '.');
    const char *place = finding->place.class_name;
    if (!refuse_owner(review, class_called(review, finding->subject, strlen(finding->subject))) &&
        !(last_dot && refuse_owner(review, class_called(review, finding->subject,
                                                        (size_t)(last_dot - finding->subject)))) &&
        place)
        refuse_owner(review, class_called(review, place, strlen(place)));
}

/* True if some proposed owner proves less than it was meant to. */
static bool review_owners(Review *review) {
    Checker *checked = review->checked;
    bool any = checked->levels->all.count > review->original->levels->all.count;
    FOR_EACH (finding, review->caused)
        if ((*finding)->rule == RULE_WAIT_HOLDING_LOCK || (*finding)->rule == RULE_LOCK_ORDER)
            refuse_levels_behind(review, *finding);
        else if ((*finding)->rule != RULE_WRONG_PHASE)
            refuse_owner_behind(review, *finding);
    FOR_EACH (class, checked->program->classes) {
        any |= proposed_root(review, *class) != NULL;
        if (is_owner_in_doubt(checked, *class))
            refuse_owner(review, *class);
        FOR_EACH (field, (*class)->fields)
            if (is_protected_by_owner(checked, field) &&
                field_rules(checked, field)->claim.standing > ownership_claim(checked)->standing)
                refuse_owner(review, *class);
    }
    return any && (review->anything_new || review->caused.count ||
                   ownership_claim(checked)->standing > STANDING_TRUSTED);
}

bool refuse_unproved(Checker *checked, const Checker *original, Refusals *refusals) {
    Review review = {checked, original, refusals, .anything_new = false};
    collect_complaints(&review);
    const bool owners_fall_short = review_owners(&review);
    refusals->rounds++;

    FOR_EACH (method, checked->program->methods)
        if ((*method)->owner->role == ROLE_INPUT)
            review_method(&review, *method);
    FOR_EACH (field, checked->program->fields)
        if ((*field)->owner->role == ROLE_INPUT)
            review_field(&review, *field);
    refusals->gave_up_owners |=
        owners_fall_short && (!review.anything_new || refusals->rounds >= ROUNDS_FOR_OWNERS);
    return review.anything_new || owners_fall_short;
}
