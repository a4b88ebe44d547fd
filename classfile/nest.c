/* What a file may inflate to grows with its size, so that a small bomb is refused at small cost. Real
 * archives inflate to a few times their size. */
#include "classfile/nest.h"

#include "base/file.h"
#include "base/text.h"
#include "classfile/classfile.h"

enum { MEBIBYTE = 1 << 20, LEAST_MEBIBYTES = 128, MOST_MEBIBYTES = 4096, MOST_GROWTH = 100 };

static void start_file(Nest *nest, size_t size) {
    const uint64_t mebibytes = LEAST_MEBIBYTES + (uint64_t)size * MOST_GROWTH / MEBIBYTE;
    nest->most_inflated = (mebibytes < MOST_MEBIBYTES ? mebibytes : MOST_MEBIBYTES) * MEBIBYTE;
    nest->entries = nest->inflated = 0;
    nest->is_past_limit = false;
}

static const char *past_limit(Nest *nest, Arena *arena, const char *cause) {
    nest->is_past_limit = true;
    return arena_printf(arena, "%s, so the rest of the file is not read", cause);
}

static const char *check_count(Nest *nest, Arena *arena, uint64_t count) {
    if (count <= MOST_ENTRIES - nest->entries)
        return NULL;
    return past_limit(nest, arena,
                      arena_printf(arena, "the file has more than the limit of %d entries", MOST_ENTRIES));
}

static uint64_t inflated_size(const Archive *archive, const Entry *entry) {
    const uint64_t size = archive_entry_size(archive, entry);
    return size <= largest_entry(entry->content) ? size : 0; /* a larger one is never inflated */
}

/* The manifest is read before it is known what else to ask room for. */
static void count_in(Nest *nest, const Archive *archive) {
    const Entry *manifest = entries_manifest(&archive->entries);
    nest->entries += archive->entries.count;
    nest->inflated += manifest ? inflated_size(archive, manifest) : 0;
}

/* The stated count is checked first, to spare the work of listing; the true one too, since it may differ. */
const char *nest_open(Nest *nest, Arena *arena, const uint8_t *bytes, size_t size, Archive **archive) {
    if (!nest->depth)
        start_file(nest, size);
    if (nest->depth == DEEPEST_NEST)
        return past_limit(nest, arena,
                          arena_printf(arena, "archives nest deeper than the limit of %d", DEEPEST_NEST));
    *archive = &nest->archives[nest->depth++];
    const char *cause = check_count(nest, arena, archive_stated_count(bytes, size));
    if (!cause)
        cause = archive_open(*archive, arena, bytes, size);
    if (!cause)
        cause = check_count(nest, arena, (*archive)->entries.count);
    if (cause)
        nest_close(nest);
    else
        count_in(nest, *archive);
    return cause;
}

void nest_close(Nest *nest) {
    archive_close(&nest->archives[--nest->depth]);
}

void nest_close_all(Nest *nest) {
    while (nest->depth)
        nest_close(nest);
}

size_t largest_entry(Content content) {
    return may_be_archive(content) ? LARGEST_ARCHIVE : LARGEST_CLASS_FILE;
}

/* Each entry's location is kept too, and may be far longer than its contents. */
const char *nest_reserve(Nest *nest, Arena *arena, const char *location, const Entries *entries) {
    const size_t location_length = strlen(location);
    FOR_EACH (entry, *entries)
        if (entry->content != CONTENT_OTHER)
            nest->inflated += location_length + inflated_size(&nest->archives[nest->depth - 1], entry);
    if (nest->inflated <= nest->most_inflated)
        return NULL;
    return past_limit(
        nest, arena,
        arena_printf(arena,
                     "when inflated, the file's classes and archives together are %s for a file of its size",
                     file_too_large(arena, nest->most_inflated)));
}
