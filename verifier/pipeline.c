/* archive -> class -> declarations -> facts -> findings */
#include "verifier/pipeline.h"

#include "classfile/loader.h"
#include "verifier/explain.h"
#include "verifier/infer/audit.h"
#include "verifier/inputs.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/rules.h"

typedef struct {
    Workers *workers;
    Arena *arena;
    Names *names;
    Outcome *outcome;
    Findings malformed;
    bool our_fault;
} Run;

static void add_malformed(Run *run, Place place, const char *location, Malformed why) {
    place.file = location;
    place.line = 0;
    const char *cause =
        place.method ? arena_printf(run->arena, "in %s, %s", place.shown_as, why.cause) : why.cause;
    VEC_PUSH(run->arena, &run->malformed,
             (Finding){.rule = RULE_MALFORMED_CLASS,
                       .subject = place.class_name ? place.class_name : location,
                       .place = place,
                       .message = arena_printf(run->arena, "malformed at byte %u: %s", why.offset, cause),
                       .offset = why.offset});
}

static Loaded load_all(Run *run, const Strings *paths) {
    Loaded loaded = {0};
    FOR_EACH (path, *paths)
        load_path(run->workers, run->names, *path, &loaded);
    FOR_EACH (problem, loaded.problems) {
        Strings *list = problem->kind == LOAD_WARNING ? &run->outcome->warnings : &run->outcome->errors;
        if (problem->kind == LOAD_MALFORMED)
            add_malformed(run, (Place){.pc = NO_PC}, problem->location,
                          (Malformed){problem->offset, problem->cause});
        else
            VEC_PUSH(run->arena, list, arena_printf(run->arena, "%s: %s", problem->location, problem->cause));
    }
    return loaded;
}

static Checker *analyse(Run *run, const Request *request, CheckMode mode) {
    ClassDecls stubs = {0};
    run->our_fault = !inputs_read_stubs(run->arena, run->names, &stubs, &run->outcome->errors);
    const ClassDecls specs =
        inputs_read_specs(run->arena, run->names, &request->specs, &run->outcome->errors);
    const Loaded input = load_all(run, &request->paths);
    const Loaded classpath = load_all(run, &request->classpath);
    const Sources sources = {input.classes.items,
                             classpath.classes.items,
                             input.classes.count,
                             classpath.classes.count,
                             &specs,
                             &stubs};
    Program *program = program_build(run->workers, run->names, &sources);
    Checker *checker = checker_new(analyse_program(program), mode);
    FOR_EACH (defect, program->defects)
        add_malformed(run,
                      defect->method ? place_of_method(run->arena, defect->method)
                                     : place_of_class(run->arena, defect->class),
                      defect->class->file->location, defect->why);
    FOR_EACH (warning, program->warnings)
        VEC_PUSH(run->arena, &run->outcome->warnings, *warning);
    return checker;
}

static void show_findings(Run *run, Findings findings, bool show_all) {
    Outcome *outcome = run->outcome;
    FOR_EACH (finding, run->malformed)
        VEC_PUSH(run->arena, &findings, *finding);
    finish_findings(run->arena, &findings);
    FOR_EACH (finding, findings)
        if (show_all || finding->confidence != CONFIDENCE_LOW)
            VEC_PUSH(run->arena, &outcome->findings, *finding);
        else
            outcome->hidden++;
    outcome->verdict = outcome->findings.count ? VERDICT_REJECTED : VERDICT_PARTIAL;
}

static Run start(Workers *workers, const Request *request, const char *command, Outcome *outcome) {
    outcome->command = command;
    outcome->paths = request->paths;
    return (Run){workers, workers->home, names_new(workers->home), .outcome = outcome};
}

static bool leaves_nothing_out(const Checker *checker, const Outcome *outcome) {
    return outcome->classes && !outcome->hidden && !outcome->errors.count &&
           !outcome->unknown_classes.count && !outcome->fields.undeclared && !outcome->fields.violated &&
           !checker->program->shadowed && !checker->leaves_unchecked;
}

static CheckMode mode_of(const Request *request) {
    return request->strict ? CHECK_STRICTLY : CHECK_DECLARED;
}

static void conclude(Run *run, const Checker *checker, bool show_all) {
    Outcome *outcome = run->outcome;
    outcome->strict = checker->strict;
    outcome->over_budget = checker->over_budget;
    take_stock(checker, !run->malformed.count && !outcome->errors.count && !checker->program->shadowed,
               outcome);
    FOR_EACH (warning, checker->warnings)
        VEC_PUSH(run->arena, &outcome->warnings, *warning);
    show_findings(run, checker->findings, show_all);
}

bool pipeline_verify(Workers *workers, const Request *request, Outcome *outcome) {
    Run run = start(workers, request, "verify", outcome);
    Checker *checker = analyse(&run, request, mode_of(request));
    check_program(checker);
    conclude(&run, checker, request->show_all);
    if (outcome->verdict == VERDICT_PARTIAL && request->strict && leaves_nothing_out(checker, outcome))
        outcome->verdict = VERDICT_PROVED;
    return !run.our_fault;
}

bool pipeline_audit(Workers *workers, const Request *request, Outcome *outcome) {
    Run run = start(workers, request, "audit", outcome);
    Checker *checker = analyse(&run, request, CHECK_FOR_AUDIT);
    check_program(checker);
    find_deadlocks(checker);
    find_races(checker);
    conclude(&run, checker, request->show_all);
    rank_findings(&outcome->findings);
    return !run.our_fault;
}

bool pipeline_explain(Workers *workers, const Request *request, const char *method, Outcome *outcome,
                      Listings *listings) {
    Run run = start(workers, request, "explain", outcome);
    Checker *checker = analyse(&run, request, mode_of(request));
    take_stock(checker, false, outcome);
    const char *error = outcome->classes ? explain_methods(checker, method, listings) : NULL;
    if (error)
        VEC_PUSH(run.arena, &outcome->errors, error);
    show_findings(&run, (Findings){0}, request->show_all);
    return !run.our_fault;
}
