#include "verifier/rules/rules.h"

#include "verifier/rules/levels.h"
#include "verifier/rules/ownership.h"
#include "verifier/rules/phases.h"

static const struct {
    void (*check)(Checker *, const MethodFacts *);
    bool needs_declarations;
} METHOD_RULES[] = {
    {check_accesses, true}, {check_requirements, true}, {check_contents, true},
    {check_pairing, false}, {check_coverage, true},     {check_phases, true},
};

static void (*const CLASS_RULES[])(Checker *, const Class *) = {
    check_overrides,
    check_members_covered,
};

Checker *checker_new(Analysis *analysis, CheckMode mode) {
    const Program *program = analysis->program;
    Arena *arena = program->arena;
    void *(*const allocate_array)(Arena *, size_t, size_t) =
        analysis->is_bare ? arena_alloc_sparse : arena_alloc;
    Checker *checker = ARENA_NEW(arena, Checker);
    *checker = (Checker){arena,
                         program,
                         analysis,
                         allocate_array(arena, program->fields.count, sizeof(FieldRules)),
                         allocate_array(arena, program->methods.count, sizeof(MethodRules)),
                         .named_instances = ARENA_ARRAY(arena, bool, program->classes.count),
                         .named_class_objects = ARENA_ARRAY(arena, bool, program->classes.count)};
    checker->strict = mode == CHECK_STRICTLY;
    checker->auditing = mode == CHECK_FOR_AUDIT;
    checker->declares_anything = mode != CHECK_DECLARED || program->declares_owners;
    declare_levels(checker);
    start_ownership(checker);
    resolve_declarations(checker);
    if (analysis->is_bare)
        return checker;
    find_owned_contents(checker);
    resolve_requirements(checker);
    if (checker->declares_anything)
        index_callers(checker);
    return checker;
}

static void check_class(Checker *checker, const Class *class) {
    FOR_EACH (method, class->methods) {
        const MethodFacts *facts = checker->analysis->facts[method->id];
        for (size_t i = 0; facts && i < COUNT_OF(METHOD_RULES); i++)
            if (checker->declares_anything || !METHOD_RULES[i].needs_declarations)
                METHOD_RULES[i].check(checker, facts);
    }
}

void check_program(Checker *checker) {
    if (checker->strict || checker->program->declares_owners || checker->requires_owners)
        check_owners(checker);
    FOR_EACH (class, checker->program->classes)
        if ((*class)->role == ROLE_INPUT)
            check_class(checker, *class);
    FOR_EACH (class, checker->program->classes)
        for (size_t i = 0; (*class)->role == ROLE_INPUT && i < COUNT_OF(CLASS_RULES); i++)
            CLASS_RULES[i](checker, *class);
    check_runs(checker);
    check_lock_order(checker);
    add_guarded_examples(checker);
}
