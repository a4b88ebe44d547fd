/* Rewrites a file by saying only what changes, so that every other byte stays as it was. */
#ifndef CLASSFILE_SPLICE_H
#define CLASSFILE_SPLICE_H

#include "base/vec.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Bytes;

/* `removed` bytes at `at` give way to `inserted`. */
typedef struct {
    size_t at, removed;
    Bytes inserted;
} Edit;

typedef VEC(Edit) Edits;

/* The edits lie within the original, in rising order, and do not overlap. */
Bytes splice(Arena *arena, Bytes original, const Edits *edits);

#endif
