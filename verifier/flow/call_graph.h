/* Who may call whom, read off the facts. Its nodes are methods and dispatches, numbered as in summaries.h. */
#ifndef VERIFIER_FLOW_CALL_GRAPH_H
#define VERIFIER_FLOW_CALL_GRAPH_H

#include "verifier/flow/analysis.h"

typedef struct {
    uint32_t count;
    NodeIds *callers; /* by node */
} CallGraph;

CallGraph *call_graph_build(Arena *arena, const Analysis *analysis);

/* What a FACT_CALL runs. */
NodeId node_called(const Program *program, const MethodFacts *facts, const Fact *call);

/* Marks every node from which a marked one can be reached. */
void call_graph_mark_callers(Arena *arena, const CallGraph *graph, bool *marked);

#endif
