/* Finds a class by binary search in the text of hierarchy.txt or methods.txt, so start-up parses nothing.
 * Both are sorted by the bytes of NAME. A line of hierarchy.txt reads
 *
 *     NAME ACCESS SUPERCLASS FUNCTION INTERFACE...
 *
 * ACCESS is hexadecimal, FUNCTION is a name and descriptor such as `run()V`, and `-` stands for none. In
 * methods.txt, NAME has a line to itself, and each method one that starts with a space and may end in
 * ` abstract`. */
#define _GNU_SOURCE /* NOLINT: memrchr */

#include <stdlib.h>
#include <string.h>

#include "jdk-stubs/embedded.h"
#include "jdk-stubs/stubs.h"

enum { HEXADECIMAL = 16 };

static int compare_with_line(const char *name, const char *line) {
    const size_t length = strcspn(line, " \n");
    const int order = strncmp(name, line, length);
    return order ? order : name[length] != '\0';
}

/* The start of the class in whose lines `at` lies. `low` is the start of one. */
static const char *class_around(const char *low, const char *at) {
    for (;;) {
        const char *end = memrchr(low, '\n', (size_t)(at - low));
        if (!end || end[1] != ' ')
            return end ? end + 1 : low;
        at = end;
    }
}

static const char *next_class(const char *line) {
    do
        line = strchr(line, '\n') + 1;
    while (*line == ' ');
    return line;
}

static const char *find_class(const EmbeddedFile *file, const char *name) {
    const char *low = file->start, *high = file->end;
    while (low < high) {
        const char *line = class_around(low, low + (high - low) / 2);
        const int order = compare_with_line(name, line);
        if (order == 0)
            return line;
        if (order < 0)
            high = line;
        else
            low = next_class(line);
    }
    return NULL;
}

typedef struct {
    Arena *arena;
    Names *names;
    const char *at;
} Line;

/* Takes the text before the first of `stops`, and the space after it. NULL for `-`. */
static Name take_until(Line *line, const char *stops) {
    const char *word = line->at;
    const size_t length = strcspn(word, stops);
    line->at += length + (word[length] == ' ');
    return *word == '-' ? NULL : names_intern(line->names, line->arena, word, length);
}

bool jdk_class_find(Arena *arena, Names *names, const char *name, JdkClass *result) {
    const char *found = find_class(&HIERARCHY_FILE, name);
    if (!found)
        return false;
    char *after_access = NULL;
    *result = (JdkClass){.access = (uint16_t)strtoul(found + strlen(name), &after_access, HEXADECIMAL)};
    Line line = {arena, names, after_access + 1};
    result->super_name = take_until(&line, " ");
    result->function_name = take_until(&line, "( \n");
    if (result->function_name)
        result->function_descriptor = take_until(&line, " \n");
    while (*line.at != '\n')
        VEC_PUSH(arena, &result->interfaces, take_until(&line, " \n"));
    return true;
}

JdkMethods jdk_class_methods(Arena *arena, Names *names, const char *name) {
    JdkMethods methods = {0};
    const char *found = find_class(&METHODS_FILE, name);
    if (!found)
        return methods;
    for (const char *end = strchr(found, '\n'); end[1] == ' '; end = strchr(end + 1, '\n')) {
        Line line = {arena, names, end + 2};
        JdkMethod method = {.name = take_until(&line, "(")};
        method.descriptor = take_until(&line, " \n");
        method.is_abstract = *line.at != '\n';
        VEC_PUSH(arena, &methods, method);
    }
    return methods;
}
