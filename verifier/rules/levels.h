/* Lock levels, and the partial order that the whole program gives them (LockLevelsOK). */
#ifndef VERIFIER_RULES_LEVELS_H
#define VERIFIER_RULES_LEVELS_H

#include "base/components.h"
#include "verifier/rules/checker.h"

struct Level {
    const Class *owner;
    const LevelDecl *decl;
    uint32_t id;
    uint8_t *lower; /* a bit for each level that lies below it; made when first needed */
};

struct Levels {
    VEC(Level) all;
    Vertices *below; /* by id: those declared to lie directly below */
    Map by_name;     /* (class, name) -> Level */
};

/* Reports names that resolve to nothing, and cycles. */
void declare_levels(Checker *checker);

/* The level that `text` names in the class `from`. If there is none, `*advice` may suggest one. */
const Level *level_named(const Checker *checker, const Class *from, const char *text, const char **advice);

bool level_is_below(const Checker *checker, const Level *lower, const Level *upper);

/* `Bank.account` */
const char *show_level(Arena *arena, const Level *level);

#endif
