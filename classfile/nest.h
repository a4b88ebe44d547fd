/* The archives that are open in one file, each inside the one before, and the limits that they share. Calls
 * return NULL or the cause of failure. docs/inputs.md lists the limits. */
#ifndef CLASSFILE_NEST_H
#define CLASSFILE_NEST_H

#include "classfile/archive.h"

#define LARGEST_ARCHIVE ((size_t)2 << 30)

enum { DEEPEST_NEST = 8, MOST_ENTRIES = 2000000 };

/* All zeroes is an empty one. */
typedef struct {
    Archive archives[DEEPEST_NEST];
    unsigned depth;
    uint64_t entries, inflated, most_inflated;
    bool is_past_limit; /* so nothing more of this file is to be read */
} Nest;

/* Opens an archive inside the innermost one; or, if none is open, a new file with limits of its own. */
const char *nest_open(Nest *nest, Arena *arena, const uint8_t *bytes, size_t size, Archive **archive);

/* Closes the innermost archive; or all, as after memory ran out. */
void nest_close(Nest *nest);
void nest_close_all(Nest *nest);

/* Asks, before any of them is inflated, for room to read those entries of the innermost archive whose
 * `content` is not CONTENT_OTHER. `location` is that archive's. */
const char *nest_reserve(Nest *nest, Arena *arena, const char *location, const Entries *entries);

/* The most that one entry may inflate to. */
size_t largest_entry(Content content);

#endif
