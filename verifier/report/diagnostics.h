/* Findings as a compiler prints them. */
#ifndef VERIFIER_REPORT_DIAGNOSTICS_H
#define VERIFIER_REPORT_DIAGNOSTICS_H

#include "verifier/report/page.h"

/* A blank line follows each. */
void write_findings(Page *page, const Findings *findings);

#endif
