/* Every frame has a slot for every local. An obfuscator may scatter a few locals over 65,535 numbers, so
 * where there are many, those in use are renumbered to lie side by side. */
#include "classfile/descriptor.h"
#include "verifier/flow/flow.h"

enum { FEW_LOCALS = 256 };

/* 0 if it names no local. */
static uint32_t width_of_local(const Instruction *instruction) {
    const Opcode *opcode = &OPCODES[instruction->opcode];
    if (opcode->action != ACTION_LOAD && opcode->action != ACTION_STORE && opcode->action != ACTION_INCREMENT)
        return 0;
    return opcode->pops == 2 || opcode->pushes == 2 ? 2 : 1;
}

static const bool *find_used_locals(Flow *flow, uint32_t count) {
    bool *used = ARENA_ARRAY(flow->arena, bool, count);
    memset(used, true,
           descriptor_parameter_slots(flow->method->descriptor) + !method_is_static(flow->method));
    FOR_EACH (instruction, flow->code.instructions)
        for (uint32_t i = 0; i < width_of_local(instruction); i++)
            used[(uint32_t)instruction->operand + i] = true;
    return used;
}

void pack_locals(Flow *flow) {
    const uint32_t count = flow->locals = flow->method->info->code.max_locals;
    if (count <= FEW_LOCALS)
        return;
    const bool *used = find_used_locals(flow, count);
    uint16_t *numbers = ARENA_ARRAY(flow->arena, uint16_t, count);
    uint16_t *slots = ARENA_ARRAY(flow->arena, uint16_t, count);
    flow->locals = 0;
    for (uint32_t local = 0; local < count; local++) {
        slots[local] = (uint16_t)flow->locals;
        if (used[local])
            numbers[flow->locals++] = (uint16_t)local;
    }
    FOR_EACH (instruction, flow->code.instructions)
        if (width_of_local(instruction))
            instruction->operand = slots[instruction->operand];
    flow->local_numbers = numbers;
}

/* The observer sees the locals under their own numbers. */
void show_frame(Flow *flow) {
    const CodeAttribute *code = &flow->method->info->code;
    Frame frame = flow->frame;
    if (flow->local_numbers) {
        if (!flow->shown)
            flow->shown = ARENA_ARRAY(flow->arena, Slot, (size_t)code->max_locals + code->max_stack);
        for (uint32_t i = 0; i < frame.size; i++)
            flow->shown[i < flow->locals ? flow->local_numbers[i] : i - flow->locals + code->max_locals] =
                frame.slots[i];
        frame.slots = flow->shown;
        frame.size += code->max_locals - flow->locals;
    }
    flow->observer->see(flow->observer->context, current_instruction(flow)->pc, &frame);
}
