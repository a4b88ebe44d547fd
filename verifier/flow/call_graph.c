#include "verifier/flow/call_graph.h"

NodeId node_called(const Program *program, const MethodFacts *facts, const Fact *call) {
    const Lambda *lambda = lambda_called_by(&facts->values, call->link, call->operands, call->operand_count);
    if (lambda)
        return node_of_lambda(program, lambda);
    return call->target ? call->target->id : node_of_dispatch(program, call->link->dispatch);
}

static void add_edge(Arena *arena, CallGraph *graph, NodeId caller, NodeId callee) {
    NodeIds *callers = &graph->callers[callee];
    if (!callers->count || callers->items[callers->count - 1] != caller)
        VEC_PUSH(arena, callers, caller);
}

static void add_unfollowed(Arena *arena, CallGraph *graph, const Program *program, const Method *method) {
    FOR_EACH (use, method->uses) {
        const MethodLink *link = use_is_call(*use) ? method->owner->links[use->index].method : NULL;
        if (link)
            add_edge(arena, graph, method->id,
                     use->action == ACTION_INVOKE_VIRTUAL && link->dispatch
                         ? node_of_dispatch(program, link->dispatch)
                         : link->resolved->id);
    }
}

/* Callers go by a stub, so the code behind it does not count. */
static void add_method(Arena *arena, CallGraph *graph, const Analysis *analysis, const Method *method) {
    const MethodFacts *facts = method->believed ? NULL : analysis->facts[method->id];
    if (analysis->is_partial && !facts && !method->believed)
        add_unfollowed(arena, graph, analysis->program, method);
    FOR_EACH (callback, method->callbacks)
        add_edge(arena, graph, method->id, node_of_dispatch(analysis->program, callback->dispatch));
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        if (facts->facts.items[i].kind == FACT_CALL)
            add_edge(arena, graph, method->id, node_called(analysis->program, facts, &facts->facts.items[i]));
}

CallGraph *call_graph_build(Arena *arena, const Analysis *analysis) {
    const Program *program = analysis->program;
    CallGraph *graph = ARENA_NEW(arena, CallGraph);
    graph->count = program->methods.count + program->dispatches.count;
    graph->callers = ARENA_ARRAY(arena, NodeIds, graph->count);
    FOR_EACH (method, program->methods)
        add_method(arena, graph, analysis, *method);
    FOR_EACH (dispatch, program->dispatches) {
        FOR_EACH (target, (*dispatch)->targets)
            add_edge(arena, graph, node_of_dispatch(program, *dispatch), (*target)->id);
        FOR_EACH (lambda, (*dispatch)->lambdas)
            add_edge(arena, graph, node_of_dispatch(program, *dispatch), node_of_lambda(program, *lambda));
    }
    return graph;
}

void call_graph_mark_callers(Arena *arena, const CallGraph *graph, bool *marked) {
    NodeIds pending = {0};
    for (NodeId node = 0; node < graph->count; node++)
        if (marked[node])
            VEC_PUSH(arena, &pending, node);
    while (pending.count) {
        const NodeIds *callers = &graph->callers[pending.items[--pending.count]];
        FOR_EACH (caller, *callers) {
            if (!marked[*caller])
                VEC_PUSH(arena, &pending, *caller);
            marked[*caller] = true;
        }
    }
}
