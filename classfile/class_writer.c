#include "classfile/class_writer.h"

#include "base/file.h"
#include "base/text.h"

enum { POOL_COUNT_OFFSET = 8, FROM_POOL_END_TO_SUPER = 4, MEMBER_TABLE_OFFSET = 8, ATTRIBUTE_HEADER = 6 };

typedef struct {
    Arena *arena;
    const ClassFile *file;
    const char *name;
    uint32_t name_index;
    Edits edits;
} Writer;

static void put_bytes(Writer *writer, size_t at, size_t removed, Bytes inserted) {
    VEC_PUSH(writer->arena, &writer->edits, (Edit){at, removed, inserted});
}

static void put_number(Writer *writer, size_t at, size_t removed, size_t number, size_t size) {
    uint8_t *bytes = arena_alloc_raw(writer->arena, size);
    for (size_t i = size; i--; number >>= 8)
        bytes[i] = (uint8_t)number;
    put_bytes(writer, at, removed, (Bytes){bytes, size});
}

/* The pool's count if it has no such constant. */
static uint32_t index_of_text(const ClassFile *file, const char *text) {
    const size_t length = strlen(text);
    FOR_EACH (constant, file->pool)
        if (constant->tag == CONSTANT_UTF8 && constant->first == length &&
            memcmp(utf8_bytes(file, constant), text, length) == 0)
            return (uint32_t)(constant - file->pool.items);
    return file->pool.count;
}

static void add_name_to_pool(Writer *writer) {
    const size_t end = writer->file->super_offset - FROM_POOL_END_TO_SUPER;
    const size_t length = strlen(writer->name);
    put_number(writer, POOL_COUNT_OFFSET, 2, writer->file->pool.count + 1, 2);
    put_number(writer, end, 0, CONSTANT_UTF8, 1);
    put_number(writer, end, 0, length, 2);
    put_bytes(writer, end, 0, (Bytes){(const uint8_t *)writer->name, length});
}

/* Where the first attribute starts or would start, just behind their count. */
static size_t table_start(const ClassFile *file, const MemberInfo *member) {
    if (member)
        return member->offset + MEMBER_TABLE_OFFSET;
    return file->attributes.count ? file->attributes.items[0].offset - ATTRIBUTE_HEADER : file->size;
}

static void append_attribute(Writer *writer, const Attributes *table, const NewAttribute *attribute) {
    const size_t start = table_start(writer->file, attribute->member);
    const Attribute *last = table->count ? &table->items[table->count - 1] : NULL;
    const size_t end = last ? last->offset + last->length : start;
    put_number(writer, start - 2, 2, table->count + 1, 2);
    put_number(writer, end, 0, writer->name_index, 2);
    put_number(writer, end, 0, attribute->contents.size, 4);
    put_bytes(writer, end, 0, attribute->contents);
}

/* False if the table is full. */
static bool put_attribute(Writer *writer, const NewAttribute *attribute) {
    const Attributes *table = attribute->member ? &attribute->member->attributes : &writer->file->attributes;
    const Attribute *old = attribute_named(table, writer->name);
    if (old) {
        put_number(writer, old->offset - 4, 4, attribute->contents.size, 4);
        put_bytes(writer, old->offset, old->length, attribute->contents);
    } else
        append_attribute(writer, table, attribute);
    return old || table->count < UINT16_MAX;
}

const char *class_with_attributes(Arena *arena, const ClassFile *file, const char *name,
                                  const NewAttributes *attributes, Bytes *result) {
    *result = (Bytes){file->bytes, file->size};
    if (!attributes->count)
        return NULL;
    Writer writer = {arena, file, name, .name_index = index_of_text(file, name)};
    if (writer.name_index == UINT16_MAX)
        return "its constant pool is full";
    if (writer.name_index == file->pool.count)
        add_name_to_pool(&writer);
    FOR_EACH (attribute, *attributes)
        if (!put_attribute(&writer, attribute))
            return "it has 65535 attributes in one place, and room for no more";
    *result = splice(arena, *result, &writer.edits);
    return result->size > LARGEST_CLASS_FILE
               ? arena_printf(arena, "it would be %s", file_too_large(arena, LARGEST_CLASS_FILE))
               : NULL;
}
