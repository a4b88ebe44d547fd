#define _DEFAULT_SOURCE /* NOLINT: madvise */

#include "base/arena.h"

#include <stdatomic.h>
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
    size_t size;   /* of the whole chunk; 0 if it holds one allocation */
    size_t mapped; /* the same, if it comes from mmap and not from malloc */
    char bytes[];
};

_Noreturn void arena_fail(Arena *arena) {
    longjmp(*arena->exhausted, 1);
}

static ArenaChunk *new_chunk(size_t size) {
    void *memory = NULL;
    if (size < LARGEST_CHUNK)
        memory = malloc(size);
    else if (posix_memalign(&memory, LARGEST_CHUNK, size) == 0)
        (void)madvise(memory, size, MADV_HUGEPAGE);
    if (memory)
        *(ArenaChunk *)memory = (ArenaChunk){0};
    return memory;
}

static ArenaChunk *add_chunk(Arena *arena, ArenaChunk *chunk) {
    if (!chunk)
        arena_fail(arena);
    chunk->older = arena->chunks;
    return arena->chunks = chunk;
}

void spare_chunk_refill(SpareChunk *spare) {
    if (SHARES_CHUNKS && !atomic_load(spare))
        free(atomic_exchange(spare, new_chunk(LARGEST_CHUNK)));
}

void spare_chunk_free(SpareChunk *spare) {
    free(atomic_exchange(spare, NULL));
}

static void fill_from(Arena *arena, ArenaChunk *chunk) {
    arena->next = chunk ? chunk->bytes : NULL;
    arena->end = chunk ? (char *)chunk + chunk->size : NULL;
    arena->chunk_size = chunk ? chunk->size : 0;
}

static size_t next_chunk_size(const Arena *arena) {
    const size_t grown = arena->chunk_size ? GROWTH * arena->chunk_size : SMALLEST_CHUNK;
    const bool has_spare = arena->spare && atomic_load(arena->spare);
    const size_t largest = arena->stays_small && !has_spare ? SMALLEST_CHUNK * GROWTH / 2 : LARGEST_CHUNK;
    return grown < largest ? grown : largest;
}

/* A huge page costs less than half as many small ones, so it takes large allocations too, unless much of the
 * chunk before it would be wasted. */
static bool needs_own_chunk(const Arena *arena, size_t size, size_t chunk_size) {
    const bool is_used_up = (uintptr_t)arena->end - (uintptr_t)arena->next < SMALLEST_CHUNK;
    return !SHARES_CHUNKS || size >= chunk_size / 4 * (chunk_size == LARGEST_CHUNK && is_used_up ? 3 : 1);
}

void *arena_alloc_slowly(Arena *arena, size_t size) {
    const size_t chunk_size = next_chunk_size(arena);
    if (size > SIZE_MAX / 2)
        arena_fail(arena);
    if (needs_own_chunk(arena, size, chunk_size))
        return add_chunk(arena, new_chunk(sizeof(ArenaChunk) + size))->bytes;
    ArenaChunk *spare =
        arena->spare && chunk_size == LARGEST_CHUNK ? atomic_exchange(arena->spare, NULL) : NULL;
    ArenaChunk *chunk = add_chunk(arena, spare ? spare : new_chunk(chunk_size));
    chunk->size = chunk_size;
    fill_from(arena, chunk);
    return arena_alloc_raw(arena, size);
}

void arena_expect_much(Arena *arena) {
    arena->chunk_size = LARGEST_CHUNK;
}

/* calloc would write to all of it, whenever it uses memory that was freed. */
void *arena_alloc_sparse(Arena *arena, size_t count, size_t size) {
    size_t total = 0;
    if (!SHARES_CHUNKS || __builtin_mul_overflow(count, size, &total) || total < SMALLEST_CHUNK ||
        total > SIZE_MAX / 2)
        return arena_alloc(arena, count, size);
    total += sizeof(ArenaChunk);
    ArenaChunk *chunk = mmap(NULL, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (chunk == MAP_FAILED)
        arena_fail(arena);
    chunk->mapped = total;
    return add_chunk(arena, chunk)->bytes;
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
        else if (chunk->mapped)
            (void)munmap(chunk, chunk->mapped);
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
