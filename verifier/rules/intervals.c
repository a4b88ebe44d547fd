/* Gives each declared interval its meaning. */
#include "verifier/rules/intervals.h"

#include <string.h>

#include "verifier/flow/contract.h"
#include "verifier/flow/runners.h"
#include "verifier/rules/phases.h"
#include "verifier/rules/rules.h"

bool is_init(Name interval) {
    return interval && strcmp(interval, "init") == 0;
}

bool field_is_during_init(const Field *field) {
    return field->decl && is_init(field->decl->during) && !field_trust(field);
}

bool method_is_during_init(const Method *method) {
    const Method *written = behind_bridge(method);
    return written->decl && is_init(written->decl->during) && method->name[0] != '<';
}

static Intervals *intervals_of(Checker *checker) {
    if (!checker->intervals) {
        checker->intervals = ARENA_NEW(checker->arena, Intervals);
        checker->intervals->chronicle = (Chronicle){checker->arena, .analysis = checker->analysis};
        checker->declares_anything = true;
    }
    return checker->intervals;
}

Claim *claim_of_runs(Checker *checker, const Class *class) {
    Intervals *intervals = checker->intervals;
    if (!class || class->in_jdk)
        return &intervals->all_kept;
    void **slot = map_slot(checker->arena, &intervals->claims, class, NULL);
    if (!*slot) {
        *slot = ARENA_NEW(checker->arena, Claim);
        claim_rest_on(checker->arena, *slot, &intervals->all_kept);
    }
    return *slot;
}

static void name_runs(Checker *checker, const Class *type, const Path *path) {
    Intervals *intervals = intervals_of(checker);
    Chronicle *chronicle = &intervals->chronicle;
    intervals->names_runs = true;
    if (type->in_jdk && path->depth)
        *map_slot(checker->arena, &chronicle->named_fields, path_last_step(path), NULL) = chronicle;
    else if (!type->in_jdk && !map_get(&intervals->claims, type, NULL))
        VEC_PUSH(checker->arena, &chronicle->named, type);
    claim_of_runs(checker, type);
}

static const char *why_no_interval(Arena *arena, const Expression *expression, const Path *path) {
    const Class *type = expression->type;
    if (expression->problem)
        return arena_printf(arena, "names nothing: %s", expression->problem);
    if (!type || expression->start == START_CLASS || expression->prefix != PREFIX_NONE || !is_runner(type))
        return "is neither a Thread nor a task";
    if (type->in_jdk && !runner_of(type))
        return "may be any task, and not only one of a class that is made for one run";
    return path_is_definite(path) ? NULL : "can change: its fields must all be final";
}

static bool resolve_interval(Checker *checker, Setting setting, Name text, Claim *claim, Guard *guard) {
    Arena *arena = checker->arena;
    Expression expression = expression_resolve(checker->program, arena, setting, text);
    const Step *culprit = NULL;
    if (!expression.problem && expression.start == START_ITSELF)
        VEC_PUSH(arena, &expression.steps, (Step){.field = setting.field});
    const Path path = expression.problem
                          ? (Path){0}
                          : path_of_expression(&checker->analysis->summaries, &expression, &culprit);
    const char *problem = why_no_interval(arena, &expression, &path);
    if (!problem) {
        *guard = (Guard){{path, MODE_MONITOR}, text, .is_interval = true};
        name_runs(checker, expression.type, &path);
        claim_rest_on(arena, claim, claim_of_runs(checker, expression.type));
        return true;
    }
    claim_weaken(arena, claim, STANDING_UNDECLARED);
    if (expression.problem ? expression.needs_unread_class
                           : expression.type && class_has_unknown_ancestor(expression.type))
        warn_unchecked(checker, setting, arena_printf(arena, "the interval '%s'", text),
                       "it may need a class that was not given; try --classpath");
    else
        report_bad_declaration(checker, setting, arena_printf(arena, "the interval '%s' %s", text, problem),
                               expression.advice
                                   ? expression.advice
                                   : "name 'init', a Thread, or a Runnable or Callable class of your own");
    return false;
}

/* A final field is only ever written during `init`, so its author meant the content. */
static void cover_content_by_init(Checker *checker, const Field *field) {
    const Path holder = field_is_static(field) ? (Path){.root = ROOT_CLASS, .class_name = field->owner->name}
                                               : path_of_operand(0);
    if (!(field->access & ACC_FINAL) || field->decl->guards.count || field_is_unique(field))
        return;
    intervals_of(checker);
    VEC_PUSH(checker->arena, &field_rules(checker, field)->guards,
             (Guard){{holder, MODE_MONITOR}, field->decl->during, .is_interval = true, .is_init = true});
}

void resolve_interval_of_field(Checker *checker, const Field *field) {
    FieldRules *rules = field_rules(checker, field);
    Guard guard;
    if (is_init(field->decl->during))
        cover_content_by_init(checker, field);
    else if (resolve_interval(checker, (Setting){field->owner, field, NULL}, field->decl->during,
                              &rules->claim, &guard))
        VEC_PUSH(checker->arena, &rules->guards, guard);
}

static void resolve_phase(Checker *checker, const Method *method, Name text, Phase phase) {
    Guard guard;
    if (text && !is_init(text) &&
        resolve_interval(checker, (Setting){method->owner, NULL, method}, text,
                         &method_rules(checker, method)->claim, &guard))
        *map_slot(checker->arena, &checker->intervals->of_methods, method, number_as_key(phase)) =
            arena_copy(checker->arena, &guard, sizeof guard);
}

/* The JVM and the JDK call these without asking. */
static const char *why_unconditional(const Method *method) {
    const MethodDecl *decl = method->decl;
    if (decl->during && decl->during == decl->after)
        return "nothing is both during an interval and after it";
    const bool waits = (decl->during && !is_init(decl->during)) || (decl->after && !is_init(decl->after));
    return waits && is_launched(method) ? "the JVM calls this method at a time of its own" : NULL;
}

void resolve_intervals_of_method(Checker *checker, const Method *method) {
    const char *problem = why_unconditional(method);
    if (problem) {
        report_bad_declaration(checker, (Setting){method->owner, NULL, method}, problem, "drop the interval");
        return;
    }
    if (method_ends_init(method))
        intervals_of(checker);
    resolve_phase(checker, method, method->decl->during, PHASE_WITHIN);
    resolve_phase(checker, method, method->decl->after, PHASE_AFTER);
}

const Guard *interval_of_method(const Checker *checker, const Method *method, Phase phase) {
    return checker->intervals
               ? map_get(&checker->intervals->of_methods, behind_bridge(method), number_as_key(phase))
               : NULL;
}
