/* What the assembler's files share: a class under construction, its pool, and the words of a method body. */
#ifndef TESTS_SUPPORT_ASSEMBLER_PARTS_H
#define TESTS_SUPPORT_ASSEMBLER_PARTS_H

#include "base/map.h"
#include "tests/support/assembler.h"
#include "tests/support/fixture.h"

typedef VEC(uint8_t) Bytes;

/* Items that the class file precedes with their count. */
typedef struct {
    uint32_t count;
    Bytes bytes;
} Table;

/* A field, a method or the class itself. */
typedef struct {
    uint16_t access, name, descriptor;
    Table attributes, annotations;
} Element;

typedef VEC(Element *) Elements;

struct Assembly {
    const char *name;
    uint16_t major, least_major, super;
    Table pool, interfaces, bootstraps;
    Map pool_indices;
    Element self, *latest;
    Elements fields, methods;
};

/* Appends the lowest `size` bytes of `value`, big-endian. */
void put(Bytes *bytes, unsigned size, uint64_t value);
void put_bytes(Bytes *bytes, const void *source, size_t size);
void put_table(Bytes *bytes, const Table *table);
void add_attribute(Assembly *class, Table *attributes, const char *name, const Bytes *contents);

/* Leaves out an empty table. */
void add_table_attribute(Assembly *class, Table *attributes, const char *name, const Table *table);

/* The index of the constant with these `size` bytes after its tag. */
uint16_t pool_constant(Assembly *class, ConstantTag tag, unsigned size, uint64_t contents);

void add_code(Assembly *class, const char *descriptor, const char *body);

/* Each of these takes what it names from the text at `*words`. */
bool at_end(const char **words);
bool take_if(const char **words, const char *word);
Name take_word(const char **words);
int64_t take_number(const char **words);
uint8_t take_opcode(const char **words);
const char *take_descriptor(const char **words);
uint16_t take_class(Assembly *class, const char **words);
uint16_t take_loadable(Assembly *class, const char **words, bool is_two_slots);
uint16_t take_lambda(Assembly *class, const char **words);
uint16_t take_member(Assembly *class, const char **words, uint8_t opcode, const char **descriptor);

#endif
