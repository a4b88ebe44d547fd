/* The reports of a run. */
#include "verifier/handle.h"
#include "verifier/infer/atlas.h"
#include "verifier/report/report.h"

static void add_option(Arena *arena, Strings *words, const char *option, const char *value) {
    VEC_PUSH(arena, words, option);
    VEC_PUSH(arena, words, value);
}

static void add_options(Arena *arena, Strings *words, const char *option, const Strings *values) {
    FOR_EACH (value, *values)
        add_option(arena, words, option, *value);
}

static Report report_on(Run *run, const Request *request) {
    Arena *arena = &run->arena;
    Report report = {.outcome = &run->outcome,
                     .listings = run->explains ? &run->listings : NULL,
                     .stamped = run->annotates ? &run->stamped : NULL,
                     .inferred = run->inferred.name ? &run->inferred : NULL,
                     .sources = run->sources,
                     .version = safejvml_version(),
                     .classpath = request->classpath,
                     .baseline = request->renewed_baseline ? request->renewed_baseline : request->baseline,
                     .renews_baseline = request->renewed_baseline != NULL,
                     .is_audit = run->audits};
    add_options(arena, &report.options, "--classpath", &request->classpath);
    add_options(arena, &report.options, "--spec", &request->specs);
    if (request->release)
        add_option(arena, &report.options, "--release", arena_printf(arena, "%u", request->release));
    add_options(arena, &report.selection, "--include", &request->selection.included);
    add_options(arena, &report.selection, "--exclude", &request->selection.excluded);
    return report;
}

static const char *render(Run *run, const Request *request, safejvml_format format) {
    Report report = report_on(run, request);
    switch (format) {
    case SAFEJVML_TEXT:
    case SAFEJVML_COLORED_TEXT:
        report.color = format == SAFEJVML_COLORED_TEXT;
        return report_as_text(&run->arena, &report);
    case SAFEJVML_JSON:
        return report_as_json(&run->arena, &report);
    case SAFEJVML_SARIF:
        return run->sources ? report_as_sarif(&run->arena, &report) : NULL;
    case SAFEJVML_HTML:
        report.atlas = run->sources ? atlas_of(&run->outcome) : NULL;
        return report.atlas ? report_as_html(&run->arena, &report) : NULL;
    }
    return NULL;
}

const char *safejvml_report(safejvml *verifier, safejvml_format format) {
    if (verifier->run.state != RUN_DONE)
        return NULL;
    if (setjmp(verifier->exhausted))
        return NULL;
    return render(&verifier->run, &verifier->request, format);
}
