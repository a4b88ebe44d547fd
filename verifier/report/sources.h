/* --source-root: finds the file that a place is in. A class file's word is only ever matched against a
 * listing of the roots, and never opened as a path, so it cannot lead out of them. */
#ifndef VERIFIER_REPORT_SOURCES_H
#define VERIFIER_REPORT_SOURCES_H

#include "verifier/rules/findings.h"

typedef struct SourceTree SourceTree;

typedef struct {
    uint32_t number;  /* counted from 1 */
    const char *path; /* absolute, without links */
} SourceRoot;

typedef struct {
    const SourceRoot *root; /* NULL if it is under none */
    const char *path;       /* from the root; else as the user gave it, or as its package suggests */
} SourceName;

/* Of several files that fit, the one nearest to one of `inputs` wins. `specs` are the files that a place may
 * name by their paths. A root that cannot be read is an error. */
SourceTree *source_tree_new(Arena *arena, const Strings *roots, const Strings *inputs, const Strings *specs,
                            Strings *errors);

/* NULL past the last. */
const SourceRoot *source_root(const SourceTree *tree, uint32_t number);

/* The path is NULL if the place has neither a file nor a class. */
SourceName source_name(SourceTree *tree, const Place *place);

/* The place's line, raw, trimmed and not too long; NULL if it is not to be had. `tree` may be NULL. */
const char *source_line(SourceTree *tree, const Place *place);

/* Warns if there are roots, and some finding's source is under none. */
void warn_of_missing_sources(SourceTree *tree, Outcome *outcome);

#endif
