/* The data files of this folder, as the library carries them. */
#ifndef JDK_STUBS_EMBEDDED_H
#define JDK_STUBS_EMBEDDED_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *path;
    const char *start, *end; /* a NUL follows the text */
} EmbeddedFile;

extern const EmbeddedFile STUB_FILES[];
extern const size_t STUB_FILE_COUNT;

/* Some of the lines of a text. */
typedef struct {
    const char *text;
    const uint32_t *starts; /* of their first words */
    uint32_t count;
} Lines;

extern const Lines CLASS_LINES;               /* hierarchy.txt */
extern const Lines OWNER_LINES, METHOD_LINES; /* methods.txt */

/* For each owner's line, and one past the last: how many methods come before it. */
extern const uint32_t *const FIRST_METHODS;

#endif
