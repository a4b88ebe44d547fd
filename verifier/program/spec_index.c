#include "verifier/program/spec_index.h"

#include <string.h>

static bool is_about(const Clause *clause, ClauseKind kind, const char *subject) {
    return clause->kind == kind && strcmp(clause->subject, subject) == 0;
}

void add_habits(Habits *habits, const ClassDecl *decl) {
    bool takes_read_mode = false;
    bool takes_write_mode = false;
    FOR_EACH (method, decl->methods)
        FOR_EACH (clause, method->summary) {
            habits->waits |= is_about(clause, CLAUSE_WAITS, "this");
            habits->is_sequential |= clause->kind == CLAUSE_SEQUENTIAL;
            habits->has_elements |= is_about(clause, CLAUSE_RETURNS_ELEMENT, "this") ||
                                    is_about(clause, CLAUSE_RETURNS_VIEW, "this");
            takes_read_mode |= is_about(clause, CLAUSE_ACQUIRES, "read:this");
            takes_write_mode |= is_about(clause, CLAUSE_ACQUIRES, "this");
        }
    habits->takes_read_mode |= takes_read_mode && !takes_write_mode;
}

void add_method_names(Arena *arena, Map *names, const ClassDecl *decl) {
    FOR_EACH (method, decl->methods)
        *map_slot(arena, names, method->name, NULL) = names;
}

static ClassSpecs *add_spec(Arena *arena, SpecIndex *index, const ClassDecl *decl) {
    void **slot = map_slot(arena, &index->by_class, decl->name, NULL);
    ClassSpecs *specs = *slot = *slot ? *slot : ARENA_NEW(arena, ClassSpecs);
    VEC_PUSH(arena, &specs->decls, decl);
    add_habits(&specs->habits, decl);
    add_method_names(arena, &index->method_names, decl);
    return specs;
}

const SpecIndex *spec_index_new(Arena *arena, const ClassDecls *given, const ClassDecls *stubs) {
    SpecIndex *index = ARENA_NEW(arena, SpecIndex);
    index->given = *given;
    index->stubs = *stubs;
    for (uint32_t i = given->count; i-- > 0;)
        add_spec(arena, index, &given->items[i])->from_user++;
    FOR_EACH (decl, *stubs)
        add_spec(arena, index, decl);
    return index;
}
