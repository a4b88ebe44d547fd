#include "annotations/code_anchors.h"

#include <stdlib.h>

#include "base/map.h"
#include "base/text.h"
#include "classfile/code.h"
#include "classfile/descriptor.h"

typedef struct {
    Anchor anchor;
    uint32_t pc;
} Site;

struct Anchors {
    VEC(Site) sites; /* by kind, type and ordinal */
    Map by_pc;
};

static const char *created_type(Arena *arena, const ClassFile *file, const Instruction *instruction) {
    const Opcode *opcode = &OPCODES[instruction->opcode];
    if (opcode->format == FORMAT_PRIMITIVE_TYPE)
        return arena_printf(arena, "%s[]", type_in_java(arena, newarray_element(instruction->operand)));
    Name name = file->pool.items[instruction->operand].name;
    const char *type = *name == '[' ? type_in_java(arena, name) : dotted_name(arena, name);
    const char *dot = strrchr(type, '.');
    const bool names_element =
        opcode->action == ACTION_NEW_ARRAY && opcode->format != FORMAT_CLASS_AND_DIMENSIONS;
    return arena_printf(arena, "%s%s", dot ? dot + 1 : type, names_element ? "[]" : "");
}

static uint32_t kind_of(const Instruction *instruction) {
    switch (OPCODES[instruction->opcode].action) {
    case ACTION_NEW:
        return ANCHOR_NEW;
    case ACTION_NEW_ARRAY:
        return ANCHOR_NEW_ARRAY;
    case ACTION_CAST:
        return ANCHOR_CAST;
    default:
        return ANCHOR_OTHER;
    }
}

/* `types` spells each type once, however many instructions name it. */
static Site site_of(Arena *arena, const ClassFile *file, const Instruction *instruction, Map *types) {
    const uint32_t kind = kind_of(instruction);
    if (kind == ANCHOR_OTHER)
        return (Site){{kind, .type = ""}, instruction->pc};
    void **type =
        map_slot(arena, types, &OPCODES[instruction->opcode], number_as_key((uintptr_t)instruction->operand));
    if (!*type)
        *type = (void *)created_type(arena, file, instruction);
    return (Site){{kind, .type = *type}, instruction->pc};
}

static int compare_numbers(uint32_t left, uint32_t right) {
    return (left > right) - (left < right);
}

static int compare_groups(const Site *left, const Site *right) {
    if (left->anchor.kind != right->anchor.kind)
        return compare_numbers(left->anchor.kind, right->anchor.kind);
    return left->anchor.type == right->anchor.type ? 0 : strcmp(left->anchor.type, right->anchor.type);
}

static int by_group_and_pc(const void *left, const void *right) {
    const int order = compare_groups(left, right);
    return order ? order : compare_numbers(((const Site *)left)->pc, ((const Site *)right)->pc);
}

static int by_group_and_ordinal(const void *left, const void *right) {
    const int order = compare_groups(left, right);
    return order
               ? order
               : compare_numbers(((const Site *)left)->anchor.ordinal, ((const Site *)right)->anchor.ordinal);
}

static const void *pc_as_key(uint32_t pc) {
    return number_as_key((uintptr_t)pc + 1);
}

static void number_sites(Arena *arena, Anchors *anchors) {
    Site *sites = anchors->sites.items;
    qsort(sites, anchors->sites.count, sizeof *sites, by_group_and_pc);
    for (uint32_t first = 0, end = 0; first < anchors->sites.count; first = end) {
        while (end < anchors->sites.count && compare_groups(&sites[first], &sites[end]) == 0)
            end++;
        for (uint32_t i = first; i < end; i++) {
            sites[i].anchor.ordinal = i - first;
            sites[i].anchor.count = end - first;
            *map_slot(arena, &anchors->by_pc, pc_as_key(sites[i].pc), NULL) = &sites[i];
        }
    }
}

const Anchors *anchors_of(Arena *arena, const ClassFile *file, const MemberInfo *method, Refusal *refusal) {
    Anchors *anchors = ARENA_NEW(arena, Anchors);
    Code code = {0};
    Map types = {0};
    if (method->code.length && !code_decode(arena, file, method, &code, refusal->why))
        longjmp(refusal->exit, 1);
    FOR_EACH (instruction, code.instructions)
        VEC_PUSH(arena, &anchors->sites, site_of(arena, file, instruction, &types));
    if (anchors->sites.count)
        number_sites(arena, anchors);
    return anchors;
}

bool anchor_at(const Anchors *anchors, uint32_t pc, Anchor *anchor) {
    const Site *site = map_get(&anchors->by_pc, pc_as_key(pc), NULL);
    if (site)
        *anchor = site->anchor;
    return site;
}

bool anchor_find(const Anchors *anchors, const Anchor *anchor, uint32_t *pc) {
    if (!anchors->sites.count)
        return false;
    const Site *site = bsearch(&(Site){.anchor = *anchor}, anchors->sites.items, anchors->sites.count,
                               sizeof(Site), by_group_and_ordinal);
    if (site)
        *pc = site->pc;
    return site && site->anchor.count == anchor->count;
}
