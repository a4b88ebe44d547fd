#include "tests/unit/classfile/zip_writer.h"

#include <libdeflate.h>
#include <string.h>

enum { ZIP_VERSION = 45, DEFLATED = 8, END64_REST = 44 };

static void add_number(Text *out, unsigned size, uint64_t value) {
    for (; size; size--, value >>= 8)
        text_add_bytes(out, &(char){(char)value}, 1);
}

static Text packed(const ZipEntry *entry) {
    Text out = {.arena = fixture.arena};
    if (entry->is_stored) {
        text_add_bytes(&out, entry->bytes, entry->size);
        return out;
    }
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(1);
    out.capacity = libdeflate_deflate_compress_bound(deflater, entry->size);
    out.bytes = arena_alloc_raw(fixture.arena, out.capacity);
    out.length = libdeflate_deflate_compress(deflater, entry->bytes, entry->size, out.bytes, out.capacity);
    libdeflate_free_compressor(deflater);
    return out;
}

/* The fields that an entry's local header and its directory record have in common. */
static void add_description(Text *out, const ZipEntry *entry, size_t packed_size) {
    add_number(out, 2, ZIP_VERSION);
    add_number(out, 2, entry->flags);
    add_number(out, 2, entry->method ? entry->method : entry->is_stored ? 0 : DEFLATED);
    add_number(out, 4, 0); /* time and date */
    add_number(out, 4, libdeflate_crc32(0, entry->bytes, entry->size) ^ entry->crc_error);
    add_number(out, 4, packed_size);
    add_number(out, 4, entry->stated_size ? entry->stated_size : entry->size);
    add_number(out, 2, strlen(entry->name));
    add_number(out, 2, 0); /* no extra fields */
}

static void add_entry(Text *out, Text *directory, const ZipEntry *entry, size_t origin) {
    const Text data = packed(entry);
    text_add(directory, "PK\1\2");
    add_number(directory, 2, ZIP_VERSION);
    add_description(directory, entry, data.length);
    add_number(directory, 10, 0); /* comment, disk, attributes */
    add_number(directory, 4, out->length - origin);
    text_add(directory, entry->name);

    text_add(out, "PK\3\4");
    add_description(out, entry, data.length);
    text_add(out, entry->name);
    text_add_bytes(out, data.bytes, data.length);
}

static void add_zip64_end(Text *out, size_t count, size_t size, size_t offset) {
    text_add(out, "PK\6\6");
    add_number(out, 8, END64_REST);
    add_number(out, 4, ZIP_VERSION << 16 | ZIP_VERSION);
    add_number(out, 8, 0); /* disks */
    add_number(out, 8, count);
    add_number(out, 8, count);
    add_number(out, 8, size);
    add_number(out, 8, offset);

    text_add(out, "PK\6\7");
    add_number(out, 4, 0);
    add_number(out, 8, offset + size);
    add_number(out, 4, 1);
}

static void add_end(Text *out, size_t count, size_t size, size_t offset, const char *comment) {
    text_add(out, "PK\5\6");
    add_number(out, 4, 0); /* disks */
    add_number(out, 2, count);
    add_number(out, 2, count);
    add_number(out, 4, size);
    add_number(out, 4, offset);
    add_number(out, 2, strlen(comment));
    text_add(out, comment);
}

Text zip_bytes(ZipForm form, const ZipEntry *entries, size_t count) {
    Text out = {.arena = fixture.arena};
    Text directory = {.arena = fixture.arena};
    text_add(&out, form.prefix ? form.prefix : "");
    const size_t origin = form.offsets_count_prefix ? 0 : out.length;
    for (size_t i = 0; i < count; i++)
        add_entry(&out, &directory, &entries[i], origin);
    const size_t offset = out.length - origin;
    text_add_bytes(&out, directory.bytes, directory.length);
    if (form.is_zip64)
        add_zip64_end(&out, count, directory.length, offset);
    add_end(&out, count, directory.length, form.is_zip64 ? UINT32_MAX : offset,
            form.comment ? form.comment : "");
    return out;
}
