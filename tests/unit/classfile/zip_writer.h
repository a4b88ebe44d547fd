/* Writes zip archives byte by byte, because a library would refuse the duplicate names and false sizes that
 * the loader's tests need. */
#ifndef TESTS_UNIT_CLASSFILE_ZIP_WRITER_H
#define TESTS_UNIT_CLASSFILE_ZIP_WRITER_H

#include "tests/support/fixture.h"

typedef struct {
    const char *name;
    const void *bytes;
    size_t size;
    bool is_stored;
    uint16_t method, flags; /* a `method` other than 0 is stated in place of the true one */
    uint32_t stated_size;   /* likewise */
    uint32_t crc_error;
} ZipEntry;

typedef struct {
    const char *prefix, *comment; /* each may be NULL */
    bool offsets_count_prefix, is_zip64;
} ZipForm;

Text zip_bytes(ZipForm form, const ZipEntry *entries, size_t count);

#define ZIP(form, ...)                                                                                       \
    zip_bytes(form, (const ZipEntry[]){__VA_ARGS__}, COUNT_OF(((const ZipEntry[]){__VA_ARGS__})))
#define PLAIN_ZIP ((ZipForm){0})

#endif
