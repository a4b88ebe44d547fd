/* What the user of a handle has asked for. */
#ifndef VERIFIER_REQUEST_H
#define VERIFIER_REQUEST_H

#include "verifier/selection.h"

/* A class file, an archive or a recording that is in memory already. */
typedef struct {
    const char *name;
    const uint8_t *bytes;
    size_t size;
} Image;

typedef struct {
    Strings paths, classpath, specs, source_roots; /* one file or folder each */
    VEC(Image) images, recordings;
    Selection selection;
    const char *baseline, *renewed_baseline; /* their paths, or NULL */
    unsigned release;
    bool show_all, strict;
    void (*on_progress)(void *context, const char *stage); /* may be NULL */
    void *progress_context;
} Request;

#endif
