#include "annotations/class_stamps.h"

#include "annotations/overlay.h"
#include "base/map.h"
#include "base/text.h"

typedef struct {
    Arena *arena;
    Names *names;
    const ClassFile *file;
    Stamps stamps;
    Map index; /* see index_annotations */
    Map seen;  /* (stamp, text) for its recorded faults; (declaration, text) for its guards */
    Map sites; /* (stamp, site_key) -> recorded CodeTypeDecl */
} Merge;

static const char DISAGREES[] = "disagrees with the annotations beside it";

static bool has_stamp(const Attributes *attributes, Name name) {
    FOR_EACH (attribute, *attributes)
        if (attribute->name == name)
            return true;
    return false;
}

/* The parser interns attributes' names, so where no class is stamped this costs one look-up. */
static bool is_stamped(const Names *names, const ClassFile *file) {
    Name name = names_find(names, STAMP_NAME, strlen(STAMP_NAME));
    if (!name)
        return false;
    FOR_EACH (field, file->fields)
        if (has_stamp(&field->attributes, name))
            return true;
    FOR_EACH (method, file->methods)
        if (has_stamp(&method->attributes, name))
            return true;
    return has_stamp(&file->attributes, name);
}

static void decode_one(Merge *merge, const MemberInfo *member, Refusal *refusal) {
    Stamp stamp = {.member = member};
    bool is_read = false;
    FOR_EACH (attribute, *(member ? &member->attributes : &merge->file->attributes)) {
        if (strcmp(attribute->name, STAMP_NAME) != 0)
            continue;
        const Reader reader = reader_of_attribute(merge->file, attribute, refusal);
        if (is_read)
            reader_refuse(&reader, attribute->offset, "there is a second " STAMP_NAME " attribute");
        stamp_decode(merge->arena, merge->names, reader, &stamp);
        is_read = true;
    }
    VEC_PUSH(merge->arena, &merge->stamps, stamp);
}

static void decode_all(Merge *merge, Refusal *refusal) {
    VEC_RESERVE(merge->arena, &merge->stamps, merge->file->fields.count + merge->file->methods.count + 1);
    FOR_EACH (field, merge->file->fields)
        decode_one(merge, field, refusal);
    FOR_EACH (method, merge->file->methods)
        decode_one(merge, method, refusal);
    decode_one(merge, NULL, refusal);
}

static bool try_to_decode(Merge *merge, Malformed *why) {
    Refusal refusal = {.why = why};
    if (setjmp(refusal.exit))
        return false;
    decode_all(merge, &refusal);
    return true;
}

static Stamp *stamp_of(const Merge *merge, const MemberInfo *member) {
    const ClassFile *file = merge->file;
    if (!member)
        return &merge->stamps.items[merge->stamps.count - 1];
    return merge->stamps.items + (member_is_method(member)
                                      ? file->fields.count + (member - file->methods.items)
                                      : member - file->fields.items);
}

/* Stamps are compared in their bytes, which leave out all that means nothing. */
static bool say_the_same(const Merge *merge, Stamp one, Stamp other) {
    Bytes left;
    Bytes right;
    return !stamp_encode(merge->arena, merge->file, &one, &left) &&
           !stamp_encode(merge->arena, merge->file, &other, &right) && left.size == right.size &&
           memcmp(left.bytes, right.bytes, left.size) == 0;
}

/* Guards may come in dialects of different retention, of which a tool strips some and reorders the rest. */
static NameList guards_after_stripping(Merge *merge, const NameList *recorded, NameList left) {
    FOR_EACH (guard, *recorded)
        *map_slot(merge->arena, &merge->seen, recorded, *guard) = merge;
    FOR_EACH (guard, left)
        if (!map_get(&merge->seen, recorded, *guard))
            return left;
    return *recorded;
}

static Layer layer_overlay(Merge *merge, Layer recorded, Layer now) {
    Arena *arena = merge->arena;
    if (layer_is_empty(recorded))
        return now;
    if (now.class)
        return (Layer){.class =
                           class_decls_overlay(arena, (const ClassDecl *[]){recorded.class, now.class}, 2)};
    if (now.field) {
        FieldDecl *field = arena_copy(arena, now.field, sizeof *field);
        field->guards = guards_after_stripping(merge, &recorded.field->guards, field->guards);
        return (Layer){.field = field_decl_overlay(arena, recorded.field, field)};
    }
    MethodDecl *method = arena_copy(arena, now.method, sizeof *method);
    method->guards = guards_after_stripping(merge, &recorded.method->guards, method->guards);
    method->requires = method->requires.count ? method->requires : recorded.method->requires;
    return (Layer){.method = method_decl_overlay(arena, recorded.method, method)};
}

static bool is_silent_on_class(const ClassDecl *decl) {
    return !decl->owners.formals.count && !decl->supertypes.count && !decl->levels.count && !decl->trusted;
}

/* (name, descriptor) leads to a method's declaration, and (name, NULL) to that of the fields with the name.
 */
static void index_annotations(Merge *merge, const ClassDecl *decl) {
    FOR_EACH (field, decl->fields) {
        void **slot = map_slot(merge->arena, &merge->index, field->name, NULL);
        *slot = (void *)field_decl_overlay(merge->arena, *slot, field);
    }
    FOR_EACH (method, decl->methods)
        *map_slot(merge->arena, &merge->index, method->name, method->descriptor) = method;
}

static Layer annotations_on(const Merge *merge, const ClassDecl *decl, const MemberInfo *member) {
    if (!member)
        return (Layer){.class = is_silent_on_class(decl) ? NULL : decl};
    if (member_is_method(member))
        return (Layer){.method = map_get(&merge->index, member->name, member->descriptor)};
    return (Layer){.field = map_get(&merge->index, member->name, NULL)};
}

static void merge_declarations(Merge *merge, const ClassDecl *decl) {
    index_annotations(merge, decl);
    FOR_EACH (stamp, merge->stamps) {
        const Layer recorded = stamp->annotated;
        const Layer now = annotations_on(merge, decl, stamp->member);
        if (layer_is_empty(now))
            continue;
        stamp->annotated = layer_overlay(merge, recorded, now);
        if (!say_the_same(merge, (Stamp){stamp->member, .annotated = recorded},
                          (Stamp){stamp->member, .annotated = stamp->annotated}))
            stamp->stale = DISAGREES;
    }
}

static void **site_slot(Merge *merge, const CodeTypeDecl *site) {
    return map_slot(merge->arena, &merge->sites, site->method,
                    number_as_key(2 * (uintptr_t)site->pc + site->is_cast));
}

static bool types_agree(const TypeDecl *one, const TypeDecl *other) {
    bool agree = one->owners.count == other->owners.count;
    for (uint32_t i = 0; agree && i < one->owners.count; i++) {
        const OwnersAt *left = &one->owners.items[i];
        const OwnersAt *right = &other->owners.items[i];
        agree = left->path == right->path && left->owners.count == right->owners.count &&
                memcmp(left->owners.items, right->owners.items, left->owners.count * sizeof(Name)) == 0;
    }
    return agree;
}

/* The recorded sites are settled first, since adding to a list moves them. */
static void merge_sites(Merge *merge, const Annotated *now) {
    FOR_EACH (stamp, merge->stamps)
        FOR_EACH (site, stamp->in_code)
            *site_slot(merge, site) = site;
    FOR_EACH (site, now->in_code) {
        CodeTypeDecl *recorded = *site_slot(merge, site);
        if (!recorded || !types_agree(&recorded->type, &site->type))
            stamp_of(merge, site->method)->stale = DISAGREES;
        if (recorded)
            *recorded = *site;
    }
    FOR_EACH (site, now->in_code) {
        Stamp *stamp = stamp_of(merge, site->method);
        if (!*site_slot(merge, site))
            VEC_PUSH(merge->arena, &stamp->in_code, *site);
    }
}

static void merge_faults(Merge *merge, const Annotated *now) {
    FOR_EACH (stamp, merge->stamps)
        FOR_EACH (fault, stamp->faults)
            *map_slot(merge->arena, &merge->seen, stamp, *fault) = merge;
    FOR_EACH (fault, now->faults) {
        Stamp *stamp = stamp_of(merge, fault->member);
        Name message = names_intern_string(merge->names, merge->arena, fault->message);
        void **seen = map_slot(merge->arena, &merge->seen, stamp, message);
        if (!*seen)
            VEC_PUSH(merge->arena, &stamp->faults, message);
        *seen = merge;
    }
}

/* Shading renames a supertype everywhere but in our text. */
static void drop_lost_supertypes(Merge *merge, Stamp *stamp) {
    const ClassDecl *recorded = stamp->annotated.class;
    if (!recorded)
        return;
    Map direct = {0};
    FOR_EACH (interface, merge->file->interfaces)
        *map_slot(merge->arena, &direct, *interface, NULL) = merge;
    ClassDecl *decl = arena_copy(merge->arena, recorded, sizeof *decl);
    decl->supertypes.count = 0;
    FOR_EACH (supertype, recorded->supertypes)
        if (supertype->name == merge->file->super_name || map_get(&direct, supertype->name, NULL))
            decl->supertypes.items[decl->supertypes.count++] = *supertype;
        else
            stamp->stale = "gives owners to a supertype that the class no longer has";
    stamp->annotated.class = decl;
}

bool stamps_read(Arena *arena, Names *names, const ClassFile *file, Stamps *stamps, Malformed *why) {
    Merge merge = {arena, names, .file = file};
    Annotated now;
    if (!annotations_read(arena, names, file, &now, why) || !try_to_decode(&merge, why))
        return false;
    drop_lost_supertypes(&merge, stamp_of(&merge, NULL));
    if (now.decl)
        merge_declarations(&merge, now.decl);
    merge_sites(&merge, &now);
    merge_faults(&merge, &now);
    for (uint32_t i = is_stamped(names, file) ? merge.stamps.count : 0; i < merge.stamps.count; i++)
        merge.stamps.items[i].stale = NULL; /* there was no attribute to disagree with */
    *stamps = merge.stamps;
    return true;
}

/* One layer of all the stamps as one declaration; NULL if it is empty in all. */
static ClassDecl *gather(Arena *arena, const ClassFile *file, const Stamps *stamps, bool specified) {
    const Stamp *last = &stamps->items[stamps->count - 1];
    const ClassDecl *own = specified ? last->specified.class : last->annotated.class;
    const ClassDecl head = own ? *own : (ClassDecl){.name = file->name};
    ClassDecl decl = {head.name,
                      head.origin,
                      head.traits,
                      head.owners,
                      head.supertypes,
                      head.levels,
                      .trusted = head.trusted};
    FOR_EACH (stamp, *stamps) {
        const Layer layer = specified ? stamp->specified : stamp->annotated;
        if (layer.field)
            VEC_PUSH(arena, &decl.fields, *layer.field);
        if (layer.method)
            VEC_PUSH(arena, &decl.methods, *layer.method);
    }
    return own || decl.fields.count || decl.methods.count ? arena_copy(arena, &decl, sizeof decl) : NULL;
}

static void gather_rest(Arena *arena, const Stamp *stamp, Annotated *result) {
    FOR_EACH (site, stamp->in_code)
        VEC_PUSH(arena, &result->in_code, *site);
    FOR_EACH (fault, stamp->faults)
        VEC_PUSH(arena, &result->faults, (AnnotationFault){stamp->member, *fault});
    if (stamp->stale)
        VEC_PUSH(arena, &result->faults,
                 (AnnotationFault){stamp->member, arena_printf(arena,
                                                               "its " STAMP_NAME
                                                               " attribute %s; run 'safejvml annotate' again",
                                                               stamp->stale)});
}

bool declarations_read(Arena *arena, Names *names, const ClassFile *file, Annotated *result, Malformed *why) {
    if (!is_stamped(names, file))
        return annotations_read(arena, names, file, result, why);
    Stamps stamps;
    *result = (Annotated){0};
    if (!stamps_read(arena, names, file, &stamps, why))
        return false;
    result->decl = gather(arena, file, &stamps, false);
    FOR_EACH (stamp, stamps)
        gather_rest(arena, stamp, result);
    return true;
}

const ClassDecl *stamped_spec(Arena *arena, Names *names, const ClassFile *file) {
    Merge merge = {arena, names, .file = file};
    Malformed why;
    return is_stamped(names, file) && try_to_decode(&merge, &why) ? gather(arena, file, &merge.stamps, true)
                                                                  : NULL;
}
