/* Merges the edges of the lock order by name, and marks those on cycles and those in findings. */
#include "verifier/infer/atlas.h"

#include "base/components.h"
#include "verifier/infer/deadlocks/chart.h"
#include "verifier/rules/levels.h"
#include "verifier/rules/order/chart.h"

typedef struct {
    Arena *arena;
    Names *names;
    Map vertices, pairs;
    VEC(Vertices) successors;
} Graph;

static uint32_t vertex_of(Graph *graph, const char *lock) {
    void **slot =
        map_slot(graph->arena, &graph->vertices, names_intern_string(graph->names, graph->arena, lock), NULL);
    if (!*slot) {
        *slot = arena_copy(graph->arena, &graph->successors.count, sizeof(uint32_t));
        VEC_PUSH(graph->arena, &graph->successors, (Vertices){0});
    }
    return *(const uint32_t *)*slot;
}

/* False if it is there already. */
static bool connect(Graph *graph, const OrderEdge *edge) {
    const uint32_t from = vertex_of(graph, edge->held);
    const uint32_t to = vertex_of(graph, edge->wanted);
    void **slot = map_slot(graph->arena, &graph->pairs, number_as_key(from + 1U), number_as_key(to));
    if (*slot)
        return false;
    *slot = graph;
    VEC_PUSH(graph->arena, &graph->successors.items[from], to);
    return true;
}

static bool names_lock(const Finding *finding, const char *lock) {
    FOR_EACH (each, finding->locks)
        if (strcmp(*each, lock) == 0)
            return true;
    return false;
}

static bool is_in_method_of(const Place *place, const Trace *witness) {
    FOR_EACH (step, *witness)
        if (place->method && step->place.method && strcmp(place->class_name, step->place.class_name) == 0 &&
            strcmp(place->method, step->place.method) == 0 &&
            strcmp(place->descriptor, step->place.descriptor) == 0)
            return true;
    return false;
}

/* What the checker reports names the locks without their direction, so the witness must agree too. */
static bool is_part_of(const OrderEdge *edge, const Finding *finding) {
    if (finding->confidence != CONFIDENCE_CERTAIN || !names_lock(finding, edge->held) ||
        !names_lock(finding, edge->wanted))
        return false;
    if (finding->rule == RULE_LOCK_ORDER)
        return (strcmp(edge->held, edge->wanted) == 0) ==
                   (strcmp(finding->locks.items[0], finding->locks.items[finding->locks.count - 1]) == 0) &&
               is_in_method_of(&finding->place, &edge->witness);
    FOR_EACH (step, finding->trace)
        if (finding->rule == RULE_DEADLOCK && starts_with(step->note, "holds") &&
            is_in_method_of(&step->place, &edge->witness))
            return true;
    return false;
}

static void chart_order(Checker *checker, const Findings *shown, Atlas *atlas) {
    atlas->order_is_checked = checker->strict || (!checker->auditing && checker->levels->all.count);
    const OrderEdges all =
        atlas->order_is_checked ? chart_checked_order(checker) : chart_likely_order(checker, shown);
    Graph graph = {checker->arena, .names = checker->program->names};
    FOR_EACH (edge, all)
        if (connect(&graph, edge))
            VEC_PUSH(graph.arena, &atlas->edges, *edge);
    const Components knots = find_components(graph.arena, graph.successors.items, graph.successors.count);
    FOR_EACH (edge, atlas->edges) {
        edge->is_on_cycle =
            knots.of[vertex_of(&graph, edge->held)] == knots.of[vertex_of(&graph, edge->wanted)];
        for (uint32_t i = 0; !edge->finding && i < shown->count; i++)
            edge->finding = is_part_of(edge, &shown->items[i]) ? &shown->items[i] : NULL;
    }
}

const Atlas *atlas_of(const Outcome *outcome) {
    Checker *checker = outcome->basis->checker;
    Atlas *atlas = ARENA_NEW(checker->arena, Atlas);
    list_fields(outcome->basis, atlas);
    chart_order(checker, &outcome->findings, atlas);
    return atlas;
}
