/* Puts attributes of one name into a class file. No constant is renumbered and no code moves, so whatever
 * else the file holds stays valid, known to us or not. */
#ifndef CLASSFILE_CLASS_WRITER_H
#define CLASSFILE_CLASS_WRITER_H

#include "classfile/classfile.h"
#include "classfile/splice.h"

typedef struct {
    const MemberInfo *member; /* NULL for the class */
    Bytes contents;
} NewAttribute;

typedef VEC(NewAttribute) NewAttributes;

/* `attributes` are in the file's order: fields, methods, the class. Each replaces the one called `name` in
 * its place, or comes after the others. NULL on success; otherwise the limit that the class would pass. */
const char *class_with_attributes(Arena *arena, const ClassFile *file, const char *name,
                                  const NewAttributes *attributes, Bytes *result);

#endif
