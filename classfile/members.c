/* A slot holds a position, counted from 1, and half of the hash: most searches fail, and need not look at any
 * member. */
#include "classfile/classfile.h"

enum { POSITION_MASK = 0xffff };

static uint64_t hash_of(Name name, Name descriptor) {
    return ((uintptr_t)name * 0xff51afd7ed558ccdU + (uintptr_t)descriptor) * 0x9e3779b97f4a7c15U;
}

static uint32_t tag_of(uint64_t hash) {
    return (uint32_t)(hash >> 32) & ~(uint32_t)POSITION_MASK;
}

static uint32_t *probe(const Members *members, Name name, Name descriptor, uint64_t hash) {
    for (uint32_t at = (uint32_t)(hash >> 30);; at++) {
        uint32_t *slot = &members->slots[at & members->slot_mask];
        if (!*slot)
            return slot;
        const MemberInfo *member = &members->items[(*slot & POSITION_MASK) - 1];
        if ((*slot & ~(uint32_t)POSITION_MASK) == tag_of(hash) && member->name == name &&
            member->descriptor == descriptor)
            return slot;
    }
}

const MemberInfo *members_index(Arena *arena, Members *members) {
    uint32_t size = 1;
    while (size <= members->count + members->count / 2)
        size *= 2;
    members->slots = ARENA_ARRAY(arena, uint32_t, size);
    members->slot_mask = size - 1;
    for (uint32_t i = 0; i < members->count; i++) {
        const MemberInfo *member = &members->items[i];
        const uint64_t hash = hash_of(member->name, member->descriptor);
        uint32_t *slot = probe(members, member->name, member->descriptor, hash);
        if (*slot)
            return member;
        *slot = tag_of(hash) | (i + 1);
    }
    return NULL;
}

uint32_t members_find(const Members *members, Name name, Name descriptor) {
    const uint32_t slot = *probe(members, name, descriptor, hash_of(name, descriptor));
    return slot ? (slot & POSITION_MASK) - 1 : members->count;
}
