/* For each level, the keys of all acquisitions that lie below it. Without these sets, a chain of calls that
 * goes down n levels would take n * n comparisons. */
#include "verifier/rules/order/order.h"

static uint64_t bit_of(uint32_t key) {
    return (uint64_t)1 << key % 64;
}

static void index_keys(Order *order) {
    order->keys_at = ARENA_ARRAY(order->arena, Vertices, order->checker->levels->all.count);
    for (uint32_t key = 0; key < order->keys.count && key / 64 < order->words; key++) {
        const Event *event = &order->keys.items[key];
        if (event->class->level && !event->waits)
            VEC_PUSH(order->arena, &order->keys_at[event->class->level->id], key);
    }
}

static void add_lower(const Order *order, uint64_t *keys, uint32_t lower) {
    FOR_EACH (key, order->keys_at[lower])
        keys[*key / 64] |= bit_of(*key);
    for (uint32_t word = 0; order->keys_below[lower] && word < order->words; word++)
        keys[word] |= order->keys_below[lower][word];
}

/* The levels of a cycle share their set. */
static void find_keys_below(Order *order) {
    const Levels *levels = order->checker->levels;
    const Components components = find_components(order->arena, levels->below, levels->all.count);
    index_keys(order);
    order->keys_below = ARENA_ARRAY(order->arena, uint64_t *, levels->all.count);
    uint64_t *keys = NULL;
    for (uint32_t i = 0; i < levels->all.count; i++) {
        const uint32_t level = components.sorted[i];
        if (!keys || components.of[level] != components.of[components.sorted[i - 1]])
            keys = ARENA_ARRAY(order->arena, uint64_t, order->words);
        FOR_EACH (lower, levels->below[level])
            add_lower(order, keys, *lower);
        order->keys_below[level] = keys;
    }
}

/* A level in a cycle is below itself, but its keys may be the very lock that is held. */
void keep_keys_below(Order *order, uint64_t *keys, const Level *level) {
    if (!order->keys_below)
        find_keys_below(order);
    for (uint32_t word = 0; word < order->words; word++)
        keys[word] &= order->keys_below[level->id][word];
    FOR_EACH (key, order->keys_at[level->id])
        keys[*key / 64] &= ~bit_of(*key);
}
