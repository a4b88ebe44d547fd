/* What each instruction does to the frame. What it must satisfy is the rules' business. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/flow/timing.h"

static const Slot NUMBER = {VALUE_PRIMITIVE, 0};

Slot *stack_pop(Flow *flow, unsigned pops, unsigned pushes) {
    Frame *frame = &flow->frame;
    if (frame->size - flow->locals < pops)
        flow_refuse(flow, "the operand stack underflows");
    else if (frame->size - pops + pushes > flow->capacity)
        flow_refuse(flow, "the operand stack grows beyond max_stack");
    else
        return frame->slots + (frame->size -= pops);
    return NULL;
}

void stack_push(Flow *flow, Slot slot, unsigned width) {
    for (unsigned i = 0; i < width; i++)
        flow->frame.slots[flow->frame.size++] = i ? NUMBER : slot;
}

static Slot constant(Flow *flow, uint16_t index) {
    const ClassFile *file = flow->method->owner->file;
    const Constant *entry = &file->pool.items[index];
    if (entry->tag == CONSTANT_CLASS)
        return (Slot){value_of_path(flow, &(Path){.root = ROOT_CLASS, .class_name = entry->name}), 0};
    const char *type = entry->tag == CONSTANT_DYNAMIC  ? classfile_member_ref(file, index).descriptor
                       : entry->tag == CONSTANT_STRING ? "Ljava/lang/String;"
                       : entry->tag > CONSTANT_STRING  ? "Ljava/lang/Object;"
                                                       : "I";
    return type_is_reference(type)
               ? (Slot){value_derived(flow, entry, 0, value_of_type(KIND_LITERAL, type)), 0}
               : NUMBER;
}

static void load(Flow *flow, const Opcode *opcode, int32_t local) {
    const Slot slot = flow->frame.slots[local];
    if (slot.value == VALUE_UNSET || value_is_reference(&flow->values, slot.value) != opcode->reference)
        flow_refuse(flow, "a local is read that does not hold a value of that kind on every way here");
    stack_push(flow, slot, opcode->pushes);
}

static void store(Flow *flow, int32_t local, const Slot *popped, unsigned width) {
    value_name(flow, popped->value, (uint32_t)local, flow->index + 1);
    memmove(flow->frame.slots + local, popped, width * sizeof *popped);
    flow->handlers_told = 0;
}

static void shuffle(Flow *flow, const Opcode *opcode, const Slot *popped) {
    Slot before[4];
    memcpy(before, popped, opcode->pops * sizeof *popped);
    for (unsigned i = 0; i < opcode->pushes; i++)
        stack_push(flow, before[opcode->shuffle[i] - '0'], 1);
}

/* A stamp is compared with zero to learn whether it locks. */
static Slot compare_longs(const Slot *popped) {
    return popped[2].value == VALUE_ZERO ? popped[0] : popped[0].value == VALUE_ZERO ? popped[2] : NUMBER;
}

static void load_element(Flow *flow, const Opcode *opcode, Slot array) {
    const uint32_t fact = flow->facts.count;
    flow_fact(flow, FACT_ELEMENT_READ, &array, 1);
    flow_may_throw(flow, RISK_EXCEPTION);
    touch(flow, array.value, false);
    Slot element = NUMBER;
    if (opcode->reference) {
        const char *type = value_at(&flow->values, array.value)->type;
        type = type && type[0] == '[' && type_is_reference(type + 1) ? type + 1 : NULL;
        const Class *cast = NULL;
        type = type_after_cast(flow, type, &cast);
        element.value = value_made_here(
            flow, (Value){KIND_ELEMENT, VALUE_IS_REFERENCE, .base = array.value, .type = type});
        reach_add(flow, element.value, contents_of(flow, track_of(flow, array.value)->reach));
    }
    flow->facts.items[fact].result = element.value;
    stack_push(flow, element, opcode->pushes);
}

static void store_element(Flow *flow, Slot array, Slot element) {
    flow_fact(flow, FACT_ELEMENT_WRITE, (Slot[]){array, element}, 2);
    flow_may_throw(flow, RISK_EXCEPTION);
    touch(flow, array.value, true);
    store_in(flow, array, track_of(flow, element.value)->reach);
}

static bool assume(Flow *flow, Condition known) {
    const Truth truth = frame_truth(&flow->frame, &flow->values, known.value);
    if (truth == TRUTH_UNKNOWN)
        frame_learn(&flow->frame, known);
    locks_decide(flow, known);
    return truth != (Truth)!known.truth;
}

static bool assume_equal(Flow *flow, const Opcode *opcode, const Slot *popped, bool equal) {
    const bool first_is_constant = popped[0].value < VALUE_FIRST_PARAMETER;
    const ValueId constant = popped[first_is_constant ? 0 : 1].value;
    const ValueId other = popped[first_is_constant ? 1 : 0].value;
    if (constant == VALUE_ZERO || constant == VALUE_NULL)
        return assume(flow, (Condition){other, !equal});
    if (equal && opcode->reference)
        locks_learn_same(flow, popped[0].value, popped[1].value);
    return !equal || constant != VALUE_NONZERO || assume(flow, (Condition){other, true});
}

/* Learns what one way out of a conditional jump shows. False if control cannot take it. */
static bool take_way(Flow *flow, const Opcode *opcode, const Slot *popped, bool jumps) {
    if (flow->timing)
        timing_branch(flow, jumps);
    switch (opcode->action) {
    case ACTION_IF_ZERO:
    case ACTION_IF_NONZERO:
        return assume(flow, (Condition){popped[0].value, jumps == (opcode->action == ACTION_IF_NONZERO)});
    case ACTION_IF_SAME:
    case ACTION_IF_DIFFERENT:
        return assume_equal(flow, opcode, popped, jumps == (opcode->action == ACTION_IF_SAME));
    case ACTION_IF_SIGN:
    case ACTION_IF_SIGN_OR_ZERO:
        return jumps != (opcode->action == ACTION_IF_SIGN) ||
               assume(flow, (Condition){popped[0].value, true});
    default:
        return true;
    }
}

static bool branch(Flow *flow, const Opcode *opcode, const Slot *popped, uint32_t target) {
    const Frame before = flow->frame;
    if (take_way(flow, opcode, popped, true))
        flow_jump(flow, target);
    flow->frame = before;
    return take_way(flow, opcode, popped, false);
}

static void leave(Flow *flow, Slot result, unsigned count) {
    flow_fact(flow, FACT_RETURN, &result, count);
    flow_return(flow, result);
}

static void throw_exception(Flow *flow, Slot exception) {
    flow_fact(flow, FACT_THROW, &exception, 1);
    leak(flow, track_of(flow, exception.value)->reach);
    flow_may_throw(flow, RISK_EXCEPTION);
}

static Slot new_object(Flow *flow, const Class *class) {
    const uint8_t flags = VALUE_IS_REFERENCE | (class->in_jdk ? VALUE_FROM_JDK : 0);
    return allocate(flow, (Value){KIND_NEW, flags, .class = class}, class->anonymous);
}

/* A paired exit cannot fail, and compilers rely on that: javac's handler covers its own exit. */
static void exit_monitor(Flow *flow, Slot object) {
    const LockSet *before = flow->frame.locks;
    if (lock_release(flow, (Lock){path_of(&flow->values, object.value), MODE_MONITOR}, ALWAYS))
        return;
    const LockSet *after = flow->frame.locks;
    flow->frame.locks = before;
    flow_fact(flow, FACT_UNPAIRED_EXIT, &object, 1);
    flow_may_throw(flow, RISK_EXCEPTION);
    flow->frame.locks = after;
}

static void enter_monitor(Flow *flow, Slot object) {
    flow_fact(flow, FACT_ENTER, &object, 1);
    flow_may_throw(flow, risk_of_null(flow, object.value));
    lock_acquire(flow, (Lock){path_of(&flow->values, object.value), MODE_MONITOR}, ALWAYS);
}

static void transfer_away(Flow *flow, const Opcode *opcode, int32_t operand, Slot top) {
    switch (opcode->action) {
    case ACTION_SWITCH:
        FOR_EACH (target, flow->code.switches.items[operand])
            flow_jump(flow, *target);
        break;
    case ACTION_RETURN:
        leave(flow, opcode->pops ? top : NUMBER, opcode->pops != 0);
        break;
    case ACTION_THROW:
        throw_exception(flow, top);
        break;
    default:
        stack_push(flow, NUMBER, opcode->pushes);
        flow_jump(flow, (uint32_t)operand);
    }
}

/* The value of an instruction that does nothing but make one. */
static Slot produce(Flow *flow, const Opcode *opcode, int32_t operand, const Slot *popped) {
    switch (opcode->action) {
    case ACTION_INTEGER:
        return (Slot){operand ? VALUE_NONZERO : VALUE_ZERO, 0};
    case ACTION_NULL:
        return (Slot){VALUE_NULL, MARKS_OF_PRIVACY};
    case ACTION_CONSTANT:
        return constant(flow, (uint16_t)operand);
    case ACTION_COMPARE_LONG:
        return compare_longs(popped);
    case ACTION_NEW:
        return new_object(flow, current_link(flow).class);
    case ACTION_NEW_ARRAY: /* of elements whose type is not followed */
        return allocate(flow, (Value){KIND_NEW, VALUE_IS_REFERENCE | VALUE_FROM_JDK, .type = "[?"}, false);
    case ACTION_CAST:
        return popped[0];
    default:
        return NUMBER;
    }
}

static void transfer_data(Flow *flow, const Opcode *opcode, int32_t operand, const Slot *popped) {
    switch (opcode->action) {
    case ACTION_LOAD:
        load(flow, opcode, operand);
        break;
    case ACTION_STORE:
        store(flow, operand, popped, opcode->pops);
        break;
    case ACTION_INCREMENT:
        store(flow, operand, &NUMBER, 1);
        break;
    case ACTION_SHUFFLE:
        shuffle(flow, opcode, popped);
        break;
    case ACTION_ARRAY_LOAD:
        load_element(flow, opcode, popped[0]);
        break;
    case ACTION_ARRAY_STORE:
        store_element(flow, popped[0], popped[2]);
        break;
    case ACTION_MONITOR_ENTER:
        enter_monitor(flow, popped[0]);
        break;
    case ACTION_MONITOR_EXIT:
        exit_monitor(flow, popped[0]);
        break;
    default:
        if (opcode->can_throw)
            flow_may_throw(flow, opcode->action == ACTION_CONSTANT || opcode->action == ACTION_NEW ||
                                         opcode->action == ACTION_INSTANCE_OF
                                     ? RISK_ERROR
                                     : RISK_EXCEPTION);
        stack_push(flow, produce(flow, opcode, operand, popped), opcode->pushes);
    }
}

bool transfer(Flow *flow) {
    const Instruction *instruction = current_instruction(flow);
    const Opcode *opcode = &OPCODES[instruction->opcode];
    const Action action = opcode->action;
    if (action >= ACTION_GET_STATIC && action <= ACTION_PUT_FIELD)
        return transfer_field(flow, action);
    if (action >= ACTION_INVOKE_VIRTUAL && action <= ACTION_INVOKE_DYNAMIC)
        return transfer_call(flow, action);
    const Slot *popped =
        stack_pop(flow, action == ACTION_NEW_ARRAY ? instruction->dimensions : opcode->pops, opcode->pushes);
    if (!popped)
        return false;
    if (action >= ACTION_IF_ZERO && action < ACTION_GOTO)
        return branch(flow, opcode, popped, (uint32_t)instruction->operand);
    if (action >= ACTION_GOTO && action <= ACTION_THROW) {
        transfer_away(flow, opcode, instruction->operand, popped[0]);
        return false;
    }
    /* On a loop's first pass a local may still be null, and a hold without a name would outlast that pass. */
    if (action == ACTION_MONITOR_ENTER && popped[0].value == VALUE_NULL) {
        flow_may_throw(flow, RISK_EXCEPTION);
        return false;
    }
    transfer_data(flow, opcode, instruction->operand, popped);
    return true;
}
