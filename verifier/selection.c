#include "verifier/selection.h"

#include <string.h>

#include "base/text.h"

static size_t length_without_wildcard(const char *pattern) {
    size_t length = strlen(pattern);
    while (length && strchr("*./", pattern[length - 1]))
        length--;
    return length;
}

bool pattern_covers(const char *pattern, const char *name) {
    const size_t length = length_without_wildcard(pattern);
    for (size_t i = 0; i < length; i++)
        if (pattern[i] != name[i] && (pattern[i] != '.' || (name[i] != '/' && name[i] != '$')))
            return false;
    return !length || !name[length] || name[length] == '/' || name[length] == '$';
}

/* 0 if none covers it. */
static size_t closest_match(const Strings *patterns, const char *name) {
    size_t closest = 0;
    FOR_EACH (pattern, *patterns)
        if (length_without_wildcard(*pattern) >= closest && pattern_covers(*pattern, name))
            closest = length_without_wildcard(*pattern) + 1;
    return closest;
}

bool selection_has(const Selection *selection, const char *name) {
    const size_t excluded = closest_match(&selection->excluded, name);
    return closest_match(&selection->included, name) > excluded || (!selection->included.count && !excluded);
}

static bool covers_any(const char *pattern, const ClassFileList *classes) {
    FOR_EACH (file, *classes)
        if (pattern_covers(pattern, (*file)->name))
            return true;
    return false;
}

static void warn_of_idle(Arena *arena, const char *option, const Strings *patterns,
                         const ClassFileList *classes, Strings *warnings) {
    FOR_EACH (pattern, *patterns)
        if (classes->count && !covers_any(*pattern, classes))
            VEC_PUSH(arena, warnings,
                     arena_printf(arena, "%s %s matches no class of the input", option, *pattern));
}

void warn_of_idle_patterns(Arena *arena, const Selection *selection, const ClassFileList *classes,
                           Strings *warnings) {
    warn_of_idle(arena, "--include", &selection->included, classes, warnings);
    warn_of_idle(arena, "--exclude", &selection->excluded, classes, warnings);
}
