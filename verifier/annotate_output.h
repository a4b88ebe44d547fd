/* Writes files so that none is ever seen half written, and none at all unless all could be: each is drafted
 * beside its place, and renamed at the end. Calls return NULL, or a message that names the file and the
 * cause. */
#ifndef VERIFIER_ANNOTATE_OUTPUT_H
#define VERIFIER_ANNOTATE_OUTPUT_H

#include <stdbool.h>
#include <sys/types.h>

#include "classfile/splice.h"

typedef struct {
    const char *path;
    const char *target; /* NULL for a folder that was made under its own name */
    bool is_folder;
} Draft;

/* Starts as `(Drafts){.arena = arena}`. */
typedef struct {
    Arena *arena;
    VEC(Draft) made;
    unsigned serial;
} Drafts;

/* A file that exists keeps its permissions. A new one gets `mode`, less the umask. */
const char *draft_file(Drafts *drafts, const char *path, Bytes contents, mode_t mode);
const char *draft_copy(Drafts *drafts, const char *path, const char *source, mode_t mode);
const char *draft_link(Drafts *drafts, const char *path, const char *source_link);

/* Makes the folder unless it exists. */
const char *draft_folder(Drafts *drafts, const char *path);

/* The same, but a new folder appears only at the end. Until then, `*path` becomes its draft's. */
const char *draft_root(Drafts *drafts, const char **path);

const char *drafts_commit(Drafts *drafts);

/* Removes what was not committed. It allocates nothing. */
void drafts_discard(Drafts *drafts);

#endif
