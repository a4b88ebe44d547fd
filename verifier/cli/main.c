/* The `safejvml` command: arguments in, one run of the library, a report out. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "verifier/cli/arguments.h"
#include "verifier/cli/discover.h"
#include "verifier/cli/help.h"
#include "verifier/cli/problems.h"
#include "verifier/cli/progress.h"
#include "verifier/console/complain.h"
#include "verifier/console/output.h"
#include "verifier/safejvml.h"

enum { EXIT_DONE = 0, EXIT_UNUSABLE = SAFEJVML_BAD_INPUT, EXIT_FAULT = SAFEJVML_FAULT };

static int out_of_memory(void) {
    complain("out of memory");
    return EXIT_FAULT;
}

static bool spares(const char *output, const Paths *inputs) {
    FOR_EACH (input, *inputs)
        if (is_same_file(output, *input))
            return complain("-o %s would overwrite the input %s", output, *input);
    return true;
}

static bool spares_baseline(const char *output, const char *baseline) {
    const bool is_same = baseline && (strcmp(output, baseline) == 0 || is_same_file(output, baseline));
    return !is_same || complain("-o %s would overwrite the baseline", output);
}

static bool infers(const Arguments *arguments) {
    return arguments->command == &COMMANDS[COMMAND_INFER];
}

static bool output_spares_input(const Arguments *arguments) {
    const char *output = infers(arguments) || arguments->program ? arguments->output : arguments->report_file;
    return !output || (spares(output, &arguments->paths) && spares(output, &arguments->classpath) &&
                       spares(output, &arguments->specs) && spares_baseline(output, arguments->baseline) &&
                       spares_baseline(output, arguments->new_baseline));
}

static void configure(safejvml *verifier, const Arguments *arguments) {
    FOR_EACH (path, arguments->paths)
        safejvml_add_path(verifier, *path);
    FOR_EACH (path, arguments->classpath)
        safejvml_add_classpath(verifier, *path);
    FOR_EACH (path, arguments->specs)
        safejvml_add_spec(verifier, *path);
    FOR_EACH (package, arguments->included)
        safejvml_include(verifier, *package);
    FOR_EACH (package, arguments->excluded)
        safejvml_exclude(verifier, *package);
    FOR_EACH (path, arguments->source_roots)
        safejvml_add_source_root(verifier, *path);
    if (arguments->baseline)
        safejvml_set_baseline(verifier, arguments->baseline);
    if (arguments->new_baseline)
        safejvml_renew_baseline(verifier, arguments->new_baseline);
    safejvml_set_release(verifier, arguments->release);
    safejvml_set_show_all(verifier, was_given(arguments, OPTION_ALL));
    safejvml_set_strict(verifier, was_given(arguments, OPTION_STRICT));
    safejvml_set_jobs(verifier, arguments->jobs);
}

static safejvml_status run(safejvml *verifier, const Arguments *arguments) {
    /* libzip converts the date of each entry, and without TZ the C library looks at a file for each. */
    (void)setenv("TZ", "UTC0", 0);
    if (arguments->command == &COMMANDS[COMMAND_AUDIT])
        return safejvml_audit(verifier);
    if (infers(arguments))
        return safejvml_infer(verifier, arguments->output ? arguments->output : "FILE.locks");
    if (arguments->command == &COMMANDS[COMMAND_EXPLAIN])
        return safejvml_explain(verifier, arguments->method);
    if (arguments->command == &COMMANDS[COMMAND_ANNOTATE])
        return safejvml_annotate(verifier, arguments->output, was_given(arguments, OPTION_DROP_SIGNATURE));
    return safejvml_verify(verifier);
}

static safejvml_format format_for(const Arguments *arguments) {
    const bool is_colored =
        arguments->format == SAFEJVML_TEXT && !arguments->report_file && takes_escapes(STDOUT_FILENO);
    return is_colored ? SAFEJVML_COLORED_TEXT : arguments->format;
}

/* The report yields standard output to the spec. JSON has no need to, since it holds the spec. */
static int print_inferred(safejvml *verifier, safejvml_status status) {
    const char *spec = safejvml_inferred_spec(verifier);
    const char *report = safejvml_report(verifier, SAFEJVML_TEXT);
    if (!report)
        return out_of_memory();
    if (spec && !output_to_stdout(spec))
        return EXIT_UNUSABLE;
    (void)fputs(report, stderr);
    return (int)status;
}

static bool save_baseline(Arena *arena, const safejvml *verifier, const char *path) {
    const char *text = safejvml_renewed_baseline(verifier);
    if (!text)
        complain("%s was not written, because of the errors in the input", path);
    return !text || output_to_file(arena, path, text);
}

static int run_and_report(Arena *arena, safejvml *verifier, const Arguments *arguments) {
    configure(verifier, arguments);
    if (arguments->program)
        return discover(arena, verifier, arguments);
    progress_show(verifier);
    const safejvml_status status = run(verifier, arguments);
    progress_clear();
    print_problems(verifier);
    if (status == SAFEJVML_FAULT)
        return EXIT_FAULT;
    if (infers(arguments) && !arguments->output && arguments->format == SAFEJVML_TEXT)
        return print_inferred(verifier, status);
    const char *spec = safejvml_inferred_spec(verifier);
    if (spec && arguments->output && !output_to_file(arena, arguments->output, spec))
        return EXIT_UNUSABLE;
    if (arguments->new_baseline && !save_baseline(arena, verifier, arguments->new_baseline))
        return EXIT_UNUSABLE;
    if (arguments->report_file && !safejvml_has_results(verifier)) {
        complain("there is nothing to report, so %s was not written", arguments->report_file);
        return EXIT_UNUSABLE;
    }
    const char *report = safejvml_report(verifier, format_for(arguments));
    if (!report)
        return out_of_memory();
    const bool is_written = arguments->report_file ? output_to_file(arena, arguments->report_file, report)
                                                   : output_to_stdout(report);
    return is_written ? (int)status : EXIT_UNUSABLE;
}

static int print(const char *text) {
    return output_to_stdout(text) ? EXIT_DONE : EXIT_UNUSABLE;
}

static int point_to_help(const Command *command) {
    (void)fprintf(stderr, "Try 'safejvml %s%s--help'.\n", command ? command->name : "", command ? " " : "");
    return EXIT_UNUSABLE;
}

static int obey(Arena *arena, safejvml *verifier, char **words) {
    Arguments arguments;
    if (!*words) {
        (void)fputs(help_text(arena, NULL), stderr);
        return EXIT_UNUSABLE;
    }
    if (!arguments_parse(arena, words, &arguments))
        return point_to_help(arguments.command);
    if (was_given(&arguments, OPTION_HELP))
        return print(help_text(arena, arguments.command));
    if (was_given(&arguments, OPTION_VERSION))
        return print(arena_printf(arena, "safejvml %s\n", safejvml_version()));
    return output_spares_input(&arguments) ? run_and_report(arena, verifier, &arguments) : EXIT_UNUSABLE;
}

static int obey_while_memory_lasts(Arena *arena, safejvml *verifier, char **words) {
    if (setjmp(*arena->exhausted))
        return out_of_memory();
    return obey(arena, verifier, words);
}

int main(int count, char **words) {
    /* A closed pipe or a file size limit gets a message, like any other failed write. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);

    jmp_buf exhausted;
    Arena arena = {.exhausted = &exhausted};
    safejvml *verifier = safejvml_new();
    if (!verifier)
        return out_of_memory();
    const int status = obey_while_memory_lasts(&arena, verifier, count ? words + 1 : words);
    safejvml_free(verifier);
    arena_free(&arena);
    return status;
}
