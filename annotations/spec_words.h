/* Spells names, expressions and comments for a spec file. Whatever bytes go in, what comes out is UTF-8 on
 * one line, cannot steer a terminal, and is read as the one word that it was meant to be. */
#ifndef ANNOTATIONS_SPEC_WORDS_H
#define ANNOTATIONS_SPEC_WORDS_H

#include "base/text.h"

/* False for what no JVM would load: an empty name, one with `.;[/`, or one that is not modified UTF-8. */
bool can_spell_name(const char *name);

/* A name, between backticks unless it is an identifier. */
const char *spell_name(Arena *arena, const char *name);

/* Names joined by `separator`, as names joined by dots. */
const char *spell_qualified(Arena *arena, const char *names, char separator);

/* `quote` is a backtick or a double quote. */
const char *spell_quoted(Arena *arena, const char *text, char quote);

/* A lock expression, a level or an owner. Text that is none of these becomes one name, which names nothing.
 */
const char *spell_expression(Arena *arena, const char *text);

/* `a >= b` */
const char *spell_constraint(Arena *arena, const char *text);

/* What may follow `//`. */
const char *spell_comment(Arena *arena, const char *text, size_t length);

#endif
