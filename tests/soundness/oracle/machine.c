/* Threads, frames, objects and locks, and how far one step goes.
 *
 * A thread pauses before it takes a lock or acts on a shared object. It need not before it acts on any other
 * object, which commutes with all that other threads do, nor before it leaves a monitor, which only lets
 * others go on. */
#include "tests/soundness/oracle/machine.h"

#include <string.h>

enum { LONGEST_STEP = 10000, HANDLER_SIZE = 8 };

static Word holder_number(const Machine *machine) {
    return (Word)(machine->thread - machine->state->threads + 1);
}

static bool may_act_now(Machine *machine, Action action, int address) {
    if (machine->has_turn)
        return true;
    machine->thread->now.action = (Word)action;
    machine->thread->now.address = (Word)address;
    machine->is_paused = true;
    return false;
}

bool may_act(Machine *machine, Action action, Word object, int offset) {
    if (!word_at(machine->state, object)[OBJECT_IS_SHARED] || may_act_now(machine, action, object + offset))
        return true;
    top_frame(machine)->next_pc = top_frame(machine)->pc;
    return false;
}

Class *class_of(const Machine *machine, Word object) {
    return &machine->program->classes[word_at(machine->state, object)[OBJECT_CLASS]];
}

Word allocate(Machine *machine, const Class *class, unsigned slots) {
    Thread *thread = machine->thread;
    const int start = thread->now.heap_used, size = OBJECT_SLOTS + (int)slots;
    if (start + size > HEAP_WORDS)
        give_up(machine->program, FATE_OVER_BOUND, "a heap is full");
    thread->now.heap_used = (Word)(start + size);
    Word *words = memset(&thread->heap[start], 0, (size_t)size * sizeof(Word));
    words[OBJECT_CLASS] = (Word) class->id;
    words[OBJECT_LENGTH] = (Word)slots;
    return (Word)(FIRST_ADDRESS + (holder_number(machine) - 1) * HEAP_WORDS + start);
}

void share(Machine *machine, Word value) {
    if (value < FIRST_ADDRESS)
        return;
    Word *words = word_at(machine->state, value);
    if (words[OBJECT_IS_SHARED])
        return;
    words[OBJECT_IS_SHARED] = true;
    for (int i = 0; i < words[OBJECT_LENGTH]; i++)
        share(machine, words[OBJECT_SLOTS + i]);
}

bool is_held(const Machine *machine, int lock) {
    return word_at(machine->state, lock)[LOCK_HOLDER] == holder_number(machine);
}

bool try_acquire(Machine *machine, int lock, Word count) {
    Word *words = word_at(machine->state, lock);
    if (words[LOCK_HOLDER] && !is_held(machine, lock))
        return false;
    words[LOCK_HOLDER] = holder_number(machine);
    words[LOCK_COUNT] = (Word)(words[LOCK_COUNT] + count);
    return true;
}

void owe_lock(Machine *machine, int lock, Word count) {
    machine->thread->now.owed_lock = (Word)lock;
    machine->thread->now.owed_count = count;
}

/* The explorer gives no turn to a thread whose lock another one holds. */
static void acquire_owed_lock(Machine *machine) {
    const Word lock = machine->thread->now.owed_lock;
    if (is_held(machine, lock) || may_act_now(machine, ACTION_ACQUIRE, lock)) {
        try_acquire(machine, lock, machine->thread->now.owed_count);
        owe_lock(machine, 0, 0);
    }
}

void release(Machine *machine, int lock) {
    Word *words = word_at(machine->state, lock);
    if (!is_held(machine, lock))
        throw_new(machine, "java/lang/IllegalMonitorStateException");
    else if (--words[LOCK_COUNT] == 0)
        words[LOCK_HOLDER] = 0;
}

static void enter_frame(Machine *machine, const Method *method) {
    Thread *thread = machine->thread;
    if (thread->now.frame_count == MOST_FRAMES)
        give_up(machine->program, FATE_OVER_BOUND, "calls nest too deeply");
    Frame *frame = &thread->frames[thread->now.frame_count++];
    *frame = (Frame){(Word)method->id, .base = (Word)(thread->now.stack_used - (int)method->argument_words)};
    for (unsigned i = method->argument_words; i < method->local_words; i++)
        push(machine, 0);
    if (method->flags & SYNCHRONIZED) {
        frame->monitor = (Word)(method->flags & STATIC ? method->class->object : thread->stack[frame->base]);
        owe_lock(machine, frame->monitor, 1);
    }
}

void call(Machine *machine, const Method *method) {
    if (!(method->flags & STATIC) && !peek(machine, method->argument_words - 1))
        throw_new(machine, "java/lang/NullPointerException");
    else if (method->native)
        method->native(machine);
    else if (method->code)
        enter_frame(machine, method);
    else
        give_up(machine->program, FATE_UNSUPPORTED, "%s has no code", method->name);
}

void call_virtual(Machine *machine, const Method *method) {
    const Word receiver = peek(machine, method->argument_words - 1);
    const Method *target =
        receiver ? find_method(class_of(machine, receiver), method->name, method->descriptor) : NULL;
    call(machine, target ? target : method);
}

void leave_frame(Machine *machine) {
    const Frame *frame = top_frame(machine);
    if (frame->monitor && !is_held(machine, frame->monitor))
        give_up(machine->program, FATE_UNSUPPORTED, "a synchronized method has left its monitor");
    if (frame->monitor)
        release(machine, frame->monitor);
    machine->thread->now.stack_used = frame->base;
    machine->thread->now.frame_count--;
}

static bool catches(Machine *machine, const Method *method, const uint8_t *handler, Word exception) {
    const unsigned pc = (unsigned)top_frame(machine)->pc, type = u2_at(handler + 6);
    return u2_at(handler) <= pc && pc < u2_at(handler + 2) &&
           (!type ||
            is_subclass(class_of(machine, exception), resolve_class(machine->program, method->class, type)));
}

static bool enter_handler(Machine *machine, Word exception) {
    Frame *frame = top_frame(machine);
    const Method *method = machine->program->methods[frame->method];
    for (size_t i = 0; i < method->handler_count; i++) {
        const uint8_t *handler = method->handlers + HANDLER_SIZE * i;
        if (catches(machine, method, handler, exception)) {
            frame->next_pc = (Word)u2_at(handler + 4);
            machine->thread->now.stack_used = (Word)(frame->base + (int)method->local_words);
            push(machine, exception);
            return true;
        }
    }
    return false;
}

void throw_object(Machine *machine, Word exception) {
    while (machine->thread->now.frame_count) {
        if (enter_handler(machine, exception))
            return;
        leave_frame(machine);
    }
    machine->has_uncaught_exception = true;
}

void throw_new(Machine *machine, const char *class_name) {
    throw_object(machine, allocate(machine, class_named(machine->program, class_name), 0));
}

static Thread *add_thread(Machine *machine) {
    if (machine->state->thread_count == MOST_THREADS)
        give_up(machine->program, FATE_OVER_BOUND, "too many threads");
    Thread *thread = &machine->state->threads[machine->state->thread_count++];
    memset(&thread->now, 0, sizeof thread->now);
    return thread;
}

void start_thread(Machine *machine, Word object, const Method *run) {
    Thread *parent = machine->thread;
    share(machine, object);
    machine->thread = add_thread(machine);
    push(machine, object);
    call_virtual(machine, run);
    machine->thread = parent;
}

/* Runs a thread until it pauses or ends. */
static void advance(Machine *machine, unsigned number, bool has_turn) {
    Thread *thread = machine->thread = &machine->state->threads[number];
    thread->now.action = ACTION_NONE;
    thread->now.address = 0;
    machine->has_turn = has_turn;
    machine->is_paused = false;
    for (unsigned length = 0; thread->now.frame_count && !machine->is_paused; length++) {
        if (length == LONGEST_STEP)
            give_up(machine->program, FATE_OVER_BOUND, "a thread runs alone for too long");
        if (thread->now.owed_lock)
            acquire_owed_lock(machine);
        else
            execute_instruction(machine);
        machine->has_turn = false;
    }
}

/* The threads that it starts also run up to their first action. */
static void advance_with_children(Machine *machine, unsigned thread, bool has_turn) {
    const unsigned old_count = machine->state->thread_count;
    advance(machine, thread, has_turn);
    for (unsigned started = old_count; started < machine->state->thread_count; started++)
        advance(machine, started, false);
}

void take_step(Machine *machine, unsigned thread) {
    advance_with_children(machine, thread, true);
}

static void make_class_objects(Machine *machine) {
    Program *program = machine->program;
    for (Class *class = program->classes; class != program->classes + program->class_count; class ++)
        if (class->pool) {
            class->object = allocate(machine, class_named(program, "java/lang/Class"), class->static_words);
            share(machine, class->object);
        }
}

static void initialise(Machine *machine, const Class *class) {
    const Method *initialiser = find_method(class, "<clinit>", "()V");
    if (!initialiser || initialiser->class != class)
        return;
    call(machine, initialiser);
    for (unsigned steps = 0; machine->thread->now.frame_count; steps++) {
        advance(machine, 0, steps > 0);
        const Word action = machine->thread->now.action;
        if (steps == LONGEST_STEP || action == ACTION_TOSS || machine->state->thread_count > 1)
            give_up(machine->program, FATE_UNSUPPORTED, "the initialiser of %s", class->name);
    }
}

static const Method *find_main(Program *program) {
    for (unsigned i = 0; i < program->method_count; i++)
        if (program->methods[i]->flags & STATIC && strcmp(program->methods[i]->name, "main") == 0)
            return program->methods[i];
    give_up(program, FATE_UNSUPPORTED, "no class has a main method");
}

void boot(Machine *machine) {
    machine->state->thread_count = 0;
    machine->thread = add_thread(machine);
    make_class_objects(machine);
    for (unsigned i = 0; i < machine->program->class_count; i++)
        initialise(machine, &machine->program->classes[i]);
    const Method *main_method = find_main(machine->program);
    for (unsigned i = 0; i < main_method->argument_words; i++)
        push(machine, 0);
    call(machine, main_method);
    advance_with_children(machine, 0, false);
}
