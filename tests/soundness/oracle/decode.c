/* Reads a class file (JVMS chapter 4), as far as running it takes. It expects a compiler's output: like the
 * paper's semantics, the oracle leaves type safety to the JVM's verifier. */
#include <string.h>

#include "tests/soundness/oracle/classes.h"

enum { UTF8 = 1, CLASS = 7, FIELD = 9, METHOD = 10, INTERFACE_METHOD = 11, NAME_AND_TYPE = 12 };

typedef struct {
    Program *program;
    ClassBytes rest;
    Constant *pool;
} Input;

static const uint8_t *take(Input *input, size_t size) {
    if (size > input->rest.size)
        give_up(input->program, FATE_UNSUPPORTED, "%s is cut short", input->rest.name);
    input->rest.bytes += size;
    input->rest.size -= size;
    return input->rest.bytes - size;
}

static unsigned u2(Input *input) {
    return u2_at(take(input, 2));
}

static size_t u4(Input *input) {
    const size_t high = u2(input);
    return high << 16 | u2(input);
}

static const char *text(Input *input) {
    return input->pool[u2(input)].text;
}

static const char *class_name(Input *input) {
    return input->pool[input->pool[u2(input)].first].text;
}

static void read_constant(Input *input, Constant *constant) {
    const unsigned tag = *take(input, 1);
    constant->first = u2(input);
    if (tag == UTF8) {
        char *copy = reserve(input->program, constant->first + 1, 1);
        constant->text = memcpy(copy, take(input, constant->first), constant->first);
    } else if (tag == FIELD || tag == METHOD || tag == INTERFACE_METHOD || tag == NAME_AND_TYPE) {
        constant->second = u2(input);
    } else if (tag != CLASS) {
        give_up(input->program, FATE_UNSUPPORTED, "constant of kind %u in %s", tag, input->rest.name);
    }
}

static void read_pool(Input *input) {
    const unsigned count = u2(input);
    input->pool = reserve(input->program, count, sizeof(Constant));
    for (unsigned i = 1; i < count; i++)
        read_constant(input, &input->pool[i]);
}

/* Passes a table of attributes, and returns the contents of the one wanted, or nothing. */
static Input find_attribute(Input *input, const char *wanted) {
    Input found = {input->program, {.name = input->rest.name}, input->pool};
    for (unsigned count = u2(input); count; count--) {
        const char *name = text(input);
        const size_t size = u4(input);
        const uint8_t *bytes = take(input, size);
        if (strcmp(name, wanted) == 0)
            found.rest = (ClassBytes){input->rest.name, bytes, size};
    }
    return found;
}

static void read_field(Input *input, Field *field) {
    field->flags = u2(input);
    field->name = text(input);
    const char *type = text(input);
    if (type[0] == 'J' || type[0] == 'D' || find_attribute(input, "ConstantValue").rest.size)
        give_up(input->program, FATE_UNSUPPORTED, "field %s", field->name);
    field->is_coin = field->flags & STATIC && field->flags & VOLATILE && strcmp(field->name, "coin") == 0;
}

static void read_code(Input *input, Method *method) {
    u2(input); /* max_stack */
    method->local_words = u2(input);
    method->code = take(input, u4(input));
    method->handler_count = u2(input);
    method->handlers = take(input, (size_t)8 * method->handler_count);
    Input lines = find_attribute(input, "LineNumberTable");
    if (lines.rest.size) {
        method->line_count = u2(&lines);
        method->lines = take(&lines, (size_t)4 * method->line_count);
    }
}

static void read_method(Input *input, Method *method) {
    method->flags = u2(input);
    method->name = text(input);
    method->descriptor = text(input);
    Input code = find_attribute(input, "Code");
    if (code.rest.size)
        read_code(&code, method);
}

static void read_members(Input *input, Class *class) {
    class->field_count = u2(input);
    class->fields = reserve(input->program, class->field_count, sizeof(Field));
    for (unsigned i = 0; i < class->field_count; i++) {
        class->fields[i].class = class;
        read_field(input, &class->fields[i]);
    }
    class->method_count = u2(input);
    class->methods = reserve(input->program, class->method_count, sizeof(Method));
    for (unsigned i = 0; i < class->method_count; i++) {
        read_method(input, &class->methods[i]);
        register_method(input->program, class, &class->methods[i]);
    }
}

void decode_class(Program *program, ClassBytes file) {
    Input input = {program, file, NULL};
    if (u4(&input) != 0xCAFEBABE)
        give_up(program, FATE_UNSUPPORTED, "%s is no class file", file.name);
    u4(&input); /* the version */
    read_pool(&input);
    const unsigned flags = u2(&input);
    const char *name = class_name(&input);
    Class *class = define_class(program, name, class_name(&input));
    class->flags = flags;
    class->pool = input.pool;
    take(&input, (size_t)2 * u2(&input)); /* the interfaces: a call finds its method by name */
    read_members(&input, class);
}

unsigned line_at(const Method *method, unsigned pc) {
    unsigned line = 0;
    for (size_t i = 0; i < method->line_count && u2_at(method->lines + 4 * i) <= pc; i++)
        line = u2_at(method->lines + 4 * i + 2);
    return line;
}
