/* Memory that is freed all at once. Allocation never returns NULL: when memory runs out it jumps to the
 * arena's `exhausted` point, so no caller needs an error path of its own. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { ARENA_ALIGNMENT = 8 };

typedef struct ArenaChunk ArenaChunk;

/* A chunk of the largest size, or NULL. Its page is faulted in by a thread that has time for that. */
typedef _Atomic(ArenaChunk *) SpareChunk;

/* All zeroes is an empty arena. One thread uses it at a time. */
typedef struct {
    ArenaChunk *chunks;
    char *next, *end;
    size_t chunk_size;
    jmp_buf *exhausted;
    SpareChunk *spare; /* may be NULL */
    bool stays_small;  /* so little is asked of it from now on that a huge page would be wasted */
} Arena;

_Noreturn void arena_fail(Arena *arena);
void *arena_alloc_slowly(Arena *arena, size_t size);

/* Not zeroed. */
static inline void *arena_alloc_raw(Arena *arena, size_t size) {
    if (size >= (uintptr_t)arena->end - (uintptr_t)arena->next)
        return arena_alloc_slowly(arena, size);
    void *result = arena->next;
    arena->next += (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
    return result;
}

/* Zeroed. */
static inline void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total))
        arena_fail(arena);
    return memset(arena_alloc_raw(arena, total), 0, total);
}

/* The same for an array of which little is ever written: the rest takes no memory. */
void *arena_alloc_sparse(Arena *arena, size_t count, size_t size);

void *arena_copy(Arena *arena, const void *source, size_t size);

/* Its next chunk is of the largest size. */
void arena_expect_much(Arena *arena);

/* Does nothing if there is one already, or no memory. Any thread may call it. */
void spare_chunk_refill(SpareChunk *spare);
void spare_chunk_free(SpareChunk *spare);

/* Takes back what was allocated since `earlier` was copied from the arena, as far as that is easy. */
static inline void arena_rewind(Arena *arena, const Arena *earlier) {
    if (arena->end == earlier->end)
        arena->next = earlier->next;
}

/* Forgets every allocation, and keeps one chunk for the next ones. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

#define ARENA_NEW(arena, type) ((type *)arena_alloc(arena, 1, sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))

#endif
