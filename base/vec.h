/* Growable arrays in an arena. All zeroes is an empty one. Growing moves the items. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include <stdint.h>

#include "base/arena.h"

#define VEC(type)                                                                                            \
    struct {                                                                                                 \
        type *items;                                                                                         \
        uint32_t count, capacity;                                                                            \
    }

void *vec_grow(Arena *arena, const void *items, uint32_t count, uint32_t *capacity, size_t size);

void *vec_assign(Arena *arena, void *room, uint32_t *capacity, const void *items, uint32_t count,
                 size_t size);

/* Evaluates `vec` several times, and the item once, after growing. */
#define VEC_PUSH(arena, vec, ...)                                                                            \
    ((void)((vec)->count >= (vec)->capacity &&                                                               \
            ((vec)->items = vec_grow(arena, (vec)->items, (vec)->count, &(vec)->capacity,                    \
                                     sizeof(__typeof__(*(vec)->items))))),                                   \
     (vec)->items[(vec)->count] = (__VA_ARGS__), (void)(vec)->count++)

/* Makes `to` a tight copy of `from`. */
#define VEC_COPY(arena, to, from)                                                                            \
    ((to)->items = arena_copy(arena, (from)->items, (from)->count * sizeof(__typeof__(*(from)->items))),     \
     (void)((to)->count = (to)->capacity = (from)->count))

/* Like VEC_COPY, but into the room that `to` has, if that is enough. */
#define VEC_ASSIGN(arena, to, from)                                                                          \
    ((to)->items = vec_assign(arena, (to)->items, &(to)->capacity, (from)->items, (from)->count,             \
                              sizeof(__typeof__(*(from)->items))),                                           \
     (void)((to)->count = (from)->count))

/* Gives an empty vector room for `room` items. */
#define VEC_RESERVE(arena, vec, room)                                                                        \
    ((vec)->capacity = (room),                                                                               \
     (void)((vec)->items = arena_alloc_raw(arena, (vec)->capacity * sizeof(__typeof__(*(vec)->items)))))

/* `item` points at each element in turn. The vector must not grow meanwhile. */
#define FOR_EACH(item, vec)                                                                                  \
    for (__typeof__(*(vec).items) *item = (vec).items, *item##_end = item ? item + (vec).count : item;       \
         item != item##_end; item++)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
