/* Finds a class or a method by binary search in the text of hierarchy.txt or methods.txt, so start-up parses
 * nothing. Both are sorted by the bytes of NAME. A line of hierarchy.txt reads
 *
 *     NAME ACCESS SUPERCLASS FUNCTION INTERFACE...
 *
 * ACCESS is hexadecimal, FUNCTION is a name and descriptor such as `run()V`, and `-` stands for none. In
 * methods.txt, NAME has a line to itself. Its methods follow, sorted too, each on a line that starts with a
 * space and may end in ` abstract`. */
#include <stdlib.h>
#include <string.h>

#include "jdk-stubs/embedded.h"
#include "jdk-stubs/stubs.h"

enum { HEXADECIMAL = 16 };

/* Compares `text` with as much of the line, and moves past that if they agree. */
static int compare_start(const char *text, const char **line) {
    for (; *text; text++, ++*line)
        if (*text != **line || **line == '\n')
            return (uint8_t)*text > (uint8_t) * *line ? 1 : -1;
    return 0;
}

/* Compares `first` and `second`, joined, with the line's first word. */
static int compare_word(const char *first, const char *second, const char *line) {
    int order = compare_start(first, &line);
    order = order ? order : compare_start(second, &line);
    return order ? order : -(*line != ' ' && *line != '\n');
}

/* The position of the line in `lines`, or their count. */
static uint32_t find_line(Lines lines, const char *first, const char *second) {
    for (uint32_t low = 0, high = lines.count; low < high;) {
        const uint32_t middle = (low + high) / 2;
        const int order = compare_word(first, second, lines.text + lines.starts[middle]);
        if (order == 0)
            return middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return lines.count;
}

static JdkMethods methods_of(const char *class_name) {
    const uint32_t owner = find_line(OWNER_LINES, class_name, "");
    if (owner == OWNER_LINES.count)
        return (JdkMethods){0};
    return (JdkMethods){FIRST_METHODS[owner], FIRST_METHODS[owner + 1] - FIRST_METHODS[owner]};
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
    const uint32_t found = find_line(CLASS_LINES, name, "");
    if (found == CLASS_LINES.count || strchr(name, ' '))
        return false;
    const char *access = CLASS_LINES.text + CLASS_LINES.starts[found] + strlen(name);
    char *after_access = NULL;
    *result = (JdkClass){(uint16_t)strtoul(access, &after_access, HEXADECIMAL), .methods = methods_of(name)};
    Line line = {arena, names, after_access + 1};
    result->super_name = take_until(&line, " ");
    result->function_name = take_until(&line, "( \n");
    if (result->function_name)
        result->function_descriptor = take_until(&line, " \n");
    while (*line.at != '\n')
        VEC_PUSH(arena, &result->interfaces, take_until(&line, " \n"));
    return true;
}

JdkListing jdk_method_find(JdkMethods methods, const char *name, const char *descriptor) {
    const Lines lines = {METHOD_LINES.text, METHOD_LINES.starts + methods.first, methods.count};
    const uint32_t found = find_line(lines, name, descriptor);
    if (found == lines.count)
        return JDK_UNLISTED;
    const char *end = lines.text + lines.starts[found] + strlen(name) + strlen(descriptor);
    return *end == '\n' ? JDK_CONCRETE : JDK_ABSTRACT;
}
