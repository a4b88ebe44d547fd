/* How classes are related, for questions about one object seen under two static types. */
#ifndef VERIFIER_PROGRAM_KINSHIP_H
#define VERIFIER_PROGRAM_KINSHIP_H

#include "verifier/program/program.h"

/* Whether some class of the program is both. `cache` remembers answers that took a search. */
bool classes_overlap(Arena *arena, Map *cache, const Class *left, const Class *right);

/* The most specific type that both are. */
const Class *common_ancestor(const Class *left, const Class *right);

#endif
