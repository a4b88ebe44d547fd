/* A quick look at whether code keeps its stack and locals in order, for methods that nobody needs to follow.
 */
#ifndef CLASSFILE_SCREEN_H
#define CLASSFILE_SCREEN_H

#include "classfile/code.h"

/* What calls and field instructions do to the stack, by pool index. It starts as zeroes, and serves all the
 * methods of one class. */
typedef struct {
    uint16_t pops;
    uint8_t pushes;
    bool is_reference : 1, is_known : 1;
} StackEffect;

/* True only if, on every path, the stack stays within its bounds and has one depth at each instruction, each
 * local is read as what was put there, control stays in the code, and monitors are entered and exited as
 * compilers do for a `synchronized` block. False may mean only that the method is unusual. */
bool code_is_orderly(Arena *arena, const ClassFile *file, const MemberInfo *method, const Code *code,
                     StackEffect *effects);

#endif
