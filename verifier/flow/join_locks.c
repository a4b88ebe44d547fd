/* Joins two lock sets, once the slots have been joined. A lock held on both ways stays held, under its joined
 * name. One held on a single way is tied to a value that tells the ways apart if there is one, such as a
 * `locked` flag; failing that it guards nothing, but still counts for order. */
#include <string.h>

#include "verifier/flow/flow.h"

typedef struct {
    Flow *flow;
    const Block *block;
    const Frame *left, *right;
    LockSet *result;
} Joining;

static bool root_is_join(const Joining *joining, const Path *path) {
    return path->root == ROOT_VALUE && is_join_of(joining->flow, joining->block, path->value);
}

/* `path` by way of the pair's join, if it starts at `value`, one of the pair's sides. */
static bool through_pair(const Joining *joining, const Pair *pair, ValueId value, const Path *path,
                         Path *joined) {
    const Path prefix = path_of(&joining->flow->values, value);
    if (!path_is_definite(&prefix) || prefix.view || !path_starts_with(path, &prefix))
        return false;
    const Path root = path_at(pair->joined);
    *joined = path_replace_prefix(path, &prefix, &root);
    return true;
}

typedef enum { MATCH_BY_NAME, MATCH_BY_JOIN, MATCH_ACROSS_MODES } Match;

static bool match_paths(const Joining *joining, Match how, const Path *left, const Path *right,
                        Path *joined) {
    *joined = *left;
    if (how != MATCH_BY_JOIN)
        return path_equal(left, right) && !root_is_join(joining, left);
    FOR_EACH (pair, joining->flow->pairs) {
        Path other;
        if (through_pair(joining, pair, pair->left, left, joined) &&
            through_pair(joining, pair, pair->right, right, &other) && path_equal(joined, &other))
            return true;
    }
    return false;
}

static bool match(const Joining *joining, Match how, const Hold *left, const Hold *right, Lock *joined) {
    const bool both_explicit = left->lock.mode != MODE_MONITOR && right->lock.mode != MODE_MONITOR;
    joined->mode = left->lock.mode == right->lock.mode ? left->lock.mode : MODE_EITHER;
    return left->state == right->state && left->of_method == right->of_method &&
           (left->lock.mode == right->lock.mode || (how == MATCH_ACROSS_MODES && both_explicit)) &&
           match_paths(joining, how, &left->lock.path, &right->lock.path, &joined->path);
}

/* Whether, on one way, the hold (NULL if it is absent there) applies exactly when `value` is `truth`. Of a
 * reference whose other side is null, it is enough that the lock is held whenever it is not null. */
static bool tells(const Joining *joining, const Frame *way, const Hold *hold, Condition test,
                  ValueId other_side) {
    if (hold && hold->when.value)
        return hold->when.value == test.value && hold->when.truth == test.truth &&
               test.value != VALUE_PRIMITIVE;
    const Truth truth = frame_truth(way, &joining->flow->values, test.value);
    if (truth == TRUTH_UNKNOWN)
        return hold && hold->state != HOLD_RELEASED && test.truth && other_side == VALUE_NULL;
    return truth == (Truth)(hold ? test.truth : !test.truth);
}

static bool tied_to(const Joining *joining, const Hold *left, const Hold *right, Pair pair, Condition *when) {
    for (int truth = 1; truth >= 0; truth--)
        if (tells(joining, joining->left, left, (Condition){pair.left, truth}, pair.right) &&
            tells(joining, joining->right, right, (Condition){pair.right, truth}, pair.left)) {
            *when = (Condition){pair.joined, truth};
            return true;
        }
    return false;
}

static bool tied_to_common(const Joining *joining, const Hold *left, const Hold *right, ValueId value,
                           Condition *when) {
    return value >= VALUE_FIRST_PARAMETER && !is_join_of(joining->flow, joining->block, value) &&
           tied_to(joining, left, right, (Pair){value, value, value, 0}, when);
}

static Condition joined_condition(const Joining *joining, const Hold *left, const Hold *right) {
    Condition when = SOMETIMES;
    if (left && right && !left->when.value && !right->when.value)
        return ALWAYS;
    FOR_EACH (pair, joining->flow->pairs)
        if (tied_to(joining, left, right, *pair, &when))
            return when;
    if ((left && tied_to_common(joining, left, right, left->when.value, &when)) ||
        (right && tied_to_common(joining, left, right, right->when.value, &when)))
        return when;
    for (unsigned i = 0; i < REMEMBERED_BRANCHES; i++)
        if (tied_to_common(joining, left, right, joining->left->known[i].value, &when))
            return when;
    return when;
}

static bool is_assertion_switch(const Value *value) {
    return value->kind == KIND_FIELD && value->field->access & ACC_SYNTHETIC && !value->base &&
           strcmp(value->field->name, "$assertionsDisabled") == 0;
}

/* The way on which the JVM has just skipped an `assert`. */
static bool skips_assertion(const Joining *joining, const Frame *way) {
    return way->known[0].truth && is_assertion_switch(value_at(&joining->flow->values, way->known[0].value));
}

static bool root_survives(const Joining *joining, const Path *path) {
    const Values *values = &joining->flow->values;
    if (path->root != ROOT_VALUE || path_is_nameable(values, path))
        return true;
    const Flow *flow = joining->flow;
    for (uint32_t i = 0, passed = 0; i < joining->left->size && !root_is_join(joining, path); i++) {
        const bool differs = passed < flow->differences.count && flow->differences.items[passed].slot == i;
        const Path kept = path_of(values, differs ? flow->differences.items[passed++].joined.value
                                                  : joining->left->slots[i].value);
        if (kept.root == ROOT_VALUE && kept.value == path->value)
            return true;
    }
    return false;
}

/* The name of a lock that only one way holds. A loop retires the name if it will give it to another object.
 */
static Path lone_path(const Joining *joining, const Path *path, bool on_left) {
    const bool retired = !on_left && joining->block->loop_head && !root_survives(joining, path);
    Path joined = *path;
    FOR_EACH (pair, joining->flow->pairs)
        if ((retired || (on_left ? pair->right : pair->left) == VALUE_NULL) &&
            through_pair(joining, pair, on_left ? pair->left : pair->right, path, &joined))
            return joined;
    joined.root = retired ? ROOT_FORMER : joined.root;
    return joined;
}

static void keep(const Joining *joining, Hold hold) {
    if (hold.when.value == VALUE_PRIMITIVE) {
        if (hold.state == HOLD_KNOWN)
            return;
        FOR_EACH (each, *joining->result)
            if (each->when.value == VALUE_PRIMITIVE && each->state == hold.state &&
                lock_equal(&each->lock, &hold.lock)) {
                each->repeated = true;
                each->doubtful |= hold.doubtful;
                return;
            }
    }
    joining->result->items[joining->result->count++] = hold;
}

static void keep_lone(const Joining *joining, const Hold *hold, bool on_left) {
    Hold joined = *hold;
    if (hold->state == HOLD_KNOWN && hold_is_certain(hold) &&
        skips_assertion(joining, on_left ? joining->right : joining->left)) {
        joining->flow->trusted_asserts++;
    } else {
        joined.when = joined_condition(joining, on_left ? hold : NULL, on_left ? NULL : hold);
        joined.lock.path = lone_path(joining, &hold->lock.path, on_left);
    }
    keep(joining, joined);
}

typedef struct {
    const Hold *partner;
    Lock lock;
} Matched;

typedef struct {
    Matched *of_left;
    bool *taken; /* by the right side's holds */
    uint32_t count;
} Matching;

static void match_all(const Joining *joining, Match how, Matching *matching) {
    const LockSet *left = joining->left->locks;
    const LockSet *right = joining->right->locks;
    for (uint32_t i = 0; i < left->count && matching->count < right->count; i++)
        for (uint32_t j = 0; j < right->count && !matching->of_left[i].partner; j++)
            if (!matching->taken[j] &&
                match(joining, how, &left->items[i], &right->items[j], &matching->of_left[i].lock)) {
                matching->of_left[i].partner = &right->items[j];
                matching->taken[j] = true;
                matching->count++;
            }
}

static Matching match_preferring(const Joining *joining, Match first, Match second) {
    Arena *arena = joining->flow->arena;
    Matching matching = {ARENA_ARRAY(arena, Matched, joining->left->locks->count),
                         ARENA_ARRAY(arena, bool, joining->right->locks->count), 0};
    match_all(joining, first, &matching);
    match_all(joining, second, &matching);
    match_all(joining, MATCH_ACROSS_MODES, &matching);
    return matching;
}

/* Going hand over hand, one way's second lock has the name of the other's first, and names would mislead. */
static Matching best_matching(const Joining *joining) {
    const Matching by_name = match_preferring(joining, MATCH_BY_NAME, MATCH_BY_JOIN);
    if (by_name.count == joining->left->locks->count || !joining->flow->pairs.count)
        return by_name;
    const Matching by_join = match_preferring(joining, MATCH_BY_JOIN, MATCH_BY_NAME);
    return by_join.count > by_name.count ? by_join : by_name;
}

static void keep_matched(const Joining *joining, const Hold *left, const Matched *matched) {
    Hold joined = *left;
    joined.lock = matched->lock;
    joined.when = joined_condition(joining, left, matched->partner);
    joined.doubtful |= matched->partner->doubtful;
    joined.repeated |= matched->partner->repeated;
    keep(joining, joined);
}

static bool same_sets(const LockSet *left, const LockSet *right) {
    bool same = left->count == right->count;
    for (uint32_t i = 0; same && i < left->count; i++)
        same = hold_equal(&left->items[i], &right->items[i]);
    return same;
}

/* Returns the block's own set if nothing about it changes. */
const LockSet *join_locks(Flow *flow, const Block *block, const Frame *incoming) {
    const LockSet *left = block->frame.locks;
    const LockSet *right = incoming->locks;
    if ((left == right || same_sets(left, right)) && (!left->count || !block->has_joins))
        return left;
    if (!flow_spend(flow,
                    (uint64_t)(left->count + 1) * (right->count + 1) * (flow->pairs.count + sizeof(Hold))))
        return left;
    const Joining joining = {flow, block, &block->frame, incoming,
                             lockset_copy(flow->arena, &(LockSet){0}, left->count + right->count)};
    const Matching matching = best_matching(&joining);
    const Matched *matched = matching.of_left;
    for (uint32_t i = 0; i < left->count; i++)
        if (matched[i].partner)
            keep_matched(&joining, &left->items[i], &matched[i]);
        else
            keep_lone(&joining, &left->items[i], true);
    for (uint32_t j = 0; j < right->count; j++)
        if (!matching.taken[j])
            keep_lone(&joining, &right->items[j], false);
    return same_sets(left, joining.result) ? left : joining.result;
}
