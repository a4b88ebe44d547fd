/* Decodes a method's bytecode and checks its static constraints (JVMS 4.9.1): known opcodes, jumps and
 * handlers that meet instructions, locals below max_locals, pool entries of the right kind. Stack depth and
 * running off the end depend on control flow, and are left to whoever follows it. */
#ifndef CLASSFILE_CODE_H
#define CLASSFILE_CODE_H

#include "classfile/classfile.h"
#include "classfile/opcodes.h"

typedef struct {
    uint16_t pc;
    uint8_t opcode;     /* after `wide`, the widened one */
    uint8_t dimensions; /* the counts that an array creation pops */
    int32_t operand;    /* see Action */
} Instruction;

typedef struct {
    uint32_t start, end, target; /* instruction indices; `end` is exclusive */
    Name type;                   /* NULL catches everything */
} Handler;

typedef VEC(uint32_t) SwitchTargets; /* instruction indices, the default first */

typedef struct {
    VEC(Instruction) instructions;
    VEC(Handler) handlers; /* in the order in which the JVM tries them */
    VEC(SwitchTargets) switches;
    bool has_subroutines;
} Code;

/* `method` has code. On failure `why` has an offset in the file. */
bool code_decode(Arena *arena, const ClassFile *file, const MemberInfo *method, Code *code, Malformed *why);

/* As a listing shows it: `getfield Account.balance`, `aload 4`, `goto 56`. */
const char *instruction_text(Arena *arena, const ClassFile *file, const Code *code, uint32_t index);

#endif
