/* The strongly connected components of a directed graph, found without recursion. */
#ifndef BASE_COMPONENTS_H
#define BASE_COMPONENTS_H

#include "base/vec.h"

typedef VEC(uint32_t) Vertices;

typedef struct {
    uint32_t count;
    uint32_t *of;     /* by vertex; no edge leads to a component with a higher number */
    uint32_t *sorted; /* the vertices, by their components */
} Components;

Components find_components(Arena *arena, const Vertices *successors, uint32_t vertex_count);

#endif
