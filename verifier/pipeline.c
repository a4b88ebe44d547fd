/* archive -> class -> declarations -> facts -> findings */
#include "verifier/pipeline.h"

#include "classfile/loader.h"
#include "verifier/explain.h"
#include "verifier/infer/audit.h"
#include "verifier/inputs.h"
#include "verifier/malformed.h"
#include "verifier/rules/rules.h"
#include "verifier/rules/stock.h"
#include "verifier/sifting.h"
#include "verifier/stages.h"

void announce(const Request *request, const char *stage) {
    if (request->on_progress)
        request->on_progress(request->progress_context, stage);
}

static Loaded load_all(Run *run, const Request *request, bool is_input) {
    Loaded loaded = {.release = request->release};
    FOR_EACH (path, *(is_input ? &request->paths : &request->classpath))
        load_path(run->workers, run->names, *path, &loaded);
    FOR_EACH (image, request->images)
        if (is_input)
            load_bytes(run->workers, run->names, image->name, image->bytes, image->size, &loaded);
    FOR_EACH (problem, loaded.problems) {
        Strings *list = problem->kind == LOAD_WARNING ? &run->outcome->warnings : &run->outcome->errors;
        if (problem->kind == LOAD_MALFORMED)
            VEC_PUSH(
                run->arena, &run->malformed,
                malformed_file(run->arena, problem->location, (Malformed){problem->offset, problem->cause}));
        else
            VEC_PUSH(run->arena, list, arena_printf(run->arena, "%s: %s", problem->location, problem->cause));
    }
    return loaded;
}

/* Moves the classes that are not selected from the input to the front of the class path. */
static void select_input(Run *run, const Selection *selection, Loaded *input, Loaded *classpath) {
    const Loaded all = *input;
    const Loaded libraries = *classpath;
    *input = *classpath = (Loaded){0};
    FOR_EACH (file, all.classes) {
        Loaded *side = selection_has(selection, (*file)->name) ? input : classpath;
        VEC_PUSH(run->arena, &side->classes, *file);
    }
    run->outcome->excluded = classpath->classes.count;
    if (all.classes.count && !input->classes.count)
        VEC_PUSH(run->arena, &run->outcome->errors,
                 "every class of the input is excluded, so nothing was checked");
    warn_of_idle_patterns(run->arena, selection, &all.classes, &run->outcome->warnings);
    FOR_EACH (file, libraries.classes)
        VEC_PUSH(run->arena, &classpath->classes, *file);
}

Checker *analyse(Run *run, const Request *request, CheckMode mode) {
    announce(request, "reading the input");
    const ClassDecls given =
        inputs_read_specs(run->arena, run->names, &request->specs, &run->outcome->errors);
    ClassDecls specs = run->proposed;
    FOR_EACH (decl, given)
        VEC_PUSH(run->arena, &specs, *decl);
    Indexing *indexing = inputs_begin_index(run->workers, run->names, specs);
    Loaded input = load_all(run, request, true);
    Loaded classpath = load_all(run, request, false);
    select_input(run, &request->selection, &input, &classpath);
    const Sources sources = {
        input.classes.items,
        classpath.classes.items,
        input.classes.count,
        classpath.classes.count,
        inputs_finish_index(run->workers, indexing, &run->outcome->errors, &run->our_fault),
        .skims = run->skims};
    announce(request, arena_printf(run->arena, "checking %u %s", input.classes.count,
                                   input.classes.count == 1 ? "class" : "classes"));
    Program *program = program_build(run->workers, run->names, &sources);
    Checker *checker = checker_new(analyse_program(program), mode);
    add_defects(program, &run->malformed);
    FOR_EACH (warning, program->warnings)
        VEC_PUSH(run->arena, &run->outcome->warnings, *warning);
    return checker;
}

static void show_findings(Run *run, Findings findings, const Request *request) {
    Outcome *outcome = run->outcome;
    FOR_EACH (finding, run->malformed)
        VEC_PUSH(run->arena, &findings, *finding);
    finish_findings(run->arena, &findings);
    sift_findings(run->arena, request, run->baseline, &findings, outcome);
    outcome->verdict = outcome->findings.count ? VERDICT_REJECTED : VERDICT_PARTIAL;
}

Run start_run(Workers *workers, const Request *request, const char *command, Outcome *outcome) {
    outcome->command = command;
    outcome->paths = request->paths;
    workers_expect_much(workers);
    return (Run){workers, workers->home, names_new(workers->home), .outcome = outcome};
}

static bool leaves_nothing_out(const Checker *checker, const Outcome *outcome) {
    return outcome->classes && !outcome->hidden && !outcome->baselined && !outcome->excluded &&
           !outcome->errors.count && !outcome->unknown_classes.count && !outcome->fields.undeclared &&
           !outcome->fields.violated && !checker->program->shadowed && !checker->leaves_unchecked;
}

static CheckMode mode_of(const Request *request) {
    return request->strict ? CHECK_STRICTLY : CHECK_DECLARED;
}

void conclude(Run *run, Checker *checker, const Request *request) {
    Outcome *outcome = run->outcome;
    outcome->strict = checker->strict;
    outcome->over_budget = checker->over_budget;
    const Basis basis = {checker, !run->malformed.count && !outcome->errors.count && !outcome->excluded &&
                                      !checker->program->shadowed};
    outcome->basis = arena_copy(run->arena, &basis, sizeof basis);
    take_stock(checker, basis.input_is_whole, outcome);
    FOR_EACH (warning, checker->warnings)
        VEC_PUSH(run->arena, &outcome->warnings, *warning);
    show_findings(run, checker->findings, request);
}

bool pipeline_verify(Workers *workers, const Request *request, Outcome *outcome) {
    Run run = start_run(workers, request, "verify", outcome);
    run.skims = !request->strict;
    run.baseline = read_baselines(run.arena, request, &outcome->errors);
    Checker *checker = analyse(&run, request, mode_of(request));
    check_program(checker);
    conclude(&run, checker, request);
    if (outcome->verdict == VERDICT_PARTIAL && request->strict && leaves_nothing_out(checker, outcome))
        outcome->verdict = VERDICT_PROVED;
    return !run.our_fault;
}

bool pipeline_audit(Workers *workers, const Request *request, Outcome *outcome) {
    Run run = start_run(workers, request, "audit", outcome);
    run.baseline = read_baselines(run.arena, request, &outcome->errors);
    Checker *checker = analyse(&run, request, CHECK_FOR_AUDIT);
    announce(request, "looking for races and deadlocks");
    audit_program(checker);
    conclude(&run, checker, request);
    rank_findings(&outcome->findings);
    return !run.our_fault;
}

bool pipeline_explain(Workers *workers, const Request *request, const char *method, Outcome *outcome,
                      Listings *listings) {
    Run run = start_run(workers, request, "explain", outcome);
    Checker *checker = analyse(&run, request, mode_of(request));
    take_stock(checker, false, outcome);
    const char *error = outcome->classes ? explain_methods(checker, method, listings) : NULL;
    if (error)
        VEC_PUSH(run.arena, &outcome->errors, error);
    show_findings(&run, (Findings){0}, request);
    return !run.our_fault;
}
