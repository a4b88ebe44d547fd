/* Runs a method to its fixpoint. Each pass goes through the blocks in order; only loop heads remember earlier
 * passes, and they only ever forget what is not so in every round. That also retires an instruction's old
 * index before a loop executes it again: the way into the loop never had that index, so the head cannot keep
 * it. Facts are collected anew on each pass, and the last one, in which nothing changed, is the true one. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/flow/timing.h"

/* About a second. The largest methods of real programs need under a hundredth of it. */
static const uint64_t MOST_WORK = (uint64_t)1 << 29;

static const LockSet NO_LOCKS;

void flow_refuse(Flow *flow, const char *cause) {
    if (!flow->refusal.cause)
        flow->refusal = (Malformed){flow->method->info->code.offset + current_instruction(flow)->pc, cause};
}

bool flow_spend(Flow *flow, uint64_t work) {
    flow->work += work;
    if (flow->work > MOST_WORK)
        flow_refuse(flow, "its control flow exceeds the limit of work for one method");
    return !flow->refusal.cause;
}

Fact *flow_fact(Flow *flow, FactKind kind, const Slot *operands, unsigned count) {
    VEC_PUSH(flow->arena, &flow->facts,
             (Fact){.kind = (uint8_t)kind,
                    .pc = current_instruction(flow)->pc,
                    .operand_count = (uint16_t)count,
                    .order = order_of(flow->block),
                    .operands = arena_copy(flow->arena, operands, count * sizeof *operands),
                    .locks = flow->frame.locks,
                    .escaped = flow->frame.escaped});
    flow->making = flow->making ? flow->making : flow->facts.count;
    if (flow->timing)
        timing_fact(flow, &flow->facts.items[flow->facts.count - 1]);
    return &flow->facts.items[flow->facts.count - 1];
}

void flow_jump(Flow *flow, uint32_t target) {
    if (target == flow->code.instructions.count)
        flow_refuse(flow, "control runs off the end of the code");
    else
        join_frame(flow, flow->block_at[target], &flow->frame);
}

static void enter_handlers(Flow *flow, uint32_t count) {
    if (flow->capacity == flow->locals) {
        flow_refuse(flow, "max_stack leaves no room for a caught exception");
        return;
    }
    Frame thrown = flow->frame;
    const Slot covered = thrown.slots[flow->locals];
    thrown.size = flow->locals + 1;
    for (; flow->handlers_told < count; flow->handlers_told++) {
        Block *const *handler = &flow->block->handlers.items[flow->handlers_told];
        if (!(*handler)->caught)
            (*handler)->caught = value_add(flow, value_of_type(KIND_CAUGHT, "Ljava/lang/Throwable;"));
        thrown.slots[flow->locals] = (Slot){(*handler)->caught, 0};
        join_frame(flow, *handler, &thrown);
    }
    thrown.slots[flow->locals] = covered;
}

static bool holds_own_lock(const LockSet *locks) {
    FOR_EACH (hold, *locks)
        if (hold->state == HOLD_ACQUIRED && !hold->of_method)
            return true;
    return false;
}

void flow_may_throw(Flow *flow, Risk risk) {
    const uint32_t count = flow->block->handlers.count - (risk == RISK_NONE && flow->block->has_finally);
    if (flow->handlers_locks != flow->frame.locks)
        flow->handlers_told = 0;
    flow->handlers_locks = flow->frame.locks;
    if (flow->handlers_told < count)
        enter_handlers(flow, count);
    if (risk != RISK_EXCEPTION || flow->block->catches_all || flow->last_abandoned == flow->frame.locks)
        return;
    flow->last_abandoned = flow->frame.locks;
    if (holds_own_lock(flow->frame.locks))
        flow_fact(flow, FACT_ABANDON, NULL, 0);
    join_frame(flow, &flow->abrupt_exit, &(Frame){.locks = flow->frame.locks});
}

void flow_return(Flow *flow, Slot result) {
    Frame returning = flow->frame;
    returning.slots = &result;
    returning.size = 1;
    join_frame(flow, &flow->exit, &returning);
}

static void add_parameter(Flow *flow, unsigned operand, const char *type) {
    Value value = value_of_type(KIND_PARAMETER, type ? type : "L");
    value.type = type;
    value.class = type ? NULL : flow->method->owner;
    const bool is_reference = value.flags & VALUE_IS_REFERENCE;
    value.bit = is_reference ? (uint8_t)(__builtin_ctz(operand_itself(operand)) + 1) : 0;
    const bool linear = is_reference && is_declared_unique(operand_decl(flow->method, operand));
    value.flags |= linear ? VALUE_LINEAR : 0;
    const ValueId id = value_add(flow, value);
    track_of(flow, id)->reach = is_reference ? operand_itself(operand) : 0;
    flow->linear |= linear ? operand_itself(operand) : 0;
    const bool unique = linear || (!type && method_is_constructor(flow->method));
    const Slot slot = {is_reference || (type && *type == 'Z') ? id : VALUE_PRIMITIVE,
                       unique ? MARK_UNIQUE : 0};
    stack_push(flow, slot, type ? type_slots(type) : 1);
}

static Frame entry_frame(Flow *flow) {
    const Method *method = flow->method;
    flow->frame = (Frame){ARENA_ARRAY(flow->arena, Slot, flow->capacity + 1), .locks = &NO_LOCKS};
    unsigned operand = 0;
    if (!method_is_static(method))
        add_parameter(flow, operand++, NULL);
    for (const char *type = method->descriptor + 1; *type != ')'; type = type_end(type))
        add_parameter(flow, operand++, type);
    flow->frame.size = flow->locals;
    if (method->access & ACC_SYNCHRONIZED)
        hold_add(flow, (Hold){method_monitor(method), ALWAYS, .state = HOLD_ACQUIRED, .of_method = true});
    Frame entry = flow->frame;
    entry.times = flow->timing ? timing_start(flow) : NULL;
    entry.slots = arena_copy(flow->arena, entry.slots, entry.size * sizeof *entry.slots);
    return entry;
}

static void run_block(Flow *flow, Block *block) {
    Slot *slots = flow->frame.slots;
    flow->frame = block->frame;
    flow->frame.slots = memcpy(slots, block->frame.slots, block->frame.size * sizeof *slots);
    if (!block->loop_head)
        vacate_frame(flow, block);
    flow->block = block;
    flow->handlers_told = 0;
    for (flow->index = block->first; flow->index < block->end; flow->index++) {
        if (flow->observer)
            show_frame(flow);
        flow->making = 0;
        if (!(flow->timing ? transfer_in_time(flow) : transfer(flow)) || flow->refusal.cause)
            return;
    }
    flow->index--;
    flow_jump(flow, block->end);
}

static void start_pass(Flow *flow) {
    FOR_EACH (block, flow->order)
        (*block)->reached &= (*block)->loop_head;
    flow->exit.reached = flow->abrupt_exit.reached = false;
    flow->facts.count = flow->values.bindings.count = flow->trusted_asserts = 0;
    FOR_EACH (value, flow->values.table)
        value->bindings = value->fact = 0;
    flow->summary = (Summary){0};
    flow->strays.count = 0;
    memset(flow->sheltering, 0, sizeof flow->sheltering);
    flow->last_abandoned = NULL;
    flow->block = NULL;
    flow->index = 0;
    flow->changed = false;
    if (flow->timing)
        timing_start_pass(flow->timing);
}

static void run_pass(Flow *flow, const Frame *entry) {
    start_pass(flow);
    join_frame(flow, flow->block_at[0], entry);
    FOR_EACH (block, flow->order)
        if ((*block)->reached && flow_spend(flow, (*block)->frame.size / SLOTS_COPIED_PER_WORK +
                                                      8 * ((*block)->end - (*block)->first)))
            run_block(flow, *block);
}

bool flow_run(Flow *flow) {
    const MemberInfo *info = flow->method->info;
    if (!code_decode(flow->arena, flow->method->owner->file, info, &flow->code, &flow->refusal) ||
        (flow->code.has_subroutines && !inline_subroutines(flow)) || !find_blocks(flow))
        return false;
    pack_locals(flow);
    flow->capacity = flow->locals + info->code.max_stack;
    flow->made_at = ARENA_ARRAY(flow->arena, ValueId, flow->code.instructions.count);
    const uint32_t room = flow->method->uses.count + flow->method->arity + 8;
    VEC_RESERVE(flow->arena, &flow->facts, room);
    VEC_RESERVE(flow->arena, &flow->values.table, room);
    VEC_RESERVE(flow->arena, &flow->tracks, room + VALUE_FIRST_PARAMETER);
    for (ValueId id = 0; id < VALUE_FIRST_PARAMETER; id++)
        VEC_PUSH(flow->arena, &flow->tracks, (Track){0});
    const Frame entry = entry_frame(flow);
    do
        run_pass(flow, &entry);
    while (flow->changed && flow->loops_back && !flow->refusal.cause);
    return !flow->refusal.cause;
}
