/* The value that a call returns, from what the callee's summary says of it. */
#include "classfile/descriptor.h"
#include "verifier/flow/flow.h"

void bind_fields(Flow *flow, const Call *call, ValueId object) {
    if (object < VALUE_FIRST_PARAMETER)
        return;
    const bool is_own_receiver = value_at(&flow->values, object)->kind == KIND_PARAMETER;
    FOR_EACH (binding, call->summary->bindings) {
        const Path path = path_substitute(flow->scope, &binding->path, call->operands, call->count, object);
        const bool usable = !is_own_receiver || path_is_nameable(&flow->values, &path);
        value_bind(flow, object, binding->field, usable ? path : (Path){0});
    }
}

/* An operand comes back with the marks that the call has left it. */
static Slot slot_of_path(Flow *flow, const Call *call, const Path *path) {
    const unsigned operand = path->value - VALUE_FIRST_PARAMETER;
    const bool from_operand = path->root == ROOT_VALUE && operand < call->count;
    if (from_operand && !path->depth && !path->view) {
        const Slot slot = call->operands[operand];
        const unsigned lasting =
            MARK_BORROWED | MARK_STALE | (slot.marks & MARK_NOT_LEAKED ? MARKS_OF_PRIVACY : 0);
        return (Slot){slot.value, slot.marks & lasting};
    }
    const Path actual = path_substitute(flow->scope, path, call->operands, call->count, VALUE_UNSET);
    if (!path_is_definite(&actual))
        return (Slot){0};
    const ValueId id = value_of_path(flow, &actual);
    if (value_at(&flow->values, id)->kind != KIND_FIELD)
        return (Slot){id, 0};
    reach_add(flow, id, from_operand ? reach_of_operands(flow, call, operand_contents(operand)) : 0);
    track_of(flow, id)->borrowed = id;
    return (Slot){id, MARK_BORROWED};
}

/* A view and the load behind it may both come from one call, so the view is named after the load. */
static Slot view_of(Flow *flow, Slot container, const char *type) {
    Value value = value_of_type(KIND_VIEW, type);
    value.base = container.value;
    value.flags |= value_at(&flow->values, container.value)->flags & VALUE_FROM_JDK;
    const bool site_is_taken = container.value == flow->made_at[flow->index];
    const ValueId id = site_is_taken ? value_derived(flow, &flow->made_at[flow->index], VALUE_UNSET, value)
                                     : value_made_here(flow, value);
    const Track source = *track_of(flow, container.value);
    reach_add(flow, id, source.reach);
    track_of(flow, id)->borrowed = source.borrowed;
    track_of(flow, id)->holds_then = source.holds_then;
    return (Slot){id, container.marks};
}

/* VALUE_UNSET if the summary names no object that the caller knows. */
static Slot named_result(Flow *flow, const Call *call, const char *type) {
    const Result *result = &call->summary->result;
    Slot slot = path_is_definite(&result->path) ? slot_of_path(flow, call, &result->path) : (Slot){0};
    if (result->field && (slot.value || field_is_static(result->field)))
        slot = load_field(flow, slot, result->field);
    if (!value_is_reference(&flow->values, slot.value))
        return (Slot){0};
    return result->view ? view_of(flow, slot, type) : slot;
}

static Slot fresh_result(Flow *flow, const Call *call, const char *type, Reach held) {
    Value value = value_of_type(KIND_RESULT, type);
    value.class = call->summary->result.class;
    value.flags |= call->summary->from_stub || (value.class && value.class->in_jdk) ? VALUE_FROM_JDK : 0;
    const Slot source =
        call->summary->result.lazy ? slot_of_path(flow, call, &call->summary->result.path) : (Slot){0};
    value.base = source.value;
    value.flags |= call->summary->result.linear ? VALUE_LINEAR : 0;
    Slot made = allocate(flow, value, false);
    made.marks |= source.marks & (MARK_BORROWED | MARK_STALE);
    track_of(flow, made.value)->holds_then = track_of(flow, source.value)->holds_then;
    const Reach itself = track_of(flow, made.value)->reach;
    holds_add(flow, itself, held | (call->summary->result.holds_itself ? itself : 0));
    bind_fields(flow, call, made.value);
    return made;
}

/* Whether the container's elements are unique is for the rules to know, so it is followed in case they are.
 */
static Slot removed_element(Flow *flow, Value value, Reach held) {
    const ValueId id = allocate(flow, value, false).value;
    holds_add(flow, track_of(flow, id)->reach, with_contents(flow, held));
    flow->linear |= track_of(flow, id)->reach;
    return (Slot){id, MARK_REMOVED};
}

static bool decides_a_lock(const Summary *summary) {
    FOR_EACH (effect, summary->effects)
        if (effect->when == WHEN_TRUE || effect->when == WHEN_FALSE)
            return true;
    return false;
}

Slot call_result(Flow *flow, const Call *call, const char *type) {
    const Result *result = &call->summary->result;
    if (!type_is_reference(type)) {
        const bool followed = *type == 'Z' || (*type != 'V' && decides_a_lock(call->summary));
        return (Slot){followed ? value_made_here(flow, value_of_type(KIND_RESULT, type)) : VALUE_PRIMITIVE,
                      0};
    }
    const Class *cast = NULL;
    type = type_after_cast(flow, type, &cast);
    const bool is_entry = result->element && cast && cast->traits & TRAIT_VIEW;
    const Slot source = is_entry ? slot_of_path(flow, call, &result->path) : (Slot){0};
    const Slot named = source.value                      ? view_of(flow, source, type)
                       : result->element || result->lazy ? (Slot){0}
                                                         : named_result(flow, call, type);
    const Reach reach = reach_of_operands(flow, call, result->reach);
    if (named.value && result->view)
        store_in(flow, named, reach & ~with_contents(flow, track_of(flow, named.value)->reach));
    if (named.value)
        return named;
    if (result->fresh)
        return fresh_result(flow, call, type, reach);
    Value value = value_of_type(result->element ? KIND_ELEMENT : KIND_RESULT, type);
    value.base = result->element ? slot_of_path(flow, call, &result->path).value : VALUE_UNSET;
    if (result->removed && flow->scope.summaries->program->declares_owners)
        return removed_element(flow, value, reach);
    const ValueId id = value_made_here(flow, value);
    reach_add(flow, id, with_contents(flow, reach) | INDIRECT);
    return (Slot){id, 0};
}
