/* --include and --exclude: which classes of the input are checked. The others are only read. */
#ifndef VERIFIER_SELECTION_H
#define VERIFIER_SELECTION_H

#include "classfile/loader.h"
#include "verifier/rules/findings.h"

/* Each pattern is a package, with those below it, or a class, with those inside it: `a.b`, `a.b.*`, `a.b.C`.
 */
typedef struct {
    Strings included, excluded;
} Selection;

/* `name` is in internal form. */
bool pattern_covers(const char *pattern, const char *name);

/* The longest pattern that covers it decides, and of two alike the excluding one. */
bool selection_has(const Selection *selection, const char *name);

/* A pattern that covers none of the input's classes is most likely mistyped. */
void warn_of_idle_patterns(Arena *arena, const Selection *selection, const ClassFileList *classes,
                           Strings *warnings);

#endif
