/* Chooses a field's guard. The candidates are the locks that some access holds, and each access is a soft
 * constraint; with the `requires` clauses settled, the best assignment is simply the one that meets the most.
 */
#include "verifier/infer/survey.h"
#include "verifier/rules/describe.h"

enum { MOST_CANDIDATES = 16 };

/* The lock's name from the accessed object; of unknown root if it has none. */
static Path relative_path(const Access *access, const Held *held) {
    const Path *path = &held->lock.path;
    const Path object = path_of_operand(0);
    if (path_is_definite(&access->object) && access->object.root != ROOT_CLASS &&
        path_starts_with(path, &access->object))
        return path_replace_prefix(path, &access->object, &object);
    return path->root == ROOT_STATIC || path->root == ROOT_CLASS ? *path : (Path){0};
}

/* In `synchronized void copy(Counter other) { n = other.n; }` the lock is of the right kind and the wrong
 * object. */
static bool holds_only_own_lock(const Survey *survey, const Access *access, const Candidate *guard) {
    const Method *method = access->site.facts->method;
    const Path *object = &access->object;
    if (!guard->is_relative || guard->lock.lock.path.root != ROOT_VALUE ||
        !survey->contexts[method->id].is_entry || method_is_static(method) || object->depth ||
        object->value <= VALUE_FIRST_PARAMETER ||
        object->value >= (ValueId)VALUE_FIRST_PARAMETER + method->arity)
        return false;
    FOR_EACH (held, access->held)
        if (same_kind(held, &guard->lock) && !path_equal(&held->lock.path, &guard->lock.lock.path))
            return false;
    return true;
}

bool is_guarded_by(const Survey *survey, const Access *access, const Candidate *guard) {
    return holds_kind(&access->held, &guard->lock, access->writes) &&
           !holds_only_own_lock(survey, access, guard);
}

/* A doubtful hold excuses an access, but is no evidence of what was intended. */
bool speaks_for(const Access *access, const Candidate *guard) {
    FOR_EACH (held, access->held)
        if (!held->is_doubtful && same_kind(held, &guard->lock))
            return true;
    return false;
}

/* Two read locks exclude nothing. */
bool share_a_lock(const Access *one, const Access *other) {
    FOR_EACH (held, one->held)
        if (holds_kind(&other->held, held, held->lock.mode == MODE_READ))
            return true;
    return false;
}

typedef VEC(Candidate) Candidates;

static void propose(const Survey *survey, Candidates *candidates, const Access *access, const Held *held) {
    Candidate candidate = {*held, true, .example = access};
    candidate.lock.lock.path = relative_path(access, held);
    candidate.lock.lock.mode = held->lock.mode == MODE_MONITOR ? MODE_MONITOR : MODE_EXCLUSIVE;
    candidate.is_relative = path_is_definite(&candidate.lock.lock.path);
    FOR_EACH (each, *candidates)
        if (same_kind(&each->lock, held) && (!candidate.is_relative || !each->is_relative ||
                                             path_equal(&each->lock.lock.path, &candidate.lock.lock.path))) {
            const bool more_general = candidate.is_relative &&
                                      class_is_subtype(each->lock.class, held->class) &&
                                      each->lock.class != held->class;
            if ((candidate.is_relative && !each->is_relative) || more_general)
                *each = candidate;
            return;
        }
    if (candidates->count < MOST_CANDIDATES)
        VEC_PUSH(survey->arena, candidates, candidate);
}

/* Each method has one vote, however often it touches the field. A method's accesses are listed together. */
static void count_votes(const Survey *survey, const Accesses *accesses, bool of_content,
                        Candidate *candidate) {
    const MethodFacts *last_for = NULL;
    const MethodFacts *last_writer = NULL;
    const MethodFacts *last_against = NULL;
    FOR_EACH (access, *accesses) {
        if (access->is_private || access->of_content != of_content)
            continue;
        const MethodFacts *method = access->site.facts;
        const bool is_guarded = is_guarded_by(survey, access, candidate);
        if (is_guarded && !speaks_for(access, candidate))
            continue;
        candidate->methods += last_for != method && last_against != method;
        if (!is_guarded) {
            candidate->unguarded_methods += last_against != method;
            last_against = method;
            continue;
        }
        candidate->example = access->writes && !candidate->guarded_writers ? access : candidate->example;
        candidate->guarded_methods += last_for != method;
        candidate->guarded_writers += access->writes && last_writer != method;
        last_for = method;
        last_writer = access->writes ? method : last_writer;
    }
}

static uint64_t merit(const Field *field, const Candidate *candidate) {
    const bool fits = field_is_static(field) == is_static_lock(&candidate->lock);
    return (uint64_t)candidate->guarded_methods << 32 | (uint64_t)candidate->guarded_writers << 2 |
           (uint64_t)candidate->is_relative << 1 | fits;
}

/* An instance's lock cannot guard a static field, unless the instance is a static field's. */
Candidate likeliest_guard(const Survey *survey, const Field *field, bool of_content) {
    const Accesses *accesses = &survey->fields[field->id].accesses;
    Candidates candidates = {0};
    FOR_EACH (access, *accesses)
        FOR_EACH (held, access->held)
            if (!access->is_private && access->of_content == of_content && !held->is_doubtful &&
                (!field_is_static(field) || is_static_lock(held)))
                propose(survey, &candidates, access, held);
    Candidate best = {0};
    FOR_EACH (candidate, candidates) {
        count_votes(survey, accesses, of_content, candidate);
        best = !best.exists || merit(field, candidate) > merit(field, &best) ? *candidate : best;
    }
    return best;
}

const char *show_guard(const Survey *survey, const Field *field, const Candidate *guard) {
    Arena *arena = survey->arena;
    const Held *lock = &guard->lock;
    if (guard->is_relative)
        return arena_printf(
            arena, "'%s'",
            describe_path(arena, &(Method){field->owner, "", "()V", .arity = 1}, NULL, &lock->lock.path));
    return lock->field ? show_field(arena, lock->field)
                       : arena_printf(arena, "the lock of a %s", class_short_name(arena, lock->class->name));
}
