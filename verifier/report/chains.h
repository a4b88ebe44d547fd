/* A deadlock as lockdep shows it: one column for each thread, and time running down the page. */
#ifndef VERIFIER_REPORT_CHAINS_H
#define VERIFIER_REPORT_CHAINS_H

#include "verifier/report/page.h"

/* Writes the steps of the trace that belong to a thread, if there are any. */
void write_chains(Page *page, const Finding *finding);

#endif
