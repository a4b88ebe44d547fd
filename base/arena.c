#define _DEFAULT_SOURCE /* NOLINT: madvise */

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Chunks grow with the arena, up to one huge page: faulting in small pages takes a large share of a run. */
enum { SMALLEST_CHUNK = 64 << 10, LARGEST_CHUNK = 2 << 20, GROWTH = 8 };

/* Under ASan every allocation is a chunk of its own, so that overruns are seen. */
#if defined(__SANITIZE_ADDRESS__)
static const bool SHARES_CHUNKS = false;
#else
static const bool SHARES_CHUNKS = true;
#endif

struct ArenaChunk {
    ArenaChunk *older;
    size_t size; /* of the whole chunk; 0 if it holds one allocation */
    char bytes[];
};

_Noreturn void arena_fail(Arena *arena) {
    longjmp(*arena->exhausted, 1);
}

static ArenaChunk *add_chunk(Arena *arena, size_t size) {
    void *memory = NULL;
    if (size < LARGEST_CHUNK)
        memory = malloc(size);
    else if (posix_memalign(&memory, LARGEST_CHUNK, size) == 0)
        (void)madvise(memory, size, MADV_HUGEPAGE);
    if (!memory)
        arena_fail(arena);
    ArenaChunk *chunk = memory;
    *chunk = (ArenaChunk){arena->chunks, 0};
    return arena->chunks = chunk;
}

static void fill_from(Arena *arena, ArenaChunk *chunk) {
    arena->next = chunk ? chunk->bytes : NULL;
    arena->end = chunk ? (char *)chunk + chunk->size : NULL;
    arena->chunk_size = chunk ? chunk->size : 0;
}

void *arena_alloc_slowly(Arena *arena, size_t size) {
    size_t grown = arena->chunk_size ? GROWTH * arena->chunk_size : SMALLEST_CHUNK;
    const size_t largest = arena->stays_small ? SMALLEST_CHUNK * GROWTH / 2 : LARGEST_CHUNK;
    grown = grown < largest ? grown : largest;
    if (size > SIZE_MAX / 2)
        arena_fail(arena);
    /* A huge page that is half used still costs less than small pages. */
    const size_t most_shared =
        grown == LARGEST_CHUNK && arena->end - arena->next < SMALLEST_CHUNK ? grown / 4 * 3 : grown / 4;
    if (!SHARES_CHUNKS || size >= most_shared)
        return add_chunk(arena, sizeof(ArenaChunk) + size)->bytes;
    ArenaChunk *chunk = add_chunk(arena, grown);
    chunk->size = grown;
    fill_from(arena, chunk);
    return arena_alloc_raw(arena, size);
}

void arena_expect_much(Arena *arena) {
    arena->chunk_size = LARGEST_CHUNK;
}

void *arena_alloc_sparse(Arena *arena, size_t count, size_t size) {
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total) || total < SMALLEST_CHUNK || total > SIZE_MAX / 2)
        return arena_alloc(arena, count, size);
    ArenaChunk *chunk = calloc(1, sizeof *chunk + total);
    if (!chunk)
        arena_fail(arena);
    chunk->older = arena->chunks;
    return (arena->chunks = chunk)->bytes;
}

void *arena_copy(Arena *arena, const void *source, size_t size) {
    void *copy = arena_alloc_raw(arena, size);
    return size ? memcpy(copy, source, size) : copy;
}

void arena_reset(Arena *arena) {
    ArenaChunk *kept = NULL;
    for (ArenaChunk *chunk = arena->chunks, *older = NULL; chunk; chunk = older) {
        older = chunk->older;
        if (!kept && chunk->size)
            kept = chunk;
        else
            free(chunk);
    }
    if (kept)
        kept->older = NULL;
    arena->chunks = kept;
    fill_from(arena, kept);
}

void arena_free(Arena *arena) {
    arena_reset(arena);
    free(arena->chunks);
    *arena = (Arena){.exhausted = arena->exhausted};
}
