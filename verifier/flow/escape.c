/* Follows who may have a method's operands and allocations. Storing an object in one that is still unique
 * lets neither out; it only ties the first one's fate to the second's. What is stored where is kept for the
 * whole method, and what has got out is kept in the frame. */
#include "verifier/flow/timing.h"

static uint8_t next_bit(Flow *flow, ValueId id, bool closure) {
    if (!closure)
        return (uint8_t)(FIRST_OBJECT_BIT + flow->objects++ % (INDIRECT_BIT - FIRST_OBJECT_BIT));
    VEC_PUSH(flow->arena, &flow->closures, id);
    return (uint8_t)(FIRST_CLOSURE_BIT + (flow->closures.count - 1) % (FIRST_OBJECT_BIT - FIRST_CLOSURE_BIT));
}

/* An instruction's id stands for its latest object, which nobody has yet, whatever became of the last. */
Slot allocate(Flow *flow, Value value, bool closure) {
    const ValueId id = value_made_here(flow, value);
    Value *made = flow_value(flow, id);
    const bool is_new = !made->bit;
    if (is_new)
        made->bit = (uint8_t)(next_bit(flow, id, closure) + 1);
    const Reach bit = (Reach)1 << (made->bit - 1);
    if (is_new && flow->given_bits & bit) {
        flow->shared_bits |= bit;
        flow->changed = true;
    }
    flow->given_bits |= bit;
    flow->frame.escaped &= ~bit | flow->shared_bits;
    track_of(flow, id)->reach |= bit;
    flow->linear |= value.flags & VALUE_LINEAR ? bit : 0;
    flow->opaque |= closure || value.flags & VALUE_FROM_JDK ? 0 : bit;
    return (Slot){id, MARK_UNIQUE};
}

/* A join's reach is used before the loop comes back to widen it, so a change there needs another pass. */
void reach_add(Flow *flow, ValueId value, Reach reach) {
    Track *track = track_of(flow, value);
    if (value < VALUE_FIRST_PARAMETER || !(reach & ~INDIRECT))
        return;
    flow->changed |= reach & ~track->reach && track->joined_at && track->joined_at->loop_head;
    track->reach |= reach;
}

void holds_add(Flow *flow, Reach holders, Reach held) {
    held &= ~INDIRECT;
    flow->holders |= held ? holders & ~INDIRECT : 0;
    for (holders &= ~INDIRECT; holders; holders &= holders - 1) {
        Reach *holds = &flow->holds[__builtin_ctzll(holders)];
        flow->changed |= (held & ~*holds) != 0;
        *holds |= held;
    }
}

Reach follow_contents(const Flow *flow, Reach reach) {
    Reach contents = reach & INDIRECT ? reach : 0;
    Reach seen = INDIRECT;
    for (Reach todo = reach & ~seen; todo; todo = (reach | contents) & ~seen) {
        seen |= todo;
        contents |= (todo & OPERANDS_THEMSELVES) << FOLLOWED_OPERANDS;
        for (todo &= flow->holders; todo; todo &= todo - 1)
            contents |= flow->holds[__builtin_ctzll(todo)];
    }
    return contents ? contents | INDIRECT : 0;
}

Reach reach_of_operands(Flow *flow, const Call *call, OperandSet set) {
    Reach reach = 0;
    for (unsigned i = 0; set && i < call->count; i++) {
        const Reach operand = track_of(flow, call->operands[i].value)->reach;
        reach |= set & operand_itself(i) ? operand : 0;
        reach |= operand && set & operand_contents(i) ? contents_of(flow, operand) : 0;
    }
    return reach;
}

/* These objects, and all that they hold, are no longer this method's alone. */
void lose(Flow *flow, Reach reach) {
    const Reach lost = with_contents(flow, reach) & ~INDIRECT;
    if (!lost)
        return;
    if (flow->timing)
        timing_lose(flow, lost);
    flow->got_out |= lost & CLOSURES;
    if (lost & ~flow->frame.escaped)
        flow->handlers_told = 0;
    flow->frame.escaped |= lost;
    if (!(lost & ~(Reach)ALL_OPERANDS) && !method_is_constructor(flow->method) && !flow->linear)
        return;
    flow_spend(flow, flow->frame.size);
    for (uint32_t i = 0; i < flow->frame.size; i++) {
        Slot *slot = &flow->frame.slots[i];
        if (slot->marks & MARKS_OF_PRIVACY && track_of(flow, slot->value)->reach & lost) {
            slot->marks &= ~(unsigned)MARKS_OF_PRIVACY;
            flow->handlers_told = 0;
        }
    }
}

void leak(Flow *flow, Reach reach) {
    flow->summary.leaks |= (OperandSet)(with_contents(flow, reach) & ALL_OPERANDS);
    lose(flow, reach);
}

/* An object that is declared unique has one name at a time. */
void give_up(Flow *flow, Reach reach) {
    if (reach & flow->linear && !(reach & INDIRECT))
        lose(flow, reach & flow->linear);
}

/* Whether an operand is shared is for the caller to know, so the summary only says what it came to hold. */
void store_in(Flow *flow, Slot holder, Reach stored) {
    const Reach reach = track_of(flow, holder.value)->reach;
    const bool is_operand = value_at(&flow->values, holder.value)->kind == KIND_PARAMETER;
    if (!stored)
        return;
    if (holder.marks & MARK_UNIQUE || is_operand)
        holds_add(flow, reach, stored);
    if (!(holder.marks & MARK_UNIQUE))
        (is_operand ? lose : leak)(flow, stored);
    else if (!(reach & CLOSURES))
        give_up(flow, stored);
}

/* The operands that the object may be, unless its own lock is held. */
static OperandSet unlocked_operands(Flow *flow, ValueId object) {
    const Reach reach = track_of(flow, object)->reach;
    if (reach & INDIRECT || !(reach & OPERANDS_THEMSELVES))
        return 0;
    const Path path = path_of(&flow->values, object);
    FOR_EACH (hold, *flow->frame.locks)
        if (hold_is_certain(hold) && path_same_object(&hold->lock.path, &path))
            return 0;
    return (OperandSet)(reach & OPERANDS_THEMSELVES);
}

void touch(Flow *flow, ValueId object, bool writes) {
    *(writes ? &flow->summary.writes : &flow->summary.reads) |= unlocked_operands(flow, object);
}

static void apply_keep(Flow *flow, const Call *call, const Keep *keep) {
    const Reach kept = reach_of_operands(flow, call, keep->kept);
    const bool identified = keep->holder < call->count && keep->holder < FOLLOWED_OPERANDS - 1;
    store_in(flow, identified ? call->operands[keep->holder] : (Slot){0}, kept);
}

/* One keep may fill an operand whose contents another passes on, in either order. And an operand may lose its
 * uniqueness to one keep after another has relied on it; `lose` reaches what it was given. */
void apply_escapes(Flow *flow, const Call *call) {
    const Summary *summary = call->summary;
    for (uint32_t round = 0; round < summary->keeps.count; round++)
        FOR_EACH (keep, summary->keeps)
            apply_keep(flow, call, keep);
    const Reach leaked = reach_of_operands(flow, call, summary->leaks);
    if (flow->timing)
        timing_leak(flow, call, leaked);
    else
        leak(flow, leaked);
    for (unsigned i = 0; summary->consumes && i < call->count; i++)
        if (summary->consumes & operand_itself(i))
            give_up(flow, track_of(flow, call->operands[i].value)->reach);
    if (summary->takes)
        note_taking(flow, summary->takes);
    if (summary->spawns)
        flow->summary.spawns |=
            (OperandSet)(with_contents(flow, reach_of_operands(flow, call, summary->spawns)) & ALL_OPERANDS);
    for (unsigned i = 0; (summary->reads | summary->writes) && i < call->count; i++)
        if ((summary->reads | summary->writes) & operand_itself(i))
            touch(flow, call->operands[i].value, summary->writes & operand_itself(i));
    for (unsigned i = 0; summary->stirs && i < call->count; i++)
        if (summary->stirs & operand_itself(i))
            flow->summary.stirs |= unlocked_operands(flow, call->operands[i].value);
}
