/* The type arguments that a Signature attribute gives to a member's types. Nothing checks that attribute, so
 * it is used only where it agrees with the descriptor. */
#ifndef VERIFIER_PROGRAM_GENERICS_H
#define VERIFIER_PROGRAM_GENERICS_H

#include "verifier/program/program.h"

/* A type variable is Object, and a wildcard its upper bound. */
typedef struct Shape {
    const Class *class; /* NULL for a primitive, an array, or a class that no code mentions */
    bool is_reference, is_array;
    bool is_raw;             /* its arguments, if it has any, are not known */
    VEC(struct Shape) parts; /* an array's element, or the type arguments */
} Shape;

Shape shape_of_field(const Program *program, Arena *arena, const Field *field);

/* One for each operand, the receiver included, and then the result. */
Shape *shapes_of_method(const Program *program, Arena *arena, const Method *method);

#endif
