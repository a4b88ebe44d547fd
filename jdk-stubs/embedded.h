/* The data files of this folder, as the library carries them. */
#ifndef JDK_STUBS_EMBEDDED_H
#define JDK_STUBS_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path;
    const char *start, *end; /* a NUL follows the text */
} EmbeddedFile;

extern const EmbeddedFile HIERARCHY_FILE, METHODS_FILE;
extern const EmbeddedFile STUB_FILES[];
extern const size_t STUB_FILE_COUNT;

#endif
