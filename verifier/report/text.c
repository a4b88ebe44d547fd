/* The report for people. Errors and warnings are not in it: they belong on another stream. */
#include "verifier/report/diagnostics.h"
#include "verifier/report/report.h"
#include "verifier/report/summary.h"
#include "verifier/report/table.h"

const char *report_as_text(Arena *arena, const Report *report) {
    Page page = {.text = {.arena = arena}, .color = report->color};
    write_findings(&page, &report->outcome->findings);
    if (report->listings)
        write_listings(&page, report->listings);
    else if (report->stamped)
        write_stamped(&page, report->stamped);
    else
        write_summary(&page, report);
    return text_string(&page.text);
}
