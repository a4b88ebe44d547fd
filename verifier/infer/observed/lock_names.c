/* The recorder's names for locks: a mode, a colon, and parts between dots, which no name in a class file has.
 * They start with `this`, `static.CLASS`, `class.CLASS` or `other.CLASS`, and fields follow. */
#include "verifier/infer/observed/discovery.h"
#include "verifier/program/resolve.h"

enum { MODE_LENGTH = 2 };

static NameList parts_of(Arena *arena, const char *lock) {
    NameList parts = {0};
    char *rest = NULL;
    for (char *part = strtok_r(arena_printf(arena, "%s", lock + MODE_LENGTH), ".", &rest); part;
         part = strtok_r(NULL, ".", &rest))
        VEC_PUSH(arena, &parts, part);
    return parts;
}

static bool starts_at(const NameList *parts, const char *root) {
    return parts->count && strcmp(parts->items[0], root) == 0;
}

/* A lock that wraps another, as Guava's Monitor does, is held when that one is. */
static bool follow_fields(const Class *class, const NameList *parts, uint32_t first, bool is_explicit,
                          Path *path) {
    for (uint32_t i = first; i < parts->count; i++) {
        const Field *step = class ? field_named(class, parts->items[i]) : NULL;
        const bool wants_static = path->root == ROOT_STATIC && !path->depth;
        if (!step || !step->stable || field_is_static(step) != wants_static || path->depth == PATH_DEPTH)
            return false;
        path->steps[path->depth++] = step;
        class = step->type;
        if (is_explicit && class && class->traits & TRAIT_LOCK)
            break;
    }
    return true;
}

static bool path_named(const Discovery *discovery, const Field *field, const char *lock, Path *path) {
    const NameList parts = parts_of(discovery->arena, lock);
    const bool is_explicit = *lock != 'm';
    if (starts_at(&parts, "this")) {
        *path = path_of_operand(0);
        return !field_is_static(field) && follow_fields(field->owner, &parts, 1, is_explicit, path);
    }
    const Class *class =
        parts.count > 1 ? program_find(discovery->checker->program, parts.items[1], strlen(parts.items[1]))
                        : NULL;
    if (class && class->role == ROLE_INPUT && starts_at(&parts, "class")) {
        *path = (Path){.root = ROOT_CLASS, .class_name = class->name};
        return true;
    }
    *path = (Path){.root = ROOT_STATIC};
    return starts_at(&parts, "static") && follow_fields(class, &parts, 2, is_explicit, path) && path->depth;
}

/* A lock that is reached through the field itself cannot guard it. */
static const Nameable *meaning_of(const Discovery *discovery, const Field *field, const char *lock) {
    Nameable *nameable = ARENA_NEW(discovery->arena, Nameable);
    Path path;
    if (!path_named(discovery, field, lock, &path) || (path.depth && path.steps[0] == field))
        return nameable;
    Name text = spell_lock(discovery->checker, (Setting){field->owner, field, NULL}, &path, &nameable->guard);
    if (text && (nameable->guard.lock.mode == MODE_MONITOR) == (*lock == 'm'))
        nameable->text = text;
    nameable->is_for_reading = *lock == 'r';
    return nameable;
}

Nameables nameable_locks(const Discovery *discovery, const Field *field, const Sighting *sighting) {
    Nameables locks = {0};
    FOR_EACH (lock, sighting->locks) {
        const Nameable *nameable = meaning_of(discovery, field, *lock);
        if (nameable->text)
            VEC_PUSH(discovery->arena, &locks, *nameable);
    }
    return locks;
}

static void add_lock(Text *text, const char *lock) {
    const NameList parts = parts_of(text->arena, lock);
    const bool is_own = starts_at(&parts, "this") || parts.count < 2;
    text_printf(text, "%s%s%s", starts_at(&parts, "other") ? "some " : "",
                is_own ? "this" : class_short_name(text->arena, parts.items[1]),
                starts_at(&parts, "class") ? ".class" : "");
    for (uint32_t i = is_own ? 1 : 2; i < parts.count; i++)
        text_printf(text, ".%s", parts.items[i]);
    text_add(text, *lock == 'r' ? " for reading" : "");
}

const char *show_locks(Arena *arena, const Sighting *sighting) {
    Text text = {.arena = arena};
    FOR_EACH (lock, sighting->locks) {
        text_add(&text, text.length ? ", " : "");
        add_lock(&text, *lock);
    }
    return text.length ? text_string(&text) : "no lock";
}
