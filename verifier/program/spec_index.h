/* The user's specs and the stubs, by class. Any number of programs may share one index. */
#ifndef VERIFIER_PROGRAM_SPEC_INDEX_H
#define VERIFIER_PROGRAM_SPEC_INDEX_H

#include "annotations/declarations.h"
#include "base/map.h"

/* What the clauses of a class's specs do with `this`. */
typedef struct {
    bool waits, is_sequential, has_elements, takes_read_mode;
} Habits;

typedef struct {
    VEC(const ClassDecl *) decls; /* the user's, the last given first, and then the stubs */
    uint32_t from_user;
    Habits habits;
} ClassSpecs;

typedef struct {
    ClassDecls given, stubs;
    Map by_class;
    Map method_names;
} SpecIndex;

const SpecIndex *spec_index_new(Arena *arena, const ClassDecls *given, const ClassDecls *stubs);

/* NULL if nothing speaks of the class. */
static inline const ClassSpecs *specs_of_class(const SpecIndex *index, Name class_name) {
    return map_get(&index->by_class, class_name, NULL);
}

/* The steps of indexing, for a spec that turns up later. */
void add_habits(Habits *habits, const ClassDecl *decl);
void add_method_names(Arena *arena, Map *names, const ClassDecl *decl);

#endif
