/* Finds a class by binary search in the text of hierarchy.txt, so start-up parses nothing. Its lines are
 * sorted by the bytes of NAME, and read
 *
 *     NAME ACCESS SUPERCLASS FUNCTION INTERFACE...
 *
 * ACCESS is hexadecimal, FUNCTION is a name and descriptor such as `run()V`, and `-` stands for none. */
#include <stdlib.h>
#include <string.h>

#include "jdk-stubs/embedded.h"
#include "jdk-stubs/stubs.h"

enum { HEXADECIMAL = 16 };

static int compare_with_line(const char *name, const char *line) {
    const size_t length = strcspn(line, " ");
    const int order = strncmp(name, line, length);
    return order ? order : name[length] != '\0';
}

static const char *find_line(const char *name) {
    const char *low = HIERARCHY_FILE.start, *high = HIERARCHY_FILE.end;
    while (low < high) {
        const char *line = low + (high - low) / 2;
        while (line > low && line[-1] != '\n')
            line--;
        const int order = compare_with_line(name, line);
        if (order == 0)
            return line;
        if (order < 0)
            high = line;
        else
            low = line + strcspn(line, "\n") + 1;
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
    const char *found = find_line(name);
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
