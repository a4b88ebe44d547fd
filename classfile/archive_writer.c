/* Sizes, checksums and offsets keep their width, so they are patched in a copy. Data and dropped records are
 * then spliced. Every position is read from the original, which no patch can disturb. */
#include "classfile/archive_writer.h"

#include <libdeflate.h>
#include <stdlib.h>

#include "classfile/zip_layout.h"

/* APPNOTE 4.3.7 and 4.3.12. A checksum, a compressed size and a size always follow each other. */
enum { LOCAL_SIZE = 30, LOCAL_FLAGS = 6, LOCAL_CRC = 14, LOCAL_NAME_LENGTH = 26 };
enum {
    CENTRAL_SIZE = 46,
    CENTRAL_METHOD = 10,
    CENTRAL_CRC = 16,
    CENTRAL_NAME_LENGTH = 28,
    CENTRAL_OFFSET = 42
};
enum { FLAG_DESCRIPTOR = 8, METHOD_STORED = 0, EXTRA_ZIP64 = 1, EXTRA_HEADER = 4, COMPRESSION_LEVEL = 6 };

static const char DAMAGED[] = "its records contradict each other";

/* A number in the file. */
typedef struct {
    size_t at;
    unsigned width;
} Number;

typedef struct {
    size_t at, end;
} Span;

typedef struct {
    Number crc, packed, size;
} Sums;

typedef struct {
    const EntryChange *change;
    Span record; /* in the directory */
    Sums sums;
    Number offset;
    size_t start; /* of its local header */
} Member;

typedef struct {
    Arena *arena;
    Bytes old;
    uint8_t *copy;
    ZipEnd tail;
    size_t directory;
    Edits edits;
    int64_t growth; /* by the edits so far */
    const char *cause;
    jmp_buf refused;
} Rewrite;

static _Noreturn void refuse(Rewrite *zip, const char *cause) {
    zip->cause = cause;
    longjmp(zip->refused, 1);
}

static uint64_t get(Rewrite *zip, Number number) {
    if (number.at > zip->old.size || number.width > zip->old.size - number.at)
        refuse(zip, DAMAGED);
    return little_endian(zip->old.bytes + number.at, number.width);
}

static size_t u2(Rewrite *zip, size_t at) {
    return get(zip, (Number){at, 2});
}

/* An offset or a compressed size, which is small enough to add to another. */
static size_t get_extent(Rewrite *zip, Number number) {
    const uint64_t value = get(zip, number);
    if (value > zip->old.size)
        refuse(zip, DAMAGED);
    return value;
}

static uint64_t all_ones(Number number) {
    return UINT64_MAX >> (64 - 8 * number.width);
}

static void set(Rewrite *zip, Number number, uint64_t value) {
    (void)get(zip, number); /* checks that it lies in the file */
    if (value > all_ones(number))
        refuse(zip, "a size or an offset would outgrow its place");
    for (unsigned i = 0; i < number.width; i++, value >>= 8)
        zip->copy[number.at + i] = (uint8_t)value;
}

static bool is_signed(Rewrite *zip, size_t at, const char *signature) {
    return get(zip, (Number){at, SIGNATURE_SIZE}) ==
           little_endian((const uint8_t *)signature, SIGNATURE_SIZE);
}

static void add_edit(Rewrite *zip, Span span, Bytes inserted) {
    VEC_PUSH(zip->arena, &zip->edits, (Edit){span.at, span.end - span.at, inserted});
    zip->growth += (int64_t)inserted.size - (int64_t)(span.end - span.at);
}

/* `lengths` is where a header has those of its name and its extra fields, and `name` where the name is. */
static Span extras_of(Rewrite *zip, size_t lengths, size_t name) {
    const size_t at = name + u2(zip, lengths);
    return (Span){at, at + u2(zip, lengths + 2)};
}

static Span zip64_field(Rewrite *zip, Span extras) {
    for (size_t at = extras.at, end = 0; at + EXTRA_HEADER <= extras.end; at = end) {
        end = at + EXTRA_HEADER + u2(zip, at + 2);
        if (u2(zip, at) == EXTRA_ZIP64 && end <= extras.end)
            return (Span){at + EXTRA_HEADER, end};
    }
    return (Span){0};
}

/* A number of all ones stands for the next one in the zip64 field. */
static Number widened(Rewrite *zip, size_t at, Span *zip64) {
    const Number narrow = {at, 4};
    if (get(zip, narrow) != all_ones(narrow) || zip64->at + 8 > zip64->end)
        return narrow;
    zip64->at += 8;
    return (Number){zip64->at - 8, 8};
}

static Sums sums_at(Rewrite *zip, size_t crc, Span *zip64) {
    const Number size = widened(zip, crc + 8, zip64);
    return (Sums){{crc, 4}, widened(zip, crc + 4, zip64), size};
}

static Member read_record(Rewrite *zip, size_t at, const EntryChange *change) {
    if (!is_signed(zip, at, "PK\1\2"))
        refuse(zip, DAMAGED);
    const Span extras = extras_of(zip, at + CENTRAL_NAME_LENGTH, at + CENTRAL_SIZE);
    Span zip64 = zip64_field(zip, extras);
    Member member = {change, .record = {at, extras.end + u2(zip, at + CENTRAL_NAME_LENGTH + 4)}};
    member.sums = sums_at(zip, at + CENTRAL_CRC, &zip64);
    member.offset = widened(zip, at + CENTRAL_OFFSET, &zip64);
    member.start = zip->tail.prefix + get_extent(zip, member.offset);
    return member;
}

static bool sums_agree(Rewrite *zip, Sums one, Sums other) {
    return get(zip, one.crc) == get(zip, other.crc) && get(zip, one.packed) == get(zip, other.packed) &&
           get(zip, one.size) == get(zip, other.size);
}

/* A data descriptor may have a signature and wide sizes. Only its values tell. */
static Sums descriptor_at(Rewrite *zip, size_t at, Sums stated) {
    const size_t crc = is_signed(zip, at, "PK\7\10") ? at + SIGNATURE_SIZE : at;
    for (unsigned width = 8; width >= 4; width -= 4) {
        const Sums sums = {{crc, 4}, {crc + 4, width}, {crc + 4 + width, width}};
        if (sums_agree(zip, sums, stated))
            return sums;
    }
    refuse(zip, DAMAGED);
}

static Bytes deflated(Arena *arena, Bytes contents) {
    const size_t room = libdeflate_deflate_compress_bound(NULL, contents.size);
    uint8_t *packed = arena_alloc_raw(arena, room);
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(COMPRESSION_LEVEL);
    if (!deflater)
        arena_fail(arena);
    const size_t size = libdeflate_deflate_compress(deflater, contents.bytes, contents.size, packed, room);
    libdeflate_free_compressor(deflater);
    return (Bytes){packed, size};
}

/* Before a descriptor, a header has zeroes for what was not known yet. Those stay. */
static void set_sums(Rewrite *zip, Sums sums, Bytes contents, Bytes packed, bool keep_zeroes) {
    const Number numbers[] = {sums.crc, sums.packed, sums.size};
    const uint64_t values[] = {libdeflate_crc32(0, contents.bytes, contents.size), packed.size,
                               contents.size};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (!keep_zeroes || get(zip, numbers[i]))
            set(zip, numbers[i], values[i]);
}

static void replace_data(Rewrite *zip, const Member *member, Span extras, Span data, Sums descriptor) {
    const Bytes contents = member->change->contents;
    const bool is_stored = u2(zip, member->record.at + CENTRAL_METHOD) == METHOD_STORED;
    const Bytes packed = is_stored ? contents : deflated(zip->arena, contents);
    Span zip64 = zip64_field(zip, extras);
    set_sums(zip, sums_at(zip, member->start + LOCAL_CRC, &zip64), contents, packed, descriptor.crc.at);
    set_sums(zip, member->sums, contents, packed, false);
    if (descriptor.crc.at)
        set_sums(zip, descriptor, contents, packed, false);
    add_edit(zip, data, packed);
}

/* `limit` is where the next member starts. Entries that share bytes cannot be changed apart. */
static void rewrite_member(Rewrite *zip, const Member *member, size_t limit) {
    const EntryChange *change = member->change;
    if (!is_signed(zip, member->start, "PK\3\4"))
        refuse(zip, DAMAGED);
    const Span extras = extras_of(zip, member->start + LOCAL_NAME_LENGTH, member->start + LOCAL_SIZE);
    const Span data = {extras.end, extras.end + get_extent(zip, member->sums.packed)};
    Sums descriptor = {0};
    if ((change->drop || change->contents.bytes) && u2(zip, member->start + LOCAL_FLAGS) & FLAG_DESCRIPTOR)
        descriptor = descriptor_at(zip, data.end, member->sums);
    const size_t end = descriptor.crc.at ? descriptor.size.at + descriptor.size.width : data.end;
    if (end > limit)
        refuse(zip, "its entries overlap");
    set(zip, member->offset, get(zip, member->offset) + (uint64_t)zip->growth);
    if (change->drop)
        add_edit(zip, (Span){member->start, end}, (Bytes){0});
    else if (change->contents.bytes)
        replace_data(zip, member, extras, data, descriptor);
}

static int by_start(const void *left_member, const void *right_member) {
    const Member *left = left_member;
    const Member *right = right_member;
    return (left->start > right->start) - (left->start < right->start);
}

static void rewrite_members(Rewrite *zip, const Member *listed, uint32_t count) {
    Member *members = arena_copy(zip->arena, listed, count * sizeof *members);
    qsort(members, count, sizeof *members, by_start);
    for (uint32_t i = 0; i < count; i++)
        rewrite_member(zip, &members[i], i + 1 < count ? members[i + 1].start : zip->directory);
}

/* Where the directory must end. */
static size_t tail_start(const Rewrite *zip) {
    return zip->tail.end - (zip->tail.is_zip64 ? LOCATOR_SIZE + END64_SIZE : 0);
}

/* Adds to a number of the end record and to its zip64 twin, for which all ones stand. */
static void adjust(Rewrite *zip, Number narrow, size_t wide_position, int64_t change) {
    const Number wide = {tail_start(zip) + wide_position, 8};
    narrow.at += zip->tail.end;
    if (!zip->tail.is_zip64 || get(zip, narrow) != all_ones(narrow))
        set(zip, narrow, get(zip, narrow) + (uint64_t)change);
    if (zip->tail.is_zip64)
        set(zip, wide, get(zip, wide) + (uint64_t)change);
}

static void rewrite_directory(Rewrite *zip, const Member *members, uint32_t count) {
    const int64_t moved = zip->growth;
    int64_t dropped = 0;
    for (const Member *member = members; member < members + count; member++)
        if (member->change->drop) {
            add_edit(zip, member->record, (Bytes){0});
            dropped++;
        }
    adjust(zip, (Number){END_COUNT_HERE, 2}, END64_COUNT_HERE, -dropped);
    adjust(zip, (Number){END_COUNT, 2}, END64_COUNT, -dropped);
    adjust(zip, (Number){END_DIRECTORY_SIZE, 4}, END64_DIRECTORY_SIZE, zip->growth - moved);
    adjust(zip, (Number){END_DIRECTORY_OFFSET, 4}, END64_DIRECTORY_OFFSET, moved);
    const Number locator = {zip->tail.end - LOCATOR_SIZE + LOCATOR_END64_OFFSET, 8};
    if (zip->tail.is_zip64)
        set(zip, locator, get(zip, locator) + (uint64_t)zip->growth);
}

static const Member *read_directory(Rewrite *zip, const EntryChange *changes, uint32_t count) {
    if (!zip_find_end(zip->old.bytes, zip->old.size, &zip->tail))
        refuse(zip, "other bytes follow its end");
    const Number offset = zip->tail.is_zip64 ? (Number){tail_start(zip) + END64_DIRECTORY_OFFSET, 8}
                                             : (Number){zip->tail.end + END_DIRECTORY_OFFSET, 4};
    zip->directory = zip->tail.prefix + get_extent(zip, offset);
    Member *members = ARENA_ARRAY(zip->arena, Member, count);
    size_t at = zip->directory;
    for (uint32_t i = 0; i < count; i++) {
        members[i] = read_record(zip, at, &changes[i]);
        at = members[i].record.end;
    }
    if (at != tail_start(zip))
        refuse(zip, DAMAGED);
    return members;
}

static void rewrite(Rewrite *zip, const EntryChange *changes, uint32_t count) {
    if (setjmp(zip->refused))
        return;
    const Member *members = read_directory(zip, changes, count);
    rewrite_members(zip, members, count);
    rewrite_directory(zip, members, count);
}

const char *archive_with_changes(Arena *arena, Bytes archive, const EntryChange *changes, uint32_t count,
                                 Bytes *result) {
    bool changes_any = false;
    for (uint32_t i = 0; i < count; i++)
        changes_any |= changes[i].drop || changes[i].contents.bytes;
    *result = archive;
    if (!changes_any)
        return NULL;
    Rewrite zip = {arena, archive, .copy = arena_copy(arena, archive.bytes, archive.size)};
    rewrite(&zip, changes, count);
    if (!zip.cause)
        *result = splice(arena, (Bytes){zip.copy, archive.size}, &zip.edits);
    return zip.cause;
}
