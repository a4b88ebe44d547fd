/* Merges the edges of the lock order by name, and marks those on cycles. */
#include "verifier/infer/atlas.h"

#include "base/components.h"
#include "verifier/infer/deadlocks/chart.h"
#include "verifier/rules/levels.h"
#include "verifier/rules/order/chart.h"
#include "verifier/rules/rules.h"

typedef struct {
    Arena *arena;
    Names *names;
    Map vertices, pairs;
    VEC(Vertices) successors;
    VEC(OrderEdge *) edges;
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

/* Of the edges with the same names it keeps the first that is in a finding, or else the first. */
static void connect(Graph *graph, OrderEdge *edge) {
    const uint32_t from = vertex_of(graph, edge->held);
    const uint32_t to = vertex_of(graph, edge->wanted);
    void **slot = map_slot(graph->arena, &graph->pairs, number_as_key(from + 1U), number_as_key(to));
    OrderEdge *first = *slot;
    if (first && !first->finding && edge->finding)
        *first = *edge;
    if (first)
        return;
    *slot = edge;
    VEC_PUSH(graph->arena, &graph->successors.items[from], to);
    VEC_PUSH(graph->arena, &graph->edges, edge);
}

static void chart_order(Checker *checker, const Findings *shown, Atlas *atlas) {
    atlas->order_is_checked = checker->strict || (!checker->auditing && checker->levels->all.count);
    const OrderEdges all =
        (atlas->order_is_checked ? chart_checked_order : chart_likely_order)(checker, shown);
    Graph graph = {checker->arena, .names = checker->program->names};
    FOR_EACH (edge, all)
        connect(&graph, edge);
    const Components knots = find_components(graph.arena, graph.successors.items, graph.successors.count);
    FOR_EACH (each, graph.edges) {
        OrderEdge *edge = *each;
        edge->is_on_cycle =
            knots.of[vertex_of(&graph, edge->held)] == knots.of[vertex_of(&graph, edge->wanted)];
        if (edge->witness.count)
            VEC_PUSH(graph.arena, &atlas->edges, *edge);
        else
            atlas->edges_left_out++;
    }
}

static Checker *with_all_facts(Checker *checker) {
    if (!checker->analysis->is_partial)
        return checker;
    Program *program = checker->analysis->program;
    program->skims = false;
    return checker_new(analyse_program(program), CHECK_DECLARED);
}

const Atlas *atlas_of(const Outcome *outcome) {
    Checker *checker = outcome->basis->checker;
    Atlas *atlas = ARENA_NEW(checker->arena, Atlas);
    list_fields(outcome->basis, &outcome->findings, atlas);
    chart_order(with_all_facts(checker), &outcome->findings, atlas);
    return atlas;
}
