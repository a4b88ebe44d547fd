/* The one way to read class-file bytes: big-endian, bounds-checked, with a single error exit. A read that
 * fails does not return but jumps to the `Refusal`, so a reading function has no error paths of its own:
 *
 *     Refusal refusal = {.why = why};
 *     if (setjmp(refusal.exit))
 *         return false;
 *     Reader reader = reader_of_attribute(file, attribute, &refusal);
 *     for (unsigned count = read_u2(&reader); count; count--) ...
 */
#ifndef CLASSFILE_READER_H
#define CLASSFILE_READER_H

#include "classfile/classfile.h"

typedef struct {
    Malformed *why;
    jmp_buf exit;
} Refusal;

typedef struct {
    const ClassFile *file;
    uint32_t at, end;    /* offsets in the file */
    const char *overrun; /* the cause to give for reading past `end` */
    Refusal *refusal;
} Reader;

Reader reader_of_attribute(const ClassFile *file, const Attribute *attribute, Refusal *refusal);

_Noreturn void reader_refuse(const Reader *reader, uint32_t offset, const char *cause);

/* Refuses an attribute that has bytes left over. */
void reader_finish(const Reader *reader);

static inline uint16_t u2_at(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t u4_at(const uint8_t *bytes) {
    return (uint32_t)u2_at(bytes) << 16 | u2_at(bytes + 2);
}

/* Refuses at once a count that the remaining bytes cannot hold, before memory is set aside for it. */
static inline void reader_expect(const Reader *reader, uint64_t length) {
    if (length > reader->end - reader->at)
        reader_refuse(reader, reader->at, reader->overrun);
}

static inline const uint8_t *read_bytes(Reader *reader, uint32_t length) {
    reader_expect(reader, length);
    reader->at += length;
    return reader->file->bytes + (reader->at - length);
}

static inline uint8_t read_u1(Reader *reader) {
    return *read_bytes(reader, 1);
}

static inline uint16_t read_u2(Reader *reader) {
    return u2_at(read_bytes(reader, 2));
}

static inline uint32_t read_u4(Reader *reader) {
    return u4_at(read_bytes(reader, 4));
}

/* A set of constant tags: `TAG(CONSTANT_FIELD) | TAG(CONSTANT_METHOD)`. */
#define TAG(tag) (1U << (tag))

/* The pool entry that an index, found at `offset`, refers to. It must have one of `tags`. */
static inline Constant *reader_constant(const Reader *reader, uint32_t offset, uint16_t index,
                                        uint32_t tags) {
    if (index >= reader->file->pool.count)
        reader_refuse(reader, offset, "a constant pool index is out of range");
    Constant *constant = &reader->file->pool.items[index];
    if (!(TAG(constant->tag) & tags))
        reader_refuse(reader, offset, "a constant pool index refers to the wrong kind of constant");
    return constant;
}

/* Reads a pool index. */
static inline Constant *read_constant(Reader *reader, uint32_t tags) {
    const uint32_t offset = reader->at;
    return reader_constant(reader, offset, read_u2(reader), tags);
}

#endif
