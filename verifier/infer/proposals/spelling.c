/* Writes a path as a lock expression, and reads it back to see that it means the same. */
#include <ctype.h>
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/rules.h"

static bool is_plain(const char *name) {
    for (const char *at = name; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr("_$/", *at))
            return false;
    return true;
}

static const char *spell_class(Arena *arena, Setting setting, Name name) {
    const char *last_slash = strrchr(name, '/');
    return name == setting.class->name && last_slash && !strchr(name, '$') ? last_slash + 1
                                                                           : dotted_name(arena, name);
}

static const char *spell_root(Arena *arena, Setting setting, const Path *path) {
    if (path->root != ROOT_VALUE) {
        Name class = path->root == ROOT_CLASS ? path->class_name : path->steps[0]->owner->name;
        return is_plain(class) ? arena_printf(arena, path->root == ROOT_CLASS ? "%s.class" : "%s",
                                              spell_class(arena, setting, class))
                               : NULL;
    }
    const unsigned number = path->value - VALUE_FIRST_PARAMETER + !setting_has_this(setting);
    return !number ? "this" : setting.method ? arena_printf(arena, "#%u", number) : NULL;
}

Name spell_lock(Checker *checker, Setting setting, const Path *path, Guard *guard) {
    Arena *arena = checker->arena;
    const char *text = path_is_definite(path) && !path->view ? spell_root(arena, setting, path) : NULL;
    for (unsigned i = 0; text && i < path->depth; i++)
        text =
            is_plain(path->steps[i]->name) ? arena_printf(arena, "%s.%s", text, path->steps[i]->name) : NULL;
    Name name = text ? names_intern_string(checker->program->names, arena, text) : NULL;
    return name && resolve_lock(checker, setting, name, guard) && path_equal(&guard->lock.path, path) ? name
                                                                                                      : NULL;
}
