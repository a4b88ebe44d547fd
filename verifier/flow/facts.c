/* Look-ups among the facts of a method. */
#include "verifier/flow/facts.h"

bool repeats_without(const MethodFacts *facts, uint16_t inner, uint16_t outer) {
    FOR_EACH (loop, facts->loops)
        if (inner >= loop->head && inner <= loop->tail && (outer < loop->head || outer > loop->tail))
            return true;
    return false;
}

const Fact *sole_use(const MethodFacts *facts, ValueId value, const Fact *apart) {
    const Fact *use = NULL;
    unsigned count = 0;
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0; fact != apart && fact->kind != FACT_INVOKE && i < fact->operand_count; i++)
            if (fact->operands[i].value == value) {
                use = fact;
                count++;
            }
    FOR_EACH (each, facts->values.table)
        for (uint32_t i = 0; each->kind == KIND_JOIN && i < each->inputs->count; i++)
            count += each->inputs->items[i] == value ? 2 : 0;
    return count == 1 ? use : NULL;
}

const Method *sole_target(const Fact *call) {
    const Dispatch *dispatch = call->link->dispatch;
    return call->target                                               ? call->target
           : dispatch->targets.count == 1 && !dispatch->lambdas.count ? dispatch->targets.items[0]
                                                                      : NULL;
}

const Fact *constructor_call(const MethodFacts *facts, ValueId object) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_CALL && method_is_constructor(fact->link->resolved) &&
            fact->operands[0].value == object)
            return fact;
    return NULL;
}
