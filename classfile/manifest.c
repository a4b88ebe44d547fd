#include "classfile/manifest.h"

#include <strings.h>

#include "base/text.h"
#include "base/url.h"

/* Each header on a line of its own that ends in `\n`. The section ends at the first empty line. */
static char *unfold(Arena *arena, const char *manifest, size_t size) {
    char *lines = arena_alloc(arena, size + sizeof "\n", 1);
    char *end = lines;
    for (size_t at = 0; at < size; at++) {
        if (manifest[at] != '\r' && manifest[at] != '\n') {
            *end++ = manifest[at];
            continue;
        }
        at += manifest[at] == '\r' && at + 1 < size && manifest[at + 1] == '\n';
        if (end == lines || end[-1] == '\n')
            break;
        if (at + 1 < size && manifest[at + 1] == ' ')
            at++;
        else
            *end++ = '\n';
    }
    *end = '\n';
    return lines;
}

static char *header(Arena *arena, const char *manifest, size_t size, const char *start) {
    char *rest = NULL;
    for (char *line = strtok_r(unfold(arena, manifest, size), "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest))
        if (strncasecmp(line, start, strlen(start)) == 0)
            return line + strlen(start);
    return NULL;
}

NameList manifest_class_path(Arena *arena, const char *manifest, size_t size, const char *jar_path) {
    NameList paths = {0};
    char *urls = header(arena, manifest, size, "Class-Path: ");
    const char *slash = strrchr(jar_path, '/');
    const int folder = slash ? (int)(slash + 1 - jar_path) : 0;
    char *rest = NULL;
    for (char *url = urls ? strtok_r(urls, " \t", &rest) : NULL; url; url = strtok_r(NULL, " \t", &rest)) {
        const char *path = url_to_path(arena, url);
        if (path)
            VEC_PUSH(arena, &paths,
                     *path == '/' ? path : arena_printf(arena, "%.*s%s", folder, jar_path, path));
    }
    return paths;
}
