/* The closing lines of a text report: what was proved, what was not, and the next command to try. */
#ifndef VERIFIER_REPORT_SUMMARY_H
#define VERIFIER_REPORT_SUMMARY_H

#include "verifier/report/page.h"
#include "verifier/report/races.h"
#include "verifier/report/report.h"

void write_summary(Page *page, const Report *report);

/* `fields` is what racy_fields made of the findings. */
void write_audit_summary(Page *page, const Report *report, RacyField *const *fields);

void write_inferred(Page *page, const Report *report);
void write_stamped(Page *page, const Stamped *stamped);

#endif
