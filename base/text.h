/* Building strings in an arena. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>

#include "base/arena.h"

/* Starts as `(Text){.arena = arena}`. */
typedef struct {
    Arena *arena;
    char *bytes;
    size_t length, capacity;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_vprintf(Text *text, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* NUL-terminated, never NULL. */
const char *text_string(const Text *text);

char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

void sort_strings(const char **strings, size_t count);

bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);

/* The length of all up to the last slash, with that: a path's folder, or a class's package. */
size_t folder_length(const char *path);
const char *last_part(const char *path); /* what follows that */

/* How many insertions, deletions, replacements and swaps of neighbours turn one word into the other.
 * For suggestions only: words of over 64 bytes count as far apart. */
unsigned edit_distance(const char *left, const char *right);

#endif
