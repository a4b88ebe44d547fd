#include "verifier/infer/deadlocks/chart.h"

#include "verifier/infer/deadlocks/deadlocks.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/order/faults.h"

typedef struct {
    Checker *checker;
    const Findings *shown;
    OrderFaults faults;
    OrderEdges edges;
    Hunt hunt;
} Chart;

static OrderEdge *add_edge(Chart *chart, const Nesting *nesting, const LockKind *held,
                           const LockKind *wanted) {
    Arena *arena = chart->checker->arena;
    OrderEdge edge = {subject_name(arena, held), subject_name(arena, wanted),
                      .witness = trace_nesting(arena, nesting, held, wanted)};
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
        const Trace trace =
            trace_nesting(hunt->scratch, ring->threads.items[i], lock_of(ring, i), lock_of(ring, i + 1));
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
            VEC_PUSH(hunt->scratch, &locks, subject_name(hunt->scratch, lock_of(ring, i)));
        Name subject = names_intern_string(names, hunt->arena, subject_of_locks(hunt->scratch, &locks));
        const Finding *finding = map_get(&unmatched, subject, NULL);
        if (!finding || !is_reported_as(hunt, ring, finding))
            continue;
        *map_slot(hunt->scratch, &unmatched, subject, NULL) = NULL;
        for (uint32_t i = 0; i < ring->threads.count; i++)
            add_edge(chart, ring->threads.items[i], lock_of(ring, i), lock_of(ring, i + 1))->finding =
                finding;
    }
}

static void draw(void *context, Worker *worker, size_t index) {
    Chart *chart = context;
    Hunt hunt = chart->hunt;
    hunt_on(&hunt, worker);
    (void)index;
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
    chart.hunt = hunt_nestings(checker);
    workers_run(checker->program->workers, 1, 1, draw, &chart);
    return chart.edges;
}
