/* Writes all that is declared about a class into its class file. */
#ifndef ANNOTATIONS_STAMPING_H
#define ANNOTATIONS_STAMPING_H

#include "annotations/class_stamps.h"

typedef VEC(const ClassDecl *) SpecList; /* the last wins */

typedef struct {
    Bytes bytes;
    bool declares;    /* it has an attribute */
    NameList renewed; /* a sentence for each stale attribute that was replaced */
} StampedClass;

/* The specs lie over those that the class was stamped with before. What they say of a member that it lacks is
 * passed over. NULL on success; otherwise the cause. */
const char *stamp_class(Arena *arena, Names *names, const ClassFile *file, const SpecList *specs,
                        StampedClass *result);

#endif
