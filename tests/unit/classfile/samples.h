/* What the class-file tests share: sample classes, and ways to damage them. */
#ifndef TESTS_UNIT_CLASSFILE_SAMPLES_H
#define TESTS_UNIT_CLASSFILE_SAMPLES_H

#include "tests/support/assembler.h"
#include "tests/support/fixture.h"

/* Class T, which extends Object. */
Assembly *plain_class(void);

/* Class T with one method, `static void m()`. */
Assembly *class_with_body(const char *body);

/* `shop/Cart`: every operand format, every kind of constant but a module's, every attribute that is read. */
Assembly *rich_class(void);

/* Adds an attribute that consists of 16-bit items. */
#define ADD_ITEMS(class, name, ...)                                                                          \
    add_items(class, name, (const uint16_t[]){__VA_ARGS__}, COUNT_OF(((const uint16_t[]){__VA_ARGS__})))
void add_items(Assembly *class, const char *name, const uint16_t *items, size_t count);

/* Fails the test if the bytes are accepted. */
Malformed refusal_of_bytes(const uint8_t *bytes, size_t size);
Malformed refusal_of(Assembly *class);

#endif
