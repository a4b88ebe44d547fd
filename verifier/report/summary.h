/* The closing lines of a report: what was proved, and what was not. */
#ifndef VERIFIER_REPORT_SUMMARY_H
#define VERIFIER_REPORT_SUMMARY_H

#include "verifier/report/page.h"
#include "verifier/report/report.h"

/* Of `verify` or `audit`. */
void write_summary(Page *page, const Report *report);

void write_inferred(Page *page, const Report *report);
void write_stamped(Page *page, const Stamped *stamped);

#endif
