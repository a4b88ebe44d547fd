/* Line numbers and the names of locals (JVMS 4.7.12, 4.7.13, 4.7.24). Few methods are ever asked about, so
 * the tables are searched where they lie in the file. A method may have several of each, in any order. */
#include <string.h>

#include "classfile/descriptor.h"
#include "classfile/reader.h"

typedef struct {
    const char *name;
    uint32_t count_size, row_size;
} TableLayout;

static const TableLayout LINES = {"LineNumberTable", 2, 4};       /* start_pc, line */
static const TableLayout LOCALS = {"LocalVariableTable", 2, 10};  /* start_pc, length, name, type, slot */
static const TableLayout PARAMETERS = {"MethodParameters", 1, 4}; /* name, flags */

typedef struct {
    const uint8_t *first;
    size_t count, row_size;
} Rows;

/* No rows if the attribute is another one, or its count disagrees with its length. */
static Rows rows_of(const ClassFile *file, const Attribute *attribute, const TableLayout *layout) {
    if (strcmp(attribute->name, layout->name) != 0 || attribute->length < layout->count_size)
        return (Rows){0};
    const uint8_t *contents = file->bytes + attribute->offset;
    const uint32_t count = layout->count_size == 1 ? *contents : u2_at(contents);
    if (attribute->length != layout->count_size + count * layout->row_size)
        return (Rows){0};
    return (Rows){contents + layout->count_size, count, layout->row_size};
}

static uint16_t cell(const Rows *rows, size_t row, size_t column) {
    return u2_at(rows->first + row * rows->row_size + 2 * column);
}

static const char *name_at(Arena *arena, const ClassFile *file, uint16_t index) {
    if (index >= file->pool.count || file->pool.items[index].tag != CONSTANT_UTF8)
        return NULL;
    return utf8_string(arena, file, &file->pool.items[index]);
}

uint32_t method_line_at(const ClassFile *file, const MemberInfo *method, uint32_t pc) {
    uint32_t line = 0;
    uint32_t nearest = 0;
    FOR_EACH (attribute, method->code.attributes) {
        const Rows rows = rows_of(file, attribute, &LINES);
        for (size_t row = 0; row < rows.count; row++) {
            const uint16_t start = cell(&rows, row, 0);
            if (start <= pc && (!line || start > nearest)) {
                nearest = start;
                line = cell(&rows, row, 1);
            }
        }
    }
    return line;
}

/* The line of the earliest code that has one. The lowest line would not do: a constructor takes in the
 * initialisers of fields. */
uint32_t method_first_line(const ClassFile *file, const MemberInfo *method) {
    uint32_t earliest = UINT32_MAX;
    FOR_EACH (attribute, method->code.attributes) {
        const Rows rows = rows_of(file, attribute, &LINES);
        for (size_t row = 0; row < rows.count; row++)
            if (cell(&rows, row, 0) < earliest)
                earliest = cell(&rows, row, 0);
    }
    return method_line_at(file, method, earliest);
}

const char *method_local_name(Arena *arena, const ClassFile *file, const MemberInfo *method, uint16_t slot,
                              uint32_t pc) {
    FOR_EACH (attribute, method->code.attributes) {
        const Rows rows = rows_of(file, attribute, &LOCALS);
        for (size_t row = 0; row < rows.count; row++) {
            const uint16_t start = cell(&rows, row, 0);
            if (cell(&rows, row, 4) == slot && start <= pc && pc - start < cell(&rows, row, 1))
                return name_at(arena, file, cell(&rows, row, 2));
        }
    }
    return NULL;
}

static uint16_t parameter_slot(const MemberInfo *method, unsigned position) {
    unsigned slot = !(method->access & ACC_STATIC);
    for (const char *type = method->descriptor + 1; position; position--, type = type_end(type))
        slot += type_slots(type);
    return (uint16_t)slot;
}

const char *method_parameter_name(Arena *arena, const ClassFile *file, const MemberInfo *method,
                                  unsigned position) {
    const unsigned count = descriptor_parameter_count(method->descriptor);
    if (position >= count)
        return NULL;
    FOR_EACH (attribute, method->attributes) {
        const Rows rows = rows_of(file, attribute, &PARAMETERS);
        const char *name = rows.count == count ? name_at(arena, file, cell(&rows, position, 0)) : NULL;
        if (name)
            return name;
    }
    return method_local_name(arena, file, method, parameter_slot(method, position), 0);
}
