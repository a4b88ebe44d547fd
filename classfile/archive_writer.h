/* Replaces or drops entries of a zip, and changes nothing else: a launch script, order, times, comments,
 * extra fields, twins and the other entries' compressed bytes all stay. libzip's own writer keeps few of
 * these. */
#ifndef CLASSFILE_ARCHIVE_WRITER_H
#define CLASSFILE_ARCHIVE_WRITER_H

#include <stdbool.h>

#include "classfile/splice.h"

/* All zeroes keeps the entry. */
typedef struct {
    bool drop;
    Bytes contents; /* for an entry that is stored or deflated, as it will be again */
} EntryChange;

/* There is one change for each of `count` entries, in the order of the directory. NULL on success; otherwise
 * why the archive cannot be rewritten. */
const char *archive_with_changes(Arena *arena, Bytes archive, const EntryChange *changes, uint32_t count,
                                 Bytes *result);

#endif
