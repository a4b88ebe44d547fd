/* A method body as a Code attribute. The text is read twice: first to learn where the labels are. */
#include <string.h>

#include "classfile/descriptor.h"
#include "classfile/opcodes.h"
#include "tests/support/assembler_parts.h"

enum { DEFAULT_MAX_STACK = 32, SWITCH_ALIGNMENT = 4 };

typedef struct {
    Assembly *class;
    const char *words;
    Map *labels;
    uint32_t length; /* of all the code; 0 during the first reading */
    uint32_t pc;     /* of the statement at hand */
    int64_t max_stack, max_locals, locals_used;
    Bytes code;
    Table handlers, lines, local_names;
} Body;

static void define_label(Body *body, const char *word) {
    const Name label = names_intern(fixture.names, fixture.arena, word, strlen(word) - 1);
    void **pc = map_slot(fixture.arena, body->labels, label, NULL);
    if (*pc && !body->length)
        ck_abort_msg("label '%s' is defined twice", label);
    *pc = arena_copy(fixture.arena, &body->pc, sizeof body->pc);
}

static uint32_t take_label(Body *body) {
    const Name label = take_word(&body->words);
    const uint32_t *pc = map_get(body->labels, label, NULL);
    if (!pc && body->length)
        ck_abort_msg("label '%s' is not defined", label);
    return pc ? *pc : body->pc;
}

static void put_signed(Bytes *bytes, unsigned size, int64_t value) {
    const int64_t half = (int64_t)1 << (8 * size - 1);
    if (value < -half || value >= half)
        ck_abort_msg("%jd does not fit in %u bytes", (intmax_t)value, size);
    put(bytes, size, (uint64_t)value);
}

static void put_jump(Body *body, Bytes *bytes, unsigned size) {
    put_signed(bytes, size, (int64_t)take_label(body) - body->pc);
}

static void use_local(Body *body, const Opcode *opcode, int64_t local) {
    const int64_t end = local + (opcode->pops == 2 || opcode->pushes == 2 ? 2 : 1);
    if (end > body->locals_used)
        body->locals_used = end;
}

static void put_local_instruction(Body *body, uint8_t opcode, bool is_wide) {
    const bool increments = OPCODES[opcode].format == FORMAT_INCREMENT;
    const int64_t local = take_number(&body->words);
    const int64_t amount = increments ? take_number(&body->words) : 0;
    const unsigned size = is_wide || local > UINT8_MAX || amount < INT8_MIN || amount > INT8_MAX ? 2 : 1;
    if (size == 2)
        put(&body->code, 1, take_opcode(&(const char *){"wide"}));
    put(&body->code, 1, opcode);
    put(&body->code, size, (uint64_t)local);
    if (increments)
        put_signed(&body->code, size, amount);
    use_local(body, &OPCODES[opcode], local);
}

static void put_switch(Body *body, bool has_keys) {
    const int64_t low = has_keys ? 0 : take_number(&body->words);
    Table cases = {0};
    for (; !take_if(&body->words, "default"); cases.count++) {
        if (has_keys)
            put_signed(&cases.bytes, 4, take_number(&body->words));
        put_jump(body, &cases.bytes, 4);
    }
    put(&body->code, -body->code.count % SWITCH_ALIGNMENT, 0);
    put_jump(body, &body->code, 4);
    if (!has_keys)
        put_signed(&body->code, 4, low);
    put_signed(&body->code, 4, has_keys ? cases.count : low + cases.count - 1);
    put_bytes(&body->code, cases.bytes.items, cases.bytes.count);
}

static void put_constant(Body *body, const Opcode *opcode) {
    const uint16_t index = take_loadable(body->class, &body->words, opcode->pushes == 2);
    if (opcode->format == FORMAT_NEAR_CONSTANT && index > UINT8_MAX)
        ck_abort_msg("constant %u needs ldc_w", index);
    put(&body->code, opcode->format == FORMAT_NEAR_CONSTANT ? 1 : 2, index);
}

static void put_member(Body *body, uint8_t opcode) {
    const char *descriptor = NULL;
    put(&body->code, 2, take_member(body->class, &body->words, opcode, &descriptor));
    if (OPCODES[opcode].format == FORMAT_INTERFACE_METHOD)
        put(&body->code, 2, (1 + descriptor_parameter_slots(descriptor)) << 8);
}

static uint8_t take_primitive_type(Body *body) {
    const char *element = take_word(&body->words);
    for (uint8_t code = 0; code < UINT8_MAX; code++)
        if (newarray_element(code) && strcmp(newarray_element(code), element) == 0)
            return code;
    ck_abort_msg("'%s' is no primitive type's descriptor", element);
    return 0;
}

static void put_operands(Body *body, uint8_t opcode) {
    const Format format = OPCODES[opcode].format;
    switch (format) {
    case FORMAT_BYTE:
    case FORMAT_SHORT:
        put_signed(&body->code, format == FORMAT_BYTE ? 1 : 2, take_number(&body->words));
        break;
    case FORMAT_IMPLIED_LOCAL:
        use_local(body, &OPCODES[opcode], OPCODES[opcode].implied);
        break;
    case FORMAT_JUMP:
    case FORMAT_FAR_JUMP:
        put_jump(body, &body->code, format == FORMAT_JUMP ? 2 : 4);
        break;
    case FORMAT_TABLE_SWITCH:
    case FORMAT_LOOKUP_SWITCH:
        put_switch(body, format == FORMAT_LOOKUP_SWITCH);
        break;
    case FORMAT_NEAR_CONSTANT:
    case FORMAT_CONSTANT:
        put_constant(body, &OPCODES[opcode]);
        break;
    case FORMAT_FIELD:
    case FORMAT_METHOD:
    case FORMAT_INTERFACE_METHOD:
        put_member(body, opcode);
        break;
    case FORMAT_CALL_SITE:
        put(&body->code, 4, (uint32_t)take_lambda(body->class, &body->words) << 16);
        break;
    case FORMAT_CLASS:
    case FORMAT_CLASS_AND_DIMENSIONS:
        put(&body->code, 2, take_class(body->class, &body->words));
        if (format == FORMAT_CLASS_AND_DIMENSIONS)
            put(&body->code, 1, (uint64_t)take_number(&body->words));
        break;
    case FORMAT_PRIMITIVE_TYPE:
        put(&body->code, 1, take_primitive_type(body));
        break;
    default:
        break;
    }
}

static void put_instruction(Body *body) {
    const bool is_wide = take_if(&body->words, "wide");
    const uint8_t opcode = take_opcode(&body->words);
    if (is_wide || OPCODES[opcode].format == FORMAT_LOCAL || OPCODES[opcode].format == FORMAT_INCREMENT) {
        put_local_instruction(body, opcode, is_wide);
        return;
    }
    put(&body->code, 1, opcode);
    put_operands(body, opcode);
}

static void put_handler(Body *body) {
    body->handlers.count++;
    for (int i = 0; i < 3; i++)
        put(&body->handlers.bytes, 2, take_label(body));
    put(&body->handlers.bytes, 2, take_if(&body->words, "any") ? 0 : take_class(body->class, &body->words));
}

static void put_line(Body *body) {
    body->lines.count++;
    put(&body->lines.bytes, 2, body->pc);
    put(&body->lines.bytes, 2, (uint64_t)take_number(&body->words));
}

static void put_local_name(Body *body) {
    Bytes *row = &body->local_names.bytes;
    const int64_t slot = take_number(&body->words);
    body->local_names.count++;
    put(row, 2, 0);
    put(row, 2, body->length);
    put(row, 2, assemble_utf8(body->class, take_word(&body->words)));
    put(row, 2, assemble_utf8(body->class, take_descriptor(&body->words)));
    put(row, 2, (uint64_t)slot);
}

static void put_statement(Body *body) {
    body->pc = body->code.count;
    if (body->words[strcspn(body->words, " \t\n;:")] == ':')
        define_label(body, take_word(&body->words));
    else if (take_if(&body->words, "catch"))
        put_handler(body);
    else if (take_if(&body->words, "line"))
        put_line(body);
    else if (take_if(&body->words, "local"))
        put_local_name(body);
    else if (take_if(&body->words, "stack"))
        body->max_stack = take_number(&body->words);
    else if (take_if(&body->words, "locals"))
        body->max_locals = take_number(&body->words);
    else if (take_if(&body->words, "byte"))
        put(&body->code, 1, (uint64_t)take_number(&body->words));
    else
        put_instruction(body);
}

static Body read_body(Body body) {
    while (!at_end(&body.words))
        put_statement(&body);
    return body;
}

static void add_code_attribute(const Body *body) {
    Table attributes = {0};
    add_table_attribute(body->class, &attributes, "LineNumberTable", &body->lines);
    add_table_attribute(body->class, &attributes, "LocalVariableTable", &body->local_names);
    Bytes out = {0};
    put(&out, 2, (uint64_t)body->max_stack);
    put(&out, 2, (uint64_t)(body->max_locals < 0 ? body->locals_used : body->max_locals));
    put(&out, 4, body->code.count);
    put_bytes(&out, body->code.items, body->code.count);
    put_table(&out, &body->handlers);
    put_table(&out, &attributes);
    add_attribute(body->class, &body->class->latest->attributes, "Code", &out);
}

void add_code(Assembly *class, const char *descriptor, const char *body) {
    Body start = {class, body, ARENA_NEW(fixture.arena, Map), .max_stack = DEFAULT_MAX_STACK,
                  .max_locals = -1};
    if (method_descriptor_is_valid(descriptor))
        start.locals_used = descriptor_parameter_slots(descriptor) + !(class->latest->access & ACC_STATIC);
    const Table bootstraps = class->bootstraps;
    start.length = read_body(start).code.count;
    class->bootstraps = bootstraps; /* unlike constants, they would be added twice */
    const Body finished = read_body(start);
    add_code_attribute(&finished);
}
