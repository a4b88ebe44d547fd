/* The engine would spend most of its time waiting for memory, one pointer after the other. These ask for it
 * ahead, many pointers at once, and change no result. */
#ifndef VERIFIER_FLOW_PREFETCH_H
#define VERIFIER_FLOW_PREFETCH_H

#include "verifier/flow/summaries.h"

enum { METHOD_PREFETCH_STEPS = 3 };

/* One step of the way to its code. `method` may be NULL. */
void prefetch_method(const Method *method, unsigned step);

/* The fields and methods that its code uses, and their summaries. */
void prefetch_uses(const Summaries *summaries, const Method *method);

#endif
