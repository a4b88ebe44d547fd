/* The last lines of a text report: the next command to try. */
#ifndef VERIFIER_REPORT_NEXT_STEP_H
#define VERIFIER_REPORT_NEXT_STEP_H

#include "verifier/report/page.h"
#include "verifier/report/report.h"

/* After `verify`, `audit` or `infer`. */
void write_next_step(Page *page, const Report *report);

#endif
