/* Joins a frame into a block's. Slots that were aliases on both ways stay aliases, and nothing else does:
 * each pair of differing values gets the id of the first slot that holds the pair. */
#include <string.h>

#include "verifier/flow/timing.h"

/* A little spare room lets a frame serve again where the stack is deeper. */
enum { SPARE_SLOTS = 4 };

static ValueId root_of(Flow *flow, ValueId id) {
    const Value *value = value_at(&flow->values, id);
    while ((value->kind == KIND_FIELD || value->kind == KIND_LOCK_VIEW) && value->base) {
        id = value->base;
        value = value_at(&flow->values, id);
    }
    return id;
}

/* Such an id means one thing in the block's frame and another, last round's, in a frame that comes back. */
bool is_join_of(Flow *flow, const Block *block, ValueId value) {
    return block->has_joins && track_of(flow, root_of(flow, value))->joined_at == block;
}

static const Pair *find_pair(Flow *flow, ValueId left, ValueId right) {
    const Track *track = track_of(flow, left);
    for (uint32_t at = track->pairs_stamp == flow->join_stamp ? track->pairs : 0; at; flow->work++) {
        const Pair *pair = &flow->pairs.items[at - 1];
        if (pair->right == right)
            return pair;
        at = pair->next;
    }
    return NULL;
}

static void add_input(Flow *flow, ValueId joined, ValueId input) {
    ValueIds *inputs = track_of(flow, joined)->inputs;
    flow->work += inputs->count;
    FOR_EACH (each, *inputs)
        if (*each == input)
            return;
    if (input != joined)
        VEC_PUSH(flow->arena, inputs, input);
}

static ValueId join_value(Flow *flow, Block *block, uint32_t slot, bool is_reference) {
    void **entry = map_slot(flow->arena, &flow->joins, block, number_as_key(slot));
    ValueId *id = *entry = *entry ? *entry : ARENA_NEW(flow->arena, ValueId);
    if (!*id || value_is_reference(&flow->values, *id) != is_reference) {
        ValueIds *inputs = ARENA_NEW(flow->arena, ValueIds);
        const uint8_t flags =
            (is_reference ? VALUE_IS_REFERENCE : 0) | (block->loop_head ? VALUE_CARRIED : 0);
        *id = value_add(flow, (Value){KIND_JOIN, flags, .order = order_of(block), .inputs = inputs});
        if (slot < flow->locals && block != &flow->exit)
            value_name(flow, *id, slot, block->first);
        *track_of(flow, *id) = (Track){.joined_at = block, .inputs = inputs};
        block->has_joins = true;
        flow_spend(flow, WORK_PER_JOIN_VALUE);
    }
    return *id;
}

/* When a third way splits two slots that were aliases, the new id starts from the old one's inputs. */
static void inherit(Flow *flow, const Block *block, ValueId joined, ValueId left) {
    if (left == joined)
        return;
    if (track_of(flow, left)->joined_at != block)
        add_input(flow, joined, left);
    else
        FOR_EACH (input, *track_of(flow, left)->inputs)
            add_input(flow, joined, *input);
    track_of(flow, joined)->borrowed = track_of(flow, left)->borrowed;
    track_of(flow, joined)->holds_then = track_of(flow, left)->holds_then;
}

static ValueId add_pair(Flow *flow, Block *block, uint32_t slot, ValueId left, ValueId right) {
    const ValueId joined = join_value(flow, block, slot, value_is_reference(&flow->values, left));
    Track *track = track_of(flow, left);
    VEC_PUSH(flow->arena, &flow->pairs,
             (Pair){left, right, joined, track->pairs_stamp == flow->join_stamp ? track->pairs : 0});
    track->pairs = flow->pairs.count;
    track->pairs_stamp = flow->join_stamp;
    inherit(flow, block, joined, left);
    return joined;
}

static bool same_step(const Value *left, const Value *right) {
    return left->kind == right->kind && left->base && right->base &&
           ((left->kind == KIND_FIELD && left->field == right->field) ||
            (left->kind == KIND_LOCK_VIEW && left->view == right->view));
}

/* What the pair is called already, if anything: `a.lock` and `b.lock` join to the lock of a's and b's join.
 */
static ValueId name_of_pair(Flow *flow, const Block *block, ValueId left, ValueId right) {
    if (left == right && !is_join_of(flow, block, left))
        return left;
    const Pair *pair = find_pair(flow, left, right);
    if (pair)
        return pair->joined;
    const Value step = *value_at(&flow->values, left);
    const Value *other = value_at(&flow->values, right);
    const ValueId base =
        same_step(&step, other) ? name_of_pair(flow, block, step.base, other->base) : VALUE_UNSET;
    if (!base)
        return VALUE_UNSET;
    const Path whole = path_of(&flow->values, left);
    const Path prefix = path_of(&flow->values, step.base);
    const Path replacement = path_of(&flow->values, base);
    const Path joined = path_replace_prefix(&whole, &prefix, &replacement);
    return path_is_definite(&joined) ? value_of_path(flow, &joined) : VALUE_UNSET;
}

static ValueId join_values(Flow *flow, Block *block, uint32_t slot, ValueId left, ValueId right) {
    if (!left || !right ||
        value_is_reference(&flow->values, left) != value_is_reference(&flow->values, right))
        return VALUE_UNSET;
    if (left == VALUE_PRIMITIVE || right == VALUE_PRIMITIVE)
        return VALUE_PRIMITIVE;
    const ValueId known = name_of_pair(flow, block, left, right);
    return known ? known : add_pair(flow, block, slot, left, right);
}

static void join_borrowing(Flow *flow, ValueId joined, Slot left, Slot right) {
    const Track other = *track_of(flow, right.value);
    Track *track = track_of(flow, joined);
    if (!(right.marks & MARK_BORROWED))
        return;
    const bool first = !(left.marks & MARK_BORROWED);
    track->borrowed =
        first || same_borrowing(flow, track->borrowed, other.borrowed) ? other.borrowed : VALUE_UNSET;
    track->holds_then = first || other.holds_then > track->holds_then ? other.holds_then : track->holds_then;
}

static Slot join_slots(Flow *flow, ValueId joined, Slot left, Slot right) {
    if (joined < VALUE_FIRST_PARAMETER)
        return (Slot){joined, joined == VALUE_NULL ? MARKS_OF_PRIVACY : 0};
    if (joined != left.value || joined != right.value) {
        reach_add(flow, joined, track_of(flow, left.value)->reach | track_of(flow, right.value)->reach);
        if (track_of(flow, joined)->inputs) {
            add_input(flow, joined, right.value);
            join_borrowing(flow, joined, left, right);
        }
    }
    return (Slot){joined, (left.marks & right.marks & MARKS_OF_PRIVACY) |
                              ((left.marks | right.marks) & ~(unsigned)MARKS_OF_PRIVACY)};
}

/* Most slots agree, and stay as they are. */
static bool slot_agrees(Flow *flow, const Block *block, Slot left, Slot right) {
    if (left.value != right.value || left.marks != right.marks)
        return false;
    if (left.value < VALUE_FIRST_PARAMETER)
        return left.marks == (left.value == VALUE_NULL ? MARKS_OF_PRIVACY : 0);
    return !is_join_of(flow, block, left.value);
}

static void find_differences(Flow *flow, const Block *block, const Frame *incoming) {
    flow->differences.count = 0;
    for (uint32_t i = 0; i < incoming->size; i++)
        if (!slot_agrees(flow, block, block->frame.slots[i], incoming->slots[i]))
            VEC_PUSH(flow->arena, &flow->differences, (Difference){.slot = i});
}

/* Paths wait for the second round, by which their roots have their names. */
static void join_differences(Flow *flow, Block *block, const Frame *incoming) {
    const Slot *left = block->frame.slots;
    const Slot *right = incoming->slots;
    flow->join_stamp++;
    flow->pairs.count = 0;
    FOR_EACH (each, flow->differences) {
        const ValueId one = left[each->slot].value;
        const ValueId other = right[each->slot].value;
        if (one == other && !is_join_of(flow, block, one))
            each->joined.value = one;
        else if (same_step(value_at(&flow->values, one), value_at(&flow->values, other)))
            each->is_postponed = true;
        else
            each->joined.value = join_values(flow, block, each->slot, one, other);
    }
    FOR_EACH (each, flow->differences)
        if (each->is_postponed)
            each->joined.value =
                join_values(flow, block, each->slot, left[each->slot].value, right[each->slot].value);
    FOR_EACH (each, flow->differences)
        each->joined = join_slots(flow, each->joined.value, left[each->slot], right[each->slot]);
}

static bool store_differences(const Flow *flow, Frame *frame) {
    bool changed = false;
    FOR_EACH (each, flow->differences) {
        Slot *slot = &frame->slots[each->slot];
        changed |= slot->value != each->joined.value || slot->marks != each->joined.marks;
        *slot = each->joined;
    }
    return changed;
}

static bool join_knowledge(Flow *flow, Block *block, const Frame *incoming) {
    ValueId *same = block->frame.same;
    bool changed = same[0] && (memcmp(same, incoming->same, sizeof incoming->same) != 0 ||
                               is_join_of(flow, block, same[0]) || is_join_of(flow, block, same[1]));
    same[0] = changed ? VALUE_UNSET : same[0];
    for (unsigned i = 0; i < REMEMBERED_BRANCHES; i++) {
        Condition *known = &block->frame.known[i];
        if (known->value && (is_join_of(flow, block, known->value) ||
                             frame_truth(incoming, &flow->values, known->value) != (Truth)known->truth)) {
            known->value = VALUE_UNSET;
            changed = true;
        }
    }
    return changed;
}

static bool join_sorted(Flow *flow, Block *block, const Frame *incoming) {
    ValueId sorted[COUNT_OF(incoming->sorted)] = {0};
    bool kept = memcmp(block->frame.sorted, incoming->sorted, sizeof sorted) == 0;
    for (size_t i = 0; i < COUNT_OF(sorted); i++)
        kept &= !is_join_of(flow, block, incoming->sorted[i]);
    if (kept)
        memcpy(sorted, incoming->sorted, sizeof sorted);
    FOR_EACH (pair, flow->pairs) {
        const Pair *mirror = block->loop_head ? NULL : find_pair(flow, pair->right, pair->left);
        if (mirror && mirror != pair && value_is_reference(&flow->values, pair->left))
            memcpy(sorted, (ValueId[]){pair->joined, mirror->joined, pair->left, pair->right}, sizeof sorted);
    }
    const bool changed = memcmp(block->frame.sorted, sorted, sizeof sorted) != 0;
    memcpy(block->frame.sorted, sorted, sizeof sorted);
    return changed;
}

static bool merge(Flow *flow, Block *block, const Frame *incoming) {
    Frame *frame = &block->frame;
    if (frame->size != incoming->size) {
        flow_refuse(flow, "the operand stack has different depths on two ways to one instruction");
        return false;
    }
    if (!flow_spend(flow, incoming->size))
        return false;
    find_differences(flow, block, incoming);
    join_differences(flow, block, incoming);
    const LockSet *locks = join_locks(flow, block, incoming);
    bool changed = locks != frame->locks || incoming->escaped & ~frame->escaped;
    changed |= join_knowledge(flow, block, incoming);
    changed |= join_sorted(flow, block, incoming);
    changed |= incoming->times && join_times(flow, block, incoming->times);
    changed |= store_differences(flow, frame);
    frame->locks = locks;
    frame->escaped |= incoming->escaped;
    return changed;
}

void vacate_frame(Flow *flow, Block *block) {
    VEC_PUSH(flow->arena, &flow->vacant, (Room){block->frame.slots, block->capacity});
    block->frame.slots = NULL;
}

/* Without slots if the work is spent. */
static Room room_for(Flow *flow, uint32_t size) {
    while (flow->vacant.count)
        if (flow->vacant.items[--flow->vacant.count].capacity >= size)
            return flow->vacant.items[flow->vacant.count];
    if (!flow_spend(flow, (uint64_t)size * WORK_PER_KEPT_SLOT))
        return (Room){0};
    return (Room){arena_alloc_raw(flow->arena, (size + SPARE_SLOTS) * sizeof(Slot)), size + SPARE_SLOTS};
}

static void adopt(Flow *flow, Block *block, const Frame *incoming) {
    Slot *slots = block->frame.slots;
    if (!slots || block->capacity < incoming->size) {
        const Room room = room_for(flow, incoming->size);
        if (!room.slots)
            return;
        slots = room.slots;
        block->capacity = room.capacity;
    }
    block->frame = *incoming;
    block->frame.slots =
        incoming->size ? memcpy(slots, incoming->slots, incoming->size * sizeof *slots) : slots;
    block->reached = true;
}

/* A closure that goes round a loop under its own id was made before the loop. */
static void note_carried_closures(Flow *flow, const Frame *frame) {
    for (uint32_t i = 0; flow->closures.count && i < frame->size; i++) {
        const ValueId id = frame->slots[i].value;
        if (value_at(&flow->values, id)->bit <= FIRST_CLOSURE_BIT ||
            value_at(&flow->values, id)->bit > FIRST_OBJECT_BIT)
            flow->carried |= with_contents(flow, track_of(flow, id)->reach) & CLOSURES;
    }
}

void join_frame(Flow *flow, Block *block, const Frame *incoming) {
    if (!flow_spend(flow, 1 + incoming->size / SLOTS_COPIED_PER_WORK + incoming->locks->count))
        return;
    bool changed = true;
    if (block->reached)
        changed = merge(flow, block, incoming);
    else
        adopt(flow, block, incoming);
    if (block->loop_head && flow->block && block->order <= flow->block->order) {
        flow->loops_back = true;
        block->loop_tail =
            order_of(flow->block) > block->loop_tail ? order_of(flow->block) : block->loop_tail;
        flow->changed |= changed;
        note_carried_closures(flow, &block->frame);
    }
}
