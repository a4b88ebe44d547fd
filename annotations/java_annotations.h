/* Reads declarations from a class file's Java annotations. */
#ifndef ANNOTATIONS_JAVA_ANNOTATIONS_H
#define ANNOTATIONS_JAVA_ANNOTATIONS_H

#include "annotations/declarations.h"
#include "classfile/classfile.h"

/* Owners written in a method's body, on the `new`, array creation or cast at `pc`. */
typedef struct {
    const MemberInfo *method;
    uint32_t pc;
    TypeDecl type;
    bool is_cast; /* javac omits a cast that cannot fail; `pc` then is the instruction after its operand */
} CodeTypeDecl;

/* An annotation that is well formed as bytes but makes no sense, such as @Level beside @Owners("self"). */
typedef struct {
    const MemberInfo *member; /* NULL for the class */
    const char *message;
} AnnotationFault;

typedef struct {
    ClassDecl *decl; /* NULL if the class declares nothing; only members that declare something are listed */
    VEC(CodeTypeDecl) in_code;
    VEC(AnnotationFault) faults;
} Annotated;

/* False, with `why` set, if an annotation attribute is damaged. Attributes are not looked at in a class that
 * names none of the annotations that we know. */
bool annotations_read(Arena *arena, Names *names, const ClassFile *file, Annotated *result, Malformed *why);

#endif
