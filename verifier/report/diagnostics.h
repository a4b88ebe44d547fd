/* Findings as a compiler prints them. */
#ifndef VERIFIER_REPORT_DIAGNOSTICS_H
#define VERIFIER_REPORT_DIAGNOSTICS_H

#include "verifier/report/page.h"

/* A blank line follows it. */
void write_finding(Page *page, const Finding *finding);

/* Its parts, a line each. */
void write_headline(Page *page, const Finding *finding);
void write_quote(Page *page, int indent, const Place *place); /* nothing if the source is not at hand */
void write_step(Page *page, const TraceStep *step);
void write_advice(Page *page, const Finding *finding);

/* `shop/Cart.java:14:`, or without a line `shop/Cart.java: Cart.peek, pc 1:`. */
void write_place(Page *page, const Place *place);

#endif
