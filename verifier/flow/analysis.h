/* The flow engine's door: facts for every method of the input, and the summaries behind them. */
#ifndef VERIFIER_FLOW_ANALYSIS_H
#define VERIFIER_FLOW_ANALYSIS_H

#include "verifier/flow/frame.h"
#include "verifier/flow/summaries.h"

typedef struct {
    Program *program;
    Summaries summaries;
    const MethodFacts **facts; /* by method id; NULL without code, or if the input never reaches it */
    bool is_partial;           /* only the methods that stakes.h chooses have facts */
    bool is_bare;              /* and nobody has declared anything */
} Analysis;

/* Adds the methods that it must refuse to the program's defects, and withdraws `stable` from fields that turn
 * out to be written after their initialisation. */
Analysis *analyse_program(Program *program);

/* Runs `result->method`, and fills in `result`, re-using its memory or taking more from `keep`. False, with
 * `why` set, if the method is ill-formed or too large. */
bool analyse_method(Arena *keep, Arena *scratch, Summaries *summaries, MethodFacts *result,
                    const Observer *observer, Malformed *why);

static inline Scope scope_of(Analysis *analysis, const MethodFacts *facts) {
    return (Scope){&facts->values, &analysis->summaries};
}

#endif
