/* Instructions as a listing shows them: short, so classes go without their package. */
#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "classfile/code.h"
#include "classfile/descriptor.h"
#include "classfile/reader.h"

enum { LONGEST_STRING_SHOWN = 32, MOST_TARGETS_SHOWN = 8 };

static void add_class(Text *text, Name name) {
    const char *java = *name == '[' ? type_in_java(text->arena, name) : dotted_name(text->arena, name);
    const char *last_dot = strrchr(java, '.');
    text_add(text, last_dot ? last_dot + 1 : java);
}

static void add_member(Text *text, const ClassFile *file, uint16_t index) {
    const MemberRef member = classfile_member_ref(file, index);
    if (member.owner) {
        add_class(text, member.owner);
        text_add(text, ".");
    }
    text_add(text, member.name);
}

/* Takes one UTF-16 unit from valid modified UTF-8. */
static unsigned next_unit(const uint8_t **bytes) {
    unsigned unit = *(*bytes)++;
    if (unit < 0x80)
        return unit;
    unsigned following = unit < 0xe0 ? 1 : 2;
    for (unit &= 0x3fU >> following; following; following--)
        unit = unit << 6 | (*(*bytes)++ & 0x3fU);
    return unit;
}

/* As a Java literal in printable ASCII. */
static void add_string(Text *text, const ClassFile *file, const Constant *utf8) {
    const uint8_t *at = (const uint8_t *)utf8_bytes(file, utf8);
    const uint8_t *end = at + utf8->first;
    text_add(text, "\"");
    for (unsigned shown = 0; at < end && shown < LONGEST_STRING_SHOWN; shown++) {
        const unsigned unit = next_unit(&at);
        if (unit < ' ' || unit > '~')
            text_printf(text, "\\u%04x", unit);
        else
            text_printf(text, "%s%c", unit == '"' || unit == '\\' ? "\\" : "", (char)unit);
    }
    text_add(text, at < end ? "\"..." : "\"");
}

static void add_number(Text *text, ConstantTag tag, const uint8_t *bytes) {
    if (tag == CONSTANT_INTEGER || tag == CONSTANT_FLOAT) {
        const union {
            uint32_t bits;
            int32_t integer;
            float real;
        } value = {u4_at(bytes)};
        if (tag == CONSTANT_INTEGER)
            text_printf(text, "%" PRId32, value.integer);
        else
            text_printf(text, "%gf", (double)value.real);
        return;
    }
    const union {
        uint64_t bits;
        int64_t integer;
        double real;
    } value = {(uint64_t)u4_at(bytes) << 32 | u4_at(bytes + 4)};
    if (tag == CONSTANT_LONG)
        text_printf(text, "%" PRId64 "L", value.integer);
    else
        text_printf(text, "%gd", value.real);
}

static void add_loadable(Text *text, const ClassFile *file, uint16_t index) {
    const Constant *constant = &file->pool.items[index];
    switch (constant->tag) {
    case CONSTANT_STRING:
        add_string(text, file, &file->pool.items[constant->first]);
        break;
    case CONSTANT_CLASS:
        add_class(text, constant->name);
        text_add(text, ".class");
        break;
    case CONSTANT_METHOD_TYPE:
        text_add(text, constant->name);
        break;
    case CONSTANT_METHOD_HANDLE:
        add_member(text, file, constant->second);
        break;
    case CONSTANT_DYNAMIC:
        add_member(text, file, index);
        break;
    default:
        add_number(text, constant->tag, file->bytes + constant->offset + 1);
    }
}

static void add_switch(Text *text, const Code *code, const SwitchTargets *targets) {
    for (uint32_t i = 1; i < targets->count && i <= MOST_TARGETS_SHOWN; i++)
        text_printf(text, "%u, ", code->instructions.items[targets->items[i]].pc);
    text_printf(text, "%sdefault %u", targets->count - 1 > MOST_TARGETS_SHOWN ? "..., " : "",
                code->instructions.items[targets->items[0]].pc);
}

static void add_operand(Text *text, const ClassFile *file, const Code *code, const Instruction *instruction) {
    const int32_t operand = instruction->operand;
    switch (OPCODES[instruction->opcode].format) {
    case FORMAT_JUMP:
    case FORMAT_FAR_JUMP:
        text_printf(text, "%u", code->instructions.items[operand].pc);
        break;
    case FORMAT_TABLE_SWITCH:
    case FORMAT_LOOKUP_SWITCH:
        add_switch(text, code, &code->switches.items[operand]);
        break;
    case FORMAT_NEAR_CONSTANT:
    case FORMAT_CONSTANT:
        add_loadable(text, file, (uint16_t)operand);
        break;
    case FORMAT_FIELD:
    case FORMAT_METHOD:
    case FORMAT_INTERFACE_METHOD:
    case FORMAT_CALL_SITE:
        add_member(text, file, (uint16_t)operand);
        break;
    case FORMAT_CLASS:
    case FORMAT_CLASS_AND_DIMENSIONS:
        add_class(text, file->pool.items[operand].name);
        break;
    case FORMAT_PRIMITIVE_TYPE:
        text_add(text, type_in_java(text->arena, newarray_element(operand)));
        break;
    default:
        text_printf(text, "%" PRId32, operand);
    }
}

const char *instruction_text(Arena *arena, const ClassFile *file, const Code *code, uint32_t index) {
    const Instruction *instruction = &code->instructions.items[index];
    const Opcode *opcode = &OPCODES[instruction->opcode];
    if (opcode->format == FORMAT_NONE || opcode->format == FORMAT_IMPLIED_LOCAL)
        return opcode->mnemonic;
    Text text = {.arena = arena};
    text_printf(&text, "%s ", opcode->mnemonic);
    add_operand(&text, file, code, instruction);
    return text_string(&text);
}
