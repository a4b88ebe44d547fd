#include "classfile/archive.h"

#include <libdeflate.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#include "base/file.h"
#include "base/text.h"
#include "classfile/zip_layout.h"

enum { LONGEST_ZIP_ERROR = 128, BEST_DEFLATE_RATIO = 1032 };

/* What the directory says of an entry. */
struct Packing {
    uint64_t size, packed_size;
    uint32_t crc;
    uint16_t method;
    bool is_encrypted;
};

bool script_holds_archive(const uint8_t *bytes, size_t size) {
    ZipEnd end;
    for (size_t at = 1; at + SIGNATURE_SIZE <= size; at++)
        if (bytes[at - 1] == '\n' && has_signature(bytes + at, "PK\3\4"))
            return true;
    return zip_find_end(bytes, size, &end);
}

uint64_t archive_stated_count(const uint8_t *bytes, size_t size) {
    ZipEnd end;
    if (!zip_find_end(bytes, size, &end))
        return 0;
    return end.is_zip64 ? little_endian(bytes + end.end - LOCATOR_SIZE - END64_SIZE + END64_COUNT, 8)
                        : little_endian(bytes + end.end + END_COUNT, 2);
}

/* libzip counts offsets from the start of the file; the JVM, from where the end record says that the zip
 * starts. */
static size_t prefix_length(const uint8_t *bytes, size_t size) {
    ZipEnd end;
    return zip_find_end(bytes, size, &end) ? end.prefix : 0;
}

/* Takes the source, which may be NULL. */
static zip_t *open_source(zip_source_t *source, zip_error_t *error) {
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, error) : NULL;
    if (!zip)
        zip_source_free(source);
    return zip;
}

/* Returns one of libzip's error codes. */
static int open_zip(Archive *archive, const uint8_t *bytes, size_t size) {
    zip_error_t error;
    zip_error_init(&error);
    archive->zip = open_source(zip_source_buffer_create(bytes, size, 0, &error), &error);
    const int code = zip_error_code_zip(&error);
    zip_error_fini(&error);
    return code;
}

static const char *describe(Arena *arena, const char *subject, int code) {
    char message[LONGEST_ZIP_ERROR];
    zip_error_to_str(message, sizeof message, code, 0);
    return arena_printf(arena, "%s (%s)", subject, message);
}

static const char *why_no_zip(Arena *arena, const uint8_t *bytes, size_t size) {
    const Content content = content_of("", bytes, size);
    if (content == CONTENT_ARCHIVE || (content == CONTENT_SCRIPT && script_holds_archive(bytes, size)))
        return "the archive's directory is missing: it may be cut short, as by a broken download";
    const char *impostor = content_impostor(bytes, size);
    return arena_printf(arena, "neither a class file nor an archive%s%s", impostor ? ", but " : "",
                        impostor ? impostor : "");
}

/* By index, because libzip's look-up finds the first of two entries with one name, and the JVM's the last. */
static void list_entries(Archive *archive, Arena *arena) {
    const uint32_t count = (uint32_t)zip_get_num_entries(archive->zip, 0);
    VEC_RESERVE(arena, &archive->entries, count);
    archive->packings = ARENA_ARRAY(arena, Packing, count);
    for (uint32_t i = 0; i < count; i++) {
        zip_stat_t status = {0};
        zip_stat_index(archive->zip, i, ZIP_FL_ENC_RAW, &status);
        VEC_PUSH(arena, &archive->entries, (Entry){.name = status.name ? status.name : "", .index = i});
        archive->packings[i] = (Packing){status.size, status.comp_size, status.crc, status.comp_method,
                                         status.encryption_method != ZIP_EM_NONE};
    }
}

/* An entry that fails this is never read. */
static bool fits(const Archive *archive, const Packing *packing) {
    return packing->packed_size <= archive->size;
}

/* Entries that share their bytes could make a small file cost any amount of work. */
static bool entries_fit_together(const Archive *archive) {
    uint64_t total = 0;
    for (uint32_t i = 0; i < archive->entries.count; i++)
        total += fits(archive, &archive->packings[i]) ? archive->packings[i].packed_size : 0;
    return total <= archive->size;
}

static const char *finish_opening(Archive *archive, Arena *arena) {
    pthread_mutex_init(&archive->lock, NULL);
    list_entries(archive, arena);
    return entries_fit_together(archive)
               ? NULL
               : "its entries overlap: together they pass their limit, which is the size of the archive";
}

const char *archive_open(Archive *archive, Arena *arena, const uint8_t *bytes, size_t size) {
    if (!size)
        return "the file is empty";
    *archive = (Archive){.size = size, .is_jmod = opens_a_jmod(bytes, size)};
    const size_t prefix = prefix_length(bytes, size);
    const int code = open_zip(archive, bytes + prefix, size - prefix);
    if (!archive->zip)
        return code == ZIP_ER_NOZIP ? why_no_zip(arena, bytes, size)
                                    : describe(arena, "the archive is damaged", code);
    return finish_opening(archive, arena);
}

bool archive_open_in_place(Archive *archive, Arena *arena, const char *path, size_t size) {
    *archive = (Archive){.size = size};
    const int file = file_open(path);
    FILE *stream = file < 0 ? NULL : fdopen(file, "rb");
    zip_source_t *source = stream ? zip_source_filep_create(stream, 0, -1, NULL) : NULL;
    if (!source && file >= 0)
        (void)(stream ? fclose(stream) : close(file));
    archive->zip = open_source(source, NULL);
    return archive->zip && !finish_opening(archive, arena);
}

void archive_close(Archive *archive) {
    if (!archive->zip)
        return;
    zip_discard(archive->zip);
    pthread_mutex_destroy(&archive->lock);
    archive->zip = NULL;
}

uint64_t archive_entry_size(const Archive *archive, const Entry *entry) {
    return archive->packings[entry->index].size;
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

/* libzip knows others too, some of which unpack megabytes to give a first byte. */
static bool has_jar_method(const Packing *packing) {
    return packing->method == ZIP_CM_STORE || packing->method == ZIP_CM_DEFLATE;
}

Content archive_entry_content(Archive *archive, const Entry *entry) {
    if (content_by_name(entry->name) == CONTENT_CLASS)
        return CONTENT_CLASS;
    const Packing *packing = &archive->packings[entry->index];
    const bool is_readable = has_jar_method(packing) && fits(archive, packing);
    uint8_t head[CONTENT_HEAD_SIZE];
    const int64_t count =
        packing->size && is_readable ? read_locked(archive, entry, 0, head, sizeof head) : 0;
    return content_of(entry->name, head, count > 0 ? (size_t)count : 0);
}

static const char *check_packing(const Archive *archive, const Packing *packing, Arena *arena, size_t limit) {
    if (packing->is_encrypted)
        return "the entry is encrypted";
    if (!has_jar_method(packing))
        return arena_printf(arena, "the entry uses compression method %u, which jars do not allow",
                            packing->method);
    if (packing->size > limit)
        return arena_printf(arena, "when inflated, the entry is %s", file_too_large(arena, limit));
    const bool can_be = packing->method == ZIP_CM_STORE
                            ? packing->size == packing->packed_size
                            : packing->size / BEST_DEFLATE_RATIO <= packing->packed_size;
    return can_be && fits(archive, packing) ? NULL : "the entry is damaged: its stated sizes are impossible";
}

static const char *inflate_exactly(Arena *arena, const uint8_t *raw, const Packing *packing,
                                   uint8_t *contents) {
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater)
        arena_fail(arena);
    const enum libdeflate_result result =
        libdeflate_deflate_decompress(inflater, raw, packing->packed_size, contents, packing->size, NULL);
    libdeflate_free_decompressor(inflater);
    if (result == LIBDEFLATE_INSUFFICIENT_SPACE)
        return "the entry is damaged: its data inflates past its limit, which is the stated size";
    return result == LIBDEFLATE_SUCCESS
               ? NULL
               : "the entry is damaged: its data does not inflate to the stated size";
}

static const char *extract(Archive *archive, const Entry *entry, Arena *scratch, uint8_t *contents) {
    const Packing *packing = &archive->packings[entry->index];
    const bool is_stored = packing->method == ZIP_CM_STORE;
    uint8_t *raw = is_stored ? contents : arena_alloc_raw(scratch, packing->packed_size);
    if (read_locked(archive, entry, ZIP_FL_COMPRESSED, raw, packing->packed_size) !=
        (int64_t)packing->packed_size)
        return "the entry is damaged: its data is not where the archive's directory says";
    const char *cause = is_stored ? NULL : inflate_exactly(scratch, raw, packing, contents);
    if (!cause && libdeflate_crc32(0, contents, packing->size) != packing->crc)
        return "the entry is damaged: its CRC does not match";
    return cause;
}

const char *archive_read(Archive *archive, const Entry *entry, Arena *keep, Arena *scratch, size_t limit,
                         const uint8_t **bytes, size_t *size) {
    const Packing *packing = &archive->packings[entry->index];
    const char *cause = check_packing(archive, packing, keep, limit);
    if (cause)
        return cause;
    uint8_t *contents = arena_alloc_raw(keep, packing->size);
    *bytes = contents;
    *size = packing->size;
    return packing->size ? extract(archive, entry, scratch, contents) : NULL;
}
