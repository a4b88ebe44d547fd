/* Declarations as .locks text for people to read and edit. */
#ifndef ANNOTATIONS_SPEC_WRITER_H
#define ANNOTATIONS_SPEC_WRITER_H

#include "annotations/declarations.h"

/* A whole file, which spec_parse reads back as `classes`. `preface` is a comment for its top, or NULL. A
 * member that has a comment and declares nothing is written as a comment, and so is a name that no JVM would
 * load. */
const char *spec_write(Arena *arena, const ClassDecls *classes, const char *preface);

/* Replaces the descriptor by simple parameter types, or else qualified ones, if they select no other of
 * `overloads`: the descriptors of all methods of this name in its class. */
void method_decl_drop_descriptor(Arena *arena, Names *names, MethodDecl *decl, const NameList *overloads);

#endif
