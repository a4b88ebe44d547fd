/* Reads and parses, while a program is still starting, the classes that its main class leads to. No loader
 * knows of them until it looks for one, so how far the forecast has got changes no result. */
#define _DEFAULT_SOURCE /* NOLINT: realpath */

#include <limits.h>
#include <stdlib.h>

#include "base/text.h"
#include "classfile/descriptor.h"
#include "classfile/shelf.h"
#include "verifier/loading/loading.h"

/* A JVM that waits for a debugger would leave time to read a whole class path. */
enum { MOST_CLASSES = 4000, MOST_SHELVES = 1000 };

/* A folder may be named with or without a last slash. */
static void **slot_of_path(Loading *loading, const char *path) {
    Name key = names_intern(loading->names, loading->arena, path, strlen(path) - ends_with(path, "/"));
    return map_slot(loading->arena, &loading->forecast.unclaimed, key, NULL);
}

static void add_shelf(Loading *loading, const char *path) {
    Forecast *forecast = &loading->forecast;
    const char *real = realpath(*path ? path : ".", arena_alloc_raw(&loading->scratch, PATH_MAX));
    if (!real || *slot_of_path(loading, real) || forecast->shelves.count == MOST_SHELVES)
        return;
    Shelf *shelf =
        shelf_for(loading, loading->arena, names_intern_string(loading->names, loading->arena, real));
    VEC_PUSH(loading->arena, &forecast->shelves, shelf);
    *slot_of_path(loading, real) = shelf;
}

static Shelf *open_shelf(Loading *loading, uint32_t position) {
    Shelf *shelf = loading->forecast.shelves.items[position];
    if (shelf->is_open)
        return shelf;
    shelf_open(shelf, &loading->scratch);
    FOR_EACH (path, shelf->class_path)
        add_shelf(loading, *path);
    return shelf;
}

static void expect(Loading *loading, Name name) {
    Forecast *forecast = &loading->forecast;
    void **slot = map_slot(loading->arena, &forecast->classes, name, NULL);
    if (!*slot)
        VEC_PUSH(loading->arena, &forecast->expected, name);
    *slot = forecast;
}

static void expect_main_class(Loading *loading, const char *dotted) {
    const char *name = slashed_name(&loading->scratch, dotted, strlen(dotted));
    expect(loading, names_intern_string(loading->names, loading->arena, name));
}

void forecast_start(Loading *loading, const char *class_path, const char *main_class) {
    for (const char *entry = class_path, *end = NULL; !end || *end; entry = end + 1) {
        end = entry + strcspn(entry, ":");
        add_shelf(loading, arena_printf(&loading->scratch, "%.*s", (int)(end - entry), entry));
    }
    if (!*main_class && loading->forecast.shelves.count)
        main_class = open_shelf(loading, 0)->main_class;
    if (main_class)
        expect_main_class(loading, main_class);
}

static bool foresee(Loading *loading, Shelf *shelf, Name name) {
    const ClassFile *file = read_from_shelf(loading, shelf, name);
    if (!file)
        return false;
    const NameList mentions = class_mentions(loading, file);
    Foreseen *foreseen = *map_slot(loading->arena, &loading->forecast.classes, name, shelf) =
        arena_copy(loading->arena, &(Foreseen){.file = file}, sizeof *foreseen);
    VEC_COPY(loading->arena, &foreseen->mentions, &mentions);
    FOR_EACH (mentioned, mentions)
        expect(loading, *mentioned);
    return true;
}

/* Opening a shelf takes so long that it is a step of its own. */
bool forecast_step(Loading *loading) {
    Forecast *forecast = &loading->forecast;
    if (forecast->done == forecast->expected.count || forecast->done == MOST_CLASSES)
        return false;
    for (uint32_t i = 0; i < forecast->shelves.count; i++) {
        if (!forecast->shelves.items[i]->is_open)
            return open_shelf(loading, i);
        if (foresee(loading, forecast->shelves.items[i], forecast->expected.items[forecast->done]))
            break;
    }
    forecast->done++;
    return true;
}

/* Only the first loader gets it: the file may have changed by the time that a later one names it. */
Shelf *forecast_give_shelf(Loading *loading, const char *path) {
    void **slot = slot_of_path(loading, path);
    Shelf *shelf = *slot;
    *slot = NULL;
    return shelf;
}

const Foreseen *forecast_class(const Loading *loading, const Shelf *shelf, Name name) {
    return map_get(&loading->forecast.classes, name, shelf);
}

void forecast_free(Loading *loading) {
    FOR_EACH (shelf, loading->forecast.shelves)
        shelf_close(*shelf);
}
