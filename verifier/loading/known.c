/* What can be told of a class from its own file: what it declares, and which classes it leads to. */
#include "annotations/class_stamps.h"
#include "base/text.h"
#include "classfile/descriptor.h"
#include "verifier/loading/loading.h"

static void note_declarations(Known *known, const ClassDecl *decl) {
    if (!decl)
        return;
    known->declares = true;
    known->orders |= class_speaks_of_owners(decl);
    FOR_EACH (field, decl->fields)
        known->orders |= field_binds_far(field);
    FOR_EACH (method, decl->methods)
        known->orders |= method_binds_far(method);
}

/* Damaged annotations count as declarations, so that a review reports them. */
Known *known_new(Loader *loader, const ClassFile *file) {
    Loading *loading = loader->loading;
    Known *known = ARENA_NEW(&loader->arena, Known);
    *known =
        (Known){file, loader, .is_loaded = !loader->is_watched,
                .is_selected = loader->is_watched && selection_has(&loading->request->selection, file->name)};
    Annotated annotated;
    Malformed why;
    known->declares = !declarations_read(&loading->scratch, loading->names, file, &annotated, &why) ||
                      annotated.faults.count || annotated.in_code.count;
    known->orders = annotated.in_code.count;
    note_declarations(known, annotated.decl);
    note_declarations(known, stamped_spec(&loading->scratch, loading->names, file));
    const ClassSpecs *specs = specs_of_class(loading->specs, file->name);
    for (uint32_t i = 0; specs && i < specs->from_user; i++)
        note_declarations(known, specs->decls.items[i]);
    known->leads_to_orders = known->orders;
    loading->has_orders |= known->orders;
    return known;
}

typedef struct {
    Loading *loading;
    NameList names;
    Map seen;
} Mentions;

static bool is_new(Mentions *mentions, Name name) {
    void **slot = map_slot(&mentions->loading->scratch, &mentions->seen, name, NULL);
    const bool is_first = !*slot;
    *slot = mentions;
    return is_first;
}

static void mention(Mentions *mentions, Name name) {
    if (!starts_with(name, "java/") && is_new(mentions, name))
        VEC_PUSH(&mentions->loading->scratch, &mentions->names, name);
}

static void mention_types(Mentions *mentions, Name descriptor) {
    Loading *loading = mentions->loading;
    for (const char *type = strchr(descriptor, 'L'); type; type = strchr(type_end(type), 'L'))
        if (!starts_with(type, "Ljava/"))
            mention(mentions, names_intern(loading->names, loading->arena, type + 1, strcspn(type + 1, ";")));
}

static void mention_constant(Mentions *mentions, const ClassFile *file, const Constant *constant) {
    if (constant->tag == CONSTANT_CLASS && constant->name[0] != '[')
        mention(mentions, constant->name);
    else if (constant->tag == CONSTANT_CLASS || constant->tag == CONSTANT_METHOD_TYPE)
        mention_types(mentions, constant->name);
    else if (constant->tag == CONSTANT_FIELD || constant->tag == CONSTANT_METHOD ||
             constant->tag == CONSTANT_INTERFACE_METHOD || constant->tag == CONSTANT_INVOKE_DYNAMIC)
        mention_types(mentions,
                      classfile_member_ref(file, (uint16_t)(constant - file->pool.items)).descriptor);
}

NameList class_mentions(Loading *loading, const ClassFile *file) {
    Mentions mentions = {.loading = loading};
    FOR_EACH (constant, file->pool)
        mention_constant(&mentions, file, constant);
    FOR_EACH (field, file->fields)
        mention_types(&mentions, field->descriptor);
    FOR_EACH (method, file->methods)
        mention_types(&mentions, method->descriptor);
    return mentions.names;
}

const NameList *known_mentions(Known *known) {
    if (known->has_mentions)
        return &known->mentions;
    const NameList names = class_mentions(known->loader->loading, known->file);
    VEC_COPY(&known->loader->arena, &known->mentions, &names);
    known->has_mentions = true;
    return &known->mentions;
}

static void add_once(Knowns *list, Known *from, Name name) {
    Known *known = name ? loader_find(from->loader, name) : NULL;
    FOR_EACH (earlier, *list)
        if (*earlier == known)
            return;
    if (known)
        VEC_PUSH(&from->loader->loading->scratch, list, known);
}

Knowns known_lineage(Known *known) {
    Knowns lineage = {0};
    VEC_PUSH(&known->loader->loading->scratch, &lineage, known);
    for (uint32_t i = 0; i < lineage.count; i++) {
        Known *each = lineage.items[i];
        add_once(&lineage, each, each->file->super_name);
        FOR_EACH (interface, each->file->interfaces)
            add_once(&lineage, each, *interface);
    }
    return lineage;
}

bool known_descends(Known *known, const Known *ancestor) {
    const Knowns lineage = known_lineage(known);
    FOR_EACH (each, lineage)
        if (*each == ancestor)
            return true;
    return false;
}

/* Before Java 11 only InnerClasses tells of a nest, and it names no outer class for a local one. */
static void add_nestmates(Knowns *nest, Known *known) {
    const ClassFile *file = known->file;
    add_once(nest, known, file->nest_host);
    add_once(nest, known, file->enclosing_class);
    FOR_EACH (member, file->nest_members)
        add_once(nest, known, *member);
    FOR_EACH (entry, file->inner_classes)
        if (entry->inner == file->name)
            add_once(nest, known, entry->outer);
        else if (entry->outer ? entry->outer == file->name : starts_with(entry->inner, file->name))
            add_once(nest, known, entry->inner);
}

Knowns known_nest(Known *known) {
    Knowns nest = {0};
    VEC_PUSH(&known->loader->loading->scratch, &nest, known);
    for (uint32_t i = 0; i < nest.count; i++)
        add_nestmates(&nest, nest.items[i]);
    return nest;
}

bool inherits_declarations(Known *known) {
    const Loading *loading = known->loader->loading;
    if (known->inherits || known->bare_at == loading->growth)
        return known->inherits;
    const Knowns lineage = known_lineage(known);
    FOR_EACH (ancestor, lineage)
        known->inherits |= (*ancestor)->declares;
    known->bare_at = loading->growth;
    return known->inherits;
}

bool next_member(const Known *known, uint32_t *index, MemberRef *member) {
    const ClassFile *file = known->file;
    while (++*index < file->pool.count) {
        const unsigned tag = file->pool.items[*index].tag;
        if (tag >= CONSTANT_FIELD && tag <= CONSTANT_INTERFACE_METHOD) {
            *member = classfile_member_ref(file, (uint16_t)*index);
            return true;
        }
    }
    return false;
}
