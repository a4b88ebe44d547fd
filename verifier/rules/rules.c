#include "verifier/rules/rules.h"

static const struct {
    void (*check)(Checker *, const MethodFacts *);
    bool needs_declarations;
} METHOD_RULES[] = {
    {check_accesses, true},
    {check_requirements, true},
    {check_contents, true},
    {check_pairing, false},
};

static void (*const CLASS_RULES[])(Checker *, const Class *) = {
    check_overrides,
};

Checker *checker_new(Analysis *analysis) {
    const Program *program = analysis->program;
    Arena *arena = program->arena;
    Checker *checker = ARENA_NEW(arena, Checker);
    *checker = (Checker){arena,
                         program,
                         analysis,
                         ARENA_ARRAY(arena, FieldRules, program->fields.count),
                         ARENA_ARRAY(arena, MethodRules, program->methods.count),
                         .named_instances = ARENA_ARRAY(arena, bool, program->classes.count),
                         .named_class_objects = ARENA_ARRAY(arena, bool, program->classes.count)};
    resolve_declarations(checker);
    if (checker->declares_anything) {
        index_callers(checker);
        find_owned_contents(checker);
    }
    return checker;
}

static void check_class(Checker *checker, const Class *class) {
    for (size_t i = 0; i < COUNT_OF(CLASS_RULES); i++)
        CLASS_RULES[i](checker, class);
    FOR_EACH (method, class->methods) {
        const MethodFacts *facts = checker->analysis->facts[method->id];
        for (size_t i = 0; facts && i < COUNT_OF(METHOD_RULES); i++)
            if (checker->declares_anything || !METHOD_RULES[i].needs_declarations)
                METHOD_RULES[i].check(checker, facts);
    }
}

void check_program(Checker *checker) {
    FOR_EACH (class, checker->program->classes)
        if ((*class)->role == ROLE_INPUT)
            check_class(checker, *class);
    add_guarded_examples(checker);
}
