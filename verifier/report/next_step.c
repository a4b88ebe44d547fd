#include "verifier/report/next_step.h"

enum { MOST_WORDS_REPEATED = 12 };

static void add_shell_word(Text *command, const char *word) {
    static const char SAFE[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,@=";
    if (*word && !word[strspn(word, SAFE)]) {
        text_printf(command, " %s", word);
        return;
    }
    text_add(command, " '");
    for (; *word; word++)
        if (*word == '\'')
            text_add(command, "'\\''");
        else
            text_add_bytes(command, word, 1);
    text_add(command, "'");
}

static bool is_too_long(const Outcome *outcome, const Strings *options) {
    return outcome->paths.count + options->count > MOST_WORDS_REPEATED;
}

/* A command on the same input, ready to paste unless the input is a long list. */
static Text command_line(Arena *arena, const char *name, const Outcome *outcome, const Strings *options) {
    Text command = {.arena = arena};
    text_printf(&command, "safejvml %s", name);
    if (is_too_long(outcome, options)) {
        text_add(&command, " PATH...");
        return command;
    }
    FOR_EACH (path, outcome->paths)
        add_shell_word(&command, **path == '-' ? arena_printf(arena, "./%s", *path) : *path);
    FOR_EACH (word, *options)
        add_shell_word(&command, *word);
    return command;
}

static const Place *first_place_in_code(const Outcome *outcome) {
    FOR_EACH (finding, outcome->findings) {
        const Place *place = &finding->place;
        if (finding->rule != RULE_MALFORMED_CLASS && place->class_name && place->method && place->pc != NO_PC)
            return place;
    }
    return NULL;
}

static void write_next(Page *page, const char *purpose, const Text *command, const char *more) {
    page_write(page, INK_PLAIN, "Next, %s:", purpose);
    page_end_line(page);
    page_write(page, INK_STRONG, "  %s%s", text_string(command), more);
    page_end_line(page);
}

/* `first`, and then the options of this run that a command which checks code must repeat. */
static Strings checking_options(Arena *arena, const Report *report, Strings first) {
    FOR_EACH (word, report->options)
        VEC_PUSH(arena, &first, *word);
    FOR_EACH (word, report->selection)
        VEC_PUSH(arena, &first, *word);
    return first;
}

static Strings option(Arena *arena, const char *name, const char *file) {
    Strings words = {0};
    VEC_PUSH(arena, &words, name);
    VEC_PUSH(arena, &words, *file == '-' ? arena_printf(arena, "./%s", file) : file);
    return words;
}

/* This run again, with its baseline given to `baseline_option`. */
static Text same_command(Arena *arena, const Report *report, const char *baseline_option) {
    const Strings options = checking_options(arena, report, (Strings){0});
    const bool is_agent = strcmp(report->outcome->command, "agent") == 0;
    Text command =
        command_line(arena, is_agent ? "verify" : report->outcome->command, report->outcome, &options);
    if (report->outcome->strict)
        add_shell_word(&command, "--strict");
    if (report->baseline) {
        const Strings words = option(arena, baseline_option, report->baseline);
        FOR_EACH (word, words)
            add_shell_word(&command, *word);
    }
    return command;
}

static void after_verifying(Page *page, const Report *report) {
    Arena *arena = page->text.arena;
    const Outcome *outcome = report->outcome;
    const Place *place = first_place_in_code(outcome);
    Text command = place ? command_line(arena, "explain", outcome, &report->options)
                         : same_command(arena, report, "--baseline");
    if (place) {
        add_shell_word(&command, "--method");
        add_shell_word(&command, arena_printf(arena, "%s.%s", place->class_name, place->method));
        write_next(page, "see which locks are held at each instruction", &command, "");
    } else if (outcome->findings.count || outcome->errors.count)
        write_next(page, "mend what is reported above, and run again", &command, "");
    else if (!outcome->strict && (!outcome->declarations || outcome->fields.undeclared))
        write_next(page, "put @GuardedBy(\"lock\") on shared fields, or declare their guards in a spec file",
                   &command, " --spec FILE.locks");
    else if (outcome->unknown_classes.count)
        write_next(page, "name the jars that hold the unknown classes", &command, " --classpath JAR");
    else if (outcome->hidden)
        write_next(page, "see the hidden findings", &command, " --all");
    else if (!outcome->strict)
        write_next(page, "ask for a proof that there is no race and no deadlock", &command, " --strict");
}

static void after_auditing(Page *page, const Report *report) {
    Arena *arena = page->text.arena;
    if (outcome_has_bad_input(report->outcome)) {
        const Text again =
            same_command(arena, report, report->renews_baseline ? "--write-baseline" : "--baseline");
        write_next(page, "mend the input that could not be read, and run again", &again, "");
        return;
    }
    const Strings options = checking_options(arena, report, (Strings){0});
    const Text command = command_line(arena, "infer", report->outcome, &options);
    write_next(page, "write down the guards that hold, so that verify can prove them", &command,
               " -o FILE.locks");
}

/* Of several specs the last wins, and the inferred one was checked under all others. */
static void after_inferring(Page *page, const Report *report) {
    Arena *arena = page->text.arena;
    const Strings spec = option(arena, "--spec", report->inferred->name);
    const Strings options = checking_options(arena, report, spec);
    Text command = command_line(arena, "verify", report->outcome, &options);
    if (is_too_long(report->outcome, &options))
        FOR_EACH (word, spec)
            add_shell_word(&command, *word);
    write_next(page, "read the spec, and hold the code to it", &command, "");
}

static void after_baseline(Page *page, const Report *report) {
    const bool is_fresh = report->outcome->renewed_baseline != NULL;
    const Text command = same_command(page->text.arena, report, is_fresh ? "--baseline" : "--write-baseline");
    write_next(page,
               is_fresh ? "give each entry its reason, and see only what is new" : "drop the stale entries",
               &command, "");
}

void write_next_step(Page *page, const Report *report) {
    const Outcome *outcome = report->outcome;
    if (!outcome->classes || (report->inferred && !report->inferred->spec))
        return;
    if (report->inferred)
        after_inferring(page, report);
    else if (outcome->renewed_baseline || (outcome->stale.count && !outcome->findings.count))
        after_baseline(page, report);
    else if (report->is_audit)
        after_auditing(page, report);
    else
        after_verifying(page, report);
}
