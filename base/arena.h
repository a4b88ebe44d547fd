/* Memory that is freed all at once. Allocation never returns NULL: when memory runs out it jumps to the
 * arena's `exhausted` point, so no caller needs an error path of its own. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <setjmp.h>
#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

/* All zeroes is an empty arena. One thread uses it at a time. */
typedef struct {
    ArenaChunk *chunks;
    char *next, *end;
    jmp_buf *exhausted;
} Arena;

void *arena_alloc(Arena *arena, size_t count, size_t size); /* zeroed */
void *arena_alloc_raw(Arena *arena, size_t size);           /* not zeroed */
void *arena_copy(Arena *arena, const void *source, size_t size);
_Noreturn void arena_fail(Arena *arena);

/* Forgets every allocation, and keeps one chunk for the next ones. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

#define ARENA_NEW(arena, type) ((type *)arena_alloc(arena, 1, sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))

#endif
