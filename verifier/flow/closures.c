/* Lambdas and anonymous objects. A callee only says which operands it calls; the method that made a closure
 * knows its code, so that is where the call takes effect. A closure that never gets out runs only at the
 * calls noted here, and so may rely on the locks held at them. */
#include "verifier/flow/flow.h"
#include "verifier/program/resolve.h"

typedef struct {
    Flow *flow;
    Reach seen;
    Reach operands; /* of this method, which its own caller will have to run */
    ValueIds run;
} Invocation;

static void invoke(Invocation *invocation, Reach reach, bool effects_counted);

bool call_of_lambda(Flow *flow, ValueId lambda, const Slot *arguments, unsigned count, Call *call) {
    const Value *value = value_at(&flow->values, lambda);
    if (!value->fact)
        return false;
    const Fact *made = &flow->facts.items[value->fact - 1];
    const unsigned first = lambda_first_capture(value->lambda);
    const unsigned arity = value->lambda->body->resolved->arity;
    Slot *operands = ARENA_ARRAY(flow->arena, Slot, arity);
    for (unsigned i = 0; i < made->operand_count; i++)
        operands[first + i].value = made->operands[i].value;
    for (unsigned i = 0; i < count && first + made->operand_count + i < arity; i++)
        operands[first + made->operand_count + i] = arguments[i];
    *call = (Call){summary_of_lambda(flow->scope.summaries, value->lambda), operands, arity};
    call->summary = call->summary->sequential ? &UNKNOWN_CODE : call->summary;
    return true;
}

static void presume(Flow *flow, const Call *call) {
    const Reach reach = with_contents(flow, reach_of_operands(flow, call, call->summary->presumed));
    flow->presumed |= reach & CLOSURES;
    flow->summary.presumed |= (OperandSet)(reach & ALL_OPERANDS);
}

/* Whoever called the closure does as they please with its result. */
static void run_body(Invocation *invocation, const Call *call) {
    Flow *flow = invocation->flow;
    apply_escapes(flow, call);
    leak(flow, reach_of_operands(flow, call, call->summary->result.reach));
    apply_lock_harm(flow, call, false);
    presume(flow, call);
    invoke(invocation, reach_of_operands(flow, call, call->summary->invokes), false);
    invoke(invocation, reach_of_operands(flow, call, call->summary->dispatches), true);
}

static bool has_inherited_code(const Class *class) {
    return class->super && class->super->super && !class->super->file;
}

static void run_anonymous(Invocation *invocation, ValueId object, const Class *class) {
    Flow *flow = invocation->flow;
    const Slot receiver = {object, MARK_UNIQUE};
    if (has_inherited_code(class))
        leak(flow, track_of(flow, object)->reach);
    FOR_EACH (ancestor, class->ancestors)
        FOR_EACH (method, (*ancestor)->methods)
            if (method->parents.count && select_method(class, method) == method && flow_spend(flow, 64))
                run_body(invocation, &(Call){summary_of_method(flow->scope.summaries, method), &receiver, 1});
}

static void run_closure(Invocation *invocation, ValueId id) {
    Flow *flow = invocation->flow;
    const Value value = *value_at(&flow->values, id);
    Call call;
    VEC_PUSH(flow->arena, &invocation->run, id);
    if (value.kind != KIND_LAMBDA)
        run_anonymous(invocation, id, value.class);
    else if (call_of_lambda(flow, id, NULL, 0, &call))
        run_body(invocation, &call);
}

static void invoke_operands(Flow *flow, Reach reach, bool effects_counted) {
    *(effects_counted ? &flow->summary.dispatches : &flow->summary.invokes) |= (OperandSet)reach;
    if (!effects_counted)
        lose(flow, reach);
}

/* Each bit is followed once, which bounds the depth. */
static void invoke(Invocation *invocation, Reach reach, bool effects_counted) {
    Flow *flow = invocation->flow;
    invoke_operands(flow, reach & ALL_OPERANDS, effects_counted);
    invocation->operands |= reach & ALL_OPERANDS;
    reach &= effects_counted ? CLOSURES : ~(Reach)ALL_OPERANDS;
    reach &= ~invocation->seen & ~INDIRECT;
    invocation->seen |= reach;
    leak(flow, reach & flow->opaque);
    for (uint32_t i = 0; reach & CLOSURES && i < flow->closures.count && flow_spend(flow, 1); i++)
        if (track_of(flow, flow->closures.items[i])->reach & reach)
            run_closure(invocation, flow->closures.items[i]);
    Reach kept = 0;
    for (Reach from_jdk = reach & ~CLOSURES & ~flow->opaque; from_jdk; from_jdk &= from_jdk - 1)
        kept |= flow->holds[__builtin_ctzll(from_jdk)];
    if (kept)
        invoke(invocation, kept, false);
}

/* LS at the moment when the callee calls any of `called`. */
static const LockSet *locks_within(Flow *flow, const Call *call, OperandSet called) {
    const LockSet *outside = flow->frame.locks;
    apply_lock_harm(flow, call, true);
    FOR_EACH (shelter, call->summary->shelters)
        if ((shelter->called & called) == called) {
            const Path path =
                path_substitute(flow->scope, &shelter->lock.path, call->operands, call->count, 0);
            hold_add(flow, (Hold){lock_named(path, shelter->lock.mode), ALWAYS, .state = HOLD_KNOWN});
        }
    const LockSet *within = flow->frame.locks;
    flow->frame.locks = outside;
    return within;
}

static void shelter_operand(Flow *flow, Sheltering *sheltering, const LockSet *locks) {
    uint32_t kept = 0;
    FOR_EACH (lock, sheltering->locks)
        if (lockset_find(locks, lock))
            sheltering->locks.items[kept++] = *lock;
    sheltering->locks.count = kept;
    FOR_EACH (hold, *locks)
        if (!sheltering->called && hold_is_certain(hold) && path_is_nameable(&flow->values, &hold->lock.path))
            VEC_PUSH(flow->arena, &sheltering->locks, hold->lock);
    sheltering->called = true;
}

/* An operand that was once called under no lock has no shelter, whatever its later calls hold. */
static bool may_be_sheltered(const Flow *flow, Reach operands) {
    for (; operands; operands &= operands - 1) {
        const Sheltering *sheltering = &flow->sheltering[__builtin_ctzll(operands)];
        if (!sheltering->called || sheltering->locks.count)
            return true;
    }
    return false;
}

static void invoke_one(Flow *flow, const Call *call, OperandSet called, Reach reach) {
    Invocation invocation = {.flow = flow};
    invoke(&invocation, reach, !(call->summary->invokes & called));
    if (!invocation.run.count && !may_be_sheltered(flow, invocation.operands))
        return;
    const LockSet *within = locks_within(flow, call, called);
    for (Reach operands = invocation.operands; operands; operands &= operands - 1)
        shelter_operand(flow, &flow->sheltering[__builtin_ctzll(operands)], within);
    FOR_EACH (closure, invocation.run)
        flow_fact(flow, FACT_INVOKE, &(Slot){*closure, 0}, 1)->locks = within;
}

/* `called_directly` is a lambda whose body's summary is that of the call itself. */
void apply_invocations(Flow *flow, const Call *call, ValueId called_directly) {
    const uint32_t first_fact = flow->facts.count;
    if (call->summary->presumed)
        presume(flow, call);
    if (called_directly)
        flow_fact(flow, FACT_INVOKE, &(Slot){called_directly, 0}, 1);
    const OperandSet given =
        call->count < FOLLOWED_OPERANDS ? ((1U << call->count) - 1) * operand_whole(0) : ALL_OPERANDS;
    for (OperandSet left = (call->summary->invokes | call->summary->dispatches) & given; left;
         left &= left - 1) {
        const OperandSet called = left & -left;
        const Reach reach = reach_of_operands(flow, call, called);
        if (reach)
            invoke_one(flow, call, called, reach);
    }
    /* One closure may let out what another, or its own next run, then uses. */
    for (uint32_t i = first_fact; i < flow->facts.count; i++)
        flow->facts.items[i].escaped = flow->frame.escaped;
}
