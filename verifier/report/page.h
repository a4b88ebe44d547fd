/* Text for a terminal, or for a web page. Whatever is written through a page is escaped, so only the page
 * itself can start a new line or change the colour. */
#ifndef VERIFIER_REPORT_PAGE_H
#define VERIFIER_REPORT_PAGE_H

#include "base/text.h"
#include "verifier/report/sources.h"

typedef struct {
    Text text;
    bool color;
    bool is_html;        /* each piece is then a span, and each line a paragraph */
    SourceTree *sources; /* to quote from; may be NULL */
} Page;

typedef enum { INK_PLAIN, INK_STRONG, INK_FAINT, INK_BAD, INK_DOUBTFUL, INK_GOOD, INK_NOTE } Ink;

void page_write(Page *page, Ink ink, const char *format, ...) __attribute__((format(printf, 3, 4)));
void page_end_line(Page *page);

/* `a, b, c` */
const char *comma_separated(Arena *arena, const Strings *strings);

/* `Cart.peek`, or a class's name; NULL if the place has neither. */
const char *place_name(Arena *arena, const Place *place);

#endif
