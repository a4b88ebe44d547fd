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

/* Of several, the JVM takes the last. */
static char *header(Arena *arena, const char *manifest, size_t size, const char *start) {
    char *value = NULL;
    char *rest = NULL;
    for (char *line = strtok_r(unfold(arena, manifest, size), "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest))
        if (strncasecmp(line, start, strlen(start)) == 0)
            value = line + strlen(start);
    return value;
}

/* The JVM reads the header only if it finds these very words, so one that is folded does not count. */
bool manifest_is_multi_release(Arena *arena, const char *manifest, size_t size) {
    static const char WORDS[] = "Multi-Release: true";
    size_t at = 0;
    while (at + strlen(WORDS) <= size && strncasecmp(manifest + at, WORDS, strlen(WORDS)) != 0)
        at++;
    const char *value = at + strlen(WORDS) <= size ? header(arena, manifest, size, "Multi-Release: ") : NULL;
    return value && strcasecmp(value, "true") == 0;
}

const char *manifest_main_class(Arena *arena, const char *manifest, size_t size) {
    return header(arena, manifest, size, "Main-Class: ");
}

NameList manifest_class_path(Arena *arena, const char *manifest, size_t size, const char *jar_path) {
    NameList paths = {0};
    char *urls = header(arena, manifest, size, "Class-Path: ");
    const int folder = (int)folder_length(jar_path);
    char *rest = NULL;
    for (char *url = urls ? strtok_r(urls, " \t", &rest) : NULL; url; url = strtok_r(NULL, " \t", &rest)) {
        const char *path = url_to_path(arena, url);
        if (path)
            VEC_PUSH(arena, &paths,
                     *path == '/' ? path : arena_printf(arena, "%.*s%s", folder, jar_path, path));
    }
    return paths;
}
