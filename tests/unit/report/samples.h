/* Outcomes built by hand, for the reports to render. */
#ifndef TESTS_UNIT_REPORT_SAMPLES_H
#define TESTS_UNIT_REPORT_SAMPLES_H

#include "tests/support/fixture.h"
#include "verifier/report/report.h"

/* Clears the screen, starts a line, reverses the text, and ends in a lone surrogate and a stray byte. */
#define HOSTILE "\033[2J\n\"\xe2\x80\xae\xed\xa0\x80\xff" /* NOLINT(misc-misleading-bidirectional) */

#define STRINGS(...)                                                                                         \
    strings_of((const char *[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))

Strings strings_of(const char **items, uint32_t count);

/* Two classes with two guarded fields, both proved. */
Outcome clean_outcome(void);

/* The same with one finding: Cart.peek reads Cart.total without its lock. */
Outcome rejected_outcome(void);

/* A finding, a trace and every list of the outcome, with HOSTILE in each string. */
Outcome hostile_outcome(void);

Finding malformed_finding(void);

/* Three instructions that take a lock, and a dead one. */
Listings sample_listings(void);

#endif
