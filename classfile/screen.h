/* A quick look at whether code keeps its stack and locals in order, for methods that nobody needs to follow.
 */
#ifndef CLASSFILE_SCREEN_H
#define CLASSFILE_SCREEN_H

#include "classfile/code.h"

/* What a call, a field instruction or the loading of a constant does to the stack. */
typedef struct {
    uint8_t pops, pushes;
    bool is_reference;
} StackEffect;

/* By pool index. */
const StackEffect *stack_effects_of(Arena *arena, const ClassFile *file);

/* True only if, on every path, the stack stays within its bounds and has one depth at each instruction, each
 * local is read as what was put there, control stays in the code, and monitors are entered and exited as
 * compilers do for a `synchronized` block. False may mean only that the method is unusual. */
bool code_is_orderly(Arena *arena, const MemberInfo *method, const Code *code, const StackEffect *effects);

#endif
