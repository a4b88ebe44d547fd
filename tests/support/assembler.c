/* The structure of an assembled class: its pool, members and attributes. */
#include <string.h>

#include "classfile/descriptor.h"
#include "tests/support/assembler_parts.h"

enum { DEFAULT_MAJOR = 49, MAJOR_WITH_HANDLES = 51, MAJOR_WITH_DYNAMIC = 55, ACC_SUPER = 0x20 };

void put(Bytes *bytes, unsigned size, uint64_t value) {
    while (size--)
        VEC_PUSH(fixture.arena, bytes, (uint8_t)(value >> 8 * size));
}

void put_bytes(Bytes *bytes, const void *source, size_t size) {
    for (size_t i = 0; i < size; i++)
        put(bytes, 1, ((const uint8_t *)source)[i]);
}

void put_table(Bytes *bytes, const Table *table) {
    put(bytes, 2, table->count);
    put_bytes(bytes, table->bytes.items, table->bytes.count);
}

/* `key` is the same for equal constants. */
static uint16_t pool_entry(Assembly *class, const char *key, const Bytes *entry) {
    void **slot = map_slot(fixture.arena, &class->pool_indices,
                           names_intern_string(fixture.names, fixture.arena, key), NULL);
    if (!*slot) {
        *slot = arena_copy(fixture.arena, &class->pool.count, sizeof class->pool.count);
        class->pool.count += entry->items[0] == CONSTANT_LONG || entry->items[0] == CONSTANT_DOUBLE ? 2 : 1;
        put_bytes(&class->pool.bytes, entry->items, entry->count);
    }
    if (class->pool.count > UINT16_MAX)
        ck_abort_msg("the constant pool of %s is full", class->name);
    return (uint16_t) * (const uint32_t *)*slot;
}

uint16_t pool_constant(Assembly *class, ConstantTag tag, unsigned size, uint64_t contents) {
    const uint16_t major = tag == CONSTANT_DYNAMIC ? MAJOR_WITH_DYNAMIC : MAJOR_WITH_HANDLES;
    if (tag >= CONSTANT_METHOD_HANDLE && class->least_major < major)
        class->least_major = major;
    Bytes entry = {0};
    put(&entry, 1, tag);
    put(&entry, size, contents);
    return pool_entry(class, arena_printf(fixture.arena, "%u:%ju", tag, (uintmax_t)contents), &entry);
}

uint16_t assemble_utf8(Assembly *class, const char *text) {
    Bytes entry = {0};
    put(&entry, 1, CONSTANT_UTF8);
    put(&entry, 2, strlen(text));
    put_bytes(&entry, text, strlen(text));
    return pool_entry(class, arena_printf(fixture.arena, "text:%s", text), &entry);
}

uint16_t assemble_class_constant(Assembly *class, const char *name) {
    return pool_constant(class, CONSTANT_CLASS, 2, assemble_utf8(class, name));
}

void add_attribute(Assembly *class, Table *attributes, const char *name, const Bytes *contents) {
    attributes->count++;
    put(&attributes->bytes, 2, assemble_utf8(class, name));
    put(&attributes->bytes, 4, contents->count);
    put_bytes(&attributes->bytes, contents->items, contents->count);
}

void add_table_attribute(Assembly *class, Table *attributes, const char *name, const Table *table) {
    Bytes contents = {0};
    put_table(&contents, table);
    if (table->count)
        add_attribute(class, attributes, name, &contents);
}

static void add_source_file(Assembly *class) {
    const char *slash = strrchr(class->name, '/');
    Bytes contents = {0};
    put(&contents, 2,
        assemble_utf8(class, arena_printf(fixture.arena, "%s.java", slash ? slash + 1 : class->name)));
    add_attribute(class, &class->self.attributes, "SourceFile", &contents);
}

Assembly *assemble_class(const char *name, const char *super_name) {
    Assembly *class = ARENA_NEW(fixture.arena, Assembly);
    *class = (Assembly){.name = name, .least_major = DEFAULT_MAJOR, .pool.count = 1, .latest = &class->self};
    class->self.access = ACC_PUBLIC | ACC_SUPER;
    class->self.name = assemble_class_constant(class, name);
    class->super = super_name ? assemble_class_constant(class, super_name) : 0;
    add_source_file(class);
    return class;
}

void assemble_access(Assembly *class, uint16_t access) {
    class->self.access = access;
}

void assemble_interface(Assembly *class, const char *name) {
    class->interfaces.count++;
    put(&class->interfaces.bytes, 2, assemble_class_constant(class, name));
}

void assemble_version(Assembly *class, uint16_t major) {
    class->major = major;
}

static void add_member(Assembly *class, Elements *members, uint16_t access, const char *name,
                       const char *descriptor) {
    class->latest = ARENA_NEW(fixture.arena, Element);
    class->latest->access = access;
    class->latest->name = assemble_utf8(class, name);
    class->latest->descriptor = assemble_utf8(class, descriptor);
    VEC_PUSH(fixture.arena, members, class->latest);
}

void assemble_field(Assembly *class, uint16_t access, const char *name, const char *descriptor) {
    add_member(class, &class->fields, access, name, descriptor);
}

void assemble_method(Assembly *class, uint16_t access, const char *name, const char *descriptor,
                     const char *body) {
    add_member(class, &class->methods, access, name, descriptor);
    if (body)
        add_code(class, descriptor, body);
}

void assemble_annotation(Assembly *class, const char *descriptor, const char *value) {
    Table *annotations = &class->latest->annotations;
    annotations->count++;
    put(&annotations->bytes, 2, assemble_utf8(class, descriptor));
    put(&annotations->bytes, 2, value != NULL);
    if (!value)
        return;
    put(&annotations->bytes, 2, assemble_utf8(class, "value"));
    put(&annotations->bytes, 1, 's');
    put(&annotations->bytes, 2, assemble_utf8(class, value));
}

void assemble_attribute(Assembly *class, const char *name, const void *contents, size_t size) {
    Bytes bytes = {0};
    put_bytes(&bytes, contents, size);
    add_attribute(class, &class->latest->attributes, name, &bytes);
}

static void put_attributes(Assembly *class, Bytes *out, const Element *element) {
    Table attributes = {.count = element->attributes.count};
    VEC_COPY(fixture.arena, &attributes.bytes, &element->attributes.bytes);
    add_table_attribute(class, &attributes, "RuntimeInvisibleAnnotations", &element->annotations);
    if (element == &class->self)
        add_table_attribute(class, &attributes, "BootstrapMethods", &class->bootstraps);
    put_table(out, &attributes);
}

static void put_members(Assembly *class, Bytes *out, const Elements *members) {
    put(out, 2, members->count);
    FOR_EACH (member, *members) {
        put(out, 2, (*member)->access);
        put(out, 2, (*member)->name);
        put(out, 2, (*member)->descriptor);
        put_attributes(class, out, *member);
    }
}

/* Writing it still adds to the pool. */
static Bytes after_the_pool(Assembly *class) {
    Bytes out = {0};
    put(&out, 2, class->self.access);
    put(&out, 2, class->self.name);
    put(&out, 2, class->super);
    put_table(&out, &class->interfaces);
    put_members(class, &out, &class->fields);
    put_members(class, &out, &class->methods);
    put_attributes(class, &out, &class->self);
    return out;
}

uint8_t *assembled_bytes(Assembly *class, size_t *size) {
    const Bytes rest = after_the_pool(class);
    Bytes out = {0};
    put(&out, 4, CLASS_FILE_MAGIC);
    put(&out, 4, class->major ? class->major : class->least_major);
    put_table(&out, &class->pool);
    put_bytes(&out, rest.items, rest.count);
    *size = out.count;
    return arena_copy(fixture.arena, out.items, out.count);
}

static const char *file_name(const Assembly *class) {
    return arena_printf(fixture.arena, "%s.class", dotted_name(fixture.arena, class->name));
}

const ClassFile *assembled_class(Assembly *class) {
    size_t size = 0;
    const uint8_t *bytes = assembled_bytes(class, &size);
    Malformed why = {0};
    const ClassFile *file =
        classfile_parse(fixture.arena, fixture.names, file_name(class), bytes, size, &why);
    if (!file)
        ck_abort_msg("%s is refused at offset %u: %s", class->name, why.offset, why.cause);
    return file;
}

const char *assembled_file(Assembly *class) {
    size_t size = 0;
    const uint8_t *bytes = assembled_bytes(class, &size);
    return fixture_file(file_name(class), bytes, size);
}
