/* Says of each field what protects it: what is declared, or else what an audit saw. */
#include <stdlib.h>

#include "classfile/descriptor.h"
#include "verifier/infer/atlas.h"
#include "verifier/infer/survey.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/ownership.h"

/* A lock is a likely guard if it is held in one of so many methods, or if a race is reported. */
enum { SMALLEST_SHARE = 4 };

static const char *joined(Arena *arena, const NameList *names) {
    Text text = {.arena = arena};
    FOR_EACH (name, *names)
        text_printf(&text, "%s%s", text.length ? ", " : "", *name);
    return text_string(&text);
}

/* False if nothing is declared of it. */
static bool describe_declared(Checker *checker, const Field *field, FieldEntry *entry) {
    Arena *arena = checker->arena;
    if (field->decl && field->decl->guards.count)
        entry->guard = joined(arena, &field->decl->guards);
    else if (field->decl && field->decl->during)
        entry->remark = arena_printf(arena, "written only during %s", field->decl->during);
    else if (is_protected_by_owner(checker, field))
        entry->remark =
            field_is_static(field) ? "protected by the lock of its class" : "protected by its object's owner";
    else if (entry->is_counted && field->stable)
        entry->remark = "set only while its object or class is initialised";
    if (field_trust(field))
        entry->remark = arena_printf(arena, "trusted: %s", field_trust(field));
    return entry->guard || (entry->remark && !(field->stable && entry->standing == STANDING_UNDECLARED));
}

static bool is_written_when_shared(const Survey *survey, const Field *field, bool of_content) {
    FOR_EACH (access, survey->fields[field->id].accesses)
        if (access->writes && !access->is_private && access->of_content == of_content)
            return true;
    return false;
}

static const char *without_quotes(Arena *arena, const char *text) {
    return *text == '\'' ? arena_printf(arena, "%.*s", (int)strlen(text) - 2, text + 1) : text;
}

/* False if no lock suggests itself. A lock that is only held around reads of what never changes is no guard.
 */
static bool describe_likely(const Survey *survey, const Field *field, bool of_content, bool is_racy,
                            FieldEntry *entry) {
    if (!is_written_when_shared(survey, field, of_content))
        return false;
    const Candidate guard = likeliest_guard(survey, field, of_content);
    if (!guard.exists || !guard.guarded_methods)
        return false;
    const char *lock = without_quotes(survey->arena, show_guard(survey, field, &guard));
    const char *share = arena_printf(survey->arena, "%u of %u %s %s", guard.guarded_methods, guard.methods,
                                     guard.methods == 1 ? "method that uses" : "methods that use",
                                     of_content ? "its content" : "it");
    entry->is_guess = is_racy || SMALLEST_SHARE * guard.guarded_methods >= guard.methods;
    entry->guard = entry->is_guess ? lock : NULL;
    entry->remark = entry->is_guess ? arena_printf(survey->arena, "held in %s", share)
                                    : arena_printf(survey->arena, "none; %s is held in only %s", lock, share);
    return true;
}

static void describe_undeclared(const Survey *survey, const Field *field, bool is_racy, FieldEntry *entry) {
    if ((entry->is_counted && describe_likely(survey, field, false, is_racy, entry)) ||
        describe_likely(survey, field, true, is_racy, entry))
        return;
    if (entry->is_counted && !entry->remark && !is_written_when_shared(survey, field, false))
        entry->remark = "no write is seen once it may be shared";
}

static int compare_entries(const void *one, const void *other) {
    const FieldEntry *left = one;
    const FieldEntry *right = other;
    const int order = strcmp(left->class_name, right->class_name);
    return order ? order : strcmp(left->name, right->name);
}

static Map racy_subjects(const Checker *checker, const Findings *shown) {
    Map racy = {0};
    FOR_EACH (finding, *shown)
        if (finding->rule == RULE_RACE)
            *map_slot(checker->arena, &racy,
                      names_intern_string(checker->program->names, checker->arena, finding->subject), NULL) =
                finding;
    return racy;
}

static bool has_race(const Checker *checker, const Map *racy, const Field *field) {
    const char *subject = qualified_name(checker->arena, field->owner, field->name);
    Name known = names_find(checker->program->names, subject, strlen(subject));
    return known && map_get(racy, known, NULL);
}

void list_fields(const Basis *basis, const Findings *shown, Atlas *atlas) {
    Checker *checker = basis->checker;
    const Survey *survey = checker->auditing ? lenient_survey(checker) : NULL;
    const Map racy = racy_subjects(checker, shown);
    FOR_EACH (class, checker->program->classes) {
        if ((*class)->role != ROLE_INPUT)
            continue;
        FOR_EACH (field, (*class)->fields) {
            FieldEntry entry = {dotted_name(checker->arena, (*class)->name), field->name,
                                field_standing(checker, field, basis->input_is_whole),
                                .is_counted = field_is_counted(field)};
            const bool is_racy = has_race(checker, &racy, field);
            if (!describe_declared(checker, field, &entry) && survey)
                describe_undeclared(survey, field, is_racy, &entry);
            if (entry.is_counted || entry.is_guess || is_racy)
                VEC_PUSH(checker->arena, &atlas->fields, entry);
        }
    }
    if (atlas->fields.count)
        qsort(atlas->fields.items, atlas->fields.count, sizeof(FieldEntry), compare_entries);
}
