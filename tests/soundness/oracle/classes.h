/* The oracle's own view of a program: its class files, decoded and linked to a few built-in JDK classes. */
#ifndef TESTS_SOUNDNESS_ORACLE_CLASSES_H
#define TESTS_SOUNDNESS_ORACLE_CLASSES_H

#include <setjmp.h>

#include "tests/soundness/oracle/oracle.h"

enum { MOST_CLASSES = 96, MOST_METHODS = 512, MEMORY_SIZE = 1 << 20, CAUSE_SIZE = 200 };
enum { STATIC = 0x8, FINAL = 0x10, SYNCHRONIZED = 0x20, VOLATILE = 0x40, INTERFACE = 0x200 };

typedef struct Machine Machine;
typedef struct Class Class;

/* An integer, null or a reference: see machine.h. */
typedef int16_t Word;

typedef struct {
    const char *name;
    Class *class;
    unsigned flags, slot;
    bool is_coin;
} Field;

typedef struct {
    const char *name, *descriptor;
    Class *class;
    unsigned id, flags, argument_words, local_words, handler_count, line_count;
    const uint8_t *code, *handlers, *lines;
    void (*native)(Machine *machine);
} Method;

typedef struct {
    const char *text;
    unsigned first, second; /* the indices that it holds */
    void *resolved;
} Constant;

struct Class {
    const char *name, *super_name;
    Class *super;
    unsigned id, flags, instance_words, static_words, field_count, method_count;
    bool is_laid_out;
    Constant *pool;
    Field *fields;
    Method *methods;
    Word object; /* the class object, whose slots are the static fields */
};

typedef struct {
    Class classes[MOST_CLASSES];
    Method *methods[MOST_METHODS];
    unsigned class_count, method_count;
    jmp_buf given_up;
    Fate fate;
    char cause[CAUSE_SIZE];
    size_t memory_used;
    _Alignas(void *) char memory[MEMORY_SIZE];
} Program;

/* Ends the exploration, by a jump to `given_up`. */
_Noreturn void give_up(Program *program, Fate fate, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline unsigned u2_at(const uint8_t *bytes) {
    return (unsigned)bytes[0] << 8 | bytes[1];
}

/* classes.c */

void *reserve(Program *program, size_t count, size_t size);
Class *define_class(Program *program, const char *name, const char *super_name);
void register_method(Program *program, Class *class, Method *method);
void link_classes(Program *program);

Class *class_named(Program *program, const char *name);
bool is_subclass(const Class *class, const Class *ancestor);
/* The nearest one in the class or above it, or NULL. */
Method *find_method(const Class *class, const char *name, const char *descriptor);

Class *resolve_class(Program *program, const Class *user, unsigned index);
Field *resolve_field(Program *program, const Class *user, unsigned index);
Method *resolve_method(Program *program, const Class *user, unsigned index);

/* decode.c */

void decode_class(Program *program, ClassBytes file);
unsigned line_at(const Method *method, unsigned pc);

/* jdk.c */

void add_jdk_classes(Program *program);

#endif
