#include "base/names.h"

#include <stdatomic.h>
#include <stddef.h>
#include <string.h>

enum { BITS_FOR_A_PROGRAM = 17, BITS_FOR_LASTING_NAMES = 16, BITS_FOR_A_FEW = 10 };

typedef struct Entry {
    struct Entry *next;
    uint32_t hash;
    _Atomic uint32_t note;
    _Atomic uint8_t marks;
    char text[];
} Entry;

struct Names {
    const Names *base; /* may be NULL */
    Arena *home;       /* may be NULL */
    uint64_t seed;
    unsigned shift; /* from a hash to its bucket */
    _Atomic(Entry *) buckets[];
};

/* Seeded by the table's address, so that an input cannot be made to fill one bucket. */
static Names *make(Arena *arena, unsigned bits) {
    Names *names = arena_alloc(arena, 1, sizeof *names + (sizeof *names->buckets << bits));
    names->seed = (uintptr_t)names;
    names->shift = 32 - bits;
    return names;
}

Names *names_new(Arena *arena) {
    return make(arena, BITS_FOR_A_PROGRAM);
}

Names *names_new_small(Arena *arena) {
    return make(arena, BITS_FOR_A_FEW);
}

Names *names_new_lasting(Arena *arena) {
    Names *names = make(arena, BITS_FOR_LASTING_NAMES);
    names->home = arena;
    return names;
}

Names *names_new_over(Arena *arena, const Names *base) {
    Names *names = names_new_small(arena);
    names->base = base;
    names->seed = base->seed;
    return names;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 29);
}

static uint32_t hash_of(const Names *names, const char *text, size_t length) {
    uint64_t hash = mix(names->seed, length);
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
        if (entry->hash == hash && strncmp(entry->text, text, length) == 0 && !entry->text[length])
            return entry->text;
    return NULL;
}

static Name search_all(const Names *names, uint32_t hash, const char *text, size_t length) {
    Name found = NULL;
    for (; names && !found; names = names->base)
        found = search(atomic_load(&names->buckets[hash >> names->shift]), NULL, hash, text, length);
    return found;
}

Name names_find(const Names *names, const char *text, size_t length) {
    return search_all(names, hash_of(names, text, length), text, length);
}

static Name intern(Names *names, Arena *arena, uint32_t hash, const char *text, size_t length) {
    _Atomic(Entry *) *bucket = &names->buckets[hash >> names->shift];
    Entry *head = atomic_load(bucket);
    Name found = search(head, NULL, hash, text, length);
    found = found ? found : search_all(names->base, hash, text, length);
    if (found)
        return found;

    Entry *entry = arena_alloc_raw(names->home ? names->home : arena, offsetof(Entry, text) + length + 1);
    entry->next = head;
    entry->hash = hash;
    atomic_init(&entry->note, 0);
    atomic_init(&entry->marks, 0);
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

Name names_intern(Names *names, Arena *arena, const char *text, size_t length) {
    return intern(names, arena, hash_of(names, text, length), text, length);
}

void names_intern_batch(Names *names, Arena *arena, const Spelling *batch, size_t count) {
    uint32_t hashes[NAMES_IN_A_BATCH];
    for (size_t i = 0; i < count; i++) {
        hashes[i] = hash_of(names, batch[i].text, batch[i].length);
        __builtin_prefetch(&names->buckets[hashes[i] >> names->shift]);
    }
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(
            atomic_load_explicit(&names->buckets[hashes[i] >> names->shift], memory_order_relaxed));
    for (size_t i = 0; i < count; i++)
        *batch[i].name = intern(names, arena, hashes[i], batch[i].text, batch[i].length);
}

static Entry *entry_of(Name name) {
    return (Entry *)(name - offsetof(Entry, text));
}

bool name_has_mark(Name name, unsigned mark) {
    return atomic_load_explicit(&entry_of(name)->marks, memory_order_relaxed) >> mark & 1;
}

void name_set_mark(Name name, unsigned mark) {
    atomic_fetch_or_explicit(&entry_of(name)->marks, (uint8_t)(1U << mark), memory_order_relaxed);
}

uint32_t name_note(Name name) {
    return atomic_load_explicit(&entry_of(name)->note, memory_order_relaxed);
}

void name_set_note(Name name, uint32_t note) {
    atomic_store_explicit(&entry_of(name)->note, note, memory_order_relaxed);
}

Name names_intern_string(Names *names, Arena *arena, const char *text) {
    return names_intern(names, arena, text, strlen(text));
}
