#include "verifier/rules/rules.h"

static void (*const METHOD_RULES[])(Checker *, const MethodFacts *) = {
    check_accesses,
    check_requirements,
    check_contents,
    check_pairing,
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
    index_callers(checker);
    find_owned_contents(checker);
    return checker;
}

static void check_class(Checker *checker, const Class *class) {
    for (size_t i = 0; i < COUNT_OF(CLASS_RULES); i++)
        CLASS_RULES[i](checker, class);
    FOR_EACH (method, class->methods) {
        const MethodFacts *facts = checker->analysis->facts[method->id];
        for (size_t i = 0; facts && i < COUNT_OF(METHOD_RULES); i++)
            METHOD_RULES[i](checker, facts);
    }
}

void check_program(Checker *checker) {
    FOR_EACH (class, checker->program->classes)
        if ((*class)->role == ROLE_INPUT)
            check_class(checker, *class);
    add_guarded_examples(checker);
}
