#include "verifier/infer/deadlocks/chart.h"

#include "verifier/infer/deadlocks/deadlocks.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/order/faults.h"

typedef struct {
    Checker *checker;
    const Findings *shown;
    OrderFaults faults;
    OrderEdges edges;
} Chart;

/* The lock that thread `i` holds, and the one before it wants. */
static const LockKind *lock_between(const Ring *ring, uint32_t i) {
    const Nestings *threads = &ring->threads;
    return better_named(threads->items[(i + threads->count - 1) % threads->count]->wanted.kind,
                        threads->items[i % threads->count]->held.kind);
}

static Trace witness_for(Arena *arena, const Nesting *nesting, const LockKind *held, const LockKind *wanted) {
    const Sites *chain = &nesting->chain;
    Trace trace = {0};
    for (uint32_t i = 0; i < chain->count; i++) {
        const Site site = chain->items[i];
        if (i == nesting->section)
            VEC_PUSH(arena, &trace,
                     (TraceStep){place_of_site(arena, (Site){site.facts, &(Fact){.pc = nesting->held_pc}}),
                                 arena_printf(arena, "holds %s", show_kind(arena, held)), 0});
        const char *note =
            i + 1 < chain->count
                ? arena_printf(arena, "calls %s", show_method(arena, chain->items[i + 1].facts->method))
                : arena_printf(arena, "takes %s", show_kind(arena, wanted));
        VEC_PUSH(
            arena, &trace,
            (TraceStep){site.fact ? place_of_site(arena, site) : place_of_method(arena, site.facts->method),
                        note, 0});
    }
    return trace;
}

static OrderEdge *add_edge(Chart *chart, const Nesting *nesting, const LockKind *held,
                           const LockKind *wanted) {
    Arena *arena = chart->checker->arena;
    OrderEdge edge = {subject_name(arena, held), subject_name(arena, wanted),
                      .witness = witness_for(arena, nesting, held, wanted)};
    edge.finding = order_fault_of(&chart->faults, nesting->chain.items[nesting->section].facts->method,
                                  edge.held, edge.wanted);
    VEC_PUSH(arena, &chart->edges, edge);
    return &chart->edges.items[chart->edges.count - 1];
}

static bool is_same_place(const Place *left, const Place *right) {
    return left->pc == right->pc && strcmp(left->class_name, right->class_name) == 0 &&
           strcmp(left->method, right->method) == 0 && strcmp(left->descriptor, right->descriptor) == 0;
}

static bool is_reported_as(Hunt *hunt, const Ring *ring, const Finding *finding) {
    const TraceStep *next = finding->trace.items;
    const TraceStep *end = next + finding->trace.count;
    for (uint32_t i = 0; i < ring->threads.count; i++) {
        const Trace trace = witness_for(hunt->scratch, ring->threads.items[i], lock_between(ring, i),
                                        lock_between(ring, i + 1));
        FOR_EACH (step, trace)
            if (next == end || !is_same_place(&step->place, &next++->place))
                return false;
    }
    return true;
}

/* A cycle names each lock by the wider of two views, which its nestings alone do not show. */
static void add_reported_rings(Chart *chart, Hunt *hunt) {
    Names *names = hunt->program->names;
    Map unmatched = {0};
    FOR_EACH (finding, *chart->shown)
        if (finding->rule == RULE_DEADLOCK && finding->trace.count)
            *map_slot(hunt->scratch, &unmatched, names_intern_string(names, hunt->arena, finding->subject),
                      NULL) = finding;
    const Rings rings = unmatched.count ? find_rings(hunt) : (Rings){0};
    FOR_EACH (ring, rings) {
        Strings locks = {0};
        for (uint32_t i = 0; i < ring->threads.count; i++)
            VEC_PUSH(hunt->scratch, &locks, subject_name(hunt->scratch, lock_between(ring, i)));
        Name subject = names_intern_string(names, hunt->arena, subject_of_locks(hunt->scratch, &locks));
        const Finding *finding = map_get(&unmatched, subject, NULL);
        if (!finding || !is_reported_as(hunt, ring, finding))
            continue;
        *map_slot(hunt->scratch, &unmatched, subject, NULL) = NULL;
        for (uint32_t i = 0; i < ring->threads.count; i++)
            add_edge(chart, ring->threads.items[i], lock_between(ring, i), lock_between(ring, i + 1))
                ->finding = finding;
    }
}

static void draw(void *context, Worker *worker, size_t index) {
    Chart *chart = context;
    Hunt hunt = {chart->checker, chart->checker->program, &worker->keep, .scratch = &worker->scratch};
    (void)index;
    index_usage(&hunt);
    FOR_EACH (method, hunt.program->methods)
        if (code_to_follow(&hunt, *method) && !method_trust(*method))
            find_nestings(&hunt, code_to_follow(&hunt, *method));
    add_reported_rings(chart, &hunt);
    for (Doubt doubt = 0; doubt <= MOST_LIKELY_DOUBT; doubt++)
        FOR_EACH (witnesses, hunt.nestings) {
            const Nesting *best = (*witnesses)->items[0];
            if (best->doubt == doubt &&
                best->chain.items[best->section].facts->method->owner->role == ROLE_INPUT)
                add_edge(chart, best, best->held.kind, best->wanted.kind);
        }
}

OrderEdges chart_likely_order(Checker *checker, const Findings *shown) {
    Chart chart = {checker, shown, .faults = index_order_faults(checker, shown)};
    workers_run(checker->program->workers, 1, 1, draw, &chart);
    return chart.edges;
}
