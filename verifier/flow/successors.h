/* Where control goes after an instruction, exceptions aside. */
#ifndef VERIFIER_FLOW_SUCCESSORS_H
#define VERIFIER_FLOW_SUCCESSORS_H

#include "classfile/code.h"

/* Sets `target` to the nth successor; false if there are not so many. The next instruction comes last, and
 * may lie past the end. Subroutines must have been inlined, so that `jsr` and `ret` are plain jumps. */
static inline bool code_successor(const Code *code, uint32_t index, uint32_t n, uint32_t *target) {
    const Instruction *instruction = &code->instructions.items[index];
    const Action action = OPCODES[instruction->opcode].action;
    if (action == ACTION_SWITCH) {
        const SwitchTargets *targets = &code->switches.items[instruction->operand];
        *target = n < targets->count ? targets->items[n] : 0;
        return n < targets->count;
    }
    const bool jumps = action >= ACTION_IF_ZERO && action <= ACTION_RET;
    const bool continues = action < ACTION_GOTO || action > ACTION_THROW;
    *target = jumps && n == 0 ? (uint32_t)instruction->operand : index + 1;
    return n < (uint32_t)jumps + continues;
}

#endif
