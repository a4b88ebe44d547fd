/* The .locks format: declarations as text. docs/spec-files.md has the grammar. */
#ifndef ANNOTATIONS_SPEC_H
#define ANNOTATIONS_SPEC_H

#include "annotations/declarations.h"

enum { SPEC_FORMAT_VERSION = 1 };

typedef struct {
    Origin origin;
    const char *message;
} SpecError;

typedef VEC(SpecError) SpecErrors;

/* Appends the file's classes, or, if it has errors, those alone. `file` must outlive the results. */
bool spec_parse(Arena *arena, Names *names, const char *file, const char *text, size_t length,
                ClassDecls *classes, SpecErrors *errors);

#endif
