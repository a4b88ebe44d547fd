#include "base/names.h"

#include <stdatomic.h>
#include <string.h>

enum { BUCKET_BITS = 18 };

typedef struct Entry {
    struct Entry *next;
    uint32_t hash, length;
    char text[];
} Entry;

struct Names {
    _Atomic(Entry *) buckets[1U << BUCKET_BITS];
};

Names *names_new(Arena *arena) {
    return ARENA_NEW(arena, Names);
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 29);
}

/* Seeded by the table's address, so that an input cannot be made to fill one bucket. */
static uint32_t hash_of(const Names *names, const char *text, size_t length) {
    uint64_t hash = mix((uintptr_t)names, length);
    uint64_t word = 0;
    for (; length >= sizeof word; text += sizeof word, length -= sizeof word) {
        memcpy(&word, text, sizeof word);
        hash = mix(hash, word);
    }
    for (word = 0; length; length--)
        word = word << 8 | (unsigned char)*text++;
    return (uint32_t)(mix(mix(hash, word), 0) >> 32);
}

static Name search(const Entry *from, const Entry *until, uint32_t hash, const char *text, size_t length) {
    for (const Entry *entry = from; entry != until; entry = entry->next)
        if (entry->hash == hash && entry->length == length && memcmp(entry->text, text, length) == 0)
            return entry->text;
    return NULL;
}

Name names_find(const Names *names, const char *text, size_t length) {
    const uint32_t hash = hash_of(names, text, length);
    return search(atomic_load(&names->buckets[hash >> (32 - BUCKET_BITS)]), NULL, hash, text, length);
}

Name names_intern(Names *names, Arena *arena, const char *text, size_t length) {
    const uint32_t hash = hash_of(names, text, length);
    _Atomic(Entry *) *bucket = &names->buckets[hash >> (32 - BUCKET_BITS)];
    Entry *head = atomic_load(bucket);
    Name found = search(head, NULL, hash, text, length);
    if (found)
        return found;

    Entry *entry = arena_alloc_raw(arena, sizeof *entry + length + 1);
    *entry = (Entry){head, hash, (uint32_t)length};
    memcpy(entry->text, text, length);
    entry->text[length] = '\0';
    while (!atomic_compare_exchange_weak(bucket, &head, entry)) {
        found = search(head, entry->next, hash, text, length);
        if (found)
            return found;
        entry->next = head;
    }
    return entry->text;
}

Name names_intern_string(Names *names, Arena *arena, const char *text) {
    return names_intern(names, arena, text, strlen(text));
}
