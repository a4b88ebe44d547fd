#include "classfile/shelf.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "classfile/folder.h"
#include "classfile/manifest.h"
#include "classfile/nest.h"

#define INSIDE "!/"
#define CLASS_SUFFIX ".class"

static int compare_with_entry(const void *name, const void *entry) {
    return strcmp(name, ((const Entry *)entry)->plain_name);
}

static const Entry *entry_named(const Shelf *shelf, const char *name) {
    const Entries *entries = &shelf->entries;
    return entries->count ? bsearch(name, entries->items, entries->count, sizeof(Entry), compare_with_entry)
                          : NULL;
}

static const uint8_t *read_entry(Shelf *shelf, Arena *scratch, const Entry *entry, size_t limit,
                                 size_t *size) {
    const uint8_t *bytes = NULL;
    if (!entry ||
        archive_read(&shelf->archives[shelf->depth - 1], entry, shelf->arena, scratch, limit, &bytes, size))
        return NULL;
    return bytes;
}

/* Entries are sorted, so what the first and the last class share, all do. */
static void find_common_start(Shelf *shelf) {
    const char *first = NULL;
    const char *last = NULL;
    FOR_EACH (entry, shelf->entries)
        if (ends_with(entry->plain_name, CLASS_SUFFIX)) {
            first = first ? first : entry->plain_name;
            last = entry->plain_name;
        }
    int length = 0;
    for (int at = 0; first && first[at] && first[at] == last[at]; at++)
        length = first[at] == '/' ? at + 1 : length;
    shelf->common_start = arena_printf(shelf->arena, "%.*s", length, first ? first : "");
}

static void list_archive(Shelf *shelf, Arena *scratch) {
    const Archive *archive = &shelf->archives[shelf->depth - 1];
    size_t size = 0;
    const char *manifest = (const char *)read_entry(shelf, scratch, entries_manifest(&archive->entries),
                                                    LARGEST_CLASS_FILE, &size);
    shelf->entries.items = archive->entries.items;
    shelf->entries.count = archive->entries.count;
    entries_select(&shelf->entries,
                   manifest && manifest_is_multi_release(scratch, manifest, size) ? shelf->release : 0);
    find_common_start(shelf);
    if (!manifest || strstr(shelf->path, INSIDE))
        return;
    shelf->class_path = manifest_class_path(shelf->arena, manifest, size, shelf->path);
    shelf->main_class = manifest_main_class(shelf->arena, manifest, size);
}

static void enter_archive(Shelf *shelf, Arena *scratch, const uint8_t *bytes, size_t size) {
    shelf->entries = (Entries){0};
    if (bytes && shelf->depth < DEEPEST_SHELF && archive_stated_count(bytes, size) <= MOST_ENTRIES &&
        !archive_open(&shelf->archives[shelf->depth++], shelf->arena, bytes, size))
        list_archive(shelf, scratch);
}

/* Few of a large jar's classes are ever asked for. A small one is not worth a descriptor. */
static bool enter_in_place(Shelf *shelf, Arena *scratch, const char *file, size_t size) {
    enum { SMALLEST_JAR_LEFT_OPEN = 256 << 10 };
    if (size < SMALLEST_JAR_LEFT_OPEN || size > LARGEST_ARCHIVE || !*shelf->spare_descriptors)
        return false;
    Archive *archive = &shelf->archives[shelf->depth++];
    if (!archive_open_in_place(archive, shelf->arena, file, size) || archive->entries.count > MOST_ENTRIES) {
        shelf_close(shelf);
        return false;
    }
    --*shelf->spare_descriptors;
    shelf->has_descriptor = true;
    list_archive(shelf, scratch);
    return true;
}

/* Cuts the text at the first INSIDE, and returns what follows it, or NULL. */
static char *split_inside(char *text) {
    char *mark = strstr(text, INSIDE);
    if (!mark)
        return NULL;
    *mark = '\0';
    return mark + strlen(INSIDE);
}

static void descend(Shelf *shelf, Arena *scratch, const char *part) {
    const Entry *entry = ends_with(part, "/") ? NULL : entry_named(shelf, part);
    size_t size = 0;
    if (entry) {
        const uint8_t *bytes = read_entry(shelf, scratch, entry, LARGEST_ARCHIVE, &size);
        enter_archive(shelf, scratch, bytes, size);
    } else if (*part)
        shelf->prefix = arena_printf(shelf->arena, ends_with(part, "/") ? "%s" : "%s/", part);
}

void shelf_open(Shelf *shelf, Arena *scratch) {
    if (shelf->is_open)
        return;
    shelf->is_open = true;
    shelf->prefix = shelf->common_start = "";
    struct stat status;
    shelf->is_folder = stat(shelf->path, &status) == 0 && S_ISDIR(status.st_mode);
    char *file = arena_printf(scratch, "%s", shelf->path);
    char *inner = split_inside(file);
    const uint8_t *bytes = NULL;
    size_t size = 0;
    if (stat(file, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    if (!enter_in_place(shelf, scratch, file, (size_t)status.st_size) &&
        !file_read(shelf->arena, file, LARGEST_ARCHIVE, &bytes, &size))
        enter_archive(shelf, scratch, bytes, size);
    while (inner) {
        char *part = inner;
        inner = split_inside(part);
        descend(shelf, scratch, part);
    }
}

void shelf_close(Shelf *shelf) {
    while (shelf->depth)
        archive_close(&shelf->archives[--shelf->depth]);
    *shelf->spare_descriptors += shelf->has_descriptor;
    shelf->has_descriptor = false;
}

static const char *file_of(const Shelf *shelf, Arena *scratch, const char *name) {
    Text file = {.arena = scratch};
    text_add(&file, shelf->prefix);
    text_add(&file, name);
    text_add(&file, CLASS_SUFFIX);
    return shelf->is_folder ? folder_path(scratch, shelf->path, text_string(&file)) : text_string(&file);
}

static const Entry *entry_of_class(const Shelf *shelf, Arena *scratch, const char *name) {
    const bool may_be_here = *shelf->prefix || starts_with(name, shelf->common_start);
    return may_be_here ? entry_named(shelf, file_of(shelf, scratch, name)) : NULL;
}

/* A class's name holds no dot, so one that does cannot lead out of a folder. */
bool shelf_has(Shelf *shelf, Arena *scratch, const char *name) {
    shelf_open(shelf, scratch);
    if (!shelf->is_folder)
        return entry_of_class(shelf, scratch, name);
    struct stat status;
    return !strchr(name, '.') && stat(file_of(shelf, scratch, name), &status) == 0 && S_ISREG(status.st_mode);
}

const uint8_t *shelf_read(Shelf *shelf, Arena *scratch, const char *name, size_t *size) {
    shelf_open(shelf, scratch);
    if (!shelf->is_folder)
        return read_entry(shelf, scratch, entry_of_class(shelf, scratch, name), LARGEST_CLASS_FILE, size);
    const uint8_t *bytes = NULL;
    return shelf_has(shelf, scratch, name) &&
                   !file_read(shelf->arena, file_of(shelf, scratch, name), LARGEST_CLASS_FILE, &bytes, size)
               ? bytes
               : NULL;
}

const char *shelf_name_ending(Shelf *shelf, Arena *scratch, const char *simple_name) {
    shelf_open(shelf, scratch);
    if (shelf->is_folder && !shelf->entries.count) {
        Loaded ignored = {0};
        shelf->entries = folder_entries(shelf->arena, shelf->path, scratch, &ignored);
        entries_select(&shelf->entries, 0);
    }
    const char *ending = arena_printf(scratch, "%s" CLASS_SUFFIX, simple_name);
    FOR_EACH (entry, shelf->entries) {
        if (!starts_with(entry->plain_name, shelf->prefix) || !ends_with(entry->plain_name, ending))
            continue;
        const char *name = entry->plain_name + strlen(shelf->prefix);
        const size_t length = strlen(name);
        if (length == strlen(ending) ||
            (length > strlen(ending) && strchr("/$", name[length - strlen(ending) - 1])))
            return arena_printf(scratch, "%.*s", (int)(length - strlen(CLASS_SUFFIX)), name);
    }
    return NULL;
}
