/* What the parts of the annotation reader share. */
#ifndef ANNOTATIONS_ANNOTATION_READING_H
#define ANNOTATIONS_ANNOTATION_READING_H

#include "annotations/annotation_attributes.h"
#include "annotations/java_annotations.h"
#include "annotations/source_positions.h"
#include "base/text.h"

typedef struct {
    Arena *arena;
    Names *names;
    const ClassFile *file;
    Refusal *refusal;
    Annotated *result;
    HiddenParameters hidden;
    const MemberInfo *member; /* being read; NULL for the class */
    unsigned shift;           /* its hidden parameters */
    Annotations found;        /* on it */
    Map guards;               /* of each member, since one annotation can be on a field and on its type */
    Text buffer;
} Reading;

/* annotation_values.c */
void add_fault(Reading *reading, const Annotation *annotation, const char *complaint);

/* Keeps those of the attributes' annotations that have what their kind needs, in `found`. Each @Level comes
 * last, since it goes in front of the owners beside it. */
void gather_annotations(Reading *reading, const Attributes *attributes);

Name only_string(Reading *reading, const Annotation *annotation, Element element);
void add_strings(Reading *reading, const Annotation *annotation, Element element, NameList *list);
void add_guards(Reading *reading, const Annotation *annotation, NameList *guards);
void add_constraints(Reading *reading, const Annotation *annotation, NameList *where);
void add_level_as_first_owner(Reading *reading, const Annotation *level, NameList *owners);

/* type_annotations.c: each reads the type annotations in `found`. */
void read_field_type(Reading *reading, FieldDecl *field);
void read_method_types(Reading *reading, MethodDecl *method);
void read_supertypes(Reading *reading, ClassDecl *decl);
void read_types_in_code(Reading *reading);

#endif
