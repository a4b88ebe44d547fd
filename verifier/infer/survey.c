#include "verifier/infer/survey.h"

Survey *survey_of(Checker *checker) {
    if (checker->survey)
        return checker->survey;
    Arena *arena = checker->arena;
    Survey *survey = checker->survey = ARENA_NEW(arena, Survey);
    *survey = (Survey){checker, arena, ARENA_ARRAY(arena, Context, checker->program->methods.count),
                       ARENA_ARRAY(arena, FieldUse, checker->program->fields.count)};
    find_contexts(survey);
    find_accesses(survey);
    return survey;
}
