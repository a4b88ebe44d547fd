/* Summaries that come from somewhere other than one method's code: from a stub, or from all the targets of a
 * virtual call. */
#ifndef VERIFIER_FLOW_CONTRACT_H
#define VERIFIER_FLOW_CONTRACT_H

#include "verifier/flow/promises.h"
#include "verifier/flow/summaries.h"
#include "verifier/program/expression.h"

/* What `method->contract` says, and what the program's code that it calls back may add. */
Summary *summarise_contract(Arena *arena, Summaries *summaries, const Method *method);

/* Among many unrelated targets one nearly always lets its operands out, so looking at them would gain
 * nothing, and would tie most of a large program into one recursion. */
enum { MOST_TARGETS_READ = 12 };

/* Whether it has so many targets that the worst is assumed of them without a look. */
bool dispatch_is_wide(const Dispatch *dispatch);

Summary *summarise_dispatch(Arena *arena, Summaries *summaries, const Dispatch *dispatch);

/* The path that an expression names, rooted as in a summary. If a field on it can change, or an accessor
 * returns no fixed object, the root is unknown and `*culprit` is that step. */
Path path_of_expression(Summaries *summaries, const Expression *expression, const Step **culprit);

#endif
