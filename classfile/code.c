/* One pass reads the instructions, with jumps still as byte positions; a second turns those into indices. */
#include "classfile/code.h"

#include <string.h>

#include "classfile/reader.h"

enum { FIRST_MAJOR_WITHOUT_SUBROUTINES = 51, SWITCH_ALIGNMENT = 4, HANDLER_SIZE = 8 };

typedef struct {
    Reader in;
    Arena *arena;
    const CodeAttribute *attribute;
    Code *code;
    uint32_t start;      /* the offset in the file of the instruction or handler at hand */
    VEC(uint16_t) jumps; /* the instructions that the second pass has to see */
} Decoder;

static _Noreturn void refuse(const Decoder *decoder, const char *cause) {
    reader_refuse(&decoder->in, decoder->start, cause);
}

static int32_t checked_local(const Decoder *decoder, const Opcode *opcode, int32_t local) {
    const int32_t slots = opcode->pops == 2 || opcode->pushes == 2 ? 2 : 1;
    if (local + slots > decoder->attribute->max_locals)
        refuse(decoder, "an instruction uses a local beyond max_locals");
    return local;
}

static int32_t read_local(Decoder *decoder, const Opcode *opcode, bool is_wide) {
    const int32_t local = is_wide ? read_u2(&decoder->in) : read_u1(&decoder->in);
    if (opcode->format == FORMAT_INCREMENT)
        read_bytes(&decoder->in, is_wide ? 2 : 1);
    return checked_local(decoder, opcode, local);
}

static int32_t read_wide(Decoder *decoder, Instruction *instruction) {
    instruction->opcode = read_u1(&decoder->in);
    const Opcode *opcode = &OPCODES[instruction->opcode];
    if (opcode->format != FORMAT_LOCAL && opcode->format != FORMAT_INCREMENT)
        refuse(decoder, "wide stands before an instruction that has no wide form");
    return read_local(decoder, opcode, true);
}

static int32_t jump_target(const Decoder *decoder, int32_t distance) {
    const int64_t target = (int64_t)(decoder->start - decoder->attribute->offset) + distance;
    if (target < 0 || target >= decoder->attribute->length)
        refuse(decoder, "a jump leaves the method's code");
    return (int32_t)target;
}

static int32_t read_far_target(Decoder *decoder) {
    return jump_target(decoder, (int32_t)read_u4(&decoder->in));
}

static uint32_t read_case_count(Decoder *decoder, bool has_keys) {
    const int64_t first = (int32_t)read_u4(&decoder->in);
    const int64_t count = has_keys ? first : (int32_t)read_u4(&decoder->in) - first + 1;
    if (count < (has_keys ? 0 : 1))
        refuse(decoder,
               has_keys ? "a lookupswitch has a negative count" : "a tableswitch has an empty range");
    reader_expect(&decoder->in, (uint64_t)count * (has_keys ? 8 : 4));
    return (uint32_t)count;
}

static int32_t read_switch(Decoder *decoder, bool has_keys) {
    read_bytes(&decoder->in, (decoder->attribute->offset - decoder->in.at) % SWITCH_ALIGNMENT);
    const int32_t fallback = read_far_target(decoder);
    const uint32_t count = 1 + read_case_count(decoder, has_keys);
    uint32_t *targets = ARENA_ARRAY(decoder->arena, uint32_t, count);
    targets[0] = (uint32_t)fallback;
    for (uint32_t i = 1; i < count; i++) {
        read_bytes(&decoder->in, has_keys ? 4 : 0);
        targets[i] = (uint32_t)read_far_target(decoder);
    }
    VEC_PUSH(decoder->arena, &decoder->code->switches, (SwitchTargets){targets, count, count});
    return (int32_t)decoder->code->switches.count - 1;
}

static int32_t checked_loadable(const Decoder *decoder, const Opcode *opcode, uint16_t index) {
    if (constant_slots(decoder->in.file, index) != opcode->pushes)
        refuse(decoder, "an instruction loads a constant that it cannot load");
    return index;
}

static uint16_t read_index(Decoder *decoder, uint32_t tags) {
    const uint16_t index = read_u2(&decoder->in);
    reader_constant(&decoder->in, decoder->start, index, tags);
    return index;
}

static int32_t read_call(Decoder *decoder, const Opcode *opcode, uint32_t tags) {
    const uint16_t index = read_index(decoder, tags);
    read_bytes(&decoder->in, opcode->format == FORMAT_METHOD ? 0 : 2);
    const Name name = decoder->in.file->pool.items[index].name;
    if (*name == '<' && (opcode->action != ACTION_INVOKE_SPECIAL || strcmp(name, "<init>") != 0))
        refuse(decoder, "an initialiser is called as an ordinary method");
    return index;
}

static int32_t read_class(Decoder *decoder, const Opcode *opcode, Instruction *instruction) {
    const uint16_t index = read_index(decoder, TAG(CONSTANT_CLASS));
    const Name name = decoder->in.file->pool.items[index].name;
    if (opcode->action == ACTION_NEW && *name == '[')
        refuse(decoder, "new names an array type");
    instruction->dimensions = opcode->action == ACTION_NEW_ARRAY;
    if (opcode->format == FORMAT_CLASS_AND_DIMENSIONS) {
        instruction->dimensions = read_u1(&decoder->in);
        if (!instruction->dimensions || instruction->dimensions > strspn(name, "["))
            refuse(decoder, "multianewarray's dimensions do not fit its type");
    }
    return index;
}

static int32_t read_primitive_type(Decoder *decoder, Instruction *instruction) {
    const uint8_t type_code = read_u1(&decoder->in);
    if (!newarray_element(type_code))
        refuse(decoder, "newarray names an unknown element type");
    instruction->dimensions = 1;
    return type_code;
}

static int32_t read_operand(Decoder *decoder, Instruction *instruction) {
    const Opcode *opcode = &OPCODES[instruction->opcode];
    switch ((Format)opcode->format) {
    case FORMAT_NONE:
        break;
    case FORMAT_BYTE:
        return (int8_t)read_u1(&decoder->in);
    case FORMAT_SHORT:
        return (int16_t)read_u2(&decoder->in);
    case FORMAT_IMPLIED_LOCAL:
        return checked_local(decoder, opcode, opcode->implied);
    case FORMAT_LOCAL:
    case FORMAT_INCREMENT:
        return read_local(decoder, opcode, false);
    case FORMAT_JUMP:
        return jump_target(decoder, (int16_t)read_u2(&decoder->in));
    case FORMAT_FAR_JUMP:
        return read_far_target(decoder);
    case FORMAT_TABLE_SWITCH:
    case FORMAT_LOOKUP_SWITCH:
        return read_switch(decoder, opcode->format == FORMAT_LOOKUP_SWITCH);
    case FORMAT_NEAR_CONSTANT:
        return checked_loadable(decoder, opcode, read_u1(&decoder->in));
    case FORMAT_CONSTANT:
        return checked_loadable(decoder, opcode, read_u2(&decoder->in));
    case FORMAT_FIELD:
        return read_index(decoder, TAG(CONSTANT_FIELD));
    case FORMAT_METHOD:
        return read_call(decoder, opcode,
                         TAG(CONSTANT_METHOD) |
                             (opcode->action == ACTION_INVOKE_VIRTUAL ? 0 : TAG(CONSTANT_INTERFACE_METHOD)));
    case FORMAT_INTERFACE_METHOD:
        return read_call(decoder, opcode, TAG(CONSTANT_INTERFACE_METHOD));
    case FORMAT_CALL_SITE:
        return read_call(decoder, opcode, TAG(CONSTANT_INVOKE_DYNAMIC));
    case FORMAT_CLASS:
    case FORMAT_CLASS_AND_DIMENSIONS:
        return read_class(decoder, opcode, instruction);
    case FORMAT_PRIMITIVE_TYPE:
        return read_primitive_type(decoder, instruction);
    case FORMAT_WIDE:
        return read_wide(decoder, instruction);
    }
    if (!opcode->mnemonic)
        refuse(decoder, "an opcode is unknown");
    return opcode->implied;
}

static void read_instructions(Decoder *decoder) {
    const uint32_t most = decoder->attribute->length;
    Instruction *instructions = arena_alloc_raw(decoder->arena, most * sizeof *instructions);
    VEC_RESERVE(decoder->arena, &decoder->jumps, most);
    uint32_t count = 0;
    while (decoder->in.at < decoder->in.end) {
        decoder->start = decoder->in.at;
        Instruction *instruction = &instructions[count++];
        *instruction = (Instruction){.pc = (uint16_t)(decoder->start - decoder->attribute->offset),
                                     .opcode = read_u1(&decoder->in)};
        instruction->operand = read_operand(decoder, instruction);
        const unsigned action = OPCODES[instruction->opcode].action;
        decoder->jumps.items[decoder->jumps.count] = (uint16_t)(count - 1);
        decoder->jumps.count += action - ACTION_IF_ZERO <= ACTION_SWITCH - ACTION_IF_ZERO;
    }
    decoder->code->instructions.items = instructions;
    decoder->code->instructions.count = count;
    decoder->code->instructions.capacity = most;
}

static uint32_t index_at(const Decoder *decoder, uint32_t pc, const char *cause) {
    const Instruction *instructions = decoder->code->instructions.items;
    uint32_t low = 0;
    for (uint32_t span = decoder->code->instructions.count; span > 1; span -= span / 2)
        low += instructions[low + span / 2].pc <= pc ? span / 2 : 0;
    if (instructions[low].pc != pc)
        refuse(decoder, cause);
    return low;
}

static void link_instruction(Decoder *decoder, Instruction *instruction) {
    static const char CAUSE[] = "a jump lands inside an instruction";
    const Opcode *opcode = &OPCODES[instruction->opcode];
    decoder->start = decoder->attribute->offset + instruction->pc;
    if (opcode->format == FORMAT_JUMP || opcode->format == FORMAT_FAR_JUMP)
        instruction->operand = (int32_t)index_at(decoder, (uint32_t)instruction->operand, CAUSE);
    if (opcode->action == ACTION_SWITCH)
        FOR_EACH (target, decoder->code->switches.items[instruction->operand])
            *target = index_at(decoder, *target, CAUSE);
    if (opcode->action == ACTION_JSR || opcode->action == ACTION_RET) {
        if (decoder->in.file->major >= FIRST_MAJOR_WITHOUT_SUBROUTINES)
            refuse(decoder, "jsr and ret are not allowed from class file version 51 on");
        decoder->code->has_subroutines = true;
    }
}

static Handler read_handler(Decoder *decoder) {
    static const char CAUSE[] = "an exception handler's bounds do not meet instructions";
    decoder->start = decoder->in.at;
    Handler handler = {.start = index_at(decoder, read_u2(&decoder->in), CAUSE)};
    const uint16_t end = read_u2(&decoder->in);
    handler.end =
        end == decoder->attribute->length ? decoder->code->instructions.count : index_at(decoder, end, CAUSE);
    handler.target = index_at(decoder, read_u2(&decoder->in), CAUSE);
    if (handler.start >= handler.end)
        refuse(decoder, "an exception handler covers no code");
    const uint16_t type = read_u2(&decoder->in);
    if (type)
        handler.type = reader_constant(&decoder->in, decoder->start, type, TAG(CONSTANT_CLASS))->name;
    return handler;
}

static void read_handlers(Decoder *decoder) {
    decoder->in.at = decoder->attribute->handlers_offset;
    decoder->in.end = decoder->in.at + decoder->attribute->handler_count * (uint32_t)HANDLER_SIZE;
    while (decoder->in.at < decoder->in.end)
        VEC_PUSH(decoder->arena, &decoder->code->handlers, read_handler(decoder));
}

bool code_decode(Arena *arena, const ClassFile *file, const MemberInfo *method, Code *code, Malformed *why) {
    *code = (Code){0};
    Refusal refusal; /* not zeroed: this runs for every method */
    refusal.why = why;
    if (setjmp(refusal.exit))
        return false;
    const uint32_t start = method->code.offset;
    const Reader in = {file, start, start + method->code.length, "the code ends inside an instruction",
                       &refusal};
    Decoder decoder = {in, arena, &method->code, code, .start = start};
    read_instructions(&decoder);
    FOR_EACH (jump, decoder.jumps)
        link_instruction(&decoder, &code->instructions.items[*jump]);
    read_handlers(&decoder);
    return true;
}
