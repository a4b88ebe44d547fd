/* Chooses the classes of a review. One review knows each name once, so a loader's classes take part only if
 * they agree with the first root's about every name. */
#include "verifier/loading/loading.h"

typedef struct {
    Loading *loading;
    Knowns taken;
    Map by_name, missing;
    const Loader *viewer;
    bool has_clash, has_met; /* of the loader at hand: about a name; a class that the viewer has too */
} Context;

static void take(Context *context, Known *known) {
    if (!known)
        return;
    Arena *scratch = &context->loading->scratch;
    void **slot = map_slot(scratch, &context->by_name, known->file->name, NULL);
    const Known *twin = *slot;
    if (twin) {
        context->has_clash |= twin != known;
        context->has_met |= loader_sees(context->viewer, known->loader) &&
                            (known->orders || context->loading->request->strict ||
                             map_get(&context->loading->called_under_lock, known->file->name, NULL));
        return;
    }
    context->has_clash |= map_get(&context->missing, known->file->name, NULL) != NULL;
    *slot = known;
    VEC_PUSH(scratch, &context->taken, known);
}

static void take_all(Context *context, Knowns knowns) {
    FOR_EACH (known, knowns)
        take(context, *known);
}

static void take_mentioned(Context *context, Known *known) {
    FOR_EACH (name, *known_mentions(known)) {
        Known *mentioned = loader_find(known->loader, *name);
        take(context, mentioned);
        if (mentioned)
            continue;
        context->has_clash |= map_get(&context->by_name, *name, NULL) != NULL;
        *map_slot(&context->loading->scratch, &context->missing, *name, NULL) = context;
    }
}

static void take_supertypes(Context *context, const Known *known) {
    if (known->file->super_name)
        take(context, loader_find(known->loader, known->file->super_name));
    FOR_EACH (name, known->file->interfaces)
        take(context, loader_find(known->loader, *name));
}

static void take_lock_owners(Context *context, Known *known) {
    MemberRef member;
    for (uint32_t index = 0; next_member(known, &index, &member);) {
        if (!concerns_locks(known, member))
            continue;
        take(context, loader_find(known->loader, member.owner));
        const NameList *wrapping = map_get(&context->loading->wrappers, member.name, member.owner);
        for (uint32_t i = 0; wrapping && i < wrapping->count; i++)
            take(context, loader_find(known->loader, wrapping->items[i]));
    }
}

static void take_closure(Context *context, uint32_t first) {
    for (uint32_t i = first; i < context->taken.count; i++)
        take_mentioned(context, context->taken.items[i]);
}

/* A declaration keeps its meaning only beside its class's nest, and the types of the fields that it may name.
 */
static void take_neighbours(Context *context, uint32_t checked) {
    for (uint32_t i = 0; i < checked; i++)
        take_mentioned(context, context->taken.items[i]);
    for (uint32_t i = 0; i < context->taken.count; i++)
        take_supertypes(context, context->taken.items[i]);
    const uint32_t neighbours = context->taken.count;
    for (uint32_t i = checked; i < neighbours; i++)
        if (context->taken.items[i]->declares) {
            take_all(context, known_nest(context->taken.items[i]));
            take_mentioned(context, context->taken.items[i]);
        }
}

static void take_back(Context *context, uint32_t count) {
    while (context->taken.count > count)
        *map_slot(&context->loading->scratch, &context->by_name,
                  context->taken.items[--context->taken.count]->file->name, NULL) = NULL;
}

static void take_ordered(Context *context, Loader *loader) {
    FOR_EACH (known, loader->loaded)
        if ((*known)->is_loaded &&
            (context->loading->request->strict ? (*known)->is_selected : bears_on_orders(*known)))
            take(context, *known);
}

/* Levels and inferred clauses bind the whole program, so all that has loaded and leads to them takes part: in
 * the viewer and its parents, and in any other loader that uses the same ones. */
static void take_loaded(Context *context) {
    for (int is_foreign = 0; is_foreign <= 1; is_foreign++)
        for (Loader *loader = context->loading->newest; loader; loader = loader->older) {
            if (loader->is_retired || loader_sees(context->viewer, loader) == is_foreign)
                continue;
            const uint32_t before = context->taken.count;
            context->has_clash = context->has_met = false;
            take_ordered(context, loader);
            take_closure(context, before);
            if (is_foreign && (context->has_clash || !context->has_met))
                take_back(context, before);
        }
}

static bool has_orders(const Context *context) {
    FOR_EACH (known, context->taken)
        if ((*known)->orders)
            return true;
    return context->loading->request->strict;
}

/* The loaded come first, so that of several witnesses to one finding, one that can run is named. */
static void seat(Review *review, const Context *context, uint32_t checked) {
    for (int is_ahead = 0; is_ahead <= 1; is_ahead++)
        FOR_EACH (each, context->taken) {
            Known *known = *each;
            const bool runs = known->is_loaded || each == context->taken.items;
            Knowns *seats = known->is_selected && each < context->taken.items + checked ? &review->checked
                                                                                        : &review->read;
            if (runs != is_ahead)
                VEC_PUSH(&review->arena, seats, known);
        }
}

void gather_context(Loading *loading, const Knowns *roots, Horizon horizon) {
    Context context = {.loading = loading, .viewer = roots->items[0]->loader};
    take_all(&context, *roots);
    for (uint32_t i = 0; horizon == HORIZON_NEIGHBOURS && i < roots->count; i++)
        take_all(&context, known_nest(roots->items[i]));
    uint32_t checked = context.taken.count;
    for (uint32_t i = 0; horizon == HORIZON_ITSELF && i < context.taken.count; i++)
        take_lock_owners(&context, context.taken.items[i]);
    if (horizon == HORIZON_NEIGHBOURS)
        take_neighbours(&context, checked);
    if (horizon == HORIZON_ALL) {
        take_closure(&context, 0);
        loading->review.has_orders = has_orders(&context) || may_relay(roots->items[0]);
        if (loading->review.has_orders)
            take_loaded(&context);
        checked = context.taken.count;
    }
    for (uint32_t i = 0; i < context.taken.count; i++)
        take_supertypes(&context, context.taken.items[i]);
    seat(&loading->review, &context, checked);
}
