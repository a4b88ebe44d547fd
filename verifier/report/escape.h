/* Makes raw text safe to show. Raw text is modified UTF-8 from a class file, or UTF-8 from a file name, or
 * neither: it may hold any byte but NUL. The results are valid UTF-8. */
#ifndef VERIFIER_REPORT_ESCAPE_H
#define VERIFIER_REPORT_ESCAPE_H

#include "base/text.h"

/* Spells out what no UTF-8 text should carry: a NUL or a lone surrogate as `\ud800`, a stray byte as `\xff`.
 * For formats that have escapes of their own for the rest. */
const char *as_unicode(Arena *arena, const char *raw);

/* Also spells out what would steer a terminal, break the line, reorder it or stay unseen. */
const char *as_printable(Arena *arena, const char *raw);

/* A result of as_printable as the text of an HTML element or attribute. It keeps line breaks. */
const char *as_html(Arena *arena, const char *printable);

/* How many columns of a terminal a result of as_printable takes. */
size_t printable_width(const char *printable);

#endif
