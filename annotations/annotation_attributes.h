/* Finds, in the four Runtime*Annotations attributes (JVMS 4.7.16 to 4.7.21), the annotations that are ours.
 */
#ifndef ANNOTATIONS_ANNOTATION_ATTRIBUTES_H
#define ANNOTATIONS_ANNOTATION_ATTRIBUTES_H

#include "classfile/reader.h"

typedef enum {
    ANNOTATION_FOREIGN,
    ANNOTATION_GUARDED_BY, /* of any package, and the Checker Framework's Holding */
    ANNOTATION_REQUIRES,
    ANNOTATION_OWNERS,
    ANNOTATION_OWNED,
    ANNOTATION_LOCK_LEVEL,
    ANNOTATION_LEVEL,
    ANNOTATION_LOCKS,
    ANNOTATION_LENT,
    ANNOTATION_NO_WRITE,
    ANNOTATION_DURING,
    ANNOTATION_AFTER,
    ANNOTATION_TRUSTED,
    ANNOTATION_KINDS,
} AnnotationKind;

/* The values of target_type that mean something to us. */
enum {
    TARGET_SUPERTYPE = 0x10,
    TARGET_FIELD = 0x13,
    TARGET_RESULT = 0x14,
    TARGET_RECEIVER = 0x15,
    TARGET_PARAMETER = 0x16,
    TARGET_NEW = 0x44,
    TARGET_CAST = 0x47,
    TARGET_DECLARATION = 0x100, /* it is no type annotation */
};

typedef enum {
    ELEMENT_VALUE,
    ELEMENT_WHERE,
    ELEMENT_NAME,
    ELEMENT_BELOW,
    ELEMENT_ABOVE,
    ELEMENT_KINDS
} Element;

typedef struct {
    bool present;
    VEC(const Constant *) each; /* one string reads as an array of one */
} Strings;

typedef struct {
    AnnotationKind kind;
    uint16_t target;
    uint16_t index;   /* of the supertype or parameter, or the pc */
    const char *path; /* as in OwnersAt */
    Strings elements[ELEMENT_KINDS];
    bool has_other_values; /* one of these elements holds something other than strings */
} Annotation;

typedef VEC(Annotation) Annotations;

/* False if the class certainly has none. This is all the work that most classes need. */
bool may_have_annotations(const ClassFile *file);

/* Appends them. Repeated annotations are taken out of their container. */
void find_annotations(Arena *arena, const ClassFile *file, const Attributes *attributes, Refusal *refusal,
                      Annotations *found);

/* `GuardedBy`, `Requires`... */
const char *annotation_name(AnnotationKind kind);

#endif
