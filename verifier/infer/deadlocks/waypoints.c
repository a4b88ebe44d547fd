/* The few facts of a method that can lead to a lock. Many searches pass through one method, so what they all
 * need to know of each is worked out once. */
#include "verifier/infer/deadlocks/deadlocks.h"

enum { FEW_BLOCKS = 8, DOUBT_FAILURE_PATH = 1, DOUBT_CONSTRUCTOR = 4 };

/* One overload that hands on to another makes a chain no longer. */
Doubt doubt_of_call(const Method *caller, const Method *callee) {
    const bool forwards = caller->name == callee->name && caller->owner == callee->owner &&
                          caller->descriptor != callee->descriptor;
    return forwards || callee->access & ACC_SYNTHETIC ? 0 : DOUBT_CALL;
}

bool is_on_lock(const Fact *call) {
    return call->link->resolved->believed && call->link->resolved->owner->traits & TRAIT_LOCK;
}

static bool handles_failure(const MethodFacts *facts, const Fact *call) {
    for (unsigned i = 0; i < call->operand_count; i++)
        if (value_at(&facts->values, call->operands[i].value)->kind == KIND_CAUGHT)
            return true;
    return false;
}

/* Facts do not tell which branches exclude each other. The more of them come before a call, the likelier it
 * is that this chain cannot get there. What a constructor reaches mostly belongs to the new object. */
static Waypoint waypoint_at(const Hunt *hunt, const MethodFacts *facts, const Fact *call) {
    const Doubt own = (handles_failure(facts, call) ? DOUBT_FAILURE_PATH : 0U) +
                      (method_is_constructor(call->link->resolved) ? DOUBT_CONSTRUCTOR : 0U);
    Doubt of_branches = 0;
    for (unsigned blocks = FEW_BLOCKS; blocks <= call->order; blocks *= 2)
        of_branches++;
    const bool has_code = call->target && code_to_follow(hunt, call->target);
    return (Waypoint){call,
                      (uint8_t)own,
                      (uint8_t)(own + of_branches),
                      (uint8_t)(has_code ? doubt_of_call(facts->method, call->target) : 0),
                      call->order != 0,
                      !is_on_lock(call) && (has_code || !call->target)};
}

static bool may_lock(const Hunt *hunt, const Fact *call) {
    return hunt
        ->may_lock[call->target ? call->target->id : node_of_dispatch(hunt->program, call->link->dispatch)];
}

const Waypoints *waypoints_of(Hunt *hunt, const MethodFacts *facts) {
    const Waypoints *known = hunt->waypoints[facts->method->id];
    if (known)
        return known;
    Waypoints found = {0};
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_ENTER)
            VEC_PUSH(hunt->scratch, &found, (Waypoint){.fact = fact});
        else if (fact->kind == FACT_CALL && may_lock(hunt, fact))
            VEC_PUSH(hunt->scratch, &found, waypoint_at(hunt, facts, fact));
    Waypoints *kept = ARENA_NEW(hunt->arena, Waypoints);
    VEC_COPY(hunt->arena, kept, &found);
    hunt->waypoints[facts->method->id] = kept;
    return kept;
}
