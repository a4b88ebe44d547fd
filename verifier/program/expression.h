/* Gives a lock expression its meaning: which operand, class or static field it starts from, and which fields
 * and accessors follow. Names are looked for as Java does, from the class that holds the declaration
 * outwards. */
#ifndef VERIFIER_PROGRAM_EXPRESSION_H
#define VERIFIER_PROGRAM_EXPRESSION_H

#include "annotations/lock_expression.h"
#include "verifier/program/program.h"

/* Where an expression is written: on a field, on a method, or with neither on the class. */
typedef struct {
    const Class *class;
    const Field *field;
    const Method *method;
} Setting;

static inline bool setting_has_this(Setting setting) {
    return !(setting.field && field_is_static(setting.field)) &&
           !(setting.method && method_is_static(setting.method));
}

/* One of the three is set. A static member ignores what comes before it. */
typedef struct {
    const Field *field;
    const Method *accessor;
    const Clause *view; /* an accessor that a stub describes as a lock's read or write lock */
} Step;

typedef enum { START_OPERAND, START_STATIC, START_CLASS, START_ITSELF } Start;

typedef struct {
    LockPrefix prefix;
    Start start;
    unsigned operand;   /* a field's own object is operand 0 */
    const Class *class; /* for START_CLASS */
    VEC(Step) steps;
    const Class *type;            /* of the whole; NULL for an array */
    const char *problem, *advice; /* `problem` is NULL if it has a meaning */
    bool needs_unread_class;      /* the problem may only be that a class was not given */
} Expression;

Expression expression_resolve(const Program *program, Arena *arena, Setting setting, const char *text);

/* The class that the first words name, seen from `from`; `used` is how many they are. NULL if they name none.
 */
const Class *class_named_by(const Program *program, Arena *arena, const Class *from, const Word *words,
                            uint32_t count, uint32_t *used);

/* Adds to the program's `lacks`, if class_named_by has `found` nothing that is known. */
void note_if_lacking(const Program *program, const Class *found, const Class *from, const Word *words,
                     uint32_t count);

#endif
