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
    uint32_t operand_count = 0;
    FOR_EACH (fact, flow->facts)
        operand_count += fact->operand_count;
    if (!result->operands.items || result->operands.capacity < operand_count)
        VEC_RESERVE(keep, &result->operands, operand_count);
    Slot *operands = result->operands.items;
    Map kept = {0};
    VEC_ASSIGN(keep, &result->facts, &flow->facts);
    FOR_EACH (fact, result->facts) {
        fact->operands = memcpy(operands, fact->operands, fact->operand_count * sizeof *operands);
        operands += fact->operand_count;
        fact->locks = keep_locks(keep, flow, &kept, fact->locks);
    }
    const bool returns = flow->exit.reached;
    result->exit_locks = returns ? keep_locks(keep, flow, &kept, flow->exit.frame.locks) : NULL;
    result->exit_value = returns ? flow->exit.frame.slots[0].value : VALUE_UNSET;
}

static void keep_values(Arena *keep, const Flow *flow, Values *values) {
    VEC_ASSIGN(keep, &values->table, &flow->values.table);
    VEC_ASSIGN(keep, &values->bindings, &flow->values.bindings);
    FOR_EACH (value, values->table)
        if (value->kind == KIND_JOIN) {
            ValueIds *inputs = ARENA_NEW(keep, ValueIds);
            VEC_COPY(keep, inputs, value->inputs);
            value->inputs = inputs;
        }
}

static void keep_loops(Arena *keep, Flow *flow, MethodFacts *result) {
    Loops loops = {0};
    FOR_EACH (block, flow->order)
        if ((*block)->loop_tail)
            VEC_PUSH(flow->arena, &loops, (Loop){order_of(*block), (*block)->loop_tail});
    VEC_ASSIGN(keep, &result->loops, &loops);
}

bool analyse_method(Arena *keep, Arena *scratch, Summaries *summaries, MethodFacts *result,
                    const Observer *observer, Malformed *why) {
    Flow flow = {.arena = scratch, .method = result->method, .observer = observer};
    flow.scope = (Scope){&flow.values, summaries};
    if (!flow_run(&flow)) {
        *why = (Malformed){flow.refusal.offset, arena_printf(keep, "%s", flow.refusal.cause)};
        return false;
    }
    summarise(&flow);
    if (!result->own || !summary_equal(result->own, &flow.summary))
        result->own = summary_keep(keep, summaries, &flow.summary);
    keep_loops(keep, &flow, result);
    VEC_ASSIGN(keep, &result->strays, &flow.strays);
    result->trusted_asserts = flow.trusted_asserts;
    keep_facts(keep, &flow, result);
    keep_values(keep, &flow, &result->values);
    return true;
}
