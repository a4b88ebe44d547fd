#include "verifier/report/diagnostics.h"

#include <inttypes.h>

#include "verifier/report/chains.h"

void write_place(Page *page, const Place *place) {
    const char *source = place->file ? place->file : place->class_name;
    page_write(page, INK_STRONG, "%s:", source ? source : "safejvml");
    if (place->line)
        page_write(page, INK_STRONG, "%u:", place->line);
    else if (place->method && place->pc != NO_PC)
        page_write(page, INK_STRONG, " %s, pc %d:", place_name(page->text.arena, place), place->pc);
}

void write_headline(Page *page, const Finding *finding) {
    const bool is_low = finding->confidence == CONFIDENCE_LOW;
    write_place(page, &finding->place);
    if (finding->rule == RULE_MALFORMED_CLASS && finding->offset >= 0)
        page_write(page, INK_STRONG, " byte %" PRId64 ":", finding->offset);
    page_write(page, is_low ? INK_DOUBTFUL : INK_BAD, is_low ? " warning: " : " error: ");
    page_write(page, INK_STRONG, "%s", finding->message);
    page_write(page, INK_PLAIN, " [%s%s]", rule_name(finding->rule), is_low ? ", low confidence" : "");
    page_end_line(page);
}

void write_quote(Page *page, int indent, const Place *place) {
    const char *line = source_line(page->sources, place);
    if (!line)
        return;
    page_write(page, INK_FAINT, "%*s%u | ", indent, "", place->line);
    page_write(page, INK_PLAIN, "%s", line);
    page_end_line(page);
}

static void write_context(Page *page, const Finding *finding) {
    if (!finding->place.method)
        return;
    page_write(page, INK_PLAIN, "    in %s", place_name(page->text.arena, &finding->place));
    if (finding->held.count)
        page_write(page, INK_PLAIN, ", holding %s", comma_separated(page->text.arena, &finding->held));
    else if (finding->rule == RULE_UNGUARDED_ACCESS || finding->rule == RULE_MISSING_LOCK)
        page_write(page, INK_PLAIN, ", holding no lock");
    page_end_line(page);
}

void write_step(Page *page, const TraceStep *step) {
    const char *name = place_name(page->text.arena, &step->place);
    page_write(page, INK_PLAIN, "    ");
    write_place(page, &step->place);
    page_write(page, INK_NOTE, " note: ");
    if (name)
        page_write(page, INK_PLAIN, "%s ", name);
    page_write(page, INK_PLAIN, "%s", step->note);
    page_end_line(page);
}

void write_advice(Page *page, const Finding *finding) {
    if (!finding->advice)
        return;
    page_write(page, INK_GOOD, "    fix: ");
    page_write(page, INK_PLAIN, "%s", finding->advice);
    page_end_line(page);
}

void write_finding(Page *page, const Finding *finding) {
    write_headline(page, finding);
    write_quote(page, 4, &finding->place);
    write_context(page, finding);
    FOR_EACH (step, finding->trace)
        if (!step->thread)
            write_step(page, step);
    write_chains(page, finding);
    write_advice(page, finding);
    page_end_line(page);
}
