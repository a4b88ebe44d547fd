/* Interned strings: two names of one table are equal exactly when their pointers are. Threads share a table
 * without locks; each new name lives in the arena of whoever interned it first. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>

#include "base/vec.h"

typedef const char *Name; /* NUL-terminated */
typedef VEC(Name) NameList;
typedef struct Names Names;

Names *names_new(Arena *arena);
Names *names_new_small(Arena *arena); /* for a few thousand */

/* For one thread: all names live in `arena`, whichever arena their interning is given. */
Names *names_new_lasting(Arena *arena);

/* A table that has all the names of `base`, and keeps new ones to itself. `base` must not grow meanwhile. */
Names *names_new_over(Arena *arena, const Names *base);

/* `arena` must live as long as the table. `text` holds no NUL. */
Name names_intern(Names *names, Arena *arena, const char *text, size_t length);
Name names_intern_string(Names *names, Arena *arena, const char *text);

enum { NAMES_IN_A_BATCH = 32 };

typedef struct {
    const char *text;
    size_t length;
    Name *name; /* where the result goes */
} Spelling;

/* Faster than one by one, because the cache misses overlap. */
void names_intern_batch(Names *names, Arena *arena, const Spelling *batch, size_t count);

/* An interned name has eight marks and a note, all 0 at first, for what would otherwise be worked out again
 * for each class that has it. */
bool name_has_mark(Name name, unsigned mark);
void name_set_mark(Name name, unsigned mark);
uint32_t name_note(Name name);
void name_set_note(Name name, uint32_t note);

/* NULL if nobody interned it. */
Name names_find(const Names *names, const char *text, size_t length);

#endif
