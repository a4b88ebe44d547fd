/* Cuts code into basic blocks, and orders them so that only loops jump backwards. */
#include <string.h>

#include "verifier/flow/flow.h"
#include "verifier/flow/successors.h"

static Action action_at(const Code *code, uint32_t index) {
    return OPCODES[code->instructions.items[index].opcode].action;
}

static void start_block(Flow *flow, uint32_t index) {
    if (index < flow->code.instructions.count && !flow->block_at[index]) {
        flow->block_at[index] = ARENA_NEW(flow->arena, Block);
        flow->block_at[index]->first = index;
    }
}

static void start_blocks(Flow *flow) {
    const Code *code = &flow->code;
    start_block(flow, 0);
    for (uint32_t i = 0; i < code->instructions.count; i++) {
        const Action action = action_at(code, i);
        if (action < ACTION_IF_ZERO || action > ACTION_THROW)
            continue;
        start_block(flow, i + 1);
        uint32_t target = 0;
        for (uint32_t n = 0; code_successor(code, i, n, &target); n++)
            start_block(flow, target);
    }
    FOR_EACH (handler, code->handlers) {
        start_block(flow, handler->start);
        start_block(flow, handler->end);
        start_block(flow, handler->target);
    }
}

static Blocks end_blocks(Flow *flow) {
    Blocks blocks = {0};
    for (uint32_t i = 0; i < flow->code.instructions.count; i++) {
        if (flow->block_at[i])
            VEC_PUSH(flow->arena, &blocks, flow->block_at[i]);
        if (blocks.count)
            blocks.items[blocks.count - 1]->end = i + 1;
    }
    return blocks;
}

static bool can_throw(const Code *code, const Block *block) {
    for (uint32_t i = block->first; i < block->end; i++)
        if (OPCODES[code->instructions.items[i].opcode].can_throw)
            return true;
    return false;
}

static void list_handlers(Flow *flow, Block *block, Blocks *handlers) {
    handlers->count = 0;
    FOR_EACH (handler, flow->code.handlers) {
        if (block->first < handler->start || block->first >= handler->end)
            continue;
        VEC_PUSH(flow->arena, handlers, flow->block_at[handler->target]);
        if (!handler->type || strcmp(handler->type, "java/lang/Throwable") == 0) {
            block->catches_all = true;
            block->has_finally = !handler->type;
            return;
        }
    }
}

/* The blocks of one try share their list. */
static void attach_handlers(Flow *flow, const Blocks *blocks) {
    Blocks listed = {0};
    Blocks kept = {0};
    FOR_EACH (block, *blocks) {
        if (!can_throw(&flow->code, *block) || !flow_spend(flow, flow->code.handlers.count))
            continue;
        list_handlers(flow, *block, &listed);
        if (!listed.count)
            continue;
        if (listed.count != kept.count ||
            memcmp(listed.items, kept.items, kept.count * sizeof(Block *)) != 0) {
            if (!flow_spend(flow, listed.count * (uint64_t)WORK_PER_KEPT_SLOT))
                return;
            VEC_COPY(flow->arena, &kept, &listed);
        }
        (*block)->handlers = kept;
    }
}

/* NULL once there are no more. A block that runs off the end of the code is refused when it is reached. */
static Block *successor(Flow *flow, const Block *block, uint32_t n) {
    if (n < block->handlers.count)
        return block->handlers.items[n];
    n -= block->handlers.count;
    uint32_t target = 0;
    /* ecj tests a loop at its foot. Visiting the exit first puts the body before what follows the loop. */
    const bool tests_at_foot = block->end < flow->code.instructions.count &&
                               code_successor(&flow->code, block->end - 1, 1, &target) &&
                               code_successor(&flow->code, block->end - 1, 0, &target) && target < block->end;
    const bool found =
        code_successor(&flow->code, block->end - 1, tests_at_foot && n < 2 ? 1 - n : n, &target);
    return found && target < flow->code.instructions.count ? flow->block_at[target] : NULL;
}

typedef struct {
    Block *block;
    uint32_t next;
} Visit;

enum { ON_STACK = 1, FINISHED };

static void order_blocks(Flow *flow, uint32_t count) {
    Visit *stack = ARENA_ARRAY(flow->arena, Visit, count);
    Block **ordered = ARENA_ARRAY(flow->arena, Block *, count);
    uint32_t depth = 0;
    uint32_t first = count;
    stack[depth++].block = flow->block_at[0];
    flow->block_at[0]->visit = ON_STACK;
    while (depth) {
        Visit *top = &stack[depth - 1];
        Block *next = successor(flow, top->block, top->next++);
        if (!next) {
            top->block->visit = FINISHED;
            ordered[--first] = stack[--depth].block;
        } else if (next->visit == ON_STACK) {
            next->loop_head = true;
        } else if (!next->visit) {
            next->visit = ON_STACK;
            stack[depth++] = (Visit){next, 0};
        }
    }
    flow->order = (Blocks){ordered + first, count - first, count - first};
    for (uint32_t i = 0; i < flow->order.count; i++)
        flow->order.items[i]->order = i;
}

bool find_blocks(Flow *flow) {
    flow->block_at = ARENA_ARRAY(flow->arena, Block *, flow->code.instructions.count);
    start_blocks(flow);
    const Blocks blocks = end_blocks(flow);
    if (flow->code.handlers.count)
        attach_handlers(flow, &blocks);
    order_blocks(flow, blocks.count);
    return !flow->refusal.cause;
}
