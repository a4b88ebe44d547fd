/* --strict gives every lock without a level one of its own, which is possible exactly if the declared
 * relations and the acquisitions seen have no cycle. A lock class has two vertices: one that is waited for,
 * and one that is held. The first leads to the second of every class that may be the same object, by way of
 * the class hierarchy. */
#include <string.h>

#include "verifier/rules/describe.h"
#include "verifier/rules/order/order.h"

/* Two classes with levels are told apart by those, and two fresh fields hold different objects. */
typedef enum { SORT_LOOSE, SORT_FRESH, SORT_LEVELLED, SORT_COUNT } Sort;

enum { MOST_CYCLES_IN_A_KNOT = 20 };

typedef struct {
    Order *order;
    VEC(Vertices) successors;
    Map hubs;
    uint32_t first_level;
} Graph;

static uint32_t wanted(const LockClass *class) {
    return 2 * class->id;
}

static uint32_t held(const LockClass *class) {
    return 2 * class->id + 1;
}

static void connect(Graph *graph, uint32_t from, uint32_t to) {
    VEC_PUSH(graph->order->arena, &graph->successors.items[from], to);
}

static Sort sort_of(const LockClass *class) {
    return class->level ? SORT_LEVELLED : class->is_fresh ? SORT_FRESH : SORT_LOOSE;
}

/* There is a copy of the hierarchy for each sort of lock that a way may start from, going down and going up.
 */
static uint32_t hub(Graph *graph, const Class *class, Sort from, bool is_explicit, bool upwards,
                    bool *is_new) {
    void **slot = map_slot(graph->order->arena, &graph->hubs, class,
                           number_as_key((from * 2U + is_explicit) * 2U + upwards));
    *is_new = !*slot;
    if (*is_new) {
        *slot = arena_copy(graph->order->arena, &graph->successors.count, sizeof(uint32_t));
        VEC_PUSH(graph->order->arena, &graph->successors, (Vertices){0});
    }
    return *(const uint32_t *)*slot;
}

static uint32_t way_up(Graph *graph, const Class *class, Sort from, bool is_explicit) {
    bool is_new = false;
    const uint32_t vertex = hub(graph, class, from, is_explicit, true, &is_new);
    for (uint32_t i = 1; is_new && i < class->ancestors.count; i++) {

        const uint32_t above = way_up(graph, class->ancestors.items[i], from, is_explicit);

        connect(graph, vertex, above);
    }
    return vertex;
}

static uint32_t way_down(Graph *graph, const Class *class, Sort from, bool is_explicit) {
    bool is_new = false;
    const uint32_t vertex = hub(graph, class, from, is_explicit, false, &is_new);
    if (!is_new)
        return vertex;
    const uint32_t up = way_up(graph, class, from, is_explicit);
    connect(graph, vertex, up);
    FOR_EACH (subtype, class->subtypes) {
        const uint32_t below = way_down(graph, *subtype, from, is_explicit);
        connect(graph, vertex, below);
    }
    return vertex;
}

/* Pairs with levels are not noted: whoever holds one such lock may want any of a lower level. */
static void connect_level(Graph *graph, const LockClass *class) {
    const uint32_t level = graph->first_level + class->level->id;
    connect(graph, wanted(class), level);
    connect(graph, level, wanted(class));
    FOR_EACH (lower, graph->order->checker->levels->below[class->level->id])
        connect(graph, held(class), graph->first_level + *lower);
}

/* An object whose class is known exactly can be known by that class's supertypes alone. */
static void connect_aliases(Graph *graph, const LockClass *class) {
    const Sort sort = sort_of(class);
    connect(graph, wanted(class), held(class));
    if (class->level)
        connect_level(graph, class);
    if (!class->class || class->is_private)
        return;
    const uint32_t start = class->exact ? way_up(graph, class->exact, sort, class->is_explicit)
                                        : way_down(graph, class->class, sort, class->is_explicit);
    connect(graph, wanted(class), start);
    for (Sort from = SORT_LOOSE; from < SORT_COUNT; from++) {
        bool is_new = false;
        if (from != SORT_LOOSE && from == sort)
            continue;
        if (class->exact)
            way_down(graph, class->exact, from, class->is_explicit);
        const uint32_t end = class->exact ? hub(graph, class->exact, from, class->is_explicit, false, &is_new)
                                          : way_up(graph, class->class, from, class->is_explicit);
        connect(graph, end, held(class));
    }
}

static Graph build_graph(Order *order) {
    const Levels *levels = order->checker->levels;
    Graph graph = {order, .first_level = 2 * order->classes.count};
    graph.successors.count = graph.successors.capacity = graph.first_level + levels->all.count;
    graph.successors.items = ARENA_ARRAY(order->arena, Vertices, graph.successors.count);
    FOR_EACH (level, levels->all)
        FOR_EACH (lower, levels->below[level->id])
            connect(&graph, graph.first_level + level->id, graph.first_level + *lower);
    FOR_EACH (class, order->classes)
        connect_aliases(&graph, *class);
    FOR_EACH (edge, order->edges)
        connect(&graph, held((*edge)->from), wanted((*edge)->to));
    return graph;
}

typedef VEC(Edge *) Cycle;

/* NULL if the step is no acquisition. */
static Edge *edge_between(const Graph *graph, uint32_t from, uint32_t to) {
    const Order *order = graph->order;
    if (from >= graph->first_level || to >= graph->first_level)
        return NULL;
    const LockClass *left = order->classes.items[from / 2];
    const LockClass *right = order->classes.items[to / 2];
    return from == held(left) && to == wanted(right) ? map_get(&order->edge_index, left, right) : NULL;
}

/* The acquisitions on a shortest way from the end of `first` back to its start. */
static Cycle close_cycle(const Graph *graph, const Components *components, Edge *first, uint32_t *came_from) {
    Arena *arena = graph->order->arena;
    const uint32_t start = wanted(first->to);
    Vertices queue = {0};
    VEC_PUSH(arena, &queue, start);
    came_from[start] = start + 1;
    for (uint32_t i = 0; i < queue.count && !came_from[held(first->from)]; i++)
        FOR_EACH (next, graph->successors.items[queue.items[i]])
            if (!came_from[*next] && components->of[*next] == components->of[start]) {
                came_from[*next] = queue.items[i] + 1;
                VEC_PUSH(arena, &queue, *next);
            }
    Cycle cycle = {0};
    VEC_PUSH(arena, &cycle, first);
    for (uint32_t at = held(first->from); at != start; at = came_from[at] - 1) {
        Edge *edge = edge_between(graph, came_from[at] - 1, at);
        if (edge)
            VEC_PUSH(arena, &cycle, edge);
    }
    FOR_EACH (vertex, queue)
        came_from[*vertex] = 0;
    return cycle;
}

static void add_step(Order *order, Finding *finding, Site site, const char *note, unsigned thread) {
    add_trace(order->checker, finding, place_of_site(order->arena, site), note);
    finding->trace.items[finding->trace.count - 1].thread = thread;
}

static void trace_edge(Order *order, Finding *finding, const Edge *edge, unsigned thread) {
    Arena *arena = order->arena;
    const Method *callee = method_named_by(edge->site.fact);
    add_step(order, finding, (Site){edge->site.facts, &(Fact){.pc = edge->held_pc}},
             arena_printf(arena, "holds %s", show_lock_class(order, edge->from)), thread);
    add_step(order, finding, edge->site,
             callee ? arena_printf(arena, "calls %s", show_method(arena, callee)) : "runs a function",
             thread);
    if (!trace_event(order, finding, &edge->event, edge->passage, thread))
        finding->trace.items[finding->trace.count - 1].note =
            arena_printf(arena, "takes %s", show_lock_class(order, edge->to));
}

static const char *describe_cycle(Order *order, const Cycle *cycle) {
    const Edge *edge = cycle->items[0];
    Text text = {.arena = order->arena};
    text_printf(&text, "%s is taken while %s is held", show_lock_class(order, edge->to),
                show_lock_class(order, edge->from));
    if (cycle->count > 1)
        text_add(&text, ", and elsewhere the order is the other way round");
    else
        text_add(&text, edge->from->level || edge->to->level
                            ? ", and may be a lock that must come first"
                            : ", and two threads may do so with the two objects swapped");
    return text_string(&text);
}

static void report_cycle(Order *order, Cycle cycle) {
    Arena *arena = order->arena;
    Strings names = {0};
    const Edge *reported = NULL;
    FOR_EACH (edge, cycle) {
        add_string_once(arena, &names, (*edge)->from->name);
        add_string_once(arena, &names, (*edge)->to->name);
        reported = !reported && (*edge)->site.facts->method->owner->role == ROLE_INPUT ? *edge : reported;
    }
    if (names.count == 1)
        VEC_PUSH(arena, &names, cycle.items[0]->to->name);
    const char *subject =
        names_intern_string(order->checker->program->names, arena, subject_of_locks(arena, &names));
    void **seen = map_slot(arena, &order->edge_index, subject, NULL);
    Finding *finding =
        reported && !*seen ? report_at(order->checker, RULE_DEADLOCK, subject, reported->site) : NULL;
    *seen = order;
    if (!finding)
        return;
    finding->message = describe_cycle(order, &cycle);
    finding->advice = "take these locks in one order everywhere, or never one inside the other";
    finding->locks = names;
    for (uint32_t i = 0; i < cycle.count; i++)
        trace_edge(order, finding, cycle.items[i ? cycle.count - i : 0], i + 1);
    if (cycle.count == 1 && !cycle.items[0]->from->level && !cycle.items[0]->to->level)
        trace_edge(order, finding, cycle.items[0], 2);
}

void report_cycles(Order *order) {
    Arena *arena = order->arena;
    const Graph graph = build_graph(order);
    const Components components = find_components(arena, graph.successors.items, graph.successors.count);
    uint32_t *came_from = ARENA_ARRAY(arena, uint32_t, graph.successors.count);
    uint32_t *reported = ARENA_ARRAY(arena, uint32_t, components.count);
    FOR_EACH (each, order->edges) {
        Edge *edge = *each;
        const uint32_t knot = components.of[held(edge->from)];
        if (knot != components.of[wanted(edge->to)] || edge->is_in_cycle ||
            edge->site.facts->method->owner->role != ROLE_INPUT || reported[knot]++ >= MOST_CYCLES_IN_A_KNOT)
            continue;
        const Cycle cycle = close_cycle(&graph, &components, edge, came_from);
        FOR_EACH (member, cycle)
            (*member)->is_in_cycle = true;
        report_cycle(order, cycle);
    }
}
