#include "verifier/report/summary.h"

#include <string.h>

#include "verifier/report/races.h"

enum { MOST_NAMED = 3 };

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
    if (outcome->baselined)
        VEC_PUSH(arena, &found, "baselined findings");
    if (outcome->excluded)
        VEC_PUSH(arena, &found, "excluded classes");
    if (outcome->errors.count || outcome->skipped_methods)
        VEC_PUSH(arena, &found, "unreadable input");
    return found.count ? comma_separated(arena, &found) : "what the warnings say was not checked";
}

static const char *extent_of(Page *page, const Outcome *outcome) {
    return arena_printf(page->text.arena, "%s (%s)", counted(page, outcome->classes, "class", "classes"),
                        counted(page, outcome->methods, "method", "methods"));
}

static const char *no_findings(const Outcome *outcome) {
    return outcome->baselined ? "no new findings" : "no findings";
}

static void write_verdict(Page *page, const Outcome *outcome) {
    const char *extent = extent_of(page, outcome);
    if (!outcome->classes) {
        page_write(page, INK_BAD, "Nothing was checked:");
        page_write(page, INK_PLAIN,
                   outcome->excluded ? " every class is excluded." : " no class could be read.");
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
        page_write(page, INK_PLAIN, " %s in %s, but no proof, because of %s.", no_findings(outcome), extent,
                   obstacles(page->text.arena, outcome));
    } else if (!outcome->declarations) {
        page_write(page, INK_DOUBTFUL, "Nothing was proved:");
        page_write(page, INK_PLAIN, " no lock is declared in %s.", extent);
    } else {
        page_write(page, INK_DOUBTFUL, "Partial:");
        page_write(page, INK_PLAIN, " %s in %s; only what is declared was checked.", no_findings(outcome),
                   extent);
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
    write_count(page, INK_DOUBTFUL, "excluded", outcome->excluded, "class was read, but not checked",
                "classes were read, but not checked");
    write_count(page, INK_BAD, "skipped", outcome->skipped_methods, "method is malformed",
                "methods are malformed");
    write_count(page, INK_BAD, "unread", outcome->errors.count, "error kept input from being checked",
                "errors kept input from being checked");
}

static void write_stale(Page *page, const BaselineEntry *entry, bool is_dropped) {
    Text text = {.arena = page->text.arena};
    if (!is_dropped)
        text_printf(&text, "%s:%u: ", entry->file, entry->line);
    text_printf(&text, "%s is no longer found", entry->finding);
    if (entry->reason)
        text_printf(&text, " (its reason: %s)", entry->reason);
    write_item(page, INK_NOTE, is_dropped ? "dropped" : "stale", text_string(&text));
}

static void write_baseline(Page *page, const Report *report) {
    const Outcome *outcome = report->outcome;
    if (outcome->baselined || outcome->renewed_baseline)
        write_item(page, INK_DOUBTFUL, "baselined",
                   arena_printf(page->text.arena, "%s accepted by %s%s",
                                counted(page, outcome->baselined, "finding is", "findings are"),
                                report->baseline, outcome->renewed_baseline ? ", which was written" : ""));
    FOR_EACH (entry, outcome->stale)
        write_stale(page, entry, outcome->renewed_baseline != NULL);
}

static void write_verify_summary(Page *page, const Report *report) {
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
    write_baseline(page, report);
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
               findings ? counted(page, findings, "finding", "findings") : no_findings(outcome),
               extent_of(page, outcome));
    page_write(page, INK_STRONG,
               " %s is proved:", outcome->fields.proved ? "Only what is declared" : "Nothing here");
    page_write(page, INK_PLAIN, " an audit can miss faults.");
    page_end_line(page);
}

static void write_audit_summary(Page *page, const Report *report) {
    const Outcome *outcome = report->outcome;
    if (!outcome->classes) {
        write_verdict(page, outcome);
        return;
    }
    write_audit_verdict(page, outcome);
    write_tally(page, tally_of(&outcome->findings, racy_fields(page->text.arena, &outcome->findings)));
    if (outcome->fields.proved || outcome->fields.violated)
        write_proved(page, outcome);
    write_trusted(page, outcome);
    write_gaps(page, outcome);
    write_baseline(page, report);
}

void write_summary(Page *page, const Report *report) {
    (report->is_audit ? write_audit_summary : write_verify_summary)(page, report);
}

void write_inferred(Page *page, const Report *report) {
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
