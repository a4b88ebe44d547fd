/* The syntax of lock expressions: `this`, `Outer.this.lock`, `a.b.C.class`, `#1.rw.readLock()`. Whether a
 * word is a package, a class, a parameter or a field is decided later, against the program. A name
 * between backticks may hold any character, and is never a keyword. */
#ifndef ANNOTATIONS_LOCK_EXPRESSION_H
#define ANNOTATIONS_LOCK_EXPRESSION_H

#include <stdbool.h>

#include "base/vec.h"

typedef enum { PREFIX_NONE, PREFIX_READ, PREFIX_ANY, PREFIX_MONITOR } LockPrefix;

typedef enum {
    WORD_NAME,
    WORD_CALL,      /* name() */
    WORD_THIS,      /* first, or after names */
    WORD_CLASS,     /* after names */
    WORD_ITSELF,    /* alone */
    WORD_PARAMETER, /* #n; first */
} WordKind;

typedef struct {
    WordKind kind;
    const char *text; /* without parentheses or backticks */
    unsigned number;  /* of a parameter, from 1 */
} Word;

typedef struct {
    LockPrefix prefix;
    VEC(Word) words; /* at least one */
} LockExpression;

/* NULL on success; otherwise what is wrong, as a phrase: "a name must follow '.'". */
const char *lock_expression_parse(Arena *arena, const char *text, LockExpression *expression);

#endif
