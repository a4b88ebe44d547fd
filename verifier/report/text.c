/* The report for people. Errors and warnings are not in it: they belong on another stream. */
#include "verifier/report/diagnostics.h"
#include "verifier/report/next_step.h"
#include "verifier/report/races.h"
#include "verifier/report/report.h"
#include "verifier/report/summary.h"
#include "verifier/report/table.h"

static void write_findings(Page *page, const Findings *findings) {
    RacyField *const *fields = racy_fields(page->text.arena, findings);
    for (uint32_t i = 0; i < findings->count; i++)
        if (fields[i])
            write_races(page, fields[i]);
        else if (findings->items[i].rule != RULE_RACE)
            write_finding(page, &findings->items[i]);
}

/* Other findings are only counted: `verify` shows them. */
static void write_inference(Page *page, const Report *report) {
    FOR_EACH (finding, report->outcome->findings)
        if (finding->rule == RULE_MALFORMED_CLASS)
            write_finding(page, finding);
    write_inferred(page, report);
    write_next_step(page, report);
}

const char *report_as_text(Arena *arena, const Report *report) {
    Page page = {.text = {.arena = arena}, .color = report->color, .sources = report->sources};
    if (report->inferred) {
        write_inference(&page, report);
        return text_string(&page.text);
    }
    write_findings(&page, &report->outcome->findings);
    if (report->listings)
        write_listings(&page, report->listings);
    else if (report->stamped)
        write_stamped(&page, report->stamped);
    else {
        write_summary(&page, report);
        write_next_step(&page, report);
    }
    return text_string(&page.text);
}
