/* Runs the engine on one method, and moves what the rules need out of its scratch memory. */
#include <string.h>

#include "verifier/flow/analysis.h"
#include "verifier/flow/flow.h"

static const LockSet NO_LOCKS;

/* Runs of facts share a lock set, and a block's frame hands it back to later ones. */
static const LockSet *keep_locks(Arena *keep, Flow *flow, Map *kept, const LockSet *locks) {
    if (!locks->count)
        return &NO_LOCKS;
    void **slot = map_slot(flow->arena, kept, locks, NULL);
    if (!*slot)
        *slot = lockset_copy(keep, locks, 0);
    return *slot;
}

static void keep_facts(Arena *keep, Flow *flow, MethodFacts *result) {
    size_t operand_count = 0;
    FOR_EACH (fact, flow->facts)
        operand_count += fact->operand_count;
    Slot *operands = arena_alloc_raw(keep, operand_count * sizeof *operands);
    Map kept = {0};
    VEC_COPY(keep, &result->facts, &flow->facts);
    FOR_EACH (fact, result->facts) {
        fact->operands = memcpy(operands, fact->operands, fact->operand_count * sizeof *operands);
        operands += fact->operand_count;
        fact->locks = keep_locks(keep, flow, &kept, fact->locks);
    }
    if (flow->exit.reached) {
        result->exit_locks = keep_locks(keep, flow, &kept, flow->exit.frame.locks);
        result->exit_value = flow->exit.frame.slots[0].value;
    }
}

static void keep_values(Arena *keep, const Flow *flow, Values *values) {
    VEC_COPY(keep, &values->table, &flow->values.table);
    VEC_COPY(keep, &values->bindings, &flow->values.bindings);
    FOR_EACH (value, values->table)
        if (value->kind == KIND_JOIN) {
            ValueIds *inputs = ARENA_NEW(keep, ValueIds);
            VEC_COPY(keep, inputs, value->inputs);
            value->inputs = inputs;
        }
}

const MethodFacts *analyse_method(Arena *keep, Arena *scratch, Summaries *summaries, const Method *method,
                                  const Observer *observer, Malformed *why) {
    Flow flow = {.arena = scratch, .method = method, .observer = observer};
    flow.scope = (Scope){&flow.values, summaries};
    if (!flow_run(&flow)) {
        *why = (Malformed){flow.refusal.offset, arena_printf(keep, "%s", flow.refusal.cause)};
        return NULL;
    }
    summarise(&flow);
    MethodFacts *result = ARENA_NEW(keep, MethodFacts);
    result->method = method;
    result->own = summary_copy(keep, &flow.summary);
    result->has_loops = flow.loops_back;
    VEC_COPY(keep, &result->strays, &flow.strays);
    result->trusted_asserts = flow.trusted_asserts;
    keep_facts(keep, &flow, result);
    keep_values(keep, &flow, &result->values);
    return result;
}
