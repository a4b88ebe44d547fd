/* The handle's inputs, options and runs. */
#include "verifier/handle.h"

#include <stdlib.h>

#include "verifier/annotate.h"
#include "verifier/infer/observed/recording.h"
#include "verifier/report/escape.h"

/* What a run is to do. All zeroes verifies. */
typedef struct {
    bool audits;
    bool discovers;
    const char *spec_name;    /* to infer or to discover */
    const char *method;       /* to explain */
    AnnotateOptions annotate; /* if it has an output */
} Order;

const char *safejvml_version(void) {
    return "0.1.0";
}

safejvml *safejvml_new(void) {
    safejvml *verifier = calloc(1, sizeof *verifier);
    if (verifier)
        verifier->arena.exhausted = &verifier->exhausted;
    return verifier;
}

void forget_run(safejvml *verifier) {
    loading_free(verifier->run.loading);
    trial_free(&verifier->run.trial);
    workers_free(&verifier->run.workers);
    arena_free(&verifier->run.arena);
    verifier->run = (Run){.arena.exhausted = &verifier->exhausted};
}

void safejvml_free(safejvml *verifier) {
    if (!verifier)
        return;
    forget_run(verifier);
    arena_free(&verifier->arena);
    free(verifier);
}

static void add_input(safejvml *verifier, Strings *list, const char *path) {
    if (setjmp(verifier->exhausted))
        verifier->request_is_incomplete = true;
    else
        VEC_PUSH(&verifier->arena, list, arena_printf(&verifier->arena, "%s", path));
}

void safejvml_add_path(safejvml *verifier, const char *path) {
    add_input(verifier, &verifier->request.paths, path);
}

void safejvml_add_bytes(safejvml *verifier, const char *name, const void *bytes, size_t size) {
    Arena *arena = &verifier->arena;
    if (setjmp(verifier->exhausted))
        verifier->request_is_incomplete = true;
    else
        VEC_PUSH(arena, &verifier->request.images,
                 (Image){arena_printf(arena, "%s", name), arena_copy(arena, bytes, size), size});
}

const char *safejvml_add_recording(safejvml *verifier, const char *name, const void *bytes, size_t size) {
    Arena *arena = &verifier->arena;
    if (setjmp(verifier->exhausted)) {
        verifier->request_is_incomplete = true;
        return "out of memory";
    }
    VEC_PUSH(arena, &verifier->request.recordings,
             (Image){arena_printf(arena, "%s", name), arena_copy(arena, bytes, size), size});
    const char *error = recording_add(&(Recording){arena, names_new(arena), .runs = 0}, name, bytes, size);
    return error ? as_printable(arena, error) : NULL;
}

void safejvml_add_classpath(safejvml *verifier, const char *path) {
    add_input(verifier, &verifier->request.classpath, path);
}

void safejvml_add_spec(safejvml *verifier, const char *path) {
    add_input(verifier, &verifier->request.specs, path);
}

void safejvml_include(safejvml *verifier, const char *package) {
    add_input(verifier, &verifier->request.selection.included, package);
}

void safejvml_exclude(safejvml *verifier, const char *package) {
    add_input(verifier, &verifier->request.selection.excluded, package);
}

static void set_path(safejvml *verifier, const char **setting, const char *path) {
    if (setjmp(verifier->exhausted))
        verifier->request_is_incomplete = true;
    else
        *setting = arena_printf(&verifier->arena, "%s", path);
}

void safejvml_set_baseline(safejvml *verifier, const char *path) {
    set_path(verifier, &verifier->request.baseline, path);
}

void safejvml_renew_baseline(safejvml *verifier, const char *path) {
    set_path(verifier, &verifier->request.renewed_baseline, path);
}

void safejvml_add_source_root(safejvml *verifier, const char *path) {
    add_input(verifier, &verifier->request.source_roots, path);
}

void safejvml_set_progress(safejvml *verifier, void (*tell)(void *context, const char *stage),
                           void *context) {
    verifier->request.on_progress = tell;
    verifier->request.progress_context = context;
}

void safejvml_set_release(safejvml *verifier, unsigned release) {
    verifier->request.release = release;
}

void safejvml_set_show_all(safejvml *verifier, bool show_all) {
    verifier->request.show_all = show_all;
}

void safejvml_set_strict(safejvml *verifier, bool strict) {
    verifier->request.strict = strict;
}

void safejvml_set_jobs(safejvml *verifier, unsigned jobs) {
    verifier->jobs = jobs;
}

static safejvml_status status_of(const Run *run) {
    if (run->state != RUN_DONE)
        return SAFEJVML_FAULT;
    if (outcome_has_bad_input(&run->outcome))
        return SAFEJVML_BAD_INPUT;
    return run->outcome.findings.count && !run->inferred.spec ? SAFEJVML_FINDINGS : SAFEJVML_NO_FINDINGS;
}

static void add_printable(Arena *arena, Strings *printable, const Strings *raw) {
    while (printable->count < raw->count)
        VEC_PUSH(arena, printable, as_printable(arena, raw->items[printable->count]));
}

safejvml_status publish_run(Run *run) {
    add_printable(&run->arena, &run->errors, &run->outcome.errors);
    add_printable(&run->arena, &run->warnings, &run->outcome.warnings);
    return status_of(run);
}

static bool find_faults(Run *run, const Request *request) {
    run->sources = source_tree_new(&run->arena, &request->source_roots, &request->paths, &request->specs,
                                   &run->outcome.errors);
    const bool is_done =
        (run->audits ? pipeline_audit : pipeline_verify)(&run->workers, request, &run->outcome);
    warn_of_missing_sources(run->sources, &run->outcome);
    return is_done;
}

static bool check(Run *run, const Request *request, const Order *order) {
    if (!order->spec_name)
        return find_faults(run, request);
    run->inferred.name = arena_printf(&run->arena, "%s", order->spec_name);
    if (order->discovers)
        return pipeline_discover(&run->workers, &run->trial, request, &run->outcome, &run->inferred,
                                 &run->discovered);
    return pipeline_infer(&run->workers, &run->trial, request, &run->outcome, &run->inferred);
}

static bool carry_out(Run *run, const Request *request, const Order *order) {
    run->audits = order->audits;
    run->explains = order->method != NULL;
    run->annotates = order->annotate.output != NULL;
    if (run->explains)
        return pipeline_explain(&run->workers, request, order->method, &run->outcome, &run->listings);
    if (run->annotates)
        return annotate(&run->workers, request, order->annotate, &run->outcome, &run->stamped);
    const bool is_done = check(run, request, order);
    if (!run->outcome.classes && !outcome_has_bad_input(&run->outcome))
        VEC_PUSH(&run->arena, &run->outcome.errors, "the input holds no class");
    return is_done;
}

static void run_pipeline(safejvml *verifier, const Order *order) {
    Run *run = &verifier->run;
    if (verifier->request_is_incomplete)
        arena_fail(&run->arena);
    workers_init(&run->workers, &run->arena, verifier->jobs);
    const bool is_done = carry_out(run, &verifier->request, order);
    workers_rest(&run->workers);
    run->state = is_done ? RUN_DONE : RUN_FAULTED;
    publish_run(run);
}

static safejvml_status run_anew(safejvml *verifier, const Order *order) {
    forget_run(verifier);
    if (setjmp(verifier->exhausted)) {
        forget_run(verifier);
        verifier->run.state = RUN_OUT_OF_MEMORY;
    } else
        run_pipeline(verifier, order);
    return status_of(&verifier->run);
}

safejvml_status safejvml_verify(safejvml *verifier) {
    return run_anew(verifier, &(Order){0});
}

safejvml_status safejvml_audit(safejvml *verifier) {
    return run_anew(verifier, &(Order){.audits = true});
}

safejvml_status safejvml_infer(safejvml *verifier, const char *name) {
    return run_anew(verifier, &(Order){.spec_name = name});
}

safejvml_status safejvml_discover(safejvml *verifier, const char *name) {
    return run_anew(verifier, &(Order){.discovers = true, .spec_name = name});
}

safejvml_status safejvml_explain(safejvml *verifier, const char *method) {
    return run_anew(verifier, &(Order){.method = method});
}

safejvml_status safejvml_annotate(safejvml *verifier, const char *output, bool drop_signature) {
    return run_anew(verifier, &(Order){.annotate = {output, drop_signature}});
}

bool safejvml_has_results(const safejvml *verifier) {
    const Run *run = &verifier->run;
    const uint32_t subjects = run->explains ? run->listings.count : run->outcome.classes;
    return run->state == RUN_DONE && (subjects || run->stamped.output || run->outcome.findings.count);
}

const char *safejvml_inferred_spec(const safejvml *verifier) {
    return verifier->run.inferred.spec;
}

const char *safejvml_merged_recording(const safejvml *verifier) {
    return verifier->run.discovered.recording;
}

const char *safejvml_discovery_summary(const safejvml *verifier) {
    return verifier->run.discovered.summary;
}

const char *safejvml_renewed_baseline(const safejvml *verifier) {
    return verifier->run.state == RUN_DONE ? verifier->run.outcome.renewed_baseline : NULL;
}

static const char *line_at(const Strings *lines, size_t index) {
    return index < lines->count ? lines->items[index] : NULL;
}

const char *safejvml_error(const safejvml *verifier, size_t index) {
    if (verifier->run.state == RUN_OUT_OF_MEMORY)
        return index ? NULL : "out of memory";
    return line_at(&verifier->run.errors, index);
}

const char *safejvml_warning(const safejvml *verifier, size_t index) {
    return line_at(&verifier->run.warnings, index);
}
