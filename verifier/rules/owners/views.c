/* Iterators, key sets and entries: using one is using the container that it comes from. */
#include <string.h>

#include "verifier/rules/owners/typing.h"

/* A container that is its own lock is the lock of its views too. */
static Owner *owner_of_view(Checker *checker, Viewed container) {
    if (first_owner(container.type)->kind != OWNER_WORLD || !has_jdk_state(container.type))
        return container.type->owners[0];
    return path_is_definite(&container.term.path)
               ? owner_new(checker->arena, (Owner){OWNER_LOCK, .term = container.term})
               : owner_lost(checker->arena);
}

/* The container was only inferred to be its own lock after the view had been given its owner. */
bool is_view_of_own_lock(const Type *type) {
    return type->viewed.type && first_owner(type)->kind == OWNER_WORLD && has_jdk_state(type->viewed.type);
}

/* An entry's class is nested in that of the containers that have such entries. */
static bool has_entries(const Checker *checker, const Type *container, const Class *entry) {
    const Class *map = program_find(checker->program, entry->name, strcspn(entry->name, "$"));
    return container && map && class_is_subtype(container->class, map);
}

/* A copy is out of the sight of the rule for guarded contents, so the guard is named. */
static Owner *owner_of_copied_entries(Checker *checker, Viewed map) {
    if (first_owner(map.type)->kind != OWNER_GUARD)
        return owner_of_view(checker, map);
    const Field *field = path_is_definite(&map.term.path) ? path_last_step(&map.term.path) : NULL;
    const Guards *guards = field ? &field_rules(checker, field)->guards : NULL;
    if (!guards || !guards->count || guards->items[0].itself)
        return owner_lost(checker->arena);
    map.term.path.depth--;
    return owner_of_guard(checker, guards->items, map.term);
}

/* Entries that have been copied or put into another container still belong to their map. */
static Type *stray_entry(Checker *checker, const Type *holder, const Class *class) {
    const Elements *elements = elements_of(holder);
    Type *entry = unknown_type(checker, class, false);
    unsigned sources = 0;
    if (elements && has_entries(checker, elements->copied_from.type, class)) {
        entry->owners[0] = owner_of_copied_entries(checker, elements->copied_from);
        entry->elements = elements->copied_from.type->elements;
        entry->is_threadsafe = !has_jdk_state(elements->copied_from.type);
        sources++;
    }
    for (uint32_t i = 0; elements && i < elements->kinds.count; i++)
        if (elements->kinds.items[i].type->class->traits & TRAIT_VIEW && !sources++)
            entry = elements->kinds.items[i].type;
    return sources > 1 || (elements && elements->is_mixed) ? unknown_type(checker, class, false) : entry;
}

Type *view_of_container(Checker *checker, Viewed base, const Class *class, bool is_array) {
    const Viewed root = base.type->viewed.type ? base.type->viewed : base;
    if (class->traits & TRAIT_VIEW && !has_entries(checker, root.type, class))
        return stray_entry(checker, base.type, class);
    Type *view = unknown_type(checker, class, is_array);
    view->viewed = root;
    view->owners[0] = owner_of_view(checker, base);
    view->elements = base.type->elements ? base.type->elements : view->elements;
    view->is_threadsafe =
        !is_array && base.type->class->in_jdk && base.type->class->super && !has_jdk_state(base.type);
    return view;
}

/* The elements that are copied may be the entries of the container behind a view. */
void note_copied_view(const Type *from, const Type *to) {
    const Elements *source = elements_of(from);
    Elements *target = elements_of(to);
    const Viewed viewed = source && source->copied_from.type ? source->copied_from : from->viewed;
    if (!target || !viewed.type)
        return;
    target->is_mixed |= (source && source->is_mixed) ||
                        (target->copied_from.type && !term_equal(&target->copied_from.term, &viewed.term));
    target->copied_from = viewed;
}
