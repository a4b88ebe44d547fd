/* The paper's configuration (Figure 8), as plain words that can be copied and hashed, and the steps between
 * two of them. A step is one action that other threads can notice, and then all that the thread does alone.
 */
#ifndef TESTS_SOUNDNESS_ORACLE_MACHINE_H
#define TESTS_SOUNDNESS_ORACLE_MACHINE_H

#include "tests/soundness/oracle/classes.h"

enum { MOST_THREADS = 6, MOST_FRAMES = 20, STACK_WORDS = 160, HEAP_WORDS = 384 };

/* Integers lie strictly between minus this and this, and null is 0. Above lie addresses of heap words. */
enum { FIRST_ADDRESS = 0x4000 };

/* The words of a lock. A holder is a thread's number plus one. */
enum { LOCK_HOLDER, LOCK_COUNT, LOCK_WORDS };

/* The words of an object. It is shared once a second thread may reach it. */
enum { OBJECT_MONITOR, OBJECT_CLASS = LOCK_WORDS, OBJECT_IS_SHARED, OBJECT_LENGTH, OBJECT_SLOTS };

typedef enum {
    ACTION_NONE, /* the thread is new, or has ended */
    ACTION_READ,
    ACTION_WRITE,
    ACTION_ACQUIRE,
    ACTION_SYNCHRONISE, /* a volatile access, or a lock operation that never waits */
    ACTION_TOSS,
    ACTION_JOIN /* its address is that of the thread's number; the coin's other side interrupts it */
} Action;

typedef struct {
    Word method;
    Word pc, next_pc; /* of the instruction under way, and of the one to follow */
    Word base;        /* where its locals start in the thread's stack; its operands follow them */
    Word monitor;     /* of a synchronized method */
} Frame;

/* Each thread allocates from a heap of its own, so that addresses do not depend on the schedule. */
typedef struct {
    struct {
        Word action, address;       /* what it is about to do */
        Word owed_lock, owed_count; /* what it must acquire before its next instruction */
        Word frame_count, stack_used, heap_used;
    } now;
    Frame frames[MOST_FRAMES];
    Word stack[STACK_WORDS];
    Word heap[HEAP_WORDS];
} Thread;

typedef struct {
    unsigned thread_count;
    Thread threads[MOST_THREADS];
} State;

struct Machine {
    Program *program;
    State *state;
    Thread *thread; /* the one that runs */
    bool has_turn, is_paused, coin, has_uncaught_exception;
};

static inline Word *word_at(State *state, int address) {
    const unsigned offset = (unsigned)(address - FIRST_ADDRESS);
    return &state->threads[offset / HEAP_WORDS].heap[offset % HEAP_WORDS];
}

static inline Frame *top_frame(const Machine *machine) {
    return &machine->thread->frames[machine->thread->now.frame_count - 1];
}

/* The operand that lies under `depth` others. */
static inline Word peek(const Machine *machine, unsigned depth) {
    return machine->thread->stack[(unsigned)machine->thread->now.stack_used - 1 - depth];
}

static inline Word pop(Machine *machine) {
    return machine->thread->stack[--machine->thread->now.stack_used];
}

static inline void push(Machine *machine, int value) {
    if (machine->thread->now.stack_used == STACK_WORDS)
        give_up(machine->program, FATE_OVER_BOUND, "a stack is full");
    machine->thread->stack[machine->thread->now.stack_used++] = (Word)value;
}

/* machine.c */

/* Makes the first state: the main thread, about to do its first action. */
void boot(Machine *machine);
void take_step(Machine *machine, unsigned thread);

/* Whether it is this thread's turn to do an action on a word of `object`. If not, the thread pauses, and the
 * instruction, which must have changed nothing yet, starts again in the thread's next step. */
bool may_act(Machine *machine, Action action, Word object, int offset);

Class *class_of(const Machine *machine, Word object);
Word allocate(Machine *machine, const Class *class, unsigned slots);
void share(Machine *machine, Word value);

bool is_held(const Machine *machine, int lock);
bool try_acquire(Machine *machine, int lock, Word count);
/* The thread goes no further until it has the lock. */
void owe_lock(Machine *machine, int lock, Word count);
void release(Machine *machine, int lock);

/* The arguments are on the stack. */
void call(Machine *machine, const Method *method);
void call_virtual(Machine *machine, const Method *method);
void leave_frame(Machine *machine);
void throw_object(Machine *machine, Word exception);
void throw_new(Machine *machine, const char *class_name);
void start_thread(Machine *machine, Word object, const Method *run);

/* instructions.c */

void execute_instruction(Machine *machine);

#endif
