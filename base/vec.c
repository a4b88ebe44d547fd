#include "base/vec.h"

#include <string.h>

void *vec_grow(Arena *arena, const void *items, uint32_t count, uint32_t *capacity, size_t size) {
    if (count > UINT32_MAX / 2)
        arena_fail(arena);
    *capacity = count ? count * 2 : 2;
    void *grown = arena_alloc_raw(arena, *capacity * size);
    return count ? memcpy(grown, items, count * size) : grown;
}

void *vec_assign(Arena *arena, void *room, uint32_t *capacity, const void *items, uint32_t count,
                 size_t size) {
    if (count > *capacity) {
        *capacity = count;
        room = arena_alloc_raw(arena, count * size);
    }
    return count ? memcpy(room, items, count * size) : room;
}
