/* Lays one declaration over another, one kind of statement at a time: whatever the upper one says of a kind
 * replaces what the lower one said of it, and the rest shows through. The lower one may be NULL. */
#ifndef ANNOTATIONS_OVERLAY_H
#define ANNOTATIONS_OVERLAY_H

#include "annotations/declarations.h"

const FieldDecl *field_decl_overlay(Arena *arena, const FieldDecl *lower, const FieldDecl *upper);
const MethodDecl *method_decl_overlay(Arena *arena, const MethodDecl *lower, const MethodDecl *upper);

/* The lowest layer comes first, and none is NULL. A spec may have thousands for one class, so they are taken
 * all at once. Levels and supertypes are replaced by name. The result's lists of members mean nothing. */
const ClassDecl *class_decls_overlay(Arena *arena, const ClassDecl *const *layers, size_t count);

#endif
