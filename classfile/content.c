#include "classfile/content.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "classfile/reader.h"

Content content_by_name(const char *name) {
    static const char *const ARCHIVE_ENDINGS[] = {".jar", ".jmod", ".war", ".ear", ".aar"};
    if (ends_with(name, ".class"))
        return CONTENT_CLASS;
    for (size_t i = 0; i < COUNT_OF(ARCHIVE_ENDINGS); i++)
        if (ends_with(name, ARCHIVE_ENDINGS[i]))
            return CONTENT_ARCHIVE;
    return CONTENT_OTHER;
}

static bool opens_with(const uint8_t *head, size_t size, const char *magic) {
    return size >= strlen(magic) && memcmp(head, magic, strlen(magic)) == 0;
}

/* macOS's universal binaries have the same magic, then a small count where a class has its version. */
static bool opens_a_class(const uint8_t *head, size_t size) {
    return size >= CONTENT_HEAD_SIZE && u4_at(head) == CLASS_FILE_MAGIC && u2_at(head + 6) >= OLDEST_MAJOR;
}

bool opens_a_jmod(const uint8_t *head, size_t size) {
    return opens_with(head, size, "JM\1");
}

const char *content_impostor(const uint8_t *bytes, size_t size) {
    size_t start = opens_with(bytes, size, "\xef\xbb\xbf") ? 3 : 0;
    while (start < size && isspace(bytes[start]))
        start++;
    if (start < size && bytes[start] == '<')
        return "HTML or XML: perhaps a download saved an error page";
    if (opens_with(bytes, size, "version https://git-lfs"))
        return "a Git LFS pointer: 'git lfs pull' fetches the file itself";
    if (opens_with(bytes, size, "\x1f\x8b"))
        return "gzip data: unpack it first";
    return NULL;
}

Content content_of(const char *name, const uint8_t *head, size_t size) {
    if (opens_a_class(head, size))
        return CONTENT_CLASS;
    if (opens_with(head, size, "PK\3\4") || opens_a_jmod(head, size))
        return CONTENT_ARCHIVE;
    const Content claimed = content_by_name(name);
    return claimed == CONTENT_OTHER && opens_with(head, size, "#!") ? CONTENT_SCRIPT : claimed;
}
