/* Tarjan's algorithm. */
#include "base/components.h"

enum { UNASSIGNED = UINT32_MAX };

typedef struct {
    uint32_t vertex, next_edge, lowest;
} Visit;

typedef struct {
    Components result;
    uint32_t *number; /* in the order of discovery, from 1 */
    uint32_t *open;   /* vertices seen whose component is not known yet */
    Visit *path;
    uint32_t numbered, open_count, depth, assigned;
} Search;

static void enter(Search *search, uint32_t vertex) {
    search->number[vertex] = ++search->numbered;
    search->result.of[vertex] = UNASSIGNED;
    search->open[search->open_count++] = vertex;
    search->path[search->depth++] = (Visit){vertex, 0, search->numbered};
}

static void leave(Search *search) {
    const Visit done = search->path[--search->depth];
    if (done.lowest < search->number[done.vertex]) {
        Visit *parent = &search->path[search->depth - 1];
        parent->lowest = done.lowest < parent->lowest ? done.lowest : parent->lowest;
        return;
    }
    while (search->result.of[done.vertex] == UNASSIGNED) {
        const uint32_t member = search->open[--search->open_count];
        search->result.of[member] = search->result.count;
        search->result.sorted[search->assigned++] = member;
    }
    search->result.count++;
}

static void step(Search *search, const Vertices *successors) {
    Visit *top = &search->path[search->depth - 1];
    if (top->next_edge == successors[top->vertex].count) {
        leave(search);
        return;
    }
    const uint32_t next = successors[top->vertex].items[top->next_edge++];
    if (!search->number[next])
        enter(search, next);
    else if (search->result.of[next] == UNASSIGNED && search->number[next] < top->lowest)
        top->lowest = search->number[next];
}

Components find_components(Arena *arena, const Vertices *successors, uint32_t vertex_count) {
    Search search = {
        {0, ARENA_ARRAY(arena, uint32_t, vertex_count), ARENA_ARRAY(arena, uint32_t, vertex_count)},
        ARENA_ARRAY(arena, uint32_t, vertex_count),
        ARENA_ARRAY(arena, uint32_t, vertex_count),
        .path = ARENA_ARRAY(arena, Visit, vertex_count)};
    for (uint32_t root = 0; root < vertex_count; root++) {
        if (!search.number[root])
            enter(&search, root);
        while (search.depth)
            step(&search, successors);
    }
    return search.result;
}
