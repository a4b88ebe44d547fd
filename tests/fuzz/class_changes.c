/* libFuzzer's own changes seldom leave a class that parses, so most would never reach the flow engine. These
 * change what a method does and keep its class well-formed, as far as the parser can tell. */
#include <stdlib.h>

#include "classfile/code.h"
#include "classfile/reader.h"
#include "tests/fuzz/target.h"

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

enum { MOST_TRIES = 500, ONE_PLAIN_CHANGE_IN = 4, ACCESS_BITS = 16 };

typedef struct {
    unsigned *seed;
    const ClassFile *file;
    uint8_t *bytes; /* of the class, in the input */
    const MemberInfo *method;
    Code code;
} Patient;

typedef struct {
    uint8_t *bytes;
    size_t size;
} Place;

static size_t below(unsigned *seed, size_t bound) {
    return bound ? (size_t)rand_r(seed) % bound : 0;
}

static Place any_instruction(const Patient *patient) {
    const size_t index = below(patient->seed, patient->code.instructions.count);
    const Instruction *instruction = &patient->code.instructions.items[index];
    const size_t end =
        index + 1 < patient->code.instructions.count ? instruction[1].pc : patient->method->code.length;
    return (Place){patient->bytes + patient->method->code.offset + instruction->pc, end - instruction->pc};
}

/* Each change returns false if its random choices do not fit together. */

static bool change_opcode(const Patient *patient) {
    uint8_t *opcode = any_instruction(patient).bytes;
    const size_t other = below(patient->seed, COUNT_OF(OPCODES));
    const Opcode *old = &OPCODES[*opcode];
    const Opcode *new = &OPCODES[other];
    if (new == old || !new->mnemonic || new->format != old->format ||
        new->pops - new->pushes != old->pops - old->pushes)
        return false;
    *opcode = (uint8_t)other;
    return true;
}

static bool copy_instruction(const Patient *patient) {
    const Place from = any_instruction(patient);
    const Place to = any_instruction(patient);
    if (from.size > to.size || memcmp(from.bytes, to.bytes, from.size) == 0)
        return false;
    memset(to.bytes, 0, to.size); /* nop */
    memcpy(to.bytes, from.bytes, from.size);
    return true;
}

static void put_u2(uint8_t *bytes, size_t value) {
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static bool change_jump(const Patient *patient) {
    const Place jump = any_instruction(patient);
    if (OPCODES[*jump.bytes].format != FORMAT_JUMP)
        return false;
    put_u2(jump.bytes + 1, (size_t)(any_instruction(patient).bytes - jump.bytes));
    return true;
}

/* A field, method or class in the pool becomes like another, in one of its two items. */
static bool change_reference(const Patient *patient) {
    const Constant *pool = patient->file->pool.items;
    const Constant *to = &pool[below(patient->seed, patient->file->pool.count)];
    const Constant *from = &pool[below(patient->seed, patient->file->pool.count)];
    if (to == from || to->tag != from->tag || to->tag < CONSTANT_CLASS || to->tag > CONSTANT_NAME_AND_TYPE)
        return false;
    const bool is_second = to->tag >= CONSTANT_FIELD && below(patient->seed, 2);
    put_u2(patient->bytes + to->offset + (is_second ? 3 : 1), is_second ? from->second : from->first);
    return true;
}

static bool change_access(const Patient *patient) {
    const ClassFile *file = patient->file;
    const size_t index = below(patient->seed, file->fields.count + 1);
    const MemberInfo *member = index < file->fields.count ? &file->fields.items[index] : patient->method;
    put_u2(patient->bytes + member->offset, member->access ^ 1U << below(patient->seed, ACCESS_BITS));
    return true;
}

static bool change_method(Arena *arena, Patient *patient) {
    static bool (*const CHANGES[])(const Patient *) = {change_opcode, copy_instruction, change_jump,
                                                       change_reference, change_access};
    if (!patient->file || !patient->file->methods.count)
        return false;
    patient->method = &patient->file->methods.items[below(patient->seed, patient->file->methods.count)];
    if (!patient->method->code.length ||
        !code_decode(arena, patient->file, patient->method, &patient->code, &(Malformed){0}))
        return false;
    const size_t change = below(patient->seed, COUNT_OF(CHANGES));
    for (unsigned tries = 0; tries < MOST_TRIES; tries++)
        if (CHANGES[change](patient))
            return true;
    return false;
}

/* Changes the class around a random byte. */
static bool change_class(uint8_t *bytes, size_t size, unsigned *seed) {
    const Bytes input = {bytes, size};
    const size_t chosen = below(seed, size);
    size_t start = next_class(input, 0);
    while (next_class(input, start + 1) <= chosen && start < size)
        start = next_class(input, start + 1);
    const size_t length = next_class(input, start + 1) - start;
    Bench *bench = bench_for(length);
    const ClassFile *file =
        classfile_parse(bench->arena, bench->names, "", bytes + start, length, &(Malformed){0});
    return change_method(bench->arena, &(Patient){seed, file, .bytes = bytes + start});
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed) {
    const bool is_changed = below(&seed, ONE_PLAIN_CHANGE_IN) && change_class(bytes, size, &seed);
    return is_changed ? size : LLVMFuzzerMutate(bytes, size, room);
}
