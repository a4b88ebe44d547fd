/* A hash table from a pair of pointers to a pointer. It cannot be walked, so no result depends on addresses.
 */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include <stdint.h>

#include "base/arena.h"

typedef struct MapEntry MapEntry;

/* All zeroes is an empty map. */
typedef struct {
    MapEntry *entries;
    uint32_t count, capacity;
} Map;

/* `key` is never NULL; `subkey` may be. An absent entry reads as NULL. */
void *map_get(const Map *map, const void *key, const void *subkey);

/* Where the value is kept, until the next insertion. */
void **map_slot(Arena *arena, Map *map, const void *key, const void *subkey);

static inline const void *number_as_key(uintptr_t number) {
    return (const void *)number; /* NOLINT(performance-no-int-to-ptr): it is only compared */
}

#endif
