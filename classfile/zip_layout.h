/* The records that end a zip (APPNOTE 4.3.14 to 4.3.16), for those who need more than libzip tells. */
#ifndef CLASSFILE_ZIP_LAYOUT_H
#define CLASSFILE_ZIP_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Sizes, and the positions of fields. */
enum {
    END_SIZE = 22,
    END_COUNT_HERE = 8,
    END_COUNT = 10,
    END_DIRECTORY_SIZE = 12,
    END_DIRECTORY_OFFSET = 16,
    END_COMMENT_LENGTH = 20
};
enum {
    END64_SIZE = 56,
    END64_COUNT_HERE = 24,
    END64_COUNT = 32,
    END64_DIRECTORY_SIZE = 40,
    END64_DIRECTORY_OFFSET = 48
};
enum { LOCATOR_SIZE = 20, LOCATOR_END64_OFFSET = 8, SIGNATURE_SIZE = 4 };

typedef struct {
    size_t end;    /* of the end record in the file */
    size_t prefix; /* how far the zip lies behind the place where its own offsets put it */
    bool is_zip64; /* the zip64 end record and its locator come just before `end` */
} ZipEnd;

uint64_t little_endian(const uint8_t *bytes, unsigned size);
bool has_signature(const uint8_t *record, const char *signature);

/* The end record must reach exactly to the end, or a jar stored inside a cut one would pass for it. */
bool zip_find_end(const uint8_t *bytes, size_t size, ZipEnd *found);

#endif
