/* The state is a few words of bits, so it gives up on methods with more locals or stack than a word has bits.
 */
#include "classfile/screen.h"

#include <limits.h>

#include "classfile/descriptor.h"
#include "classfile/reader.h"

enum { MOST_SLOTS = 60, MOST_PASSES = 8, MOST_HANDLER_CHECKS = 1 << 16 };

typedef struct {
    uint64_t references, primitives; /* the locals that hold one on every path */
    uint64_t stack;                  /* its references; bit 0 is the top */
    uint64_t monitors;               /* a byte for each that is held, the innermost lowest: 1 + its local */
    uint32_t depth;
    bool is_reached;
} State;

typedef struct {
    const Code *code;
    const StackEffect *effects;
    State **states; /* by instruction; NULL where nothing jumps to */
    Arena *arena;
    uint32_t max_stack;
    bool doubts, repeats;
} Screen;

static StackEffect effect_of(Name descriptor) {
    const Layout layout = *descriptor == '(' ? descriptor_layout(descriptor) : (Layout){0};
    const char *type = descriptor + layout.result;
    return (StackEffect){layout.slots, (uint8_t)type_slots(type), type_is_reference(type)};
}

/* All at once, so that the cache misses overlap. */
const StackEffect *stack_effects_of(Arena *arena, const ClassFile *file) {
    const uint32_t typed = TAG(CONSTANT_FIELD) | TAG(CONSTANT_METHOD) | TAG(CONSTANT_INTERFACE_METHOD) |
                           TAG(CONSTANT_DYNAMIC) | TAG(CONSTANT_INVOKE_DYNAMIC);
    const Constant *pool = file->pool.items;
    StackEffect *effects = arena_alloc_raw(arena, file->pool.count * sizeof *effects);
    uint16_t *members = arena_alloc_raw(arena, file->pool.count * sizeof *members);
    uint32_t count = 0;
    for (uint16_t index = 0; index < file->pool.count; index++) {
        effects[index] = (StackEffect){.is_reference = pool[index].tag >= CONSTANT_CLASS};
        members[count] = index;
        count += (TAG(pool[index].tag) & typed) != 0;
    }
    for (uint32_t i = 0; i < count; i++)
        __builtin_prefetch(classfile_member_ref(file, members[i]).descriptor);
    for (uint32_t i = 0; i < count; i++)
        effects[members[i]] = effect_of(classfile_member_ref(file, members[i]).descriptor);
    return effects;
}

static inline void move_stack(Screen *screen, State *state, uint32_t pops, uint32_t pushes, uint64_t pushed) {
    if (pops > state->depth || state->depth - pops + pushes > screen->max_stack) {
        screen->doubts = true;
        return;
    }
    state->depth += pushes - pops;
    state->stack = state->stack >> pops << pushes | pushed;
}

static Action action_at(const Screen *screen, uint32_t index) {
    return index < screen->code->instructions.count
               ? OPCODES[screen->code->instructions.items[index].opcode].action
               : ACTION_INVALID;
}

/* What comes before a monitor instruction tells its object, unless control can come from elsewhere. */
static bool splits_monitor_idiom(const Screen *screen, uint32_t target) {
    return action_at(screen, target) >= ACTION_MONITOR_ENTER ||
           action_at(screen, target + 1) == ACTION_MONITOR_ENTER;
}

static void join(Screen *screen, uint32_t from, uint32_t target, const State *state) {
    State *known = screen->states[target];
    if (!known) {
        screen->states[target] = arena_copy(screen->arena, state, sizeof *state);
        screen->repeats |= target <= from;
        screen->doubts |= splits_monitor_idiom(screen, target);
        return;
    }
    screen->doubts |=
        known->depth != state->depth || known->stack != state->stack || known->monitors != state->monitors;
    screen->repeats |=
        target <= from && (known->references & ~state->references || known->primitives & ~state->primitives);
    known->references &= state->references;
    known->primitives &= state->primitives;
}

static void throw_from(Screen *screen, uint32_t index, const State *state) {
    FOR_EACH (handler, screen->code->handlers) {
        if (index < handler->start || index >= handler->end)
            continue;
        join(screen, index, handler->target,
             &(State){state->references, state->primitives, 1, state->monitors, 1, true});
        if (!handler->type || strcmp(handler->type, "java/lang/Throwable") == 0)
            return;
    }
    screen->doubts |= state->monitors != 0;
}

static bool holds_monitor_in(const State *state, unsigned local) {
    for (uint64_t monitors = state->monitors; monitors; monitors >>= CHAR_BIT)
        if ((uint8_t)monitors == local + 1)
            return true;
    return false;
}

/* `dup; astore n; monitorenter`, and `aload n; monitorexit`. */
static void run_monitor(Screen *screen, State *state, const Instruction *instruction, uint32_t index) {
    enum { DUP = 0x59, LAST_BYTE = 56 };
    const uint8_t monitor = index ? (uint8_t)((uint32_t)instruction[-1].operand + 1) : 0;
    if (action_at(screen, index) == ACTION_MONITOR_EXIT) {
        screen->doubts |= action_at(screen, index - 1) != ACTION_LOAD || monitor != (uint8_t)state->monitors;
        state->monitors >>= CHAR_BIT;
        return;
    }
    screen->doubts |= index < 2 || instruction[-2].opcode != DUP ||
                      action_at(screen, index - 1) != ACTION_STORE ||
                      !OPCODES[instruction[-1].opcode].reference || state->monitors >> LAST_BYTE;
    state->monitors = state->monitors << CHAR_BIT | monitor;
}

static void store(State *state, unsigned local, unsigned width) {
    const uint64_t slots = (width == 2 ? 3ULL : 1ULL) << local;
    const uint64_t references =
        (width == 2 ? (state->stack >> 1 & 1) | (state->stack << 1 & 2) : state->stack & 1) << local;
    state->references = (state->references & ~slots) | references;
    state->primitives = (state->primitives & ~slots) | (slots & ~references);
}

static uint64_t shuffled(const Opcode *opcode, uint64_t stack) {
    uint64_t pushed = 0;
    for (unsigned i = 0; i < opcode->pushes; i++)
        pushed = pushed << 1 | (stack >> (opcode->pops - 1 - (opcode->shuffle[i] - '0')) & 1);
    return pushed;
}

static void run_jump(Screen *screen, State *state, uint32_t index, Action action) {
    const int32_t operand = screen->code->instructions.items[index].operand;
    if (action == ACTION_SWITCH)
        FOR_EACH (target, screen->code->switches.items[operand])
            join(screen, index, *target, state);
    else if (action <= ACTION_GOTO)
        join(screen, index, (uint32_t)operand, state);
    screen->doubts |= action == ACTION_RETURN && state->monitors;
    state->is_reached = action < ACTION_GOTO;
}

/* One switch, since which instruction comes next is what the processor cannot foresee. */
static inline void run_instruction(Screen *screen, State *state, const Instruction *instruction,
                                   uint32_t index) {
    const Opcode *opcode = &OPCODES[instruction->opcode];
    const unsigned operand = (unsigned)instruction->operand;
    const Action action = opcode->action;
    uint32_t pops = opcode->pops;
    uint32_t pushes = opcode->pushes;
    uint64_t pushed = 0; /* which of them are references */
    switch (action) {
    case ACTION_LOAD:
        screen->doubts |= !((opcode->reference ? state->references : state->primitives) >> operand & 1);
        pushed = opcode->reference;
        break;
    case ACTION_STORE:
        screen->doubts |=
            holds_monitor_in(state, operand) || (pops == 2 && holds_monitor_in(state, operand + 1));
        store(state, operand, pops);
        break;
    case ACTION_INCREMENT:
        screen->doubts |= !(state->primitives >> operand & 1);
        break;
    case ACTION_SHUFFLE:
        pushed = shuffled(opcode, state->stack);
        break;
    case ACTION_CONSTANT:
        pushed = screen->effects[operand].is_reference;
        break;
    case ACTION_ARRAY_LOAD:
        pushed = opcode->reference;
        break;
    case ACTION_CAST:
        pushed = state->stack & 1;
        break;
    case ACTION_NEW_ARRAY:
        pops = instruction->dimensions;
        pushed = 1;
        break;
    case ACTION_NULL:
    case ACTION_NEW:
        pushed = 1;
        break;
    case ACTION_PUT_STATIC:
    case ACTION_PUT_FIELD:
        pops = (uint32_t)screen->effects[operand].pushes + (action == ACTION_PUT_FIELD);
        break;
    case ACTION_GET_FIELD:
    case ACTION_INVOKE_VIRTUAL:
    case ACTION_INVOKE_SPECIAL:
    case ACTION_GET_STATIC:
    case ACTION_INVOKE_STATIC:
    case ACTION_INVOKE_DYNAMIC:
        pops = (uint32_t)screen->effects[operand].pops +
               (action >= ACTION_GET_FIELD && action <= ACTION_INVOKE_SPECIAL);
        pushes = screen->effects[operand].pushes;
        pushed = screen->effects[operand].is_reference;
        break;
    case ACTION_MONITOR_ENTER:
    case ACTION_MONITOR_EXIT:
        run_monitor(screen, state, instruction, index);
        break;
    default:
        break;
    }
    move_stack(screen, state, pops, pushes, pushed);
    if (action >= ACTION_IF_ZERO && action <= ACTION_THROW)
        run_jump(screen, state, index, action);
}

static void run_pass(Screen *screen, State state) {
    const Code code = *screen->code;
    State *const *states = screen->states;
    for (uint32_t i = 0; i < code.instructions.count && !screen->doubts; i++) {
        if (states[i]) {
            if (state.is_reached)
                join(screen, 0, i, &state);
            state = *states[i];
        } else if (!state.is_reached)
            continue;
        const Instruction *instruction = &code.instructions.items[i];
        const Opcode *opcode = &OPCODES[instruction->opcode];
        if ((code.handlers.count || state.monitors) && opcode->can_throw &&
            opcode->action != ACTION_MONITOR_EXIT)
            throw_from(screen, i, &state);
        run_instruction(screen, &state, instruction, i);
    }
    screen->doubts |= state.is_reached;
}

static State entry_state(const MemberInfo *method) {
    State state = {.references = !(method->access & ACC_STATIC), .is_reached = true};
    unsigned local = (unsigned)state.references;
    for (const char *type = method->descriptor + 1; *type != ')';
         local += type_slots(type), type = type_end(type))
        *(type_is_reference(type) ? &state.references : &state.primitives) |= 1ULL << local;
    return state;
}

bool code_is_orderly(Arena *arena, const MemberInfo *method, const Code *code, const StackEffect *effects) {
    if (method->code.max_locals > MOST_SLOTS || code->has_subroutines ||
        (code->handlers.count && !method->code.max_stack) ||
        (uint64_t)code->handlers.count * code->instructions.count > MOST_HANDLER_CHECKS)
        return false;
    Screen screen = {code,
                     effects,
                     ARENA_ARRAY(arena, State *, code->instructions.count),
                     arena,
                     method->code.max_stack < MOST_SLOTS ? method->code.max_stack : MOST_SLOTS,
                     .repeats = true};
    const State entry = entry_state(method);
    for (unsigned pass = 0; pass < MOST_PASSES && screen.repeats && !screen.doubts; pass++) {
        screen.repeats = false;
        run_pass(&screen, entry);
    }
    return !screen.repeats && !screen.doubts;
}
