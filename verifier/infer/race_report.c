#include "verifier/infer/race_report.h"

#include "verifier/rules/describe.h"

enum { LONGEST_CALL_PATH = 8 };

/* A changed container can corrupt itself or hang its reader; a lost write corrupts a value; a read is only
 * stale. */
enum { HARM_STALE_READ = 10, HARM_READ_OF_CONTAINER = 30, HARM_WRITE = 40, HARM_CHANGE_OF_CONTAINER = 50 };

static unsigned harm_of(const Race *race) {
    const Access *access = race->access;
    if (access->of_content && (race->field ? race->field->type != NULL : access->inner->kind == FACT_CALL))
        return access->writes ? HARM_CHANGE_OF_CONTAINER : HARM_READ_OF_CONTAINER;
    return access->writes ? HARM_WRITE : HARM_STALE_READ;
}

static const MethodFacts *starter_of(const Race *race) {
    return race->own->start.facts ? race->own->start.facts : race->other->start.facts;
}

/* What is in no field goes by the method that made it. */
static const char *subject_of(Arena *arena, const Race *race) {
    if (race->field)
        return qualified_name(arena, race->field->owner, race->field->name);
    const Method *maker = written_in(starter_of(race)->method);
    return qualified_name(arena, maker->owner, maker->name);
}

static const char *show_subject(Arena *arena, const Race *race) {
    if (race->field)
        return show_field(arena, race->field);
    const MethodFacts *starter = starter_of(race);
    return arena_printf(arena, "'%s'",
                        describe_path(arena, starter->method, starter, &race->own->reached->object));
}

static const char *show_access(Arena *arena, const Race *race) {
    const Access *access = race->access;
    const char *name = show_subject(arena, race);
    if (!access->of_content)
        return arena_printf(arena, "%s is %s", name, access->writes ? "written" : "read");
    if (access->inner->kind != FACT_CALL)
        return arena_printf(arena, "an element of %s is %s", name, access->writes ? "written" : "read");
    return arena_printf(arena, "the content of %s is %s by %s", name, access->writes ? "changed" : "read",
                        show_method(arena, access->inner->link->resolved));
}

static const Caller *caller_without(const Survey *survey, const Context *context, const Held *lock,
                                    const Method *const *seen, unsigned count) {
    const Caller *found = NULL;
    FOR_EACH (caller, context->callers) {
        const Context *from = &survey->contexts[caller->facts->method->id];
        const Helds held = held_at_site(survey, (Site){caller->facts, caller->fact});
        bool fits = from->reached && !from->only_builds &&
                    (caller->closure || !lock || !holds_kind(&held, lock, true)) &&
                    (method_is_static(seen[count - 1]) || caller->closure ||
                     !is_private_at(survey, (Site){caller->facts, caller->fact}, caller->fact->operands[0]));
        for (unsigned i = 0; i < count; i++)
            fits &= seen[i] != caller->facts->method;
        found = fits && (!found || (from->is_entry && !survey->contexts[found->facts->method->id].is_entry))
                    ? caller
                    : found;
    }
    return found;
}

static void trace_from_entry(const Survey *survey, Finding *finding, const Method *method, const Held *lock) {
    const Method *seen[LONGEST_CALL_PATH] = {method};
    for (unsigned count = 1; count < LONGEST_CALL_PATH && !survey->contexts[method->id].is_entry; count++) {
        const Caller *caller = caller_without(survey, &survey->contexts[method->id], lock, seen, count);
        if (!caller)
            return;
        const bool gets_out =
            caller->closure && value_at(&caller->facts->values, caller->closure)->flags & VALUE_GETS_OUT;
        if (!method_is_synthetic_accessor(caller->facts->method))
            add_trace(survey->checker, finding,
                      place_of_site(survey->arena, (Site){caller->facts, caller->fact}),
                      gets_out ? "hands it on here, to run later" : "calls it here without the lock");
        if (gets_out)
            return;
        method = seen[count] = caller->facts->method;
    }
}

/* The guard as the accessing method would write it: `other.lock`, `Outer.this`. */
static const char *show_guard_at(const Survey *survey, const Race *race) {
    const Path *guard = &race->guard->lock.lock.path;
    const Path *object = &race->access->object;
    const MethodFacts *facts = race->access->site.facts;
    if (guard->root != ROOT_VALUE)
        return show_guard(survey, race->field, race->guard);
    if (!path_is_nameable(&facts->values, object) || object->depth + guard->depth > PATH_DEPTH)
        return guard->depth ? arena_printf(survey->arena, "its object's %s",
                                           show_guard(survey, race->field, race->guard))
                            : "its object's lock";
    const Path own = path_of_operand(0);
    const Path wanted = path_replace_prefix(guard, &own, object);
    return arena_printf(survey->arena, "'%s'", describe_path(survey->arena, facts->method, facts, &wanted));
}

static void explain_guard(const Survey *survey, Finding *finding, const Race *race, const char *action) {
    Arena *arena = survey->arena;
    const Candidate *guard = race->guard;
    const char *name = show_guard_at(survey, race);
    if (race->kind == RACE_UNDER_READ_LOCK) {
        finding->message = arena_printf(arena, "%s under only the read lock of %s", action, name);
        finding->advice = "take the write lock";
    } else {
        const char *where =
            guard->guarded_methods == guard->methods
                ? "elsewhere"
                : arena_printf(arena, "in %u of %u methods", guard->guarded_methods, guard->methods);
        finding->message = arena_printf(arena, "%s without %s, which guards it %s", action, name, where);
        finding->advice = arena_printf(
            arena, "hold %s here too%s", name,
            race->access->of_content || race->access->writes ? "" : ", or make the field volatile");
    }
    VEC_PUSH(arena, &finding->locks, name_of_kind(arena, &guard->lock));
    if (is_guarded_by(survey, guard->example, guard))
        add_trace(survey->checker, finding, place_of_site(arena, guard->example->site),
                  guard->example->writes ? "holds it to write here" : "holds it to read here");
}

static void explain_static(Arena *arena, Finding *finding, const Race *race, const char *action) {
    const Class *class = race->field->owner;
    finding->message = arena_printf(
        arena, "%s %s", action,
        race->kind == RACE_UNDER_INSTANCE_LOCK
            ? "under an instance's lock, but it is static, and each instance has a lock of its own"
            : "without a lock, but it is static, and this class is written for several threads");
    finding->advice =
        arena_printf(arena, "guard it with %s.class or a static lock", class_short_name(arena, class->name));
    VEC_PUSH(arena, &finding->locks, qualified_name(arena, class, "class"));
}

static void explain_threads(const Survey *survey, Finding *finding, const Race *race, const char *action) {
    Arena *arena = survey->arena;
    const Sighting *other = race->other;
    finding->message = arena_printf(arena, "%s while another thread %s it, and they hold no lock in common",
                                    action, other->reached->access->writes ? "writes" : "reads");
    finding->advice =
        race->access->of_content
            ? "guard it with a lock, or use a thread-safe class"
            : "guard it with a lock, or make it atomic; volatile is enough only for plain reads and writes";
    if (race->own->start.fact)
        add_trace(survey->checker, finding, place_of_site(arena, race->own->start),
                  "starts this thread here");
    add_trace(survey->checker, finding, place_of_site(arena, other->reached->access->site),
              other->reached->access->writes ? "writes it here" : "reads it here");
    if (other->start.fact)
        add_trace(survey->checker, finding, place_of_site(arena, other->start), "starts that thread here");
}

/* Of a method's accesses the first is shown, unless a later one is likelier or does more harm. */
static Finding *new_finding(const Survey *survey, const Race *race) {
    Checker *checker = survey->checker;
    const MethodFacts *facts = race->access->site.facts;
    const unsigned weight = harm_of(race) + (race->is_likely ? HARM_CHANGE_OF_CONTAINER : 0);
    void **slot = map_slot(survey->arena, &checker->reported,
                           race->field ? (const void *)race->field : starter_of(race), facts);
    struct {
        uint32_t index;
        unsigned weight;
    } *earlier = *slot;
    if (facts->method->owner->role != ROLE_INPUT || (earlier && earlier->weight >= weight))
        return NULL;
    if (!earlier) {
        earlier = *slot = arena_alloc(survey->arena, 1, sizeof *earlier);
        earlier->index = checker->findings.count;
        VEC_PUSH(survey->arena, &checker->findings, (Finding){0});
    }
    earlier->weight = weight;
    Finding *finding = &checker->findings.items[earlier->index];
    *finding = (Finding){RULE_RACE,
                         race->is_likely ? CONFIDENCE_HIGH : CONFIDENCE_LOW,
                         harm_of(race),
                         subject_of(survey->arena, race),
                         place_of_site(survey->arena, race->access->site),
                         .held = describe_held(checker, race->access->site),
                         .offset = -1};
    return finding;
}

void report_race(const Survey *survey, Race race) {
    Finding *finding = new_finding(survey, &race);
    if (!finding)
        return;
    const char *action = show_access(survey->arena, &race);
    if (race.kind == RACE_OF_TWO_THREADS) {
        explain_threads(survey, finding, &race, action);
        return;
    }
    if (race.guard)
        explain_guard(survey, finding, &race, action);
    else
        explain_static(survey->arena, finding, &race, action);
    trace_from_entry(survey, finding, race.access->site.facts->method, race.guard ? &race.guard->lock : NULL);
}
