/* A finding's trace as what each thread does, in the order in which it does it. */
#ifndef VERIFIER_REPORT_WITNESS_H
#define VERIFIER_REPORT_WITNESS_H

#include "verifier/rules/findings.h"

/* The note of a step that only points to another finding. */
extern const char TWIN_NOTE[];

typedef VEC(Trace) ThreadRuns;

/* At least one, and none is empty. The finding's own place is a step of the first, unless it is a deadlock.
 */
ThreadRuns witness_of(Arena *arena, const Finding *finding);

#endif
