#include "base/map.h"

struct MapEntry {
    const void *key, *subkey;
    void *value;
};

static MapEntry *probe(const Map *map, const void *key, const void *subkey) {
    const uint64_t mixed = ((uintptr_t)key + (uintptr_t)subkey * 0xff51afd7ed558ccdU) * 0x9e3779b97f4a7c15U;
    for (uint32_t at = (uint32_t)(mixed >> 32);; at++) {
        MapEntry *entry = &map->entries[at & (map->capacity - 1)];
        if (!entry->key || (entry->key == key && entry->subkey == subkey))
            return entry;
    }
}

static void grow(Arena *arena, Map *map) {
    const Map old = *map;
    if (old.capacity > UINT32_MAX / 2)
        arena_fail(arena);
    const uint32_t capacity = old.capacity ? old.capacity * 2 : 4;
    map->entries = ARENA_ARRAY(arena, MapEntry, capacity);
    map->capacity = capacity;
    for (uint32_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key)
            *probe(map, old.entries[i].key, old.entries[i].subkey) = old.entries[i];
}

void *map_get(const Map *map, const void *key, const void *subkey) {
    return map->capacity ? probe(map, key, subkey)->value : NULL;
}

void **map_slot(Arena *arena, Map *map, const void *key, const void *subkey) {
    if (map->count >= map->capacity / 4 * 3)
        grow(arena, map);
    MapEntry *entry = probe(map, key, subkey);
    if (!entry->key) {
        *entry = (MapEntry){key, subkey, NULL};
        map->count++;
    }
    return &entry->value;
}
