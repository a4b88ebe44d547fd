/* The report for people. Errors and warnings are not in it: they belong on another stream. */
#include "verifier/report/diagnostics.h"
#include "verifier/report/races.h"
#include "verifier/report/report.h"
#include "verifier/report/summary.h"
#include "verifier/report/table.h"

static void write_findings(Page *page, const Findings *findings, RacyField *const *fields) {
    for (uint32_t i = 0; i < findings->count; i++)
        if (fields[i])
            write_races(page, fields[i]);
        else if (findings->items[i].rule != RULE_RACE)
            write_finding(page, &findings->items[i]);
}

const char *report_as_text(Arena *arena, const Report *report) {
    Page page = {.text = {.arena = arena}, .color = report->color};
    RacyField **fields = racy_fields(arena, &report->outcome->findings);
    write_findings(&page, &report->outcome->findings, fields);
    if (report->listings)
        write_listings(&page, report->listings);
    else if (report->stamped)
        write_stamped(&page, report->stamped);
    else if (report->is_audit)
        write_audit_summary(&page, report, fields);
    else
        write_summary(&page, report);
    return text_string(&page.text);
}
