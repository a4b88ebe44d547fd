/* The parts of the JSON report that other formats carry too. */
#ifndef VERIFIER_REPORT_JSON_H
#define VERIFIER_REPORT_JSON_H

#include "verifier/report/json_tree.h"

/* The key `summary`. */
void put_summary(Node root, const Outcome *outcome);

/* The keys `trusted`, `unknown_classes` and `stale`. */
void put_reservations(Node root, const Outcome *outcome);

#endif
