/* Gives each `jsr` its own copy of the subroutine that it calls, so that the rest of the engine sees only
 * jumps: afterwards the operand of a `jsr` or `ret` is its target. An instruction belongs to the outermost
 * routine that reaches it without a `jsr`, which is how a subroutine may be left by a jump or an exception.
 */
#include "verifier/flow/flow.h"
#include "verifier/flow/successors.h"

enum { MOST_INSTRUCTIONS = 1 << 20 };

/* One activation of a routine: the main one, or a subroutine as called from one place. */
typedef struct Copy {
    const struct Copy *caller;
    uint32_t entry, returns_to; /* original indices */
    uint32_t *index;            /* by original index: where its copy is, plus 1; 0 if it is not this one's */
} Copy;

typedef struct {
    Flow *flow;
    const Code *original;
    VEC(Copy *) copies;
    Code code;
    VEC(uint32_t) unvisited;
} Inliner;

static const Copy *owner_of(const Copy *copy, uint32_t index) {
    while (copy && !copy->index[index])
        copy = copy->caller;
    return copy;
}

static void claim(Inliner *inliner, Copy *copy, uint32_t index) {
    if (index < inliner->original->instructions.count && !owner_of(copy, index)) {
        copy->index[index] = 1;
        VEC_PUSH(inliner->flow->arena, &inliner->unvisited, index);
    }
}

static void claim_successors(Inliner *inliner, Copy *copy, uint32_t index) {
    const Code *original = inliner->original;
    const Action action = OPCODES[original->instructions.items[index].opcode].action;
    uint32_t target = 0;
    if (action == ACTION_JSR)
        claim(inliner, copy, index + 1);
    else if (action != ACTION_RET)
        for (uint32_t n = 0; code_successor(original, index, n, &target); n++)
            claim(inliner, copy, target);
    FOR_EACH (handler, original->handlers)
        if (index >= handler->start && index < handler->end)
            claim(inliner, copy, handler->target);
}

/* An instruction that goes on into another routine's code is followed by a jump there. */
static bool needs_jump(const Inliner *inliner, const Copy *copy, uint32_t index) {
    const Action action = OPCODES[inliner->original->instructions.items[index].opcode].action;
    return (action < ACTION_GOTO || action > ACTION_THROW) && !copy->index[index + 1];
}

static const Copy *add_copy(Inliner *inliner, const Copy *caller, uint32_t entry, uint32_t returns_to) {
    Flow *flow = inliner->flow;
    const Code *original = inliner->original;
    if (inliner->code.instructions.count > MOST_INSTRUCTIONS ||
        !flow_spend(flow, (uint64_t)original->instructions.count * (original->handlers.count + 16))) {
        flow_refuse(flow, "its subroutines, once inlined, exceed the limit of work for one method");
        return NULL;
    }
    if (owner_of(caller, entry)) {
        flow_refuse(flow, "jsr calls code that is already running");
        return NULL;
    }
    Copy *copy = ARENA_NEW(flow->arena, Copy);
    *copy = (Copy){caller, entry, returns_to,
                   ARENA_ARRAY(flow->arena, uint32_t, original->instructions.count + 1)};
    for (claim(inliner, copy, entry); inliner->unvisited.count;)
        claim_successors(inliner, copy, inliner->unvisited.items[--inliner->unvisited.count]);
    for (uint32_t i = 0; i < original->instructions.count; i++)
        if (copy->index[i]) {
            copy->index[i] = inliner->code.instructions.count + 1;
            for (unsigned n = needs_jump(inliner, copy, i) ? 2 : 1; n; n--)
                VEC_PUSH(flow->arena, &inliner->code.instructions, original->instructions.items[i]);
        }
    VEC_PUSH(flow->arena, &inliner->copies, copy);
    return copy;
}

static uint32_t moved(Inliner *inliner, const Copy *copy, uint32_t index) {
    const Copy *owner = owner_of(copy, index);
    if (!owner)
        flow_refuse(inliner->flow, "control runs off the end of the code");
    return owner ? owner->index[index] - 1 : 0;
}

static bool stores_address_in(const Instruction *instruction, int32_t local) {
    return OPCODES[instruction->opcode].action == ACTION_STORE && instruction->operand == local;
}

/* `ret` leaves the routine whose first instruction stored its return address in that local. Nothing else in
 * the routine may write the local, or it could hold another address by now. */
static uint32_t return_target(Inliner *inliner, const Copy *copy, int32_t local) {
    const Instruction *instructions = inliner->original->instructions.items;
    const Copy *left = copy;
    while (left->caller && !stores_address_in(&instructions[left->entry], local))
        left = left->caller;
    bool intact = left->caller && flow_spend(inliner->flow, inliner->original->instructions.count);
    for (uint32_t i = 0; intact && i < inliner->original->instructions.count; i++)
        intact = i == left->entry || !stores_address_in(&instructions[i], local) ||
                 !(left->index[i] || copy->index[i]);
    if (!intact)
        flow_refuse(inliner->flow,
                    "ret uses a local that is not known to hold its subroutine's return address");
    return intact ? moved(inliner, left->caller, left->returns_to) : 0;
}

static uint32_t copy_switch(Inliner *inliner, const Copy *copy, const SwitchTargets *original) {
    SwitchTargets targets = {0};
    FOR_EACH (target, *original)
        VEC_PUSH(inliner->flow->arena, &targets, moved(inliner, copy, *target));
    VEC_PUSH(inliner->flow->arena, &inliner->code.switches, targets);
    return inliner->code.switches.count - 1;
}

static int32_t moved_operand(Inliner *inliner, const Copy *copy, uint32_t index) {
    const Instruction *instruction = &inliner->original->instructions.items[index];
    const Action action = OPCODES[instruction->opcode].action;
    const uint32_t operand = (uint32_t)instruction->operand;
    if (action == ACTION_JSR) {
        const Copy *callee = add_copy(inliner, copy, operand, index + 1);
        return callee ? (int32_t)callee->index[operand] - 1 : 0;
    }
    if (action == ACTION_RET)
        return (int32_t)return_target(inliner, copy, instruction->operand);
    if (action == ACTION_SWITCH)
        return (int32_t)copy_switch(inliner, copy, &inliner->original->switches.items[operand]);
    return action >= ACTION_IF_ZERO && action <= ACTION_GOTO ? (int32_t)moved(inliner, copy, operand)
                                                             : instruction->operand;
}

static uint8_t goto_opcode(void) {
    uint8_t opcode = 0;
    while (OPCODES[opcode].action != ACTION_GOTO)
        opcode++;
    return opcode;
}

static void move_jumps(Inliner *inliner, const Copy *copy) {
    for (uint32_t i = 0; i < inliner->original->instructions.count && !inliner->flow->refusal.cause; i++) {
        if (!copy->index[i])
            continue;
        inliner->flow->index = i;
        const int32_t operand = moved_operand(inliner, copy, i);
        Instruction *instruction = &inliner->code.instructions.items[copy->index[i] - 1];
        instruction->operand = operand;
        if (needs_jump(inliner, copy, i))
            instruction[1] =
                (Instruction){instruction->pc, goto_opcode(), 0, (int32_t)moved(inliner, copy, i + 1)};
    }
}

static void copy_handlers(Inliner *inliner, const Copy *copy) {
    FOR_EACH (handler, inliner->original->handlers) {
        uint32_t first = 0;
        uint32_t last = 0;
        for (uint32_t i = handler->start; i < handler->end; i++) {
            first = first ? first : copy->index[i];
            last = copy->index[i] ? copy->index[i] : last;
        }
        if (first)
            VEC_PUSH(inliner->flow->arena, &inliner->code.handlers,
                     (Handler){first - 1, last, moved(inliner, copy, handler->target), handler->type});
    }
}

bool inline_subroutines(Flow *flow) {
    Inliner inliner = {.flow = flow, .original = &flow->code};
    add_copy(&inliner, NULL, 0, 0);
    for (uint32_t i = 0; i < inliner.copies.count && !flow->refusal.cause; i++) {
        move_jumps(&inliner, inliner.copies.items[i]);
        copy_handlers(&inliner, inliner.copies.items[i]);
    }
    if (flow->refusal.cause)
        return false;
    flow->code = inliner.code;
    flow->index = 0;
    return true;
}
