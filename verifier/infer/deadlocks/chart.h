/* The lock order as the audit sees it, with a witness for each edge. */
#ifndef VERIFIER_INFER_DEADLOCKS_CHART_H
#define VERIFIER_INFER_DEADLOCKS_CHART_H

#include "verifier/rules/atlas.h"
#include "verifier/rules/checker.h"

/* The edges of the cycles that `shown` reports, and then all likely ones, the best witness first. It adds no
 * finding. Two edges may have the same names. */
OrderEdges chart_likely_order(Checker *checker, const Findings *shown);

#endif
