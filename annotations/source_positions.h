/* Annotations count parameters and point at code as the source has them. This finds the same places in what
 * javac and ecj made of it. */
#ifndef ANNOTATIONS_SOURCE_POSITIONS_H
#define ANNOTATIONS_SOURCE_POSITIONS_H

#include "base/map.h"
#include "classfile/reader.h"

typedef struct {
    const ClassFile *file;
    bool is_inner, is_local, has_outer_field;
    Map lambdas; /* from a method's name and descriptor to the descriptor that its interface sees */
} HiddenParameters;

HiddenParameters hidden_parameters_of(Arena *arena, const ClassFile *file);

/* How many the compiler put before the declared ones: an outer instance, an enum constant's name and ordinal,
 * or what a lambda captures. */
unsigned hidden_parameter_count(const HiddenParameters *hidden, const MemberInfo *method);

/* A `new`, an array creation or a cast. */
typedef struct {
    uint32_t pc;
    const char *type; /* its descriptor, of which a class's name may be left out */
} CodeSite;

typedef struct CodeSites CodeSites;

const CodeSites *code_sites_of(Arena *arena, const ClassFile *file, const MemberInfo *method,
                               Refusal *refusal);

/* What an annotation with that offset means, or NULL. One site always has the same address. */
const CodeSite *creation_at(const CodeSites *sites, uint32_t offset);
const CodeSite *cast_at(const CodeSites *sites, uint32_t offset);

#endif
