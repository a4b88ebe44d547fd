/* Is a guard intended, and does some access lack it? */
#include "verifier/infer/race_case.h"
#include "verifier/rules/describe.h"

/* A section with no more facts than these does little but touch the field, so its lock is there for the
 * field.
 */
enum { FACTS_OF_A_GETTER = 3, FACTS_OF_AN_UPDATE = 6 };

/* The methods that hold the guard may be outnumbered so many times by the rest. */
enum { SMALLEST_MINORITY = 3 };

static const Method *thread_of(const Case *on, const Access *access) {
    const Method *root = on->survey->contexts[access->site.facts->method->id].root;
    return root && on->threads->is_thread_body[root->id] && access->object.value == VALUE_FIRST_PARAMETER
               ? root
               : NULL;
}

static const Class *class_of_object(const Case *on, const Access *access) {
    const Class *class =
        field_is_static(on->field)
            ? NULL
            : class_of_path(on->survey->checker->program, &access->site.facts->values, &access->object);
    return class && class_is_subtype(class, on->field->owner) ? class : on->field->owner;
}

bool may_be_one_object(const Case *on, const Access *one, const Access *other) {
    const Class *left = class_of_object(on, one);
    const Class *right = class_of_object(on, other);
    return class_is_subtype(left, right) || class_is_subtype(right, left);
}

/* A read that shares a lock with every write is safe, and so is a thread's read of what only it writes. */
static bool has_opponent(const Case *on, const Access *access, const Candidate *guard) {
    const bool locks_another_object = holds_kind(&access->held, &guard->lock, access->writes);
    const AccessList *others = access->writes ? &on->compared : &on->compared_writes;
    FOR_EACH (other, *others) {
        const bool same_thread = thread_of(on, access) && thread_of(on, access) == thread_of(on, *other);
        if (!same_thread && (locks_another_object || !share_a_lock(access, *other)) &&
            may_be_one_object(on, access, *other))
            return true;
    }
    return false;
}

static bool is_dedicated(const Access *access) {
    unsigned count = 0;
    FOR_EACH (fact, access->site.facts->facts)
        count += fact->locks->count && fact->kind != FACT_RETURN && fact->kind != FACT_THROW;
    return access->site.fact->locks->count &&
           count <= (access->writes || access->of_content ? FACTS_OF_AN_UPDATE : FACTS_OF_A_GETTER);
}

/* What the guarded accesses show, beyond their number. */
typedef struct {
    uint32_t dedicated_methods;
    bool has_dedicated_write;
    bool covers_writes; /* all of them */
    bool covers_update; /* a read and then a write, in one method */
} Evidence;

static Evidence evidence_for(const Case *on, const Candidate *guard) {
    Evidence evidence = {.covers_writes = true};
    const Method *last_dedicated = NULL;
    const Method *last_reader = NULL;
    FOR_EACH (each, on->accesses) {
        const Access *access = *each;
        const Method *method = access->site.facts->method;
        if (!is_guarded_by(on->survey, access, guard)) {
            evidence.covers_writes &= !access->writes;
        } else if (speaks_for(access, guard)) {
            evidence.covers_update |=
                access->writes && (last_reader == method || (on->of_content && on->field->type));
            last_reader = access->writes ? last_reader : method;
            evidence.has_dedicated_write |= access->writes && is_dedicated(access);
            const bool is_new = last_dedicated != method && is_dedicated(access);
            evidence.dedicated_methods += is_new;
            last_dedicated = is_new ? method : last_dedicated;
        }
    }
    return evidence;
}

/* A field that a long synchronized method happens to touch is not thereby guarded. But real guards often
 * cover a minority of the accesses, and then a lock that is taken just for the field shows the intent. */
static bool is_intended(const Case *on, const Candidate *guard) {
    const uint32_t with = guard->guarded_methods;
    const uint32_t without = guard->unguarded_methods;
    if (!guard->is_relative)
        return guard->guarded_writers && with >= 2 * without && with >= 2;
    const Evidence evidence = evidence_for(on, guard);
    const bool is_reference = !on->of_content && (on->field->type || on->field->descriptor[0] == '[');
    if (!guard->guarded_writers)
        return evidence.dedicated_methods && with >= without;
    if (evidence.has_dedicated_write &&
        (evidence.dedicated_methods >= 2 || (evidence.covers_writes && !is_reference)))
        return true;
    if (evidence.dedicated_methods)
        return SMALLEST_MINORITY * with >= without;
    return with >= without && (with >= 2 || (evidence.covers_writes && evidence.covers_update));
}

void judge_by_guard(const Case *on, const Candidate *guard) {
    const bool intended = guard->unguarded_methods && is_intended(on, guard);
    FOR_EACH (each, on->accesses) {
        const Access *access = *each;
        if (is_guarded_by(on->survey, access, guard) || !has_opponent(on, access, guard))
            continue;
        const bool under_read_lock = access->writes && holds_kind(&access->held, &guard->lock, false) &&
                                     !holds_kind(&access->held, &guard->lock, true);
        report_race(on->survey,
                    (Race){under_read_lock ? RACE_UNDER_READ_LOCK : RACE_WITHOUT_GUARD, on->field, access,
                           .guard = guard,
                           .is_likely = (intended || under_read_lock) && !is_doubtful(on, access, guard)});
    }
}
