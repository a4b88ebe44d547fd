/* Counts what was proved, what was trusted and what nobody declared. */
#include "verifier/rules/stock.h"

#include "classfile/descriptor.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/rules.h"

bool field_is_counted(const Field *field) {
    return !(field->access & (ACC_FINAL | ACC_VOLATILE)) || (field->decl && field->decl->guards.count);
}

static bool nest_is_whole(const Program *program, const Class *class) {
    Name host = class->file->nest_host ? class->file->nest_host : class->name;
    FOR_EACH (defect, program->defects)
        if (defect->class == class || defect->class->name == host || defect->class->file->nest_host == host)
            return false;
    return !class->unseen_nestmates;
}

/* Code that could not be read may touch any field that it has access to. */
Standing field_standing(const Checker *checker, const Field *field, bool input_is_whole) {
    const Standing standing = field_rules(checker, field)->claim.standing;
    const bool is_all_seen =
        input_is_whole || (field->access & ACC_PRIVATE && nest_is_whole(checker->program, field->owner));
    return standing == STANDING_PROVED && !is_all_seen ? STANDING_UNDECLARED : standing;
}

static void count_field(Standing standing, FieldCounts *counts) {
    counts->total++;
    counts->proved += standing == STANDING_PROVED;
    counts->trusted += standing == STANDING_TRUSTED;
    counts->undeclared += standing == STANDING_UNDECLARED;
    counts->violated += standing == STANDING_VIOLATED;
}

static void list_trusted(Arena *arena, Outcome *outcome, const Class *class, Name member,
                         const char *reason) {
    if (reason)
        VEC_PUSH(
            arena, &outcome->trusted,
            (TrustedItem){member ? qualified_name(arena, class, member) : dotted_name(arena, class->name),
                          reason});
}

void take_stock_of_class(const Checker *checker, const Class *class, bool input_is_whole, Outcome *outcome) {
    Arena *arena = checker->arena;
    outcome->classes++;
    list_trusted(arena, outcome, class, NULL, class->decl ? class->decl->trusted : NULL);
    outcome->declarations += class->decl && (class->decl->trusted || class->decl->owners.formals.count ||
                                             class->decl->levels.count);
    FOR_EACH (field, class->fields) {
        if (field_is_counted(field))
            count_field(field_standing(checker, field, input_is_whole), &outcome->fields);
        outcome->declarations += field->decl != NULL;
        list_trusted(arena, outcome, class, field->name, field->decl ? field->decl->trusted : NULL);
    }
    FOR_EACH (method, class->methods) {
        const MethodFacts *facts = checker->analysis->facts[method->id];
        outcome->methods++;
        outcome->skipped_methods += method->malformed;
        outcome->trusted_asserts += facts ? facts->trusted_asserts : 0;
        outcome->declarations += method->decl && !method->bridged;
        list_trusted(arena, outcome, class, method->name,
                     method->decl && !method->bridged ? method->decl->trusted : NULL);
    }
}

/* A spec that was stamped into a class file has no lines. */
static const char *believed_from(Arena *arena, const char *what, Origin origin) {
    return origin.line ? arena_printf(arena, "%s in %s:%u", what, origin.file, origin.line)
                       : arena_printf(arena, "%s in the attributes of %s", what, origin.file);
}

static void list_believed(Arena *arena, Outcome *outcome, const Class *class) {
    for (uint32_t i = 0; i < class->user_specs; i++) {
        const ClassDecl *spec = class->specs.items[i];
        if (spec->traits)
            list_trusted(arena, outcome, class, NULL, believed_from(arena, "its traits", spec->origin));
        FOR_EACH (decl, spec->methods)
            if (decl->summary.count)
                list_trusted(arena, outcome, class, decl->name,
                             believed_from(arena, "its summary", decl->origin));
    }
}

void take_stock(const Checker *checker, bool input_is_whole, Outcome *outcome) {
    FOR_EACH (each, checker->program->classes) {
        const Class *class = *each;
        if (class->role == ROLE_INPUT)
            take_stock_of_class(checker, class, input_is_whole, outcome);
        list_believed(checker->arena, outcome, class);
        if (class->role == ROLE_UNKNOWN && class->needed && !class->specs.count)
            VEC_PUSH(checker->arena, &outcome->unknown_classes, dotted_name(checker->arena, class->name));
    }
    sort_strings(outcome->unknown_classes.items, outcome->unknown_classes.count);
}
