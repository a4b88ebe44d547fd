/* Judges each field: is a guard intended, and does some access lack it? Or do two threads in sight clash? */
#include "verifier/infer/audit.h"
#include "verifier/infer/race_report.h"
#include "verifier/rules/owners/owners.h"

/* A method with no more facts than this does little but touch the field, so its lock is there for the field.
 */
enum { FACTS_OF_AN_ACCESSOR = 6 };

typedef struct {
    const Survey *survey;
    const Threads *threads;
    const Field *field;
    const Accesses *accesses;
    bool of_content;
} Case;

static bool counts(const Case *on, const Access *access) {
    return !access->is_private && access->of_content == on->of_content;
}

static bool is_written_once_shared(const Case *on) {
    FOR_EACH (access, *on->accesses)
        if (counts(on, access) && access->writes)
            return true;
    return false;
}

static const Method *thread_of(const Case *on, const Access *access) {
    const Method *root = on->survey->contexts[access->site.facts->method->id].root;
    return root && on->threads->is_thread_body[root->id] && access->object.value == VALUE_FIRST_PARAMETER
               ? root
               : NULL;
}

/* A read that shares a lock with every write is safe, and so is a thread's read of what only it writes. */
static const Access *opponent_of(const Case *on, const Access *access, const Candidate *guard) {
    const Access *opponent = NULL;
    FOR_EACH (other, *on->accesses) {
        const bool same_thread = thread_of(on, access) && thread_of(on, access) == thread_of(on, other);
        const bool excluded = share_a_lock(access, other) &&
                              !(holds_kind(&access->held, &guard->lock, access->writes) && guard->exists);
        if (counts(on, other) && (access->writes || other->writes) && !same_thread && !excluded &&
            (!opponent ||
             (is_guarded_by(on->survey, other, guard) && !is_guarded_by(on->survey, opponent, guard))))
            opponent = other;
    }
    return opponent;
}

static unsigned facts_under_lock(const Access *access) {
    unsigned count = 0;
    FOR_EACH (fact, access->site.facts->facts)
        count += fact->locks->count && fact->kind != FACT_RETURN && fact->kind != FACT_THROW;
    return count;
}

static bool has_dedicated_section(const Case *on, const Candidate *guard) {
    FOR_EACH (access, *on->accesses)
        if (counts(on, access) && access->site.fact->locks->count &&
            is_guarded_by(on->survey, access, guard) && facts_under_lock(access) <= FACTS_OF_AN_ACCESSOR)
            return true;
    return false;
}

/* A field that a long synchronized method happens to touch is not thereby guarded. But real guards often
 * cover a minority of the accesses, and then a lock that is taken just for the field shows the intent. */
static bool is_intended(const Case *on, const Candidate *guard) {
    const uint32_t with = guard->guarded_methods;
    const uint32_t without = guard->unguarded_methods;
    if (!guard->is_relative)
        return guard->guarded_writers && with >= 2 * without && with >= 2;
    if (guard->guarded_writers)
        return (with >= 2 && with >= without) || (has_dedicated_section(on, guard) && 3 * with >= without);
    return has_dedicated_section(on, guard) && with >= without;
}

/* An object that another's lock guards is known to be that one's only where it is reached from it. */
static bool is_reached_from_holder(const Access *access, const Candidate *guard) {
    const Method *method = access->site.facts->method;
    const Class *holder = guard->lock.field ? guard->lock.field->owner : guard->lock.class;
    const bool from_fields =
        access->object.depth || !path_is_nameable(&access->site.facts->values, &access->object);
    return guard->is_relative ||
           (from_fields && !method_is_static(method) && class_is_subtype(method->owner, holder));
}

static void judge_by_guard(const Case *on, const Candidate *guard) {
    const bool intended = is_intended(on, guard);
    FOR_EACH (access, *on->accesses) {
        const Access *opponent = counts(on, access) && !is_guarded_by(on->survey, access, guard)
                                     ? opponent_of(on, access, guard)
                                     : NULL;
        const bool under_read_lock =
            holds_kind(&access->held, &guard->lock, false) && !holds_kind(&access->held, &guard->lock, true);
        if (opponent)
            report_race(on->survey, (Race){under_read_lock ? RACE_UNDER_READ_LOCK : RACE_WITHOUT_GUARD,
                                           on->field, access, .guard = guard,
                                           .is_likely = (intended || under_read_lock) &&
                                                        is_reached_from_holder(access, guard)});
    }
}

static bool has_one_instance(const Survey *survey, const Class *class) {
    FOR_EACH (method, class->methods) {
        const Context *context = &survey->contexts[method->id];
        const bool made_once =
            context->initialises ||
            (context->callers.count == 1 && method_is_static(context->callers.items[0].facts->method));
        if (method_is_constructor(method) && (context->is_entry || !made_once))
            return false;
    }
    return true;
}

/* Each instance has its own lock, so the writers of a static field do not exclude each other. */
static const Held *own_lock_of(const Case *on, const Access *access) {
    const Held *own = NULL;
    const Method *method = access->site.facts->method;
    FOR_EACH (held, access->held) {
        if (is_static_lock(held))
            return NULL;
        if (held->lock.path.root == ROOT_VALUE && held->lock.path.value == VALUE_FIRST_PARAMETER &&
            !method_is_static(method) && held->lock.path.depth <= 1)
            own = held;
    }
    return own && class_is_subtype(method->owner, on->field->owner) &&
                   !has_one_instance(on->survey, method->owner)
               ? own
               : NULL;
}

static void judge_static(const Case *on) {
    FOR_EACH (access, *on->accesses) {
        const Held *own = counts(on, access) && access->writes ? own_lock_of(on, access) : NULL;
        if (own)
            report_race(on->survey, (Race){RACE_UNDER_INSTANCE_LOCK, on->field, access,
                                           .guard = &(Candidate){*own, .exists = true}, .is_likely = true});
    }
}

static bool is_undeclared(Checker *checker, const Field *field) {
    const FieldDecl *decl = field->decl;
    return !field_trust(field) && !is_protected_by_owner(checker, field) &&
           !(decl && (decl->guards.count || decl->during || decl->type.owners.count));
}

static void judge(const Case *on) {
    if (!is_written_once_shared(on))
        return;
    const Candidate guard = likeliest_guard(on->survey, on->field, on->of_content);
    if (field_is_static(on->field))
        judge_static(on);
    if (guard.exists)
        judge_by_guard(on, &guard);
}

/* Callers may set a thread up before they start it, and read its results after it has ended. But a flag that
 * it tests round a loop is meant to be set while it runs, and what both sides change they change at once. */
static bool is_likely(const Clash *clash) {
    const Access *own = clash->one.access;
    const Access *other = clash->other.access;
    const bool is_flag = clash->one.field->descriptor[0] == 'Z' && other->writes &&
                         other->inner->operands[1].value < VALUE_FIRST_PARAMETER &&
                         repeats_without(own->site.facts, own->site.fact->order, 0);
    return clash->is_certain || is_flag || (own->of_content && own->writes && other->writes);
}

static void report_clash(const Survey *survey, const Clash *clash) {
    const Sighting *sides[] = {&clash->one, &clash->other};
    const bool blames_other = sides[0]->access->held.count
                                  ? !sides[1]->access->held.count
                                  : !sides[1]->access->held.count && !sides[0]->access->writes;
    const Sighting *blamed = sides[blames_other];
    report_race(survey, (Race){RACE_OF_TWO_THREADS, blamed->field, blamed->access, blamed,
                               sides[!blames_other], .is_likely = is_likely(clash)});
}

void find_races(Checker *checker) {
    const Survey *survey = survey_of(checker);
    const Threads threads = find_threads(survey);
    FOR_EACH (field, checker->program->fields) {
        Case on = {survey, &threads, *field, &survey->fields[(*field)->id].accesses, false};
        if (!on.accesses->count || !is_undeclared(checker, *field))
            continue;
        judge(&on);
        on.of_content = true;
        judge(&on);
    }
    FOR_EACH (clash, threads.clashes)
        if (is_undeclared(checker, clash->one.field))
            report_clash(survey, clash);
}
