/* Names an instruction in a way that outlasts a rewriting of its class. An offset does not: a renumbered pool
 * turns `ldc` into `ldc_w`. An anchor says "the second of three `new Item`". */
#ifndef ANNOTATIONS_CODE_ANCHORS_H
#define ANNOTATIONS_CODE_ANCHORS_H

#include "classfile/reader.h"

/* These numbers are part of the attribute's format. */
enum { ANCHOR_OTHER, ANCHOR_NEW, ANCHOR_NEW_ARRAY, ANCHOR_CAST, ANCHOR_KINDS };

typedef struct {
    uint32_t kind;
    const char *type; /* as in Java but without its package, which shading changes; "" for ANCHOR_OTHER */
    uint32_t ordinal, count; /* among the instructions of this kind and type */
} Anchor;

typedef struct Anchors Anchors;

/* Malformed code goes to the refusal. */
const Anchors *anchors_of(Arena *arena, const ClassFile *file, const MemberInfo *method, Refusal *refusal);

/* False if no instruction starts at `pc`. */
bool anchor_at(const Anchors *anchors, uint32_t pc, Anchor *anchor);

/* False unless the method has exactly as many instructions of that kind and type as the anchor counts. */
bool anchor_find(const Anchors *anchors, const Anchor *anchor, uint32_t *pc);

#endif
