/* What acquiring, releasing and waiting do to the frame, whether an instruction does it or a callee. */
#include <string.h>

#include "verifier/flow/flow.h"

LockSet *lockset_copy(Arena *arena, const LockSet *set, uint32_t room) {
    LockSet *copy = arena_alloc_raw(arena, sizeof *copy + (set->count + room) * sizeof *set->items);
    *copy = (LockSet){(Hold *)(copy + 1), set->count};
    if (set->count)
        memcpy(copy->items, set->items, set->count * sizeof *set->items);
    return copy;
}

/* Facts and other frames share the old set. */
static LockSet *edit(Flow *flow) {
    flow_spend(flow, (uint64_t)flow->frame.locks->count * sizeof(Hold) * 2);
    LockSet *locks = lockset_copy(flow->arena, flow->frame.locks, 1);
    flow->frame.locks = locks;
    return locks;
}

static void remove_at(LockSet *locks, uint32_t index) {
    locks->count--;
    memmove(locks->items + index, locks->items + index + 1, (locks->count - index) * sizeof *locks->items);
}

static bool is_untied(const Hold *hold) {
    return hold->when.value == VALUE_PRIMITIVE;
}

static void append_hold(Flow *flow, Hold hold) {
    if (is_untied(&hold) && hold.state == HOLD_KNOWN)
        return;
    LockSet *locks = edit(flow);
    FOR_EACH (each, *locks)
        if (is_untied(&hold) && is_untied(each) && each->state == hold.state &&
            lock_equal(&each->lock, &hold.lock)) {
            each->repeated = true;
            return;
        }
    hold.pc = current_instruction(flow)->pc;
    locks->items[locks->count++] = hold;
}

/* The lock, had its path started at `other` instead of `one`; of unknown root if it does not start there. */
static Lock renamed(Flow *flow, const Lock *lock, ValueId one, ValueId other) {
    const Path from = path_of(&flow->values, one);
    const Path to = path_of(&flow->values, other);
    if (!path_is_definite(&from) || from.view || to.view || !path_starts_with(&lock->path, &from))
        return (Lock){0};
    return (Lock){path_replace_prefix(&lock->path, &from, &to), lock->mode};
}

static void add_as_known(Flow *flow, Lock lock, Condition when) {
    if (path_is_definite(&lock.path))
        append_hold(flow, (Hold){lock, when, .state = HOLD_KNOWN, .alias = true});
}

static void add_other_names(Flow *flow, Hold hold) {
    const ValueId *same = flow->frame.same;
    const ValueId *sorted = flow->frame.sorted;
    for (unsigned i = 0; i < 2 && hold.state != HOLD_RELEASED && !hold.doubtful; i++) {
        if (same[0])
            add_as_known(flow, renamed(flow, &hold.lock, same[i], same[1 - i]), hold.when);
        const Lock partner = sorted[0] ? renamed(flow, &hold.lock, sorted[i], sorted[1 - i]) : (Lock){0};
        for (unsigned n = 2; n < 4 && lockset_find(flow->frame.locks, &partner); n++)
            add_as_known(flow, renamed(flow, &hold.lock, sorted[i], sorted[n]), hold.when);
    }
}

void hold_add(Flow *flow, Hold hold) {
    append_hold(flow, hold);
    add_other_names(flow, hold);
}

void locks_learn_same(Flow *flow, ValueId one, ValueId other) {
    if (one < VALUE_FIRST_PARAMETER || other < VALUE_FIRST_PARAMETER || one == other)
        return;
    flow->frame.same[0] = one;
    flow->frame.same[1] = other;
    const LockSet *before = flow->frame.locks;
    FOR_EACH (hold, *before)
        if (hold->state == HOLD_ACQUIRED)
            add_other_names(flow, *hold);
}

static void note_passing(Flow *flow, EffectKind kind, Lock lock) {
    lock.path = path_for_caller(&flow->values, &lock.path);
    summarise_effect(flow, (Effect){lock, (uint8_t)kind, .when = WHEN_MAYBE});
}

/* What was loaded while the hold at `index` was in force may be replaced from now on. */
static void make_stale(Flow *flow, uint32_t index) {
    flow_spend(flow, flow->frame.size);
    for (uint32_t i = 0; i < flow->frame.size; i++) {
        Slot *slot = &flow->frame.slots[i];
        if (slot->marks & MARK_BORROWED &&
            (index == UINT32_MAX || index < track_of(flow, slot->value)->holds_then))
            slot->marks |= MARK_STALE;
    }
}

static bool pairs_with(const Hold *hold, const Lock *lock) {
    const bool loose = (hold->lock.mode == MODE_EITHER && lock->mode != MODE_MONITOR) ||
                       (lock->mode == MODE_EITHER && hold->lock.mode != MODE_MONITOR);
    return !hold->of_method && (hold->lock.mode == lock->mode || loose) &&
           path_same_object(&hold->lock.path, &lock->path);
}

/* The latest hold of `lock` in `state`, preferring an unconditional one; UINT32_MAX if there is none. */
static uint32_t find_hold(const LockSet *locks, const Lock *lock, HoldState state) {
    uint32_t found = UINT32_MAX;
    for (uint32_t i = 0; i < locks->count; i++) {
        const Hold *hold = &locks->items[i];
        if (hold->state == state && pairs_with(hold, lock) &&
            (found == UINT32_MAX || !hold->when.value || locks->items[found].when.value))
            found = i;
    }
    return found;
}

void lock_acquire(Flow *flow, Lock lock, Condition when) {
    const uint32_t debt = find_hold(flow->frame.locks, &lock, HOLD_RELEASED);
    const bool repays = debt != UINT32_MAX && !when.value && !flow->frame.locks->items[debt].when.value;
    if (repays) {
        remove_at(edit(flow), debt);
        note_passing(flow, EFFECT_GAP, lock);
    }
    hold_add(flow, (Hold){lock, when, .state = repays ? HOLD_KNOWN : HOLD_ACQUIRED});
}

/* A test may have come out true only because of the hold that is going. */
static void forget_tests(Flow *flow, LockSet *locks, uint32_t from, const Lock *lock) {
    for (uint32_t i = locks->count; i-- > from;)
        if (locks->items[i].state == HOLD_KNOWN && locks_may_alias(flow->scope, &locks->items[i].lock, lock))
            remove_at(locks, i);
}

static void release_own(Flow *flow, uint32_t index, Condition when) {
    LockSet *locks = edit(flow);
    const Lock lock = locks->items[index].lock;
    forget_tests(flow, locks, index + 1, &lock);
    if (!when.value)
        remove_at(locks, index);
    else
        locks->items[index].when =
            when.value == VALUE_PRIMITIVE ? SOMETIMES : (Condition){when.value, !when.truth};
    if (!lockset_find(locks, &lock))
        make_stale(flow, index);
}

/* The doubtful holds stay, so that their own releases still pair and do not cast doubt on others in turn. */
static void release_foreign(Flow *flow, Lock lock, Condition when) {
    LockSet *locks = edit(flow);
    forget_tests(flow, locks, 0, &lock);
    FOR_EACH (hold, *locks)
        hold->doubtful |= hold->state == HOLD_ACQUIRED && locks_may_alias(flow->scope, &hold->lock, &lock);
    hold_add(flow, (Hold){lock, when, .state = HOLD_RELEASED});
    make_stale(flow, UINT32_MAX);
}

bool lock_release(Flow *flow, Lock lock, Condition when) {
    const uint32_t index = find_hold(flow->frame.locks, &lock, HOLD_ACQUIRED);
    const Hold *hold = index == UINT32_MAX ? NULL : &flow->frame.locks->items[index];
    if (hold && !hold->when.value) {
        release_own(flow, index, when);
        return true;
    }
    if (hold && !hold->repeated && !when.value)
        remove_at(edit(flow), index);
    release_foreign(flow, lock, hold ? SOMETIMES : when);
    return false;
}

void locks_decide(Flow *flow, Condition known) {
    for (uint32_t i = flow->frame.locks->count; known.value >= VALUE_FIRST_PARAMETER && i-- > 0;) {
        if (flow->frame.locks->items[i].when.value != known.value)
            continue;
        LockSet *locks = edit(flow);
        if (locks->items[i].when.truth == known.truth)
            locks->items[i].when = ALWAYS;
        else
            remove_at(locks, i);
    }
}

/* After a conversion the old hold is of either mode, and only success tells which. */
static void convert(Flow *flow, Lock lock, Condition when) {
    const Lock either = {lock.path, MODE_EITHER};
    const uint32_t index = find_hold(flow->frame.locks, &either, HOLD_ACQUIRED);
    if (index == UINT32_MAX) {
        if (lock.mode == MODE_READ)
            release_foreign(flow, (Lock){lock.path, MODE_EXCLUSIVE}, SOMETIMES);
        lock_acquire(flow, lock, when);
        return;
    }
    LockSet *locks = edit(flow);
    forget_tests(flow, locks, index + 1, &lock);
    locks->items[index].lock = either;
    hold_add(flow, (Hold){lock, when, .state = HOLD_KNOWN});
}

static void let_go_briefly(Flow *flow, EffectKind kind, Lock lock) {
    const Hold *hold = lockset_find(flow->frame.locks, &lock);
    if (!hold || kind == EFFECT_WAIT)
        note_passing(flow, kind, lock);
    make_stale(flow, hold ? (uint32_t)(hold - flow->frame.locks->items) : UINT32_MAX);
    flow->handlers_told = 0;
}

static Lock lock_in_caller(Flow *flow, const Call *call, const Effect *effect, ValueId result) {
    return lock_named(path_substitute(flow->scope, &effect->lock.path, call->operands, call->count, result),
                      effect->lock.mode);
}

static Condition condition_of(const Effect *effect, ValueId result) {
    if (effect->when == WHEN_ALWAYS)
        return ALWAYS;
    if (effect->when == WHEN_MAYBE || result < VALUE_FIRST_PARAMETER)
        return SOMETIMES;
    return (Condition){result, effect->when == WHEN_TRUE};
}

static void apply_effect(Flow *flow, EffectKind kind, Lock lock, Condition when) {
    switch (kind) {
    case EFFECT_RELEASE:
        lock_release(flow, lock, when);
        break;
    case EFFECT_CONVERT:
        convert(flow, lock, when);
        break;
    case EFFECT_ACQUIRE:
        lock_acquire(flow, lock, when);
        break;
    case EFFECT_TEST:
        hold_add(flow, (Hold){lock, when, .state = HOLD_KNOWN});
        break;
    case EFFECT_GAP:
    case EFFECT_WAIT:
        let_go_briefly(flow, kind, lock);
        break;
    case EFFECT_SIGNAL:
    case EFFECT_TAKE:
        break;
    }
}

static bool are_identical(const LockSet *left, const LockSet *right) {
    bool same = left->count == right->count;
    for (uint32_t i = 0; same && i < left->count; i++) {
        const Hold *one = &left->items[i];
        const Hold *other = &right->items[i];
        same = hold_equal(one, other) && one->pc == other->pc && one->alias == other->alias &&
               one->of_method == other->of_method;
    }
    return same;
}

/* Call after call may repeat one uncertain effect. If the set stays the very same, joins and facts can share
 * it.
 */
static void keep_if_unchanged(Flow *flow, const LockSet *before) {
    if (flow->frame.locks == before || !are_identical(flow->frame.locks, before))
        return;
    flow->frame.locks = before;
    flow->handlers_told = 0; /* slots may have gone stale */
}

void apply_lock_effects(Flow *flow, const Call *call, ValueId result, bool on_throw) {
    const LockSet *before = flow->frame.locks;
    FOR_EACH (effect, call->summary->effects)
        if (effect->kind == EFFECT_GAP || effect->kind == EFFECT_WAIT ? on_throw
                                                                      : effect->on_throw == on_throw)
            apply_effect(flow, effect->kind, lock_in_caller(flow, call, effect, result),
                         condition_of(effect, result));
    keep_if_unchanged(flow, before);
}

/* For a call that may happen any number of times; or, `within_call`, for any moment during one. */
void apply_lock_harm(Flow *flow, const Call *call, bool within_call) {
    FOR_EACH (effect, call->summary->effects) {
        const bool releases = effect->kind == EFFECT_CONVERT || (effect->kind == EFFECT_GAP && within_call);
        const EffectKind kind = releases ? EFFECT_RELEASE : effect->kind;
        if (kind == EFFECT_RELEASE || (!within_call && kind != EFFECT_TEST))
            apply_effect(flow, kind, lock_in_caller(flow, call, effect, VALUE_UNSET), SOMETIMES);
    }
}
