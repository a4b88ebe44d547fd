/* The one table of opcodes. Decoding, the flow engine and listings are all driven by it. */
#ifndef CLASSFILE_OPCODES_H
#define CLASSFILE_OPCODES_H

#include <stdbool.h>
#include <stdint.h>

/* What an instruction does, as far as references, locks and control go. The comments give its decoded
 * operand. */
typedef enum {
    ACTION_INVALID,
    ACTION_COMPUTE,      /* pops and pushes primitives only: arithmetic, nop, float constants */
    ACTION_INTEGER,      /* iconst, lconst, bipush, sipush: the value */
    ACTION_NULL,         /* aconst_null */
    ACTION_CONSTANT,     /* the ldc family: a pool index */
    ACTION_LOAD,         /* the local */
    ACTION_STORE,        /* the local */
    ACTION_INCREMENT,    /* the local */
    ACTION_SHUFFLE,      /* pop, dup, swap and their kin */
    ACTION_COMPARE_LONG, /* lcmp */
    ACTION_ARRAY_LOAD,
    ACTION_ARRAY_STORE,
    ACTION_ARRAY_LENGTH,
    ACTION_IF_ZERO,         /* ifeq, ifnull: the target's index among the instructions, as for all jumps */
    ACTION_IF_NONZERO,      /* ifne, ifnonnull */
    ACTION_IF_SAME,         /* if_acmpeq, if_icmpeq */
    ACTION_IF_DIFFERENT,    /* if_acmpne, if_icmpne */
    ACTION_IF_SIGN,         /* iflt, ifgt */
    ACTION_IF_SIGN_OR_ZERO, /* ifle, ifge */
    ACTION_IF,              /* every other conditional jump */
    ACTION_GOTO,
    ACTION_JSR,
    ACTION_RET,    /* the local */
    ACTION_SWITCH, /* an index into Code.switches */
    ACTION_RETURN,
    ACTION_THROW,
    ACTION_GET_STATIC, /* a pool index, as for all that follow */
    ACTION_PUT_STATIC,
    ACTION_GET_FIELD,
    ACTION_PUT_FIELD,
    ACTION_INVOKE_VIRTUAL, /* invokeinterface too */
    ACTION_INVOKE_SPECIAL,
    ACTION_INVOKE_STATIC,
    ACTION_INVOKE_DYNAMIC,
    ACTION_NEW,
    ACTION_NEW_ARRAY, /* newarray has its element type code for an operand */
    ACTION_CAST,
    ACTION_INSTANCE_OF,
    ACTION_MONITOR_ENTER, /* no operand */
    ACTION_MONITOR_EXIT,
} Action;

/* How an instruction's operands are encoded. */
typedef enum {
    FORMAT_NONE,
    FORMAT_BYTE,          /* a signed value */
    FORMAT_SHORT,         /* a signed value */
    FORMAT_IMPLIED_LOCAL, /* in the opcode itself */
    FORMAT_LOCAL,         /* one byte, or two after `wide` */
    FORMAT_INCREMENT,     /* a local and a signed amount, of one byte each, or two after `wide` */
    FORMAT_JUMP,
    FORMAT_FAR_JUMP,
    FORMAT_TABLE_SWITCH,
    FORMAT_LOOKUP_SWITCH,
    FORMAT_NEAR_CONSTANT, /* a pool index of one byte */
    FORMAT_CONSTANT,
    FORMAT_FIELD,
    FORMAT_METHOD,
    FORMAT_INTERFACE_METHOD, /* a pool index, the count of argument slots and a zero byte */
    FORMAT_CALL_SITE,        /* a pool index and two zero bytes */
    FORMAT_CLASS,
    FORMAT_PRIMITIVE_TYPE,
    FORMAT_CLASS_AND_DIMENSIONS,
    FORMAT_WIDE, /* a prefix, never a decoded instruction */
} Format;

typedef struct {
    const char *mnemonic; /* NULL for a byte that is no opcode */
    uint8_t action;       /* Action */
    uint8_t format;       /* Format */
    uint8_t pops, pushes; /* in slots; 0 where a descriptor or `dimensions` decides */
    bool reference;       /* the value loaded, stored, returned or tested is a reference */
    bool can_throw;
    int8_t implied; /* the operand of iload_2, iconst_m1 and the like */
    const char
        *shuffle; /* the slots pushed, deepest first; '0' is the deepest slot popped: dup_x1 is "101" */
} Opcode;

extern const Opcode OPCODES[256];

/* The element type that newarray's operand stands for, as a descriptor; NULL if it stands for none. */
const char *newarray_element(int32_t type_code);

#endif
