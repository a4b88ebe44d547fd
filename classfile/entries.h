/* The files of an archive or folder, and which of them the JVM would see. */
#ifndef CLASSFILE_ENTRIES_H
#define CLASSFILE_ENTRIES_H

#include <stdbool.h>

#include "base/vec.h"
#include "classfile/content.h"

typedef struct {
    const char *name; /* from the root of the archive or folder */
    uint32_t index;   /* in the order of listing */

    /* Set by entries_select. */
    const char *plain_name; /* without `META-INF/versions/N/` */
    uint32_t release;       /* that N, or 0 */
    bool has_twin;          /* an earlier entry has the very same name */

    Content content; /* set by whoever has looked into it */
} Entry;

typedef VEC(Entry) Entries;

/* macOS's `._*` files. */
bool is_litter(const char *name);

/* NULL if there is none. */
const Entry *entries_manifest(const Entries *entries);

/* Sorts by plain name, and keeps the last entry of each name's newest release up to `release`, which is 0
 * unless the jar is multi-release. Drops macOS's `._*` files and module descriptors. */
void entries_select(Entries *entries, uint32_t release);

#endif
