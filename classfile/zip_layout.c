#include "classfile/zip_layout.h"

#include <string.h>

uint64_t little_endian(const uint8_t *bytes, unsigned size) {
    uint64_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

bool has_signature(const uint8_t *record, const char *signature) {
    return memcmp(record, signature, SIGNATURE_SIZE) == 0;
}

static ZipEnd end_at(const uint8_t *bytes, size_t end) {
    const bool is_zip64 =
        end >= LOCATOR_SIZE + END64_SIZE && has_signature(bytes + end - LOCATOR_SIZE, "PK\6\7");
    const size_t actual = is_zip64 ? end - LOCATOR_SIZE - END64_SIZE : end;
    const uint64_t stated = is_zip64 ? little_endian(bytes + end - LOCATOR_SIZE + LOCATOR_END64_OFFSET, 8)
                                     : little_endian(bytes + end + END_DIRECTORY_OFFSET, 4) +
                                           little_endian(bytes + end + END_DIRECTORY_SIZE, 4);
    return (ZipEnd){end, stated <= actual ? actual - stated : 0, is_zip64};
}

bool zip_find_end(const uint8_t *bytes, size_t size, ZipEnd *found) {
    for (size_t comment = 0; comment <= UINT16_MAX && END_SIZE + comment <= size; comment++) {
        const size_t end = size - END_SIZE - comment;
        if (has_signature(bytes + end, "PK\5\6") &&
            little_endian(bytes + end + END_COMMENT_LENGTH, 2) == comment) {
            *found = end_at(bytes, end);
            return true;
        }
    }
    return false;
}
