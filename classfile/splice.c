#include "classfile/splice.h"

static uint8_t *append(uint8_t *end, const uint8_t *bytes, size_t size) {
    return size ? (uint8_t *)memcpy(end, bytes, size) + size : end;
}

Bytes splice(Arena *arena, Bytes original, const Edits *edits) {
    size_t size = original.size;
    FOR_EACH (edit, *edits)
        size = size - edit->removed + edit->inserted.size;
    uint8_t *result = arena_alloc_raw(arena, size);
    uint8_t *end = result;
    size_t copied = 0;
    FOR_EACH (edit, *edits) {
        end = append(end, original.bytes + copied, edit->at - copied);
        end = append(end, edit->inserted.bytes, edit->inserted.size);
        copied = edit->at + edit->removed;
    }
    append(end, original.bytes + copied, original.size - copied);
    return (Bytes){result, size};
}
