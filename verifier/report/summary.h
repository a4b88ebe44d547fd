/* The closing lines of a text report: what was proved, what was not, and the next command to try. */
#ifndef VERIFIER_REPORT_SUMMARY_H
#define VERIFIER_REPORT_SUMMARY_H

#include "verifier/report/page.h"
#include "verifier/report/report.h"

/* `options` are the words, such as `--spec` and its file, that a suggested command must repeat. */
void write_summary(Page *page, const Report *report);

void write_stamped(Page *page, const Stamped *stamped);

#endif
