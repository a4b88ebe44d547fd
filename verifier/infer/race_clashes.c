/* Accesses that two threads in plain sight make without a common lock. */
#include <string.h>

#include "verifier/infer/race_case.h"
#include "verifier/infer/race_order.h"

static bool is_handed_over(const Reached *one, const Reached *other) {
    const Access *write = one->access->writes ? one->access : other->access;
    const Access *read = one->access->writes ? other->access : one->access;
    return !read->writes && is_published_to(one->field, write, read);
}

/* The locks of the callers on the way have no names, so they may be any. */
static bool may_share_a_lock(const Reached *one, const Reached *other) {
    return (one->locked && (other->locked || other->access->held.count)) ||
           (other->locked && one->access->held.count) || share_a_lock(one->access, other->access);
}

static bool conflict(const Reached *one, const Reached *other) {
    return one->field == other->field && one->access->of_content == other->access->of_content &&
           (one->access->writes || other->access->writes) && !may_share_a_lock(one, other) &&
           !is_handed_over(one, other);
}

static bool is_element_of_array(const Run *run, const Reached *reached) {
    return reached->field ? reached->access->of_content && !reached->field->type
                          : !value_exact_class(value_at(&run->start.facts->values, reached->object.value));
}

/* Threads that each write their own part of an array are the usual way to divide work. But two that run the
 * same code with nothing to tell them apart update the same elements. */
static bool may_be_own_part(const Run *one, const Run *other, const Reached *left, const Reached *right) {
    const bool updates = left->access->writes && !right->access->writes &&
                         left->access->site.fact == right->access->site.fact + 1;
    return is_element_of_array(one, left) && (one->body != other->body || one->is_numbered || !updates);
}

/* The array or collection that the object comes out of; VALUE_UNSET if there is none. */
static ValueId source_of(const Values *values, ValueId id) {
    if (value_at(values, id)->kind != KIND_ELEMENT)
        return VALUE_UNSET;
    id = value_at(values, id)->base;
    return value_at(values, id)->kind == KIND_VIEW ? value_at(values, id)->base : id;
}

static bool is_kept_in(const MethodFacts *facts, ValueId object, ValueId container) {
    FOR_EACH (fact, facts->facts)
        if (fact->operand_count == 2 && fact->operands[0].value == container &&
            fact->operands[1].value == object &&
            (fact->kind == FACT_ELEMENT_WRITE || (fact->kind == FACT_CALL && fact->summary->keeps.count)))
            return true;
    return source_of(&facts->values, object) == container;
}

/* The starter goes through the container of the threads that it has started, and reads their fields. */
static bool reads_among(const MethodFacts *starter, const Reached *own, const Reached *read) {
    const ValueId container = read->object.root == ROOT_VALUE && !read->object.depth && !read->access->writes
                                  ? source_of(&starter->values, read->object.value)
                                  : VALUE_UNSET;
    return container && own->object.root == ROOT_VALUE && !own->object.depth &&
           is_kept_in(starter, own->object.value, container);
}

static bool is_same_object(const Run *one, const Run *other, const Reached *left, const Reached *right) {
    const MethodFacts *starter = one->start.facts;
    if (left->field && field_is_static(left->field))
        return true;
    if (!other->body && reads_among(starter, left, right))
        return true;
    const uint16_t made =
        left->object.root == ROOT_VALUE ? value_at(&starter->values, left->object.value)->order : 0;
    const bool each_its_own = one == other && !repeats_without(starter, one->start.fact->order, made);
    return !each_its_own && path_same_object(&left->object, &right->object);
}

/* As in String.hashCode: one method fills the field if it is empty, and returns a value that cannot be seen
 * half made. Whoever loses the race only does the work again. */
static bool is_harmless_cache(const Field *field, const Access *access) {
    const MethodFacts *facts = access->site.facts;
    if (!field || access->of_content ||
        strcmp(strchr(facts->method->descriptor, ')') + 1, field->descriptor) != 0 ||
        !(field->type ? field->type->traits & TRAIT_IMMUTABLE
                      : strchr("BCFIS", field->descriptor[0]) != NULL))
        return false;
    const Fact *read = NULL;
    FOR_EACH (fact, facts->facts) {
        if (fact->kind == FACT_WRITE && fact->field == field)
            return read && read->order != fact->order;
        read = fact->kind == FACT_READ && fact->field == field ? fact : read;
    }
    return false;
}

/* The side that holds no lock is blamed, and else the one that writes. */
static void report_clash(const Survey *survey, Sighting one, Sighting other, bool is_likely) {
    const Access *left = one.reached->access;
    const Access *right = other.reached->access;
    const Field *field = one.reached->field;
    if (field && !is_undeclared(survey->checker, field))
        return;
    const bool blames_other = !right->held.count && (left->held.count || !left->writes);
    const Sighting *blamed = blames_other ? &other : &one;
    report_race(survey, (Race){RACE_OF_TWO_THREADS, field, blamed->reached->access, blamed,
                               blames_other ? &one : &other,
                               .is_likely = is_likely && !(is_harmless_cache(field, left) &&
                                                           is_harmless_cache(field, right))});
}

/* `other` is NULL for the starter itself. */
static void compare(const Survey *survey, const Run *one, const Run *other) {
    const Run *against = other ? other : &(Run){0};
    const ReachedList *theirs = other ? &other->reached : &one->meanwhile;
    FOR_EACH (left, one->reached)
        FOR_EACH (right, *theirs)
            if (conflict(left, right) && is_same_object(one, against, left, right) &&
                !may_be_own_part(one, against, left, right)) {
                report_clash(survey, (Sighting){left, one->start}, (Sighting){right, against->start}, true);
                break;
            }
}

/* Callers may set a thread up before they start it, and read its results after it has ended. But a flag that
 * it tests round a loop is meant to be set while it runs, and a container that it changes to be fed. */
static bool is_used_meanwhile(const Field *field, const Access *own, const Access *callers) {
    if (own->of_content)
        return own->writes && callers->writes && callers->inner->operand_count > 1;
    return field->descriptor[0] == 'Z' && callers->writes &&
           callers->inner->operands[1].value < VALUE_FIRST_PARAMETER &&
           repeats_without(own->site.facts, own->site.fact->order, 0);
}

static bool is_on_own_object(const Run *run, const Reached *reached) {
    return (reached->object.value == VALUE_FIRST_PARAMETER && !reached->object.depth &&
            !method_is_static(run->start.facts->method)) ||
           (run->body->owner == reached->field->owner &&
            reached->access->object.value == VALUE_FIRST_PARAMETER);
}

static bool is_run_by(const Run *run, const MethodFacts *facts) {
    FOR_EACH (reached, run->reached)
        if (reached->access->site.facts == facts)
            return true;
    return facts->method == run->body;
}

static bool is_open_to_callers(const Survey *survey, const Run *run, const Field *field,
                               const Access *access) {
    const MethodFacts *facts = access->site.facts;
    const Context *context = &survey->contexts[facts->method->id];
    return context->is_entry && context->is_offered && !access->is_private && facts != run->start.facts &&
           !is_run_by(run, facts) && facts->method->owner == field->owner &&
           first_wait(survey, facts, facts->facts.items) > access->site.fact;
}

/* The class starts a thread on its own object, and any caller may meanwhile use its other methods. */
static void compare_with_callers(const Survey *survey, const Run *run, const Reached *reached) {
    const Field *field = reached->field;
    if (!field || !is_on_own_object(run, reached) || is_element_of_array(run, reached))
        return;
    FOR_EACH (access, survey->fields[field->id].accesses) {
        const Reached other = {.field = field, .access = access};
        if (conflict(reached, &other) && is_open_to_callers(survey, run, field, access))
            report_clash(survey, (Sighting){reached, run->start}, (Sighting){.reached = &other},
                         is_used_meanwhile(field, reached->access, access));
    }
}

void judge_threads(const Survey *survey, const Threads *threads) {
    FOR_EACH (run, threads->runs) {
        const Run *end = threads->runs.items + threads->runs.count;
        compare(survey, run, NULL);
        for (const Run *other = run + !run->repeats;
             other < end && other->start.facts == run->start.facts && other->start.fact < run->until; other++)
            compare(survey, run, other);
        FOR_EACH (reached, run->reached)
            compare_with_callers(survey, run, reached);
    }
}
