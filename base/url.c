#include "base/url.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/text.h"

enum { HEXADECIMAL = 16 };

static bool skip(const char **text, const char *prefix) {
    const bool has_it = starts_with(*text, prefix);
    *text += has_it ? strlen(prefix) : 0;
    return has_it;
}

static char *decode(Arena *arena, const char *text) {
    char *decoded = arena_alloc(arena, strlen(text) + 1, 1);
    for (char *end = decoded; *text; end++)
        if (*text == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
            *end = (char)strtoul((const char[]){text[1], text[2], '\0'}, NULL, HEXADECIMAL);
            text += sizeof "%20" - 1;
        } else
            *end = *text++;
    return decoded;
}

char *url_to_path(Arena *arena, const char *url) {
    skip(&url, "jar:");
    const bool is_nested = skip(&url, "nested:");
    if (!is_nested && !skip(&url, "file:") && url[strcspn(url, ":/")] == ':')
        return NULL;
    if (!skip(&url, "//localhost") && skip(&url, "//") && *url != '/')
        return NULL;
    char *path = decode(arena, url);
    char *mark = is_nested ? strstr(path, "/!") : NULL;
    if (mark) {
        mark[0] = '!';
        mark[1] = '/';
    }
    if (ends_with(path, "!/"))
        path[strlen(path) - strlen("!/")] = '\0';
    return path;
}
