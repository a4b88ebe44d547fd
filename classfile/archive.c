#include "classfile/archive.h"

#include <libdeflate.h>
#include <string.h>
#include <zip.h>

#include "base/file.h"
#include "base/text.h"
#include "classfile/content.h"
#include "classfile/zip_layout.h"

enum { LONGEST_ZIP_ERROR = 128, BEST_DEFLATE_RATIO = 1032 };

/* libzip counts offsets from the start of the file; the JVM, from where the end record says that the zip
 * starts. */
static size_t prefix_length(const uint8_t *bytes, size_t size) {
    ZipEnd end;
    return zip_find_end(bytes, size, &end) ? end.prefix : 0;
}

/* Returns one of libzip's error codes. */
static int open_zip(Archive *archive, const uint8_t *bytes, size_t size) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(bytes, size, 0, &error);
    archive->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    if (!archive->zip)
        zip_source_free(source);
    const int code = zip_error_code_zip(&error);
    zip_error_fini(&error);
    return code;
}

static const char *describe(Arena *arena, const char *subject, int code) {
    char message[LONGEST_ZIP_ERROR];
    zip_error_to_str(message, sizeof message, code, 0);
    return arena_printf(arena, "%s (%s)", subject, message);
}

const char *archive_open(Archive *archive, Arena *arena, const uint8_t *bytes, size_t size) {
    if (!size)
        return "the file is empty";
    const size_t prefix = prefix_length(bytes, size);
    const int code = open_zip(archive, bytes + prefix, size - prefix);
    if (archive->zip) {
        archive->size = size;
        pthread_mutex_init(&archive->lock, NULL);
        return NULL;
    }
    if (code != ZIP_ER_NOZIP)
        return describe(arena, "the archive is damaged", code);
    if (content_of("", bytes, size) == CONTENT_ARCHIVE)
        return "the archive's directory is missing: it may be cut short, as by a broken download";
    return "neither a class file nor an archive";
}

void archive_close(Archive *archive) {
    if (!archive->zip)
        return;
    zip_discard(archive->zip);
    pthread_mutex_destroy(&archive->lock);
    archive->zip = NULL;
}

/* By index, because libzip's look-up finds the first of two entries with one name, and the JVM's the last. */
Entries archive_entries(Archive *archive, Arena *arena) {
    Entries entries = {0};
    const zip_int64_t count = zip_get_num_entries(archive->zip, 0);
    for (uint32_t i = 0; i < count; i++) {
        const char *name = zip_get_name(archive->zip, i, ZIP_FL_ENC_RAW);
        VEC_PUSH(arena, &entries, (Entry){.name = name ? name : "", .index = i});
    }
    return entries;
}

static zip_stat_t status_of(Archive *archive, const Entry *entry) {
    zip_stat_t status = {0};
    pthread_mutex_lock(&archive->lock);
    zip_stat_index(archive->zip, entry->index, ZIP_FL_ENC_RAW, &status);
    pthread_mutex_unlock(&archive->lock);
    return status;
}

uint64_t archive_entry_size(Archive *archive, const Entry *entry) {
    return status_of(archive, entry).size;
}

/* Returns the count of bytes read, or -1. Nothing here may use an arena, whose failure would keep the lock.
 */
static int64_t read_locked(Archive *archive, const Entry *entry, zip_flags_t flags, uint8_t *buffer,
                           size_t size) {
    pthread_mutex_lock(&archive->lock);
    zip_file_t *file = zip_fopen_index(archive->zip, entry->index, flags);
    const int64_t count = file ? zip_fread(file, buffer, size) : -1;
    if (file)
        zip_fclose(file);
    pthread_mutex_unlock(&archive->lock);
    return count;
}

size_t archive_peek(Archive *archive, const Entry *entry, uint8_t *head, size_t size) {
    const int64_t count = archive_entry_size(archive, entry) ? read_locked(archive, entry, 0, head, size) : 0;
    return count > 0 ? (size_t)count : 0;
}

static const char *check_status(const Archive *archive, const zip_stat_t *status, Arena *arena,
                                size_t limit) {
    if (status->encryption_method != ZIP_EM_NONE)
        return "the entry is encrypted";
    if (status->comp_method != ZIP_CM_STORE && status->comp_method != ZIP_CM_DEFLATE)
        return arena_printf(arena, "the entry uses compression method %u, which jars do not allow",
                            status->comp_method);
    if (status->size > limit)
        return arena_printf(arena, "when inflated, the entry is %s", file_too_large(arena, limit));
    const bool can_be = status->comp_method == ZIP_CM_STORE
                            ? status->size == status->comp_size
                            : status->size / BEST_DEFLATE_RATIO <= status->comp_size;
    return can_be && status->comp_size <= archive->size
               ? NULL
               : "the entry is damaged: its stated sizes are impossible";
}

static bool inflate_exactly(Arena *arena, const uint8_t *raw, const zip_stat_t *status, uint8_t *contents) {
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater)
        arena_fail(arena);
    const enum libdeflate_result result =
        libdeflate_deflate_decompress(inflater, raw, status->comp_size, contents, status->size, NULL);
    libdeflate_free_decompressor(inflater);
    return result == LIBDEFLATE_SUCCESS;
}

static const char *extract(Archive *archive, const Entry *entry, const zip_stat_t *status, Arena *scratch,
                           uint8_t *contents) {
    const bool is_stored = status->comp_method == ZIP_CM_STORE;
    uint8_t *raw = is_stored ? contents : arena_alloc_raw(scratch, status->comp_size);
    if (read_locked(archive, entry, ZIP_FL_COMPRESSED, raw, status->comp_size) != (int64_t)status->comp_size)
        return "the entry is damaged: its data is not where the archive's directory says";
    if (!is_stored && !inflate_exactly(scratch, raw, status, contents))
        return "the entry is damaged: its data does not inflate to the stated size";
    if (libdeflate_crc32(0, contents, status->size) != status->crc)
        return "the entry is damaged: its CRC does not match";
    return NULL;
}

const char *archive_read(Archive *archive, const Entry *entry, Arena *keep, Arena *scratch, size_t limit,
                         const uint8_t **bytes, size_t *size) {
    const zip_stat_t status = status_of(archive, entry);
    const char *cause = check_status(archive, &status, keep, limit);
    if (cause)
        return cause;
    uint8_t *contents = arena_alloc_raw(keep, status.size);
    *bytes = contents;
    *size = status.size;
    return status.size ? extract(archive, entry, &status, scratch, contents) : NULL;
}
