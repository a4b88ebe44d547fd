#include "verifier/selection.h"

#include <string.h>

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
