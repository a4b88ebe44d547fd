#include "verifier/report/summary.h"

#include <string.h>

enum { MOST_NAMED = 3, MOST_WORDS_REPEATED = 12 };

/* `1 class`, `2 classes` */
static const char *counted(Page *page, uint32_t count, const char *one, const char *many) {
    return arena_printf(page->text.arena, "%u %s", count, count == 1 ? one : many);
}

/* `a, b, c and 4 more` */
static const char *first_few(Page *page, Strings names) {
    const uint32_t more = names.count > MOST_NAMED ? names.count - MOST_NAMED : 0;
    names.count -= more;
    const char *named = comma_separated(page->text.arena, &names);
    return more ? arena_printf(page->text.arena, "%s and %u more", named, more) : named;
}

static void write_item(Page *page, Ink ink, const char *label, const char *text) {
    page_write(page, ink, "  %-12s", label);
    page_write(page, INK_PLAIN, "%s", text);
    page_end_line(page);
}

static void write_count(Page *page, Ink ink, const char *label, uint32_t count, const char *one,
                        const char *many) {
    if (count)
        write_item(page, ink, label, counted(page, count, one, many));
}

/* What kept a strict run without findings from being a proof. */
static const char *obstacles(Arena *arena, const Outcome *outcome) {
    Strings found = {0};
    if (outcome->unknown_classes.count)
        VEC_PUSH(arena, &found, "unknown classes");
    if (outcome->hidden)
        VEC_PUSH(arena, &found, "hidden findings");
    if (outcome->errors.count || outcome->skipped_methods)
        VEC_PUSH(arena, &found, "unreadable input");
    return found.count ? comma_separated(arena, &found) : "what the warnings say was not checked";
}

static const char *extent_of(Page *page, const Outcome *outcome) {
    return arena_printf(page->text.arena, "%s (%s)", counted(page, outcome->classes, "class", "classes"),
                        counted(page, outcome->methods, "method", "methods"));
}

static void write_verdict(Page *page, const Outcome *outcome) {
    const char *extent = extent_of(page, outcome);
    if (!outcome->classes) {
        page_write(page, INK_BAD, "Nothing was checked:");
        page_write(page, INK_PLAIN, " no class could be read.");
    } else if (outcome->verdict == VERDICT_REJECTED) {
        page_write(page, INK_BAD, "Rejected:");
        page_write(page, INK_PLAIN, " %s in %s.",
                   counted(page, outcome->findings.count, "finding", "findings"), extent);
    } else if (outcome->verdict == VERDICT_PROVED) {
        page_write(page, INK_GOOD, "Proved:");
        page_write(page, INK_PLAIN,
                   " no data race, no lock-order deadlock and no breach of encapsulation in %s.", extent);
    } else if (outcome->strict) {
        page_write(page, INK_DOUBTFUL, "Partial:");
        page_write(page, INK_PLAIN, " no findings in %s, but no proof, because of %s.", extent,
                   obstacles(page->text.arena, outcome));
    } else if (!outcome->declarations) {
        page_write(page, INK_DOUBTFUL, "Nothing was proved:");
        page_write(page, INK_PLAIN, " no lock is declared in %s.", extent);
    } else {
        page_write(page, INK_DOUBTFUL, "Partial:");
        page_write(page, INK_PLAIN, " no findings in %s; only what is declared was checked.", extent);
    }
    page_end_line(page);
}

static void write_proved(Page *page, const Outcome *outcome) {
    const FieldCounts *fields = &outcome->fields;
    if (outcome->strict) {
        if (fields->proved)
            write_item(page, INK_GOOD, "proved",
                       arena_printf(page->text.arena, "%u of %s, changeable or guarded", fields->proved,
                                    counted(page, fields->total, "field", "fields")));
    } else if (!outcome->declarations)
        write_item(page, INK_DOUBTFUL, "checked",
                   "only lock pairing and the JDK's own rules: without declarations, races go unseen");
    else if (!fields->proved)
        write_item(page, INK_DOUBTFUL, "proved", "no field");
    else
        write_item(page, INK_GOOD, "proved",
                   arena_printf(page->text.arena, "%u of %s %s", fields->proved,
                                counted(page, fields->total, "field", "fields"),
                                fields->proved == 1 ? "is touched only as declared"
                                                    : "are touched only as declared"));
    write_count(page, INK_BAD, "violated", fields->violated, "field has a finding against its guard",
                "fields have findings against their guards");
}

static void write_asserts(Page *page, const Outcome *outcome) {
    write_count(page, INK_DOUBTFUL, "trusted", outcome->trusted_asserts, "assert that a lock is held",
                "asserts that a lock is held");
}

/* A proof is worth no more than these, so none is left out. */
static void write_assumptions(Page *page, const Report *report) {
    Arena *arena = page->text.arena;
    FOR_EACH (item, report->outcome->trusted)
        write_item(page, INK_DOUBTFUL, "trusted", arena_printf(arena, "%s: %s", item->subject, item->reason));
    write_asserts(page, report->outcome);
    FOR_EACH (path, report->classpath)
        write_item(page, INK_DOUBTFUL, "trusted",
                   arena_printf(arena, "the code in %s, which was read but not checked", *path));
    write_item(page, INK_DOUBTFUL, "trusted", "the JDK, as the built-in stubs describe it");
    write_item(page, INK_DOUBTFUL, "not covered",
               "reflection, Unsafe, native code, lost notifications, class-initialisation deadlocks");
}

static void write_trusted(Page *page, const Outcome *outcome) {
    Arena *arena = page->text.arena;
    Strings subjects = {0};
    FOR_EACH (item, outcome->trusted)
        VEC_PUSH(arena, &subjects, item->subject);
    if (subjects.count)
        write_item(page, INK_DOUBTFUL, "trusted",
                   arena_printf(arena, "%s not checked: %s",
                                counted(page, subjects.count, "declaration is", "declarations are"),
                                first_few(page, subjects)));
    write_asserts(page, outcome);
}

static void write_gaps(Page *page, const Outcome *outcome) {
    write_count(page, INK_DOUBTFUL, "undeclared", outcome->fields.undeclared,
                "field has no guard that could be checked", "fields have no guard that could be checked");
    write_count(page, INK_DOUBTFUL, "over budget", outcome->over_budget,
                "inference problem was given up, and left undeclared",
                "inference problems were given up, and left undeclared");
    if (outcome->unknown_classes.count)
        write_item(page, INK_DOUBTFUL, "unknown",
                   arena_printf(page->text.arena, "%s (add with --classpath): %s",
                                counted(page, outcome->unknown_classes.count, "class was not found",
                                        "classes were not found"),
                                first_few(page, outcome->unknown_classes)));
    write_count(page, INK_DOUBTFUL, "hidden", outcome->hidden, "low-confidence finding (--all shows it)",
                "low-confidence findings (--all shows them)");
    write_count(page, INK_BAD, "skipped", outcome->skipped_methods, "method is malformed",
                "methods are malformed");
    write_count(page, INK_BAD, "unread", outcome->errors.count, "error kept input from being checked",
                "errors kept input from being checked");
}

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

static void write_next_step(Page *page, const Outcome *outcome, const Strings *options) {
    Arena *arena = page->text.arena;
    const Place *place = first_place_in_code(outcome);
    Text command = command_line(arena, place ? "explain" : "verify", outcome, options);
    if (!place && outcome->strict)
        add_shell_word(&command, "--strict");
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

void write_summary(Page *page, const Report *report) {
    const Outcome *outcome = report->outcome;
    write_verdict(page, outcome);
    if (!outcome->classes)
        return;
    write_proved(page, outcome);
    if (outcome->strict && outcome->verdict != VERDICT_REJECTED)
        write_assumptions(page, report);
    else
        write_trusted(page, outcome);
    write_gaps(page, outcome);
    write_next_step(page, outcome, &report->options);
}

typedef struct {
    uint32_t certain, races, racy_fields, deadlocks, doubtful;
} Tally;

static Tally tally_of(const Findings *findings, RacyField *const *fields) {
    Tally tally = {0};
    FOR_EACH (finding, *findings) {
        const RacyField *field = fields[finding - findings->items];
        tally.certain += finding->confidence == CONFIDENCE_CERTAIN;
        tally.doubtful += finding->confidence == CONFIDENCE_LOW;
        tally.deadlocks += finding->confidence == CONFIDENCE_HIGH && finding->rule == RULE_DEADLOCK;
        tally.races += field ? field->likely_places : 0;
        tally.racy_fields += field && field->likely_places;
    }
    return tally;
}

static void write_tally(Page *page, Tally tally) {
    write_count(page, INK_BAD, "certain", tally.certain, "finding, which verify reports too",
                "findings, which verify reports too");
    if (tally.races)
        write_item(page, INK_BAD, "races",
                   arena_printf(page->text.arena, "%s in %s",
                                counted(page, tally.races, "likely race", "likely races"),
                                counted(page, tally.racy_fields, "field", "fields")));
    write_count(page, INK_BAD, "deadlocks", tally.deadlocks, "likely deadlock", "likely deadlocks");
    write_count(page, INK_DOUBTFUL, "doubtful", tally.doubtful, "low-confidence finding",
                "low-confidence findings");
}

static void write_audit_verdict(Page *page, const Outcome *outcome) {
    const uint32_t findings = outcome->findings.count;
    page_write(page, findings ? INK_BAD : INK_DOUBTFUL, "Audited:");
    page_write(page, INK_PLAIN, " %s in %s.",
               findings ? counted(page, findings, "finding", "findings") : "no findings",
               extent_of(page, outcome));
    page_write(page, INK_STRONG,
               " %s is proved:", outcome->fields.proved ? "Only what is declared" : "Nothing here");
    page_write(page, INK_PLAIN, " an audit can miss faults.");
    page_end_line(page);
}

void write_audit_summary(Page *page, const Report *report, RacyField *const *fields) {
    const Outcome *outcome = report->outcome;
    if (!outcome->classes) {
        write_verdict(page, outcome);
        return;
    }
    write_audit_verdict(page, outcome);
    write_tally(page, tally_of(&outcome->findings, fields));
    if (outcome->fields.proved || outcome->fields.violated)
        write_proved(page, outcome);
    write_trusted(page, outcome);
    write_gaps(page, outcome);
    const bool is_bad = outcome_has_bad_input(outcome);
    const Text command =
        command_line(page->text.arena, is_bad ? "audit" : "infer", outcome, &report->options);
    if (is_bad)
        write_next(page, "mend the input that could not be read, and run again", &command, "");
    else
        write_next(page, "write down the guards that hold, so that verify can prove them", &command,
                   " -o FILE.locks");
}

/* Of several specs the last wins, and the inferred one was checked under all others. */
static Strings options_with_spec(Arena *arena, const char *spec, const Strings *others) {
    Strings options = {0};
    VEC_PUSH(arena, &options, "--spec");
    VEC_PUSH(arena, &options, *spec == '-' ? arena_printf(arena, "./%s", spec) : spec);
    FOR_EACH (word, *others)
        VEC_PUSH(arena, &options, *word);
    return options;
}

void write_inferred(Page *page, const Report *report) {
    Arena *arena = page->text.arena;
    const Outcome *outcome = report->outcome;
    if (!report->inferred->spec) {
        page_write(page, INK_BAD, "Nothing was inferred:");
        page_write(page, INK_PLAIN, " infer needs input that it can read whole.");
        page_end_line(page);
        return;
    }
    page_write(page, INK_STRONG, "Inferred %s", report->inferred->name);
    page_write(page, INK_PLAIN, " for %s. With it, verify says:", extent_of(page, outcome));
    page_end_line(page);
    write_proved(page, outcome);
    write_count(page, INK_BAD, "rejected", outcome->findings.count, "finding, which the next command shows",
                "findings, which the next command shows");
    write_trusted(page, outcome);
    write_gaps(page, outcome);
    const Strings options = options_with_spec(arena, report->inferred->name, &report->options);
    Text command = command_line(arena, "verify", outcome, &options);
    if (is_too_long(outcome, &options))
        for (uint32_t i = 0; i < options.count - report->options.count; i++)
            add_shell_word(&command, options.items[i]);
    write_next(page, "read the spec, and hold the code to it", &command, "");
}

void write_stamped(Page *page, const Stamped *stamped) {
    if (!stamped->output)
        return;
    const char *classes = counted(page, stamped->classes, "class", "classes");
    page_write(page, stamped->declaring ? INK_GOOD : INK_DOUBTFUL, "Wrote %s:", stamped->output);
    if (stamped->declaring)
        page_write(page, INK_PLAIN, " %u of %s %s declarations (%u changed).", stamped->declaring, classes,
                   stamped->declaring == 1 ? "carries" : "carry", stamped->changed);
    else
        page_write(page, INK_PLAIN, " nothing is declared in %s, so none has changed.", classes);
    page_end_line(page);
    write_count(page, INK_DOUBTFUL, "unsigned", stamped->signatures_dropped, "jar has lost its signature",
                "jars have lost their signatures");
}
