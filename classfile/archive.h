/* A zip archive in memory, whose entries any number of threads may read. libzip finds an entry's raw bytes,
 * for one thread at a time; libdeflate inflates them, in parallel. Calls return NULL or the cause of failure.
 */
#ifndef CLASSFILE_ARCHIVE_H
#define CLASSFILE_ARCHIVE_H

#include <pthread.h>

#include "classfile/entries.h"

typedef struct Packing Packing;

/* All zeroes is a closed archive. */
typedef struct {
    struct zip *zip;
    pthread_mutex_t lock;
    size_t size;
    Entries entries;   /* in the order of the directory; the names last until the archive is closed */
    Packing *packings; /* by Entry.index */
    bool is_jmod;
} Archive;

/* Whether a launch script has an archive behind it, be that whole or cut short. */
bool script_holds_archive(const uint8_t *bytes, size_t size);

/* How many entries an archive claims to have. It costs far less than opening it. */
uint64_t archive_stated_count(const uint8_t *bytes, size_t size);

/* Anything may precede the zip, such as a jmod's header or a launch script. `bytes` and `arena` must outlive
 * it. It may need closing after a failure too. */
const char *archive_open(Archive *archive, Arena *arena, const uint8_t *bytes, size_t size);

/* The same for a file of `size` bytes that stays open, so that only the entries that are asked for are read.
 * False for a damaged one, and for a zip that something precedes. */
bool archive_open_in_place(Archive *archive, Arena *arena, const char *path, size_t size);
void archive_close(Archive *archive);

/* The inflated size that the archive states. No read gives more. */
uint64_t archive_entry_size(const Archive *archive, const Entry *entry);

/* An entry that is named like a class is one, since the JVM takes it for nothing else. Any other is judged by
 * its first bytes, or by its name if they are unreadable. */
Content archive_entry_content(Archive *archive, const Entry *entry);

/* Reads a whole entry of at most `limit` bytes into `keep`, and checks its CRC. */
const char *archive_read(Archive *archive, const Entry *entry, Arena *keep, Arena *scratch, size_t limit,
                         const uint8_t **bytes, size_t *size);

#endif
