/* The SafeJVML attribute of one class, field or method, to and from bytes. docs/attributes.md has the format.
 * It keeps what the annotations said apart from what spec files laid over that. So a correction is no
 * disagreement, and each part is treated as its source would be. */
#ifndef ANNOTATIONS_STAMP_H
#define ANNOTATIONS_STAMP_H

#include "annotations/java_annotations.h"
#include "classfile/reader.h"
#include "classfile/splice.h"

#define STAMP_NAME "SafeJVML"

enum { STAMP_VERSION = 1 };

/* At most one is set, as fits what the stamp is on. A class's lists of members mean nothing. */
typedef struct {
    const ClassDecl *class;
    const FieldDecl *field;
    const MethodDecl *method;
} Layer;

typedef struct {
    const MemberInfo *member; /* NULL for the class */
    Layer annotated, specified;
    VEC(CodeTypeDecl) in_code; /* from annotations */
    NameList faults;           /* in annotations */
    const char *stale;         /* how the attribute that was read no longer fits its class, as a phrase */
} Stamp;

static inline bool layer_is_empty(Layer layer) {
    return !layer.class && !layer.field && !layer.method;
}

/* Fills a stamp that has only its `member`. Damage goes to the refusal. */
void stamp_decode(Arena *arena, Names *names, Reader reader, Stamp *stamp);

/* NULL on success; otherwise what the format cannot say. */
const char *stamp_encode(Arena *arena, const ClassFile *file, const Stamp *stamp, Bytes *result);

#endif
