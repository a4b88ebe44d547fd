/* Which class a name means to a loader. No loader is ever asked, since that would run Java code: a name is
 * looked up as most loaders do it, in the parent first and then along the loader's own path. */
#define _DEFAULT_SOURCE /* NOLINT: realpath */

#include <limits.h>
#include <stdlib.h>

#include "base/text.h"
#include "classfile/shelf.h"
#include "verifier/loading/loading.h"

typedef struct {
    Known *known;
    uint32_t searched; /* how many of the shelves lack it */
    bool was_sought;   /* from this loader, or from one that sees it */
} NameSlot;

Loader *loader_new(Loading *loading, Loader *parent, bool is_watched) {
    Loader *loader = malloc(sizeof *loader);
    if (!loader)
        arena_fail(loading->arena);
    *loader = (Loader){
        loading, parent, loading->newest, {.exhausted = loading->arena->exhausted}, .is_watched = is_watched};
    if (parent)
        parent->children++;
    return loading->newest = loader;
}

static void free_loader(Loader **link) {
    Loader *loader = *link;
    *link = loader->older;
    FOR_EACH (shelf, loader->shelves)
        shelf_close(*shelf);
    arena_free(&loader->arena);
    free(loader);
}

/* A parent is older than its children, so one pass frees a whole chain. */
void loader_retire(Loader *loader) {
    loader->is_retired = true;
    for (Loader **link = &loader->loading->newest; *link;)
        if (!(*link)->is_retired || (*link)->children)
            link = &(*link)->older;
        else {
            if ((*link)->parent)
                (*link)->parent->children--;
            free_loader(link);
        }
}

void loaders_free(Loading *loading) {
    while (loading->newest)
        free_loader(&loading->newest);
}

Shelf *shelf_for(Loading *loading, Arena *arena, const char *path) {
    const uint32_t release = loading->request->release ? loading->request->release : UINT32_MAX;
    return arena_copy(arena, &(Shelf){arena, path, release, &loading->spare_descriptors, .is_open = false},
                      sizeof(Shelf));
}

static void insert_shelf(Loader *loader, const char *path, uint32_t position) {
    Loading *loading = loader->loading;
    path = names_intern_string(loading->names, loading->arena, path);
    void **slot = map_slot(&loader->arena, &loader->paths, path, NULL);
    if (*slot)
        return;
    Shelf *shelf = forecast_give_shelf(loading, path);
    *slot = shelf = shelf ? shelf : shelf_for(loading, &loader->arena, path);
    VEC_PUSH(&loader->arena, &loader->shelves, shelf);
    for (uint32_t i = loader->shelves.count - 1; i > position; i--)
        loader->shelves.items[i] = loader->shelves.items[i - 1];
    loader->shelves.items[position] = shelf;
    loading->growth++;
}

void loader_add_path(Loader *loader, const char *path) {
    insert_shelf(loader, path, loader->shelves.count);
}

/* Shelves open in their order, so no search has got past the place where a manifest's paths go. A manifest
 * that names its own jar by ever longer paths is stopped by the limit. */
static Shelf *shelf_at(Loader *loader, uint32_t position) {
    enum { MOST_SHELVES = 10000 };
    Shelf *shelf = loader->shelves.items[position];
    if (position < loader->shelves_reached)
        return shelf;
    loader->shelves_reached = position + 1;
    shelf_open(shelf, &loader->loading->scratch);
    for (uint32_t i = shelf->class_path.count; i-- && loader->shelves.count < MOST_SHELVES;) {
        char *real =
            realpath(shelf->class_path.items[i], arena_alloc_raw(&loader->loading->scratch, PATH_MAX));
        if (real)
            insert_shelf(loader, real, position + 1);
    }
    return shelf;
}

static NameSlot *slot_of(Loader *loader, Name name) {
    void **slot = map_slot(&loader->arena, &loader->slots, name, NULL);
    return *slot = *slot ? *slot : ARENA_NEW(&loader->arena, NameSlot);
}

const ClassFile *read_from_shelf(Loading *loading, Shelf *shelf, Name name) {
    size_t size = 0;
    const uint8_t *bytes = shelf_read(shelf, &loading->scratch, name, &size);
    Malformed why;
    const ClassFile *file =
        bytes ? classfile_parse(shelf->arena, loading->names, name, bytes, size, &why) : NULL;
    return file && file->name == name ? file : NULL;
}

static Known *read_ahead(Loader *loader, Shelf *shelf, Name name) {
    const Foreseen *foreseen = forecast_class(loader->loading, shelf, name);
    const ClassFile *file = foreseen ? foreseen->file : read_from_shelf(loader->loading, shelf, name);
    Known *known = file ? known_new(loader, file) : NULL;
    if (foreseen) {
        known->mentions = foreseen->mentions;
        known->has_mentions = true;
    }
    return known;
}

static Known *find_on_path(Loader *loader, NameSlot *slot, Name name) {
    while (!slot->known && slot->searched < loader->shelves.count)
        slot->known = read_ahead(loader, shelf_at(loader, slot->searched++), name);
    return slot->known;
}

/* Going up, only a loader that has defined the class or prefers its own can settle it. Otherwise the highest
 * one that has it does. */
Known *loader_find(Loader *loader, Name name) {
    if (starts_with(name, "java/"))
        return NULL;
    Known *highest = NULL;
    for (; loader; loader = loader->parent) {
        NameSlot *slot = slot_of(loader, name);
        slot->was_sought = true;
        Known *known = find_on_path(loader, slot, name);
        highest = known ? known : highest;
        if (known && (known->is_loaded || loader->prefers_own))
            break;
    }
    return highest;
}

Known *loader_find_by_simple_name(Loader *loader, const char *simple_name) {
    Loading *loading = loader->loading;
    for (Loader *each = loader; each; each = each->parent)
        for (uint32_t i = 0; i < each->shelves.count; i++) {
            const char *name = shelf_name_ending(shelf_at(each, i), &loading->scratch, simple_name);
            if (name)
                return loader_find(loader, names_intern_string(loading->names, loading->arena, name));
        }
    return NULL;
}

bool loader_could_read(Loader *loader, Name name) {
    for (; loader; loader = loader->parent)
        for (uint32_t i = 0; i < loader->shelves.count; i++)
            if (shelf_has(shelf_at(loader, i), &loader->loading->scratch, name))
                return true;
    return false;
}

bool loader_sees(const Loader *loader, const Loader *other) {
    while (loader && loader != other)
        loader = loader->parent;
    return loader;
}

static bool has_bytes(const Known *known, const uint8_t *bytes, size_t size) {
    return known && known->file->size == size && memcmp(known->file->bytes, bytes, size) == 0;
}

/* What was read ahead under the name that the JVM gives need not be parsed again. */
Known *loader_receive(Loader *loader, const char *location, const uint8_t *bytes, size_t size, Malformed *why,
                      bool *surprises) {
    Loading *loading = loader->loading;
    Name name = names_intern_string(loading->names, loading->arena, location);
    Known *known = slot_of(loader, name)->known;
    if (!has_bytes(known, bytes, size)) {
        const ClassFile *file = classfile_parse(&loader->arena, loading->names, name,
                                                arena_copy(&loader->arena, bytes, size), size, why);
        if (!file)
            return NULL;
        known = slot_of(loader, file->name)->known;
        known = has_bytes(known, bytes, size) ? known : known_new(loader, file);
    }
    name = known->file->name;
    NameSlot *slot = slot_of(loader, name);
    *surprises = slot->was_sought && loader_find(loader, name) != known;
    loading->growth += *surprises;
    loader->prefers_own |= loader_could_read(loader->parent, name);
    if (slot->known && slot->known != known)
        slot->known->is_loaded = false;
    return slot->known = known;
}
