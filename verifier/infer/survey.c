#include "verifier/infer/survey.h"

static Survey *new_survey(Checker *checker, bool is_lenient) {
    Arena *arena = checker->arena;
    Survey *survey = ARENA_NEW(arena, Survey);
    *survey = (Survey){checker, arena, ARENA_ARRAY(arena, Context, checker->program->methods.count),
                       ARENA_ARRAY(arena, FieldUse, checker->program->fields.count), is_lenient};
    find_contexts(survey);
    find_accesses(survey);
    return survey;
}

Survey *survey_of(Checker *checker) {
    if (!checker->survey)
        checker->survey = new_survey(checker, false);
    return checker->survey;
}

Survey *lenient_survey(Checker *checker) {
    return new_survey(checker, true);
}
