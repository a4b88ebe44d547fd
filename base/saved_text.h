/* Text as editors save it, brought into the one form that parsers read. */
#ifndef BASE_SAVED_TEXT_H
#define BASE_SAVED_TEXT_H

#include <stdint.h>

#include "base/text.h"

/* Stands for bytes that are no character. They do no harm in a comment, so the parser decides. */
#define UNDECODABLE '\xff'

/* From UTF-8, or UTF-16 with a byte-order mark, to modified UTF-8 without the mark, in which every line ends
 * with '\n'. NULL if it holds a NUL, as binary files and unmarked UTF-16 do. */
const char *saved_text_decode(Arena *arena, const char *bytes, size_t length);

/* Appends one UTF-16 code unit as modified UTF-8. */
void text_add_code_unit(Text *text, uint32_t unit);

/* The first UTF-16 code unit of well-formed modified UTF-8. */
uint32_t first_code_unit(const char *text);

#endif
