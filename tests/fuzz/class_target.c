/* The input is a small program: perhaps a spec file, and then class files, each known by its magic. It goes
 * through the flow engine, the rules of `verify`, `--strict` and `audit`, inference and the reports. */
#include "annotations/spec_writer.h"
#include "classfile/loader.h"
#include "jdk-stubs/stubs.h"
#include "tests/fuzz/target.h"
#include "verifier/infer/audit.h"
#include "verifier/infer/proposals/propose.h"
#include "verifier/report/report.h"
#include "verifier/rules/rules.h"

/* Each gets a copy of its own, so that a read past its end is seen. */
static ClassFileList parse_classes(Bench *bench, Bytes input) {
    ClassFileList files = {0};
    for (size_t at = next_class(input, 0), end = 0; at < input.size; at = end) {
        end = next_class(input, at + 1);
        Malformed why;
        const uint8_t *bytes = arena_copy(bench->arena, input.bytes + at, end - at);
        const ClassFile *file = classfile_parse(bench->arena, bench->names, "a.class", bytes, end - at, &why);
        REQUIRE(file || (why.offset <= end - at && *why.cause));
        if (file && !(file->access & ACC_MODULE))
            VEC_PUSH(bench->arena, &files, file);
    }
    return files;
}

static void report(Bench *bench, const Checker *checker, bool is_audit) {
    Outcome outcome = {.command = is_audit ? "audit" : "verify", .strict = checker->strict};
    take_stock(checker, true, &outcome);
    outcome.findings = checker->findings;
    finish_findings(bench->arena, &outcome.findings);
    outcome.verdict = outcome.findings.count ? VERDICT_REJECTED : VERDICT_PARTIAL;
    const Report report = {.outcome = &outcome, .version = "0", .is_audit = is_audit};
    REQUIRE(!strchr(report_as_text(bench->arena, &report), '\x1b'));
    REQUIRE(*report_as_json(bench->arena, &report) == '{');
}

static void infer(Bench *bench, Checker *checker) {
    const ClassDecls proposed = propose_declarations(checker, refusals_new(bench->arena));
    const char *spec = spec_write(bench->arena, &proposed, NULL);
    REQUIRE(spec_parse(bench->arena, bench->names, "inferred.locks", spec, strlen(spec), &(ClassDecls){0},
                       &(SpecErrors){0}));
}

static const Program *check(Bench *bench, const Sources *sources, CheckMode mode) {
    Checker *checker =
        checker_new(analyse_program(program_build(bench->workers, bench->names, sources)), mode);
    if (mode == CHECK_FOR_AUDIT)
        audit_program(checker);
    else
        check_program(checker);
    report(bench, checker, mode == CHECK_FOR_AUDIT);
    if (mode == CHECK_FOR_AUDIT)
        infer(bench, checker);
    return checker->program;
}

void fuzz(Bench *bench, Bytes input) {
    const ClassFileList files = parse_classes(bench, input);
    if (!files.count)
        return;
    ClassDecls specs = {0};
    (void)spec_parse(bench->arena, bench->names, "a.locks", (const char *)input.bytes, next_class(input, 0),
                     &specs, &(SpecErrors){0});
    if (!bench->stubs.count)
        REQUIRE(stubs_parse(bench->arena, bench->names, &bench->stubs, &(SpecErrors){0}));
    Sources sources = {.input = files.items,
                       .input_count = files.count,
                       .specs = spec_index_new(bench->arena, &specs, &bench->stubs)};
    check(bench, &sources, CHECK_STRICTLY);
    const Program *followed = check(bench, &sources, CHECK_FOR_AUDIT);
    sources.skims = true;
    const Program *skimmed = check(bench, &sources, CHECK_DECLARED);
    FOR_EACH (defect, followed->defects)
        REQUIRE(!defect->method || !skimmed->methods.items[defect->method->id]->is_orderly ||
                strstr(defect->why.cause, "limit of work"));
}
