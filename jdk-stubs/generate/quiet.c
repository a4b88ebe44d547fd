/* Follows `this` through the locals and the stack, to a fixpoint. Whatever is not understood counts as a
 * leak.
 */
#include "jdk-stubs/generate/quiet.h"

#include <string.h>

#include "classfile/code.h"
#include "classfile/descriptor.h"

enum { DEEPEST_CALL = 16, MOST_SHUFFLED = 4 };

/* A slot holds the set of what it may be. */
enum { THIS = 1, OTHER = 2 };

typedef struct {
    const Jdk *jdk;
    Map self_fields; /* (name, descriptor) of the new object's fields that may hold it */
    unsigned calls;  /* in progress */
} Construction;

typedef struct {
    uint8_t *slots; /* the locals, then the stack; NULL until the instruction is reached */
    unsigned count;
} Frame;

typedef struct {
    Construction *construction;
    const ClassFile *file;
    Code code;
    unsigned locals, capacity;
    Frame *before; /* each instruction */
    Frame now;
    bool changed, leaks;
} Run;

static bool is_quiet(Construction *construction, const ClassFile *file, const MemberInfo *method);

static uint8_t pop(Run *run) {
    run->leaks |= run->now.count == run->locals;
    return run->leaks ? OTHER : run->now.slots[--run->now.count];
}

static void push(Run *run, uint8_t value, unsigned slots) {
    run->leaks |= run->now.count + slots > run->capacity;
    for (; slots && !run->leaks; slots--)
        run->now.slots[run->now.count++] = value;
}

static void give_away(Run *run, unsigned slots) {
    for (; slots; slots--)
        if (pop(run) & THIS)
            run->leaks = true;
}

static void flow_to(Run *run, uint32_t index) {
    run->leaks |= index >= run->code.instructions.count;
    if (run->leaks)
        return;
    Frame *frame = &run->before[index];
    if (!frame->slots)
        *frame = (Frame){ARENA_ARRAY(run->construction->jdk->arena, uint8_t, run->capacity), run->now.count};
    run->leaks |= frame->count != run->now.count;
    for (unsigned i = 0; i < run->now.count; i++) {
        run->changed |= (run->now.slots[i] & ~frame->slots[i]) != 0;
        frame->slots[i] |= run->now.slots[i];
    }
}

static void shuffle(Run *run, const Opcode *opcode) {
    uint8_t popped[MOST_SHUFFLED] = {0};
    for (unsigned i = opcode->pops; i-- > 0;)
        popped[i] = pop(run);
    for (const char *slot = opcode->shuffle; slot && *slot; slot++)
        push(run, popped[*slot - '0'], 1);
}

static void get_field(Run *run, MemberRef field) {
    const bool may_be_this =
        pop(run) & THIS && map_get(&run->construction->self_fields, field.name, field.descriptor);
    push(run, may_be_this ? THIS | OTHER : OTHER, type_slots(field.descriptor));
}

static void put_field(Run *run, MemberRef field) {
    Construction *construction = run->construction;
    give_away(run, type_slots(field.descriptor) - 1);
    const uint8_t value = pop(run), object = pop(run);
    if (value & THIS) {
        run->leaks |= object != THIS;
        *map_slot(construction->jdk->arena, &construction->self_fields, field.name, field.descriptor) =
            construction;
    }
}

static bool callee_is_quiet(Construction *construction, MemberRef ref) {
    const Jdk *jdk = construction->jdk;
    for (const ClassFile *file = map_get(&jdk->by_name, ref.owner, NULL); file;
         file = superclass_of(jdk, file)) {
        const MemberInfo *callee = method_in(file, ref.name, ref.descriptor);
        if (callee)
            return (ref.name[0] == '<' || callee->access & (ACC_PRIVATE | ACC_FINAL)) &&
                   is_quiet(construction, file, callee);
    }
    return false;
}

static void invoke(Run *run, MemberRef ref, bool has_receiver) {
    give_away(run, descriptor_parameter_slots(ref.descriptor));
    if (has_receiver && pop(run) & THIS && !callee_is_quiet(run->construction, ref))
        run->leaks = true;
    push(run, OTHER, type_slots(descriptor_result(ref.descriptor)));
}

static void use_member(Run *run, Action action, MemberRef ref) {
    if (action == ACTION_GET_STATIC)
        push(run, OTHER, type_slots(ref.descriptor));
    else if (action == ACTION_PUT_STATIC)
        give_away(run, type_slots(ref.descriptor));
    else if (action == ACTION_GET_FIELD)
        get_field(run, ref);
    else if (action == ACTION_PUT_FIELD)
        put_field(run, ref);
    else
        invoke(run, ref, action == ACTION_INVOKE_VIRTUAL || action == ACTION_INVOKE_SPECIAL);
}

static void execute(Run *run, const Instruction *instruction) {
    const Opcode *opcode = &OPCODES[instruction->opcode];
    const Action action = opcode->action;
    if (action == ACTION_LOAD) {
        push(run, run->now.slots[instruction->operand], opcode->pushes);
    } else if (action == ACTION_STORE) {
        for (int32_t i = opcode->pops; i-- > 0;)
            run->now.slots[instruction->operand + i] = pop(run);
    } else if (action == ACTION_SHUFFLE) {
        shuffle(run, opcode);
    } else if (action == ACTION_MONITOR_ENTER || action == ACTION_MONITOR_EXIT) {
        pop(run);
    } else if (action >= ACTION_GET_STATIC && action <= ACTION_INVOKE_DYNAMIC) {
        use_member(run, action, classfile_member_ref(run->file, (uint16_t)instruction->operand));
    } else if (action != ACTION_CAST) {
        give_away(run, action == ACTION_NEW_ARRAY ? instruction->dimensions : opcode->pops);
        push(run, OTHER, opcode->pushes);
    }
}

static void flow_to_successors(Run *run, uint32_t index) {
    const Instruction *instruction = &run->code.instructions.items[index];
    const Action action = OPCODES[instruction->opcode].action;
    if (action >= ACTION_IF_ZERO && action <= ACTION_GOTO)
        flow_to(run, (uint32_t)instruction->operand);
    if (action == ACTION_SWITCH)
        FOR_EACH (target, run->code.switches.items[instruction->operand])
            flow_to(run, *target);
    if (action < ACTION_GOTO || action > ACTION_THROW)
        flow_to(run, index + 1);
}

static void restore(Run *run, uint32_t index) {
    memcpy(run->now.slots, run->before[index].slots, run->capacity);
    run->now.count = run->before[index].count;
}

static void step(Run *run, uint32_t index) {
    FOR_EACH (handler, run->code.handlers)
        if (index >= handler->start && index < handler->end) {
            restore(run, index);
            run->now.count = run->locals;
            push(run, OTHER, 1);
            flow_to(run, handler->target);
        }
    restore(run, index);
    execute(run, &run->code.instructions.items[index]);
    flow_to_successors(run, index);
}

static void enter(Run *run) {
    Arena *arena = run->construction->jdk->arena;
    run->before = ARENA_ARRAY(arena, Frame, run->code.instructions.count);
    run->now = (Frame){ARENA_ARRAY(arena, uint8_t, run->capacity), run->locals};
    memset(run->now.slots, OTHER, run->locals);
    run->now.slots[0] = THIS;
    flow_to(run, 0);
}

static bool is_quiet(Construction *construction, const ClassFile *file, const MemberInfo *method) {
    Run run = {construction, file, .locals = method->code.max_locals,
               .capacity = (unsigned)method->code.max_locals + method->code.max_stack};
    Malformed why;
    if (construction->calls == DEEPEST_CALL || !method->code.length || !run.locals ||
        !code_decode(construction->jdk->arena, file, method, &run.code, &why) || run.code.has_subroutines)
        return false;
    construction->calls++;
    enter(&run);
    while (run.changed && !run.leaks) {
        run.changed = false;
        for (uint32_t i = 0; i < run.code.instructions.count && !run.leaks; i++)
            if (run.before[i].slots)
                step(&run, i);
    }
    construction->calls--;
    return !run.leaks;
}

/* A field may be read before the store of `this` into it is seen, so a new such field starts it all again. */
bool constructor_is_quiet(const Jdk *jdk, const ClassFile *file, const MemberInfo *constructor) {
    Construction construction = {.jdk = jdk};
    for (;;) {
        const uint32_t known = construction.self_fields.count;
        if (!is_quiet(&construction, file, constructor))
            return false;
        if (construction.self_fields.count == known)
            return true;
    }
}
