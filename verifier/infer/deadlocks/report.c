/* One finding for each set of locks, from its least doubtful cycle. */
#include <stdlib.h>

#include "verifier/infer/deadlocks/deadlocks.h"
#include "verifier/rules/describe.h"

/* A hang ranks with the worst of races. */
enum { HARM_DEADLOCK = 50, MOST_LOW_FINDINGS = 100 };

/* The lock that thread `i` holds, and the one before it wants. */
const LockKind *lock_of(const Ring *ring, uint32_t i) {
    const Nestings *threads = &ring->threads;
    return better_named(threads->items[(i + threads->count - 1) % threads->count]->wanted.kind,
                        threads->items[i % threads->count]->held.kind);
}

static Place place_of_step(Arena *arena, Site step) {
    return step.fact ? place_of_site(arena, step) : place_of_method(arena, step.facts->method);
}

static void add_step(Arena *arena, Trace *trace, Site site, const char *note) {
    VEC_PUSH(arena, trace, (TraceStep){place_of_step(arena, site), note, 0});
}

Trace trace_nesting(Arena *arena, const Nesting *nesting, const LockKind *held, const LockKind *wanted) {
    const Sites *chain = &nesting->chain;
    Trace trace = {0};
    for (uint32_t i = 0; i < chain->count; i++) {
        if (i == nesting->section)
            add_step(arena, &trace, (Site){chain->items[i].facts, &(Fact){.pc = nesting->held_pc}},
                     arena_printf(arena, "holds %s", show_kind(arena, held)));
        add_step(arena, &trace, chain->items[i],
                 i + 1 < chain->count
                     ? arena_printf(arena, "calls %s", show_method(arena, chain->items[i + 1].facts->method))
                     : arena_printf(arena, "takes %s", show_kind(arena, wanted)));
    }
    return trace;
}

static void trace_thread(Checker *checker, Finding *finding, const Ring *ring, uint32_t thread) {
    const Trace trace = trace_nesting(checker->arena, ring->threads.items[thread], lock_of(ring, thread),
                                      lock_of(ring, thread + 1));
    FOR_EACH (step, trace)
        VEC_PUSH(checker->arena, &finding->trace, (TraceStep){step->place, step->note, thread + 1});
}

static const char *describe_ring(Arena *arena, const Ring *ring, uint32_t thread) {
    const char *held = show_kind(arena, lock_of(ring, thread));
    const char *wanted = show_kind(arena, lock_of(ring, thread + 1));
    if (ring->threads.items[0] == ring->threads.items[1])
        return arena_printf(arena,
                            "%s is taken while that of another is held, and two threads may do so with the "
                            "two objects swapped",
                            wanted);
    if (ring->threads.count == 2)
        return arena_printf(arena,
                            "%s is taken while %s is held, and elsewhere the order is the other way round",
                            wanted, held);
    return arena_printf(arena, "%s is taken while %s is held, which closes a cycle of %u threads", wanted,
                        held, ring->threads.count);
}

static const char *key_of_place(const Hunt *hunt, Place place) {
    return names_intern_string(hunt->program->names, hunt->arena,
                               arena_printf(hunt->scratch, "%s %s %s %d", place.class_name, place.method,
                                            place.descriptor, place.pc));
}

static const char *key_of_subject(const Hunt *hunt, const char *subject) {
    return names_intern_string(hunt->program->names, hunt->arena, subject);
}

/* The subjects of what `verify` has said of order, and its places. */
static Map known_faults(Hunt *hunt) {
    Map known = {0};
    FOR_EACH (finding, hunt->checker->findings) {
        if ((finding->rule != RULE_LOCK_ORDER && finding->rule != RULE_DEADLOCK) || !finding->place.method)
            continue;
        *map_slot(hunt->scratch, &known, key_of_subject(hunt, finding->subject), NULL) = hunt;
        *map_slot(hunt->scratch, &known, key_of_place(hunt, finding->place), hunt) = hunt;
    }
    return known;
}

static bool passes_known_fault(Hunt *hunt, const Ring *ring, const Map *known) {
    FOR_EACH (nesting, ring->threads)
        FOR_EACH (step, (*nesting)->chain)
            if (map_get(known, key_of_place(hunt, place_of_step(hunt->scratch, *step)), hunt))
                return true;
    return false;
}

static Site section_of(const Nesting *nesting) {
    return nesting->chain.items[nesting->section];
}

static bool is_wider(Hunt *hunt, const LockKind *wide, const LockKind *narrow) {
    return may_be_one_lock(hunt, wide, narrow) &&
           (wide->declarer ? !narrow->declarer || class_is_subtype(narrow->declarer, wide->declarer)
                           : !narrow->declarer);
}

/* The same two locks as in an earlier finding, only known by a subclass or by a field. */
static bool is_special_case(Hunt *hunt, const Ring *ring, const Rings *reported) {
    FOR_EACH (earlier, *reported)
        for (uint32_t turn = 0; turn < 2 && ring->threads.count == 2 && earlier->threads.count == 2; turn++)
            if (is_wider(hunt, lock_of(earlier, 0), lock_of(ring, turn)) &&
                is_wider(hunt, lock_of(earlier, 1), lock_of(ring, turn + 1)))
                return true;
    return false;
}

static bool report_ring(Hunt *hunt, const Ring *ring, Map *known) {
    Checker *checker = hunt->checker;
    Strings names = {0};
    uint32_t shown = 0;
    for (uint32_t i = 0; i < ring->threads.count; i++)
        VEC_PUSH(hunt->scratch, &names, subject_name(hunt->scratch, lock_of(ring, i)));
    while (shown < ring->threads.count &&
           section_of(ring->threads.items[shown]).facts->method->owner->role != ROLE_INPUT)
        shown++;
    const char *subject = key_of_subject(hunt, subject_of_locks(hunt->scratch, &names));
    if (shown == ring->threads.count || map_get(known, subject, NULL))
        return false;
    *map_slot(hunt->scratch, known, subject, NULL) = hunt;
    Finding *finding =
        passes_known_fault(hunt, ring, known)
            ? NULL
            : report_at(checker, RULE_DEADLOCK, subject, section_of(ring->threads.items[shown]));
    if (!finding)
        return false;
    finding->confidence = ring->is_likely ? CONFIDENCE_HIGH : CONFIDENCE_LOW;
    finding->harm = HARM_DEADLOCK;
    finding->message = describe_ring(checker->arena, ring, shown);
    finding->advice = "take these locks in one order everywhere, or never one inside the other";

    FOR_EACH (name, names)
        VEC_PUSH(checker->arena, &finding->locks, key_of_subject(hunt, *name));
    for (uint32_t i = 0; i < ring->threads.count; i++)
        trace_thread(checker, finding, ring, i);
    return true;
}

static uint32_t narrowness_of(const Ring *ring) {
    uint32_t sum = 0;
    for (uint32_t i = 0; i < ring->threads.count; i++)
        sum += lock_of(ring, i)->declarer ? lock_of(ring, i)->declarer->ancestors.count : UINT16_MAX;
    return sum;
}

static int compare_rings(const void *one, const void *other) {
    const Ring *left = *(const Ring *const *)one;
    const Ring *right = *(const Ring *const *)other;
    if (left->is_likely != right->is_likely)
        return left->is_likely ? -1 : 1;
    if (left->doubt != right->doubt)
        return left->doubt < right->doubt ? -1 : 1;
    if (narrowness_of(left) != narrowness_of(right))
        return narrowness_of(left) < narrowness_of(right) ? -1 : 1;
    return (left > right) - (left < right);
}

void report_rings(Hunt *hunt, Rings rings) {
    const Ring **sorted = ARENA_ARRAY(hunt->scratch, const Ring *, rings.count);
    Map known = known_faults(hunt);
    Rings reported = {0};
    for (uint32_t i = 0; i < rings.count; i++)
        sorted[i] = &rings.items[i];
    qsort(sorted, rings.count, sizeof(const Ring *), compare_rings);
    for (uint32_t i = 0, low = 0; i < rings.count && low < MOST_LOW_FINDINGS; i++)
        if (!is_special_case(hunt, sorted[i], &reported) && report_ring(hunt, sorted[i], &known)) {
            VEC_PUSH(hunt->scratch, &reported, *sorted[i]);
            low += !sorted[i]->is_likely;
        }
}
