/* Replays the flow engine on a method, and writes down the frame before each instruction. */
#ifndef VERIFIER_EXPLAIN_H
#define VERIFIER_EXPLAIN_H

#include "verifier/report/listing.h"
#include "verifier/rules/checker.h"

/* Lists each method that `name` fits. Returns NULL, or why there is nothing to list. */
const char *explain_methods(Checker *checker, const char *name, Listings *listings);

#endif
