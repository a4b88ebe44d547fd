/* Tells what a file or an archive's entry is from its first bytes. Its name counts only when those say
 * nothing, so that a damaged `x.jar` is reported and not passed over. */
#ifndef CLASSFILE_CONTENT_H
#define CLASSFILE_CONTENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CONTENT_HEAD_SIZE = 8 };

typedef enum {
    CONTENT_OTHER,
    CONTENT_CLASS,
    CONTENT_ARCHIVE,
    CONTENT_SCRIPT, /* it may be the launcher of an archive that follows it */
} Content;

static inline bool may_be_archive(Content content) {
    return content == CONTENT_ARCHIVE || content == CONTENT_SCRIPT;
}

Content content_by_name(const char *name);
Content content_of(const char *name, const uint8_t *head, size_t size);

bool opens_a_jmod(const uint8_t *head, size_t size);

/* What came instead of a jar, as a phrase, if it is one of the usual things; otherwise NULL. */
const char *content_impostor(const uint8_t *bytes, size_t size);

#endif
