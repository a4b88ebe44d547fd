/* The spec parser's cursor. There are no tokens, since the grammar alone knows whether `size()` is a method's
 * head or a lock. Whatever consumes text also skips the spaces and comments after it, but not a line's end.
 */
#ifndef ANNOTATIONS_SPEC_SCANNER_H
#define ANNOTATIONS_SPEC_SCANNER_H

#include "annotations/spec.h"
#include "base/text.h"

typedef struct {
    Arena *arena;
    Names *names;
    const char *at;
    const char *counted; /* lines and columns are counted this far, and no error lies before it */
    Origin origin;       /* of `counted` */
    SpecErrors *errors;
    unsigned error_count;
    bool stopped;      /* the rest of the text was given up */
    jmp_buf *recovery; /* where a failure goes on */
} Scanner;

void scan_start(Scanner *scanner, const char *file, const char *text);
Origin scan_origin(Scanner *scanner);

/* The first notes an error. The others also jump to `recovery`. */
void scan_report(Scanner *scanner, Origin origin, const char *message);
_Noreturn void scan_fail(Scanner *scanner, Origin origin, const char *message);
_Noreturn void scan_expected(Scanner *scanner, const char *what);

/* For a message: text of the file, quoted, shortened and with nothing that a terminal would obey. */
const char *scan_excerpt(const Scanner *scanner, const char *text, size_t length);

void scan_advance(Scanner *scanner, size_t length);
bool scan_accept(Scanner *scanner, const char *punctuation);
void scan_expect(Scanner *scanner, const char *punctuation);
bool scan_at_word(const Scanner *scanner, const char *word);
bool scan_accept_word(Scanner *scanner, const char *word);
void scan_expect_word(Scanner *scanner, const char *word);

/* Two words in a row, or nothing. */
bool scan_accept_words(Scanner *scanner, const char *first, const char *second);

/* A line may end after a comma, and before an opening brace. */
bool scan_accept_comma(Scanner *scanner);
bool scan_reach_brace(Scanner *scanner);
void scan_skip_lines(Scanner *scanner);

/* `what` completes "expected ...". */
unsigned scan_number(Scanner *scanner, const char *what);
Name scan_name(Scanner *scanner, const char *what);
Name scan_string(Scanner *scanner, const char *what);

/* The longest run of what a lock expression or an owner may hold, as it is written. */
Name scan_expression(Scanner *scanner, const char *what);

/* Moves on to the next line, `;` or `}`, past any block that opens before it. */
void scan_skip_statement(Scanner *scanner);

#endif
