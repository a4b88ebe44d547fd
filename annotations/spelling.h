/* How names, numbers and quoted text are spelled, in lock expressions and in spec files alike. All text is
 * NUL-terminated modified UTF-8. */
#ifndef ANNOTATIONS_SPELLING_H
#define ANNOTATIONS_SPELLING_H

#include "base/text.h"

static inline bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

/* How many bytes at `text` may be part of a name without backticks. Digits count, even at the start. */
size_t word_length(const char *text);

/* Moves `at` past its digits. A number too large for an unsigned reads as UINT_MAX. */
unsigned read_number(const char **at);

/* `at` is at a double quote or a backtick, and is moved past its partner; what they enclose is added to
 * `text`. NULL on success; otherwise what is wrong, as a phrase. */
const char *read_quoted(const char **at, Text *text);

#endif
