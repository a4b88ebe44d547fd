/* Bytes of a class file: tables, the constant pool and instructions. */
#include "tests/soundness/compiler/parts.h"

enum { UTF8 = 1, CLASS = 7, FIELD = 9, METHOD = 10, INTERFACE_METHOD = 11, NAME_AND_TYPE = 12 };

void put1(Text *out, size_t value) {
    text_add_bytes(out, (const char[]){(char)value}, 1);
}

void put2(Text *out, size_t value) {
    text_add_bytes(out, (const char[]){(char)(value >> 8), (char)value}, 2);
}

void put_table(Text *out, const Table *table) {
    put2(out, table->count);
    text_add_bytes(out, text_string(&table->bytes), table->bytes.length);
}

Table new_table(const Compiler *compiler) {
    return (Table){.bytes.arena = compiler->arena};
}

Text *new_entry(Table *table) {
    table->count++;
    return &table->bytes;
}

void add_attribute(Compiler *compiler, Table *attributes, const char *name, const Text *contents) {
    Text *out = new_entry(attributes);
    put2(out, text_constant(compiler, name));
    put2(out, contents->length >> 16);
    put2(out, contents->length);
    text_add_bytes(out, contents->bytes, contents->length);
}

void add_table_attribute(Compiler *compiler, Table *attributes, const char *name, const Table *table) {
    if (!table->count)
        return;
    Text contents = {.arena = compiler->arena};
    put_table(&contents, table);
    add_attribute(compiler, attributes, name, &contents);
}

/* The index of the entry just written from `start` on, which is taken back if the pool has it already. */
static unsigned finish_constant(Compiler *compiler, size_t start) {
    const PoolEntry added = {(unsigned)start, (unsigned)(compiler->pool.length - start)};
    const char *pool = compiler->pool.bytes;
    for (unsigned i = 0; i < compiler->pool_entries.count; i++) {
        const PoolEntry entry = compiler->pool_entries.items[i];
        if (entry.size == added.size && memcmp(pool + entry.start, pool + start, added.size) == 0) {
            compiler->pool.length = start;
            return i + 1;
        }
    }
    VEC_PUSH(compiler->arena, &compiler->pool_entries, added);
    return compiler->pool_entries.count;
}

unsigned text_constant(Compiler *compiler, const char *text) {
    const size_t start = compiler->pool.length;
    put1(&compiler->pool, UTF8);
    put2(&compiler->pool, strlen(text));
    text_add(&compiler->pool, text);
    return finish_constant(compiler, start);
}

/* `second` is 0 for a constant that refers to only one other. */
static unsigned link_constant(Compiler *compiler, unsigned tag, unsigned first, unsigned second) {
    const size_t start = compiler->pool.length;
    put1(&compiler->pool, tag);
    put2(&compiler->pool, first);
    if (second)
        put2(&compiler->pool, second);
    return finish_constant(compiler, start);
}

unsigned class_constant(Compiler *compiler, const Type *type) {
    return link_constant(compiler, CLASS, text_constant(compiler, type->binary_name), 0);
}

unsigned member_constant(Compiler *compiler, const Type *class, const Member *member) {
    const unsigned tag = member->descriptor[0] != '('  ? FIELD
                         : class->flags & IS_INTERFACE ? INTERFACE_METHOD
                                                       : METHOD;
    const unsigned name = text_constant(compiler, member->name);
    const unsigned type =
        link_constant(compiler, NAME_AND_TYPE, name, text_constant(compiler, member->descriptor));
    return link_constant(compiler, tag, class_constant(compiler, class), type);
}

static void emit_bytes(Compiler *compiler, unsigned opcode, unsigned operand, unsigned operand_size) {
    Routine *routine = &compiler->routine;
    if (!routine->is_reachable)
        return;
    put1(&routine->code, opcode);
    if (operand_size)
        (operand_size == 1 ? put1 : put2)(&routine->code, operand);
    routine->is_reachable = opcode != OP_ATHROW && (opcode < OP_GOTO || opcode > OP_RETURN);
}

void emit(Compiler *compiler, unsigned opcode) {
    emit_bytes(compiler, opcode, 0, 0);
}

void emit1(Compiler *compiler, unsigned opcode, unsigned operand) {
    emit_bytes(compiler, opcode, operand, 1);
}

void emit2(Compiler *compiler, unsigned opcode, unsigned operand) {
    emit_bytes(compiler, opcode, operand, 2);
}

void jump_to(Compiler *compiler, unsigned opcode, Label *label) {
    if (compiler->routine.is_reachable)
        VEC_PUSH(compiler->arena, &label->jumps, next_pc(compiler));
    emit2(compiler, opcode, 0);
}

void place_label(Compiler *compiler, const Label *label) {
    FOR_EACH (jump, label->jumps) {
        const unsigned distance = next_pc(compiler) - *jump;
        compiler->routine.code.bytes[*jump + 1] = (char)(distance >> 8);
        compiler->routine.code.bytes[*jump + 2] = (char)distance;
        compiler->routine.is_reachable = true;
    }
}
