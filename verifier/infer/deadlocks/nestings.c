/* The edges of the graph. One pair of locks keeps its few best witnesses, since the very best may stand
 * behind a gate that another does not. */
#include "verifier/infer/deadlocks/deadlocks.h"

enum { MOST_WITNESSES = 4 };

static bool includes(const Claims *all, const Claims *some) {
    FOR_EACH (claim, *some) {
        bool found = false;
        FOR_EACH (each, *all)
            found |= each->kind == claim->kind;
        if (!found)
            return false;
    }
    return true;
}

static bool is_as_good(Hunt *hunt, const Nesting *one, const Nesting *other) {
    if (one->doubt > other->doubt || one->way != other->way || one->held.mode != other->held.mode ||
        one->wanted.mode != other->wanted.mode || !includes(&other->gates, &one->gates))
        return false;
    const Cover *cover = cover_of(hunt, one->chain.items[0].facts->method);
    const Cover *others = cover_of(hunt, other->chain.items[0].facts->method);
    return includes(&others->always, &cover->always) && includes(&others->usually, &cover->usually);
}

static Nestings *witnesses_for(Hunt *hunt, const Nesting *nesting) {
    void **slot = map_slot(hunt->arena, &hunt->nesting_index, nesting->held.kind, nesting->wanted.kind);
    if (!*slot) {
        *slot = ARENA_NEW(hunt->arena, Nestings);
        VEC_PUSH(hunt->arena, &hunt->nestings, *slot);
    }
    return *slot;
}

/* Many chains lead to one lock, so a look at the last few spares most copies. */
void note_sighting(Hunt *hunt, const Nesting *nesting) {
    enum { RECENT = 32 };
    const Sightings *seen = &hunt->sightings;
    for (uint32_t i = seen->count > RECENT ? seen->count - RECENT : 0; i < seen->count; i++)
        if (seen->items[i]->held.kind == nesting->held.kind &&
            seen->items[i]->wanted.kind == nesting->wanted.kind && is_as_good(hunt, seen->items[i], nesting))
            return;
    Nesting *kept = arena_copy(hunt->arena, nesting, sizeof *nesting);
    VEC_COPY(hunt->arena, &kept->gates, &nesting->gates);
    VEC_COPY(hunt->arena, &kept->chain, &nesting->chain);
    VEC_PUSH(hunt->arena, &hunt->sightings, kept);
}

void keep_nesting(Hunt *hunt, const Nesting *nesting) {
    Nestings *best = witnesses_for(hunt, nesting);
    FOR_EACH (known, *best)
        if (is_as_good(hunt, *known, nesting))
            return;
    uint32_t count = 0;
    FOR_EACH (known, *best)
        if (!is_as_good(hunt, nesting, *known))
            best->items[count++] = *known;
    if (count == MOST_WITNESSES && best->items[count - 1]->doubt <= nesting->doubt)
        return;
    best->count = count < MOST_WITNESSES ? count : count - 1;
    VEC_PUSH(hunt->arena, best, nesting);
    for (uint32_t i = best->count - 1; i && best->items[i - 1]->doubt > nesting->doubt; i--) {
        best->items[i] = best->items[i - 1];
        best->items[i - 1] = nesting;
    }
}
