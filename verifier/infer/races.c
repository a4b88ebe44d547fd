/* Finds likely races: asks of each undeclared field what its locks show, and then what the threads in sight
 * do. */
#include "verifier/infer/audit.h"
#include "verifier/infer/race_case.h"
#include "verifier/rules/ownership.h"

enum { MOST_COMPARED = 500 };

bool is_undeclared(Checker *checker, const Field *field) {
    const FieldDecl *decl = field->decl;
    return !field_trust(field) && !is_protected_by_owner(checker, field) &&
           !(decl && (decl->guards.count || decl->during || decl->type.owners.count));
}

static AccessList first_of(AccessList list) {
    list.count = list.count < MOST_COMPARED ? list.count : MOST_COMPARED;
    return list;
}

static void judge(Case *on) {
    Arena *arena = on->survey->arena;
    on->accesses.count = on->writes.count = 0;
    FOR_EACH (access, on->survey->fields[on->field->id].accesses) {
        if (access->is_private || access->of_content != on->of_content)
            continue;
        VEC_PUSH(arena, &on->accesses, access);
        if (access->writes)
            VEC_PUSH(arena, &on->writes, access);
    }
    if (!on->writes.count)
        return;
    on->compared = first_of(on->accesses);
    on->compared_writes = first_of(on->writes);
    const Candidate guard = likeliest_guard(on->survey, on->field, on->of_content);
    if (guard.exists)
        judge_by_guard(on, &guard);
    if (field_is_static(on->field))
        judge_static(on, &guard);
}

void find_races(Checker *checker) {
    const Survey *survey = lenient_survey(checker);
    const Threads threads = find_threads(survey);
    Case on = {.survey = survey, .threads = &threads};
    FOR_EACH (field, checker->program->fields) {
        if (!survey->fields[(*field)->id].accesses.count || !is_undeclared(checker, *field))
            continue;
        on.field = *field;
        on.of_content = false;
        judge(&on);
        on.of_content = true;
        judge(&on);
    }
    judge_threads(survey, &threads);
}
