/* Closes the shortest cycles, and judges whether their threads can be in them at one time. */
#include <stdlib.h>

#include "verifier/infer/deadlocks/deadlocks.h"

enum {
    MOST_THREADS = 6,
    MOST_LIKELY_RING_DOUBT = 14,
    DOUBT_FURTHER_THREADS = 7,
    DOUBT_USUAL_GATE = 8,
    MOST_STEPS = 2000
};

enum { OF_THAT_CLASS = 1, OF_ANY_SUBTYPE };

typedef VEC(const LockKind *) Kinds;

typedef struct {
    Hunt *hunt;
    Nestings *from;  /* by the id of the kind held */
    Kinds held;      /* those that have any */
    Kinds **aliases; /* by kind id, once needed: those among `held` that it may be */
    Map shelves;     /* of `held`, by place and by class */
    Rings rings;
} Graph;

static Kinds *shelf(Graph *graph, const void *key, const void *subkey) {
    void **slot = map_slot(graph->hunt->scratch, &graph->shelves, key, subkey);
    return *slot = *slot ? *slot : ARENA_NEW(graph->hunt->scratch, Kinds);
}

/* Two kinds may be one lock only if they are in one place, or the class of one is an ancestor of the other's.
 */
static void shelve(Graph *graph, const LockKind *kind) {
    Arena *arena = graph->hunt->scratch;
    Kinds *same = place_of_kind(kind) ? shelf(graph, place_of_kind(kind), NULL) : NULL;
    if (same)
        VEC_PUSH(arena, same, kind);
    if (!is_told_by_class(kind))
        return;
    same = shelf(graph, kind->shape.class, number_as_key(OF_THAT_CLASS));
    VEC_PUSH(arena, same, kind);
    FOR_EACH (ancestor, kind->shape.class->ancestors) {
        same = shelf(graph, *ancestor, number_as_key(OF_ANY_SUBTYPE));
        VEC_PUSH(arena, same, kind);
    }
}

static void add_aliases(Graph *graph, const LockKind *kind, const Kinds *candidates) {
    FOR_EACH (held, *candidates)
        if (may_be_one_lock(graph->hunt, kind, *held))
            VEC_PUSH(graph->hunt->scratch, graph->aliases[kind->id], *held);
}

static int compare_kinds(const void *one, const void *other) {
    const uint32_t left = (*(const LockKind *const *)one)->id;
    const uint32_t right = (*(const LockKind *const *)other)->id;
    return (left > right) - (left < right);
}

static void sort_without_repeats(Kinds *kinds) {
    uint32_t kept = 0;
    if (kinds->count)
        qsort(kinds->items, kinds->count, sizeof(const LockKind *), compare_kinds);
    FOR_EACH (kind, *kinds)
        if (!kept || kinds->items[kept - 1] != *kind)
            kinds->items[kept++] = *kind;
    kinds->count = kept;
}

static const Kinds *aliases_of(Graph *graph, const LockKind *kind) {
    if (graph->aliases[kind->id])
        return graph->aliases[kind->id];
    graph->aliases[kind->id] = ARENA_NEW(graph->hunt->scratch, Kinds);
    if (place_of_kind(kind))
        add_aliases(graph, kind, shelf(graph, place_of_kind(kind), NULL));
    if (is_told_by_class(kind)) {
        add_aliases(graph, kind, shelf(graph, kind->shape.class, number_as_key(OF_ANY_SUBTYPE)));
        FOR_EACH (ancestor, kind->shape.class->ancestors)
            add_aliases(graph, kind, shelf(graph, *ancestor, number_as_key(OF_THAT_CLASS)));
    }
    sort_without_repeats(graph->aliases[kind->id]);
    return graph->aliases[kind->id];
}

/* A gate on an instance keeps no two threads from static locks, nor from the objects that they swap. */
static bool share_gate(Hunt *hunt, const Nesting *nesting, const Claims *left, const Claims *right) {
    const bool only_static = kind_is_static(nesting->held.kind) && kind_is_static(nesting->wanted.kind);
    FOR_EACH (one, *left)
        FOR_EACH (other, *right)
            if (claims_conflict(hunt, *one, *other) && (kind_is_static(one->kind) || !only_static))
                return true;
    return false;
}

/* Greater than MOST_DOUBT if they exclude each other. */
static Doubt doubt_of_gates(Hunt *hunt, const Nesting *one, const Nesting *other) {
    const Cover *first = cover_of(hunt, one->chain.items[0].facts->method);
    const Cover *second = cover_of(hunt, other->chain.items[0].facts->method);
    const Claims *left[] = {&one->gates, &first->always, &first->usually};
    const Claims *right[] = {&other->gates, &second->always, &second->usually};
    Doubt doubt = 0;
    for (unsigned i = 0; i < COUNT_OF(left); i++)
        for (unsigned n = 0; n < COUNT_OF(right); n++)
            if (share_gate(hunt, one, left[i], right[n])) {
                if (left[i] != &first->usually && right[n] != &second->usually)
                    return MOST_DOUBT + 1;
                doubt = DOUBT_USUAL_GATE;
            }
    return doubt;
}

static bool add_ring(Graph *graph, const Nesting **threads, uint32_t count) {
    Ring ring = {{threads, count, count}, count > 2 ? DOUBT_FURTHER_THREADS : 0, true};
    bool all_inner = true;
    for (uint32_t i = 0; i < count; i++) {
        if (!claims_conflict(graph->hunt, threads[i]->wanted, threads[(i + 1) % count]->held))
            return false;
        for (uint32_t n = 0; n < i; n++) {
            const Doubt doubt = doubt_of_gates(graph->hunt, threads[i], threads[n]);
            if (doubt > MOST_DOUBT)
                return false;
            ring.doubt += doubt;
        }
        ring.doubt += i && threads[i] == threads[0] ? 0 : threads[i]->doubt;
        ring.is_likely &= threads[i]->doubt <= MOST_LIKELY_DOUBT;
        all_inner &= threads[i]->way == WAY_INNER;
    }
    ring.is_likely &= ring.doubt <= MOST_LIKELY_RING_DOUBT;
    /* Wrappers of two classes that both pass a call on to their delegate. */
    ring.is_likely &=
        count != 2 || threads[0] == threads[1] || !threads[0]->via || threads[0]->via != threads[1]->via;
    if (all_inner || ring.doubt > MOST_DOUBT + MOST_LIKELY_DOUBT / 2)
        return false;
    ring.threads.items = arena_copy(graph->hunt->scratch, threads, count * sizeof(const Nesting *));
    VEC_PUSH(graph->hunt->scratch, &graph->rings, ring);
    return ring.is_likely;
}

static bool is_loop(Hunt *hunt, const Nesting *nesting) {
    return nesting->way == WAY_PEER || may_be_one_lock(hunt, nesting->held.kind, nesting->wanted.kind);
}

/* True if a likely one is found. */
static bool close_pairs(Graph *graph, const Nesting *first) {
    bool found = false;
    FOR_EACH (alias, *aliases_of(graph, first->wanted.kind))
        FOR_EACH (second, graph->from[(*alias)->id])
            if (first->doubt <= (*second)->doubt || (*second)->doubt <= MOST_LIKELY_DOUBT)
                found |= add_ring(graph, (const Nesting *[]){first, *second}, 2);
    return found;
}

typedef struct {
    const Nesting *nesting;
    uint32_t previous, length;
    Doubt doubt;
} Stride;

typedef VEC(Stride) Strides;

static bool add_long_ring(Graph *graph, const Strides *strides, uint32_t last) {
    const Nesting *threads[MOST_THREADS] = {0};
    const uint32_t count = strides->items[last].length;
    for (uint32_t i = count, at = last; i; at = strides->items[at].previous)
        threads[--i] = strides->items[at].nesting;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t n = 0; n < i; n++)
            if (may_be_one_lock(graph->hunt, threads[i]->held.kind, threads[n]->held.kind))
                return false;
    return add_ring(graph, threads, count);
}

/* Breadth first, over the edges that are in no shorter cycle. */
static void close_long_ring(Graph *graph, const Nesting *first, Strides *strides, const Nesting **seen_from) {
    Hunt *hunt = graph->hunt;
    strides->count = 0;
    VEC_PUSH(hunt->scratch, strides, (Stride){first, 0, 1, first->doubt});
    for (uint32_t i = 0; i < strides->count && i < MOST_STEPS; i++) {
        const Stride at = strides->items[i];
        if (at.length > 2 && claims_conflict(hunt, at.nesting->wanted, first->held) &&
            add_long_ring(graph, strides, i))
            return;
        FOR_EACH (alias, *aliases_of(graph, at.nesting->wanted.kind)) {
            if (at.length == MOST_THREADS || seen_from[(*alias)->id] == first)
                continue;
            seen_from[(*alias)->id] = first;
            FOR_EACH (next, graph->from[(*alias)->id]) {
                const Doubt doubt = at.doubt + (*next)->doubt + (at.length == 1 ? DOUBT_FURTHER_THREADS : 0);
                if (doubt <= MOST_LIKELY_RING_DOUBT)
                    VEC_PUSH(hunt->scratch, strides, (Stride){*next, i, at.length + 1, doubt});
            }
        }
    }
}

static void add_edges(Graph *graph) {
    Hunt *hunt = graph->hunt;
    FOR_EACH (witnesses, hunt->nestings)
        FOR_EACH (nesting, **witnesses)
            if (is_loop(hunt, *nesting))
                add_ring(graph, (const Nesting *[]){*nesting, *nesting}, 2);
            else
                VEC_PUSH(hunt->scratch, &graph->from[(*nesting)->held.kind->id], *nesting);
    FOR_EACH (kind, hunt->kinds)
        if (graph->from[(*kind)->id].count)
            VEC_PUSH(hunt->scratch, &graph->held, *kind);
    FOR_EACH (kind, graph->held)
        shelve(graph, *kind);
}

static bool encloses(const Nesting *outer, const Nesting *inner) {
    const Fact *call = inner->chain.items[inner->section].fact;
    return outer->way == WAY_PEER && inner->way == WAY_PEER && outer->held.kind != inner->held.kind &&
           outer->chain.items[outer->section].fact == call && outer->held_pc < inner->held_pc;
}

/* Where a call on a peer is made under two locks, and takes both again, the threads meet at the outer one. */
static void doubt_enclosed_loops(Rings *loops) {
    FOR_EACH (inner, *loops)
        for (uint32_t i = 0; inner->is_likely && i < loops->count; i++)
            inner->is_likely = !(loops->items[i].is_likely &&
                                 encloses(loops->items[i].threads.items[0], inner->threads.items[0]));
}

Rings find_rings(Hunt *hunt) {
    const uint32_t count = hunt->kinds.count;
    Graph graph = {hunt, ARENA_ARRAY(hunt->scratch, Nestings, count),
                   .aliases = ARENA_ARRAY(hunt->scratch, Kinds *, count)};
    Nestings *unpaired = ARENA_ARRAY(hunt->scratch, Nestings, count);
    add_edges(&graph);
    doubt_enclosed_loops(&graph.rings);
    FOR_EACH (kind, graph.held)
        FOR_EACH (nesting, graph.from[(*kind)->id])
            if ((*nesting)->doubt <= MOST_LIKELY_DOUBT && !close_pairs(&graph, *nesting))
                VEC_PUSH(hunt->scratch, &unpaired[(*kind)->id], *nesting);
    graph.from = unpaired;
    const Nesting **seen_from = ARENA_ARRAY(hunt->scratch, const Nesting *, count);
    Strides strides = {0};
    FOR_EACH (kind, graph.held)
        FOR_EACH (nesting, unpaired[(*kind)->id])
            close_long_ring(&graph, *nesting, &strides, seen_from);
    return graph.rings;
}
