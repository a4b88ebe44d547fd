#include "verifier/infer/race_report.h"

#include "verifier/rules/describe.h"

enum { LONGEST_CALL_PATH = 8 };

/* A changed container can corrupt itself or hang its reader; a lost write corrupts a value; a read is only
 * stale. */
enum { HARM_STALE_READ = 10, HARM_READ_OF_CONTAINER = 30, HARM_WRITE = 40, HARM_CHANGE_OF_CONTAINER = 50 };

static unsigned harm_of(const Race *race) {
    const Access *access = race->access;
    if (access->of_content && race->field->type)
        return access->writes ? HARM_CHANGE_OF_CONTAINER : HARM_READ_OF_CONTAINER;
    return access->writes ? HARM_WRITE : HARM_STALE_READ;
}

static const char *show_access(Arena *arena, const Field *field, const Access *access) {
    if (!access->of_content)
        return arena_printf(arena, "%s is %s", show_field(arena, field), access->writes ? "written" : "read");
    if (access->inner->kind != FACT_CALL)
        return arena_printf(arena, "an element of %s is %s", show_field(arena, field),
                            access->writes ? "written" : "read");
    return arena_printf(arena, "the content of %s is %s by %s", show_field(arena, field),
                        access->writes ? "changed" : "read",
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
        add_trace(survey->checker, finding, place_of_site(survey->arena, (Site){caller->facts, caller->fact}),
                  gets_out ? "hands it on here, to run later" : "calls it here without the lock");
        if (gets_out)
            return;
        method = seen[count] = caller->facts->method;
    }
}

static void explain_guard(const Survey *survey, Finding *finding, const Race *race, const char *action) {
    Arena *arena = survey->arena;
    const Candidate *guard = race->guard;
    const char *name = show_guard(survey, race->field, guard);
    if (race->kind == RACE_UNDER_READ_LOCK) {
        finding->message = arena_printf(arena, "%s under only the read lock of %s", action, name);
        finding->advice = "take the write lock";
    } else {
        finding->message =
            arena_printf(arena, "%s without %s, which %u of the %u methods that touch it hold", action, name,
                         guard->guarded_methods, guard->guarded_methods + guard->unguarded_methods);
        finding->advice = arena_printf(
            arena, "hold %s here too%s", name,
            race->access->of_content || race->access->writes ? "" : ", or make the field volatile");
    }
    if (is_guarded_by(survey, guard->example, guard))
        add_trace(survey->checker, finding, place_of_site(arena, guard->example->site),
                  guard->example->writes ? "holds it to write here" : "holds it to read here");
}

static void explain_threads(const Survey *survey, Finding *finding, const Race *race, const char *action) {
    Arena *arena = survey->arena;
    const Sighting *other = race->other;
    finding->message = arena_printf(arena, "%s while another thread %s it, and they hold no lock in common",
                                    action, other->access->writes ? "writes" : "reads");
    finding->advice = race->access->of_content ? "guard it with a lock, or use a concurrent collection"
                                               : "guard it with a lock, or make it volatile or atomic";
    if (race->own->start.fact)
        add_trace(survey->checker, finding, place_of_site(arena, race->own->start),
                  "starts this thread here");
    add_trace(survey->checker, finding, place_of_site(arena, other->access->site),
              other->access->writes ? "writes it here" : "reads it here");
    if (other->start.fact)
        add_trace(survey->checker, finding, place_of_site(arena, other->start), "starts that thread here");
}

/* Of a method's accesses the first is shown, unless a later one is likelier or does more harm. */
static Finding *new_finding(const Survey *survey, const Race *race) {
    Checker *checker = survey->checker;
    const MethodFacts *facts = race->access->site.facts;
    const unsigned weight = harm_of(race) + (race->is_likely ? HARM_CHANGE_OF_CONTAINER : 0);
    void **slot = map_slot(survey->arena, &checker->reported, race->field, facts);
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
                         qualified_name(survey->arena, race->field->owner, race->field->name),
                         place_of_site(survey->arena, race->access->site),
                         .held = describe_held(checker, race->access->site),
                         .offset = -1};
    return finding;
}

void report_race(const Survey *survey, Race race) {
    Arena *arena = survey->arena;
    Finding *finding = new_finding(survey, &race);
    if (!finding)
        return;
    const char *action = show_access(arena, race.field, race.access);
    if (race.kind == RACE_OF_TWO_THREADS) {
        explain_threads(survey, finding, &race, action);
        return;
    }
    if (race.kind == RACE_UNDER_INSTANCE_LOCK) {
        finding->message = arena_printf(
            arena, "%s under an instance's lock, but it is static, and each instance has a lock of its own",
            action);
        finding->advice = arena_printf(arena, "guard it with %s.class or a static lock",
                                       class_short_name(arena, race.field->owner->name));
        VEC_PUSH(arena, &finding->locks, qualified_name(arena, race.field->owner, "class"));
        return;
    }
    explain_guard(survey, finding, &race, action);
    VEC_PUSH(arena, &finding->locks, name_of_kind(arena, &race.guard->lock));
    trace_from_entry(survey, finding, race.access->site.facts->method, &race.guard->lock);
}
