/* A zip archive in memory, whose entries any number of threads may read. libzip finds an entry's raw bytes,
 * for one thread at a time; libdeflate inflates them, in parallel. Calls return NULL or the cause of failure.
 */
#ifndef CLASSFILE_ARCHIVE_H
#define CLASSFILE_ARCHIVE_H

#include <pthread.h>

#include "classfile/entries.h"

/* All zeroes is a closed archive. */
typedef struct {
    struct zip *zip;
    pthread_mutex_t lock;
    size_t size;
} Archive;

/* Anything may precede the zip, such as a jmod's header or a launch script. `bytes` must outlive it. */
const char *archive_open(Archive *archive, Arena *arena, const uint8_t *bytes, size_t size);
void archive_close(Archive *archive);

/* The names last until the archive is closed. */
Entries archive_entries(Archive *archive, Arena *arena);

/* The inflated size that the archive states. No read gives more. */
uint64_t archive_entry_size(Archive *archive, const Entry *entry);

/* Reads up to `size` first bytes, and returns their count: 0 if the entry is unreadable. */
size_t archive_peek(Archive *archive, const Entry *entry, uint8_t *head, size_t size);

/* Reads a whole entry of at most `limit` bytes into `keep`, and checks its CRC. */
const char *archive_read(Archive *archive, const Entry *entry, Arena *keep, Arena *scratch, size_t limit,
                         const uint8_t **bytes, size_t *size);

#endif
