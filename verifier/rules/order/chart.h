/* The lock order as the checker sees it, with a witness for each edge. */
#ifndef VERIFIER_RULES_ORDER_CHART_H
#define VERIFIER_RULES_ORDER_CHART_H

#include "verifier/rules/atlas.h"
#include "verifier/rules/checker.h"

/* After check_program. It adds no finding. Two edges may have the same names. Without declarations a large
 * program has nearly every edge, so past a limit only those in `shown` get a witness. */
OrderEdges chart_checked_order(Checker *checker, const Findings *shown);

#endif
