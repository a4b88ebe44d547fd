/* Reads a method's summary off the frames in which it ends. */
#include "classfile/descriptor.h"
#include "verifier/flow/flow.h"

static ValueId exit_value(const Flow *flow) {
    return flow->exit.reached ? flow->exit.frame.slots[0].value : VALUE_UNSET;
}

static Path path_at_exit(const Flow *flow, const Path *path) {
    if (path->root != ROOT_VALUE || path->value != exit_value(flow) || path_is_nameable(&flow->values, path))
        return path_for_caller(&flow->values, path);
    Path of_result = *path;
    of_result.value = VALUE_RESULT;
    return of_result;
}

/* Only a truth value, a reference or a lock's stamp is taken to tell. */
bool result_tells(const Method *method, ValueId result, const Hold *hold) {
    const char *type = descriptor_result(method->descriptor);
    return hold->when.value == result && result >= VALUE_FIRST_PARAMETER &&
           (*type == 'Z' || *type == 'J' || type_is_reference(type));
}

static When when_at_exit(const Flow *flow, const Hold *hold) {
    if (!hold->when.value && !hold->doubtful)
        return WHEN_ALWAYS;
    if (hold->doubtful || !result_tells(flow->method, exit_value(flow), hold))
        return WHEN_MAYBE;
    return hold->when.truth ? WHEN_TRUE : WHEN_FALSE;
}

void summarise_effect(Flow *flow, Effect effect) {
    if (!summary_add_effect(flow->arena, &flow->summary, effect) && effect.kind != EFFECT_TEST)
        VEC_PUSH(flow->arena, &flow->strays, effect);
}

static void summarise_locks(Flow *flow, const LockSet *locks, bool on_throw) {
    static const EffectKind KINDS[] = {
        [HOLD_ACQUIRED] = EFFECT_ACQUIRE, [HOLD_KNOWN] = EFFECT_TEST, [HOLD_RELEASED] = EFFECT_RELEASE};
    FOR_EACH (hold, *locks) {
        const Path path = path_at_exit(flow, &hold->lock.path);
        const When when = path_is_definite(&path) ? when_at_exit(flow, hold) : WHEN_MAYBE;
        if (hold->of_method || (on_throw && hold->state != HOLD_RELEASED) ||
            (hold->state == HOLD_KNOWN && when == WHEN_MAYBE))
            continue;
        summarise_effect(
            flow,
            (Effect){{path, hold->lock.mode}, (uint8_t)KINDS[hold->state], (uint8_t)when, on_throw, false});
    }
}

static void summarise_bindings(Flow *flow, ValueId object) {
    for (uint32_t at = value_at(&flow->values, object)->bindings; at;) {
        const Binding *binding = &flow->values.bindings.items[at - 1];
        if (path_is_nameable(&flow->values, &binding->path))
            VEC_PUSH(flow->arena, &flow->summary.bindings, (Binding){binding->field, binding->path, 0});
        at = binding->next;
    }
}

static void name_result(Flow *flow, Slot returned, Result *result) {
    const Value *value = value_at(&flow->values, returned.value);
    ValueId source = returned.value;
    for (; value->kind == KIND_VIEW; value = value_at(&flow->values, source)) {
        result->view = true;
        source = value->base;
    }
    if (returned.marks & MARK_BORROWED && value->kind == KIND_LOAD) {
        result->field = value->field;
        source = value->base;
    }
    const Path path = path_of(&flow->values, source);
    if (path_is_nameable(&flow->values, &path))
        result->path = path;
    else if (!result->field || !field_is_static(result->field))
        *result = (Result){.reach = result->reach};
}

static void summarise_result(Flow *flow, Slot returned) {
    Result *result = &flow->summary.result;
    const Reach reach = track_of(flow, returned.value)->reach;
    const Reach contents = contents_of(flow, reach);
    flow->got_out |= (reach | contents) & CLOSURES;
    result->reach = (OperandSet)((reach | contents) & ALL_OPERANDS);
    if (!(returned.marks & MARK_UNIQUE) || reach & ALL_OPERANDS) {
        name_result(flow, returned, result);
        return;
    }
    result->fresh = true;
    result->holds_itself = contents & reach & ~INDIRECT;
    result->class = value_exact_class(value_at(&flow->values, returned.value));
    summarise_bindings(flow, returned.value);
}

static void summarise_keeps(Flow *flow) {
    for (unsigned i = 0; i < FOLLOWED_OPERANDS; i++) {
        const Reach held = flow->holds[i] | flow->holds[FOLLOWED_OPERANDS + i];
        const Reach kept = held ? with_contents(flow, held) : 0;
        flow->got_out |= kept & CLOSURES;
        summary_add_keep(flow->arena, &flow->summary,
                         (Keep){i, (OperandSet)(kept & ALL_OPERANDS & ~(Reach)operand_contents(i))});
    }
}

static void summarise_shelters(Flow *flow) {
    for (unsigned bit = 0; bit < FIRST_CLOSURE_BIT; bit++)
        FOR_EACH (lock, flow->sheltering[bit].locks)
            VEC_PUSH(flow->arena, &flow->summary.shelters, (Shelter){1U << bit, *lock});
}

static void summarise_ensured(Flow *flow) {
    for (unsigned i = 0; i < flow->method->arity && i < FOLLOWED_OPERANDS - 1; i++)
        if (!value_is_reference(&flow->values, VALUE_FIRST_PARAMETER + i) &&
            frame_truth(&flow->exit.frame, &flow->values, VALUE_FIRST_PARAMETER + i) == TRUTH_TRUE)
            flow->summary.ensures |= operand_itself(i);
}

static void mark_closures(Flow *flow) {
    FOR_EACH (id, flow->closures) {
        const Reach bit = track_of(flow, *id)->reach;
        flow_value(flow, *id)->flags |= bit & flow->got_out ? VALUE_GETS_OUT : 0;
        flow_value(flow, *id)->flags |= bit & flow->presumed ? VALUE_PRESUMED : 0;
        flow_value(flow, *id)->flags |= bit & flow->carried ? VALUE_CARRIED : 0;
    }
}

void summarise(Flow *flow) {
    flow->summary.never_throws = !flow->abrupt_exit.reached;
    if (flow->abrupt_exit.reached)
        summarise_locks(flow, flow->abrupt_exit.frame.locks, true);
    if (flow->exit.reached) {
        summarise_locks(flow, flow->exit.frame.locks, false);
        summarise_ensured(flow);
        if (value_is_reference(&flow->values, exit_value(flow)))
            summarise_result(flow, flow->exit.frame.slots[0]);
        if (method_is_constructor(flow->method))
            summarise_bindings(flow, VALUE_FIRST_PARAMETER);
    }
    summarise_keeps(flow);
    summarise_shelters(flow);
    mark_closures(flow);
}
