/* What the compiler's files share. There is no syntax tree: a first pass notes the declarations, and a second
 * reads each body and writes its code. What must be compiled out of order, or twice, is read again. */
#ifndef TESTS_SOUNDNESS_COMPILER_PARTS_H
#define TESTS_SOUNDNESS_COMPILER_PARTS_H

#include "base/text.h"
#include "tests/soundness/compiler/compiler.h"

/* clang-format off */
enum {
    IS_PUBLIC = 0x1, IS_PRIVATE = 0x2, IS_STATIC = 0x8, IS_FINAL = 0x10, IS_SYNCHRONIZED = 0x20,
    IS_VOLATILE = 0x40, IS_INTERFACE = 0x200, IS_ABSTRACT = 0x400
};

typedef enum {
    OP_ACONST_NULL = 1, OP_ICONST_0 = 3, OP_LCONST_1 = 10, OP_LDC_W = 19, OP_ILOAD = 21, OP_ALOAD = 25,
    OP_IALOAD = 46, OP_AALOAD = 50, OP_ISTORE = 54, OP_ASTORE = 58, OP_IASTORE = 79, OP_AASTORE = 83,
    OP_POP = 87, OP_DUP = 89, OP_IADD = 96, OP_ISUB = 100, OP_IINC = 132,
    OP_IFEQ = 153, OP_IF_ICMPEQ = 159, OP_IF_ICMPGE = 162, OP_IF_ACMPEQ = 165, OP_GOTO = 167,
    OP_IRETURN = 172, OP_ARETURN = 176, OP_RETURN, OP_GETSTATIC, OP_PUTSTATIC, OP_GETFIELD, OP_PUTFIELD,
    OP_INVOKEVIRTUAL, OP_INVOKESPECIAL, OP_INVOKESTATIC, OP_INVOKEINTERFACE,
    OP_NEW = 187, OP_NEWARRAY, OP_ANEWARRAY, OP_ATHROW = 191, OP_CHECKCAST, OP_MONITORENTER = 194,
    OP_MONITOREXIT, OP_IFNULL = 198
} Opcode;
/* clang-format on */

typedef struct {
    const char *text; /* a string keeps its opening quote; the last token is empty */
    unsigned line;
} Token;

/* Each is the token after an `@`. */
typedef VEC(const Token *) Annotations;

typedef struct Type Type;

typedef struct {
    Type *type;
    Annotations annotations, on_array; /* before the type's name, and before its brackets */
} TypeUse;

typedef struct {
    TypeUse use;
    const char *name;
} Parameter;

typedef struct {
    Type *class;
    const char *name, *descriptor;
    unsigned flags;
    TypeUse use, receiver; /* the member's own annotations are among those of `use` */
    VEC(Parameter) parameters;
    const Token *code; /* a method's brace or a field's initialiser, if any */
} Member;

struct Type {
    const char *name, *binary_name, *descriptor;
    unsigned flags;
    const Token *declaration;
    Annotations annotations;
    TypeUse super, interface;
    Type *element, *array;
    VEC(Member) fields, methods;
};

typedef struct {
    VEC(unsigned) jumps; /* the instructions that wait to learn where it is */
} Label;

/* A table of a class file: its entries, and how many there are. */
typedef struct {
    Text bytes;
    unsigned count;
} Table;

typedef struct {
    const char *name;
    Type *type;
} Local;

typedef struct Region Region;

/* The method being compiled. */
typedef struct {
    Text code;
    Table handlers, lines, type_annotations;
    VEC(Local) locals;
    unsigned most_locals;
    bool is_reachable;
    Region *region;
} Routine;

typedef struct {
    unsigned start, size;
} PoolEntry;

typedef struct {
    Arena *arena;
    const Token *token; /* the next one */
    const char *package;
    VEC(Type *) types;
    Type *class;
    Text pool;
    VEC(PoolEntry) pool_entries;
    Routine routine;
} Compiler;

/* tokens.c */

const Token *tokenize(Arena *arena, const char *source);
_Noreturn void refuse(const Compiler *compiler, const char *problem, const char *subject);

static inline bool same(const char *one, const char *other) {
    return *one == *other && strcmp(one, other) == 0;
}

static inline bool sees(const Compiler *compiler, const char *text) {
    return same(compiler->token->text, text);
}

bool skips(Compiler *compiler, const char *text);
void expect(Compiler *compiler, const char *text);
const char *next_word(Compiler *compiler);
/* The token after the bracket that closes `opening`. */
const Token *after_brackets(const Token *opening);

/* declarations.c */

void declare_classes(Compiler *compiler, const char *source);
Type *find_type(const Compiler *compiler, const char *name);
Type *array_of(Compiler *compiler, Type *element);
Annotations read_annotations(Compiler *compiler);
TypeUse read_type(Compiler *compiler);
const Member *field_of(const Type *class, const char *name);
const Member *method_of(const Compiler *compiler, const Type *class, const char *name);

static inline bool is_reference(const Type *type) {
    return type->binary_name;
}

/* output.c */

void put1(Text *out, size_t value);
void put2(Text *out, size_t value);
void put_table(Text *out, const Table *table);
Table new_table(const Compiler *compiler);
/* Adds an entry, whose bytes the caller then writes. */
Text *new_entry(Table *table);
void add_attribute(Compiler *compiler, Table *attributes, const char *name, const Text *contents);
/* Unless the table is empty. */
void add_table_attribute(Compiler *compiler, Table *attributes, const char *name, const Table *table);

unsigned text_constant(Compiler *compiler, const char *text);
unsigned class_constant(Compiler *compiler, const Type *type);
unsigned member_constant(Compiler *compiler, const Type *class, const Member *member);

/* Unreachable code is left out. */
void emit(Compiler *compiler, unsigned opcode);
void emit1(Compiler *compiler, unsigned opcode, unsigned operand);
void emit2(Compiler *compiler, unsigned opcode, unsigned operand);
void jump_to(Compiler *compiler, unsigned opcode, Label *label);
void place_label(Compiler *compiler, const Label *label);

static inline unsigned next_pc(const Compiler *compiler) {
    return (unsigned)compiler->routine.code.length;
}

/* annotations.c */

typedef enum { AT_NEW = 0x44, AT_CAST = 0x47 } CodeTarget;

void annotate_class(Compiler *compiler, Table *attributes, const Type *class);
void annotate_member(Compiler *compiler, Table *attributes, const Member *member);
void annotate_next_instruction(Compiler *compiler, CodeTarget target, const TypeUse *use);

/* expressions.c */

Type *compile_value(Compiler *compiler);
void compile_effect(Compiler *compiler);
void compile_condition(Compiler *compiler, Label *otherwise);
unsigned add_local(Compiler *compiler, const char *name, Type *type);

/* statements.c */

void compile_block(Compiler *compiler);

#endif
