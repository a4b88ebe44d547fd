/* Invoke instructions: which summary applies, and in what order its parts take effect. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/flow/timing.h"
#include "verifier/program/resolve.h"

static const Summary ARRAY_COPY = {.reads = 1, .result = {.fresh = true, .reach = 1U << FOLLOWED_OPERANDS}};

/* One slot for each operand, however wide. NULL if the stack does not fit the descriptor. */
static Slot *pop_operands(Flow *flow, Name descriptor, bool has_receiver, unsigned *count) {
    const Layout layout = descriptor_layout(descriptor);
    const unsigned slots = (unsigned)has_receiver + layout.slots;
    *count = (unsigned)has_receiver + layout.count;
    const Slot *popped = stack_pop(flow, slots, type_slots(descriptor + layout.result));
    if (!popped)
        return NULL;
    Slot *operands = arena_copy(flow->arena, popped, *count * sizeof *popped);
    const char *type = descriptor + 1;
    for (unsigned i = has_receiver, at = i; slots > *count && i < *count; i++, type = type_end(type)) {
        operands[i] = popped[at];
        at += type_slots(type);
    }
    return operands;
}

static const Method *target_of(Flow *flow, Action action, const MethodLink *link, const Value *receiver) {
    if (action == ACTION_INVOKE_SPECIAL)
        return special_target(flow->method->owner, link);
    if (action != ACTION_INVOKE_VIRTUAL || !link->dispatch)
        return link->resolved;
    const Class *exact = value_exact_class(receiver);
    if (exact && exact->file && class_is_subtype(exact, link->named))
        return select_method(exact, link->resolved);
    const bool described = receiver->flags & VALUE_FROM_JDK && link->resolved->believed;
    return described ? link->resolved : NULL;
}

static const Summary *summary_for(Flow *flow, const MethodLink *link, const Method *target,
                                  const Slot *operands) {
    if (link->on_array && strcmp(link->resolved->name, "clone") == 0)
        return &ARRAY_COPY;
    const Summary *summary = target ? summary_of_method(flow->scope.summaries, target)
                                    : summary_of_dispatch(flow->scope.summaries, link->dispatch);
    const bool sequential = link->resolved->arity && operands[0].marks & MARK_UNIQUE;
    return summary->sequential && !sequential ? &UNKNOWN_CODE : summary;
}

/* A callee may count on an operand being unique only if it cannot let the object out by another route. */
static void mark_sole_operands(Flow *flow, Slot *operands, unsigned count) {
    Reach once = 0;
    Reach twice = 0;
    for (unsigned i = 0; i < count; i++) {
        const Reach reach = track_of(flow, operands[i].value)->reach;
        const Reach contents = reach ? contents_of(flow, reach) : 0;
        twice |= (once & (reach | contents)) | (reach & contents);
        once |= reach | contents;
    }
    for (unsigned i = 0; i < count; i++)
        operands[i].marks |= track_of(flow, operands[i].value)->reach & twice ? 0 : MARK_SOLE;
}

static void learn_from(Flow *flow, const Call *call) {
    for (unsigned i = 0; call->summary->ensures && i < call->count && i < FOLLOWED_OPERANDS - 1; i++)
        if (call->summary->ensures & operand_itself(i)) {
            frame_learn(&flow->frame, (Condition){call->operands[i].value, true});
            locks_decide(flow, (Condition){call->operands[i].value, true});
        }
}

static void may_throw(Flow *flow, const Call *call, bool receiver_may_be_null) {
    const LockSet *before = flow->frame.locks;
    if (receiver_may_be_null)
        flow_may_throw(flow, RISK_EXCEPTION);
    apply_lock_effects(flow, call, VALUE_UNSET, true);
    flow_may_throw(flow, !call->summary->never_throws ? RISK_EXCEPTION
                         : call->summary->from_stub   ? RISK_NONE
                                                      : RISK_ERROR);
    flow->frame.locks = before;
}

/* The operands stay on the stack while the callee runs, so that they lose their marks like any slot. */
static void let_callee_run(Flow *flow, const Call *call, Slot *operands, unsigned count, ValueId lambda) {
    Slot *stack = flow->frame.slots + flow->frame.size;
    const Reach escaped = flow->frame.escaped;
    bool lets_go = false;
    FOR_EACH (effect, call->summary->effects)
        lets_go |= !call->summary->from_stub && (effect->kind <= EFFECT_GAP || effect->kind == EFFECT_WAIT);
    if (count)
        memcpy(stack, operands, count * sizeof *stack);
    flow->frame.size += count;
    apply_escapes(flow, call);
    apply_invocations(flow, call, lambda);
    flow->frame.size -= count;
    for (unsigned i = 0; i < count; i++) {
        const bool kept_in =
            operands[i].marks & MARKS_OF_PRIVACY
                ? stack[i].marks & MARKS_OF_PRIVACY
                : !(track_of(flow, operands[i].value)->reach & (flow->frame.escaped | escaped));
        operands[i].marks |=
            (stack[i].marks & MARK_STALE) | (lets_go && operands[i].marks & MARK_BORROWED ? MARK_STALE : 0);
        operands[i].marks |= kept_in ? MARK_NOT_LEAKED : 0;
    }
}

static ValueId lambda_called(Flow *flow, const MethodLink *link, Call *call) {
    if (!lambda_called_by(&flow->values, link, call->operands, call->count))
        return VALUE_UNSET;
    const ValueId lambda = call->operands[0].value;
    return call_of_lambda(flow, lambda, call->operands + 1, call->count - 1, call) ? lambda : VALUE_UNSET;
}

static bool run_call(Flow *flow, Action action, const MethodLink *link) {
    const Method *resolved = link->resolved;
    const bool has_receiver = action == ACTION_INVOKE_VIRTUAL || action == ACTION_INVOKE_SPECIAL;
    unsigned count = 0;
    Slot *operands = pop_operands(flow, resolved->descriptor, has_receiver, &count);
    if (!operands || has_receiver == method_is_static(resolved)) {
        flow_may_throw(flow, RISK_EXCEPTION);
        return false;
    }
    const Value receiver = *value_at(&flow->values, has_receiver ? operands[0].value : VALUE_UNSET);
    const Method *target = target_of(flow, action, link, &receiver);
    Call call = {summary_for(flow, link, target, operands), operands, count};
    const uint32_t index = flow->facts.count;
    Fact *fact = flow_fact(flow, FACT_CALL, NULL, 0);
    fact->operands = operands;
    fact->operand_count = (uint16_t)count;
    fact->link = link;
    fact->target = target;
    fact->summary = call.summary;

    const ValueId lambda = lambda_called(flow, link, &call);
    mark_sole_operands(flow, operands, count);
    if (flow->timing)
        timing_call(flow, &flow->facts.items[index], &call);
    let_callee_run(flow, &call, operands, count, lambda);
    if (resolved->initializer && resolved->name[0] != '<')
        forget_helper_fields(flow);
    may_throw(flow, &call,
              has_receiver && !call.summary->from_stub && risk_of_null(flow, operands[0].value) != RISK_NONE);

    const char *type = resolved->descriptor + descriptor_layout(resolved->descriptor).result;
    const Slot result = call_result(flow, &call, type);
    if (method_is_constructor(resolved))
        bind_fields(flow, &call, operands[0].value);
    apply_lock_effects(flow, &call, result.value, false);
    learn_from(flow, &call);
    flow->facts.items[index].result = result.value;
    stack_push(flow, result, type_slots(type));
    return true;
}

static bool make_lambda(Flow *flow, const Lambda *lambda, Name descriptor) {
    unsigned count = 0;
    const Slot *captured = pop_operands(flow, descriptor, false, &count);
    if (!captured)
        return false;
    const uint32_t index = flow->facts.count;
    flow_fact(flow, FACT_LAMBDA, captured, count)->lambda = lambda;
    flow_may_throw(flow, RISK_ERROR);
    Value value = value_of_type(KIND_LAMBDA, descriptor_result(descriptor));
    value.lambda = lambda;
    const Slot made = allocate(flow, value, true);
    for (unsigned i = 0; i < count; i++)
        store_in(flow, made, track_of(flow, captured[i].value)->reach);
    flow->facts.items[index].result = made.value;
    stack_push(flow, made, 1);
    return true;
}

bool transfer_call(Flow *flow, Action action) {
    if (action != ACTION_INVOKE_DYNAMIC)
        return run_call(flow, action, current_link(flow).method);
    const CallSite *site = current_link(flow).site;
    if (!site->lambda)
        return run_call(flow, action, &site->stand_in);
    const uint16_t index = (uint16_t)current_instruction(flow)->operand;
    return make_lambda(flow, site->lambda, classfile_member_ref(flow->method->owner->file, index).descriptor);
}
