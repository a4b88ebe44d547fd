/* The checker is used as any client would: a jar goes in, and JSON comes out. A program has a package of its
 * own, named after its seed, which tells whose a finding is. */
#include "tests/soundness/trial.h"

#include <ctype.h>
#include <jansson.h>
#include <stdlib.h>
#include <zip.h>

#include "verifier/safejvml.h"

const Rule rules[RULE_COUNT] = {{"unguarded-access", NEED_FAILURE},
                                {"missing-lock", NEED_FAILURE},
                                {"unbalanced-lock", NEED_STRANDING},
                                {"lock-order", NEED_FAILURE},
                                {"level-cycle", NEED_FAILURE},
                                {"wait-holding-lock", NEED_FAILURE},
                                {"owner-mismatch", NEED_FAILURE},
                                {"escape", NEED_FAILURE},
                                {"readonly-write", NEED_FAILURE},
                                {"bad-override", NEED_FAILURE},
                                {"bad-declaration", NEED_FAILURE},
                                {"undeclared", NEED_FAILURE},
                                {"deadlock", NEED_FAILURE},
                                {"wrong-phase", NEED_FAILURE},
                                {"other", NEED_NOTHING}};

void stop(const char *problem, const char *subject) {
    (void)fprintf(stderr, "soundness: %s: %s\n", problem, subject);
    exit(2);
}

Trial prepare_trial(Arena *arena, Oracle *oracle, unsigned seed) {
    Trial trial = {seed, .program = generate_program(arena, seed)};
    trial.classes = compile_java(arena, trial.program.source);
    trial.run = oracle_explore(oracle, trial.classes.items, trial.classes.count);
    return trial;
}

static void add_to_jar(zip_t *jar, const ClassBytes *class) {
    zip_source_t *source = zip_source_buffer(jar, class->bytes, class->size, 0);
    const zip_int64_t index = source ? zip_file_add(jar, class->name, source, 0) : -1;
    if (index < 0 || zip_set_file_compression(jar, (zip_uint64_t)index, ZIP_CM_STORE, 0))
        stop(class->name, zip_strerror(jar));
}

static void write_jar(const Trial *trials, unsigned count, const char *path) {
    zip_t *jar = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    if (!jar)
        stop("cannot write", path);
    for (unsigned i = 0; i < count; i++)
        FOR_EACH (class, trials[i].classes)
            add_to_jar(jar, class);
    if (zip_close(jar))
        stop(path, zip_strerror(jar));
}

static json_t *report_on(const char *jar) {
    safejvml *verifier = safejvml_new();
    if (!verifier)
        stop("out of memory", jar);
    safejvml_set_strict(verifier, true);
    safejvml_set_show_all(verifier, true);
    safejvml_set_jobs(verifier, 1);
    safejvml_add_path(verifier, jar);
    const bool has_run = safejvml_verify(verifier) <= SAFEJVML_FINDINGS;
    const char *text = has_run ? safejvml_report(verifier, SAFEJVML_JSON) : NULL;
    json_t *report = text ? json_loads(text, 0, NULL) : NULL;
    if (!report)
        stop("the checker failed on", jar);
    safejvml_free(verifier);
    return report;
}

static const char *string_in(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

unsigned rule_bit(const char *name) {
    unsigned rule = 0;
    while (rule < RULE_COUNT - 1 && strcmp(rules[rule].name, name) != 0)
        rule++;
    return 1U << rule;
}

/* The trial whose package starts the name, or NULL. */
static Trial *trial_named(const char *name, Trial *trials, unsigned count) {
    if (name[0] != 'p' || !isdigit((unsigned char)name[1]))
        return NULL;
    const unsigned long place = strtoul(name + 1, NULL, 10) - trials->seed;
    return place < count ? &trials[place] : NULL;
}

static void attribute(const json_t *finding, Trial *trials, unsigned count) {
    Trial *trial = trial_named(string_in(finding, "class"), trials, count);
    if (!trial)
        stop("a finding belongs to no program", string_in(finding, "message"));
    trial->broken_rules |= rule_bit(string_in(finding, "rule"));
}

/* With every finding shown, nothing else in a generated program should keep it from being proved. */
static void check_verdict(const json_t *report, const char *jar) {
    const bool has_findings = json_array_size(json_object_get(report, "findings"));
    if (strcmp(string_in(report, "verdict"), has_findings ? "rejected" : "proved") != 0 ||
        json_array_size(json_object_get(report, "unknown_classes")))
        stop("the verdict is not that of the findings", jar);
}

void verify_trials(Trial *trials, unsigned count, const char *jar) {
    write_jar(trials, count, jar);
    json_t *report = report_on(jar);
    check_verdict(report, jar);
    for (unsigned i = 0; i < count; i++)
        trials[i].broken_rules = 0;
    const json_t *findings = json_object_get(report, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++)
        attribute(json_array_get(findings, i), trials, count);
    json_decref(report);
}
