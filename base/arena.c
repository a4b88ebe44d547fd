#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Under ASan every allocation is a chunk of its own, so that overruns are seen. */
#if defined(__SANITIZE_ADDRESS__)
#define CHUNK_SIZE ((size_t)0)
#else
#define CHUNK_SIZE ((size_t)256 * 1024)
#endif

enum { ALIGNMENT = 8 };

struct ArenaChunk {
    ArenaChunk *older;
    size_t size;
    char bytes[];
};

_Noreturn void arena_fail(Arena *arena) {
    longjmp(*arena->exhausted, 1);
}

static void *alloc_in_new_chunk(Arena *arena, size_t size) {
    const size_t capacity = size + 1 > CHUNK_SIZE / 4 ? size : CHUNK_SIZE;
    ArenaChunk *chunk = capacity < SIZE_MAX / 2 ? malloc(sizeof *chunk + capacity) : NULL;
    if (!chunk)
        arena_fail(arena);
    *chunk = (ArenaChunk){arena->chunks, capacity};
    arena->chunks = chunk;
    if (capacity > size) {
        arena->next = chunk->bytes + ((size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1));
        arena->end = chunk->bytes + capacity;
    }
    return chunk->bytes;
}

void *arena_alloc_raw(Arena *arena, size_t size) {
    if (!arena->next || size > (size_t)(arena->end - arena->next))
        return alloc_in_new_chunk(arena, size);
    void *result = arena->next;
    arena->next += (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    return result;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total))
        arena_fail(arena);
    return memset(arena_alloc_raw(arena, total), 0, total);
}

void *arena_copy(Arena *arena, const void *source, size_t size) {
    void *copy = arena_alloc_raw(arena, size);
    return size ? memcpy(copy, source, size) : copy;
}

void arena_reset(Arena *arena) {
    ArenaChunk *kept = NULL;
    for (ArenaChunk *chunk = arena->chunks, *older = NULL; chunk; chunk = older) {
        older = chunk->older;
        if (!kept && chunk->size == CHUNK_SIZE)
            kept = chunk;
        else
            free(chunk);
    }
    if (kept)
        kept->older = NULL;
    arena->chunks = kept;
    arena->next = kept ? kept->bytes : NULL;
    arena->end = kept ? kept->bytes + kept->size : NULL;
}

void arena_free(Arena *arena) {
    arena_reset(arena);
    free(arena->chunks);
    *arena = (Arena){.exhausted = arena->exhausted};
}
