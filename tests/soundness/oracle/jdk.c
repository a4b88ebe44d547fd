/* The JDK as the oracle knows it. A further method is one function, which finds its arguments on the stack,
 * and one row of a table. */
#include "tests/soundness/oracle/machine.h"

enum { THREAD_TARGET = OBJECT_SLOTS, THREAD_NUMBER };
enum { EXPLICIT_LOCK = OBJECT_SLOTS };

static void do_nothing(Machine *machine) {
    pop(machine);
}

/* A waiting thread may wake without cause (JLS 17.2.1), so to wait is to let go and to acquire again. */
static void object_wait(Machine *machine) {
    const int monitor = pop(machine) + OBJECT_MONITOR;
    if (is_held(machine, monitor)) {
        Word *words = word_at(machine->state, monitor);
        owe_lock(machine, monitor, words[LOCK_COUNT]);
        words[LOCK_COUNT] = 1;
    }
    release(machine, monitor);
}

static void object_wait_a_while(Machine *machine) {
    pop(machine), pop(machine);
    object_wait(machine);
}

static void object_notify(Machine *machine) {
    if (!is_held(machine, pop(machine) + OBJECT_MONITOR))
        throw_new(machine, "java/lang/IllegalMonitorStateException");
}

static const Method *run_method(Machine *machine) {
    return find_method(class_named(machine->program, "java/lang/Runnable"), "run", "()V");
}

static void thread_set_target(Machine *machine) {
    const Word target = pop(machine);
    word_at(machine->state, pop(machine))[THREAD_TARGET] = target;
}

static void thread_run(Machine *machine) {
    const Word target = word_at(machine->state, pop(machine))[THREAD_TARGET];
    if (target) {
        push(machine, target);
        call_virtual(machine, run_method(machine));
    }
}

static void thread_start(Machine *machine) {
    if (!may_act(machine, ACTION_SYNCHRONISE, peek(machine, 0), THREAD_NUMBER))
        return;
    const Word object = pop(machine);
    Word *number = &word_at(machine->state, object)[THREAD_NUMBER];
    if (*number) {
        throw_new(machine, "java/lang/IllegalThreadStateException");
        return;
    }
    *number = (Word)machine->state->thread_count;
    start_thread(machine, object, run_method(machine));
}

/* Any thread may interrupt it. The search lets it return only if the thread has ended, or has not begun. */
static void thread_join(Machine *machine) {
    if (!may_act(machine, ACTION_JOIN, peek(machine, 0), THREAD_NUMBER))
        return;
    const bool is_started = word_at(machine->state, pop(machine))[THREAD_NUMBER];
    if (is_started && machine->coin)
        throw_new(machine, "java/lang/InterruptedException");
}

static void thread_join_a_while(Machine *machine) {
    pop(machine), pop(machine), pop(machine);
}

static void thread_holds_lock(Machine *machine) {
    const Word object = pop(machine);
    if (object)
        push(machine, is_held(machine, object + OBJECT_MONITOR));
    else
        throw_new(machine, "java/lang/NullPointerException");
}

static void lock_lock(Machine *machine) {
    owe_lock(machine, pop(machine) + EXPLICIT_LOCK, 1);
}

static void lock_try_lock(Machine *machine) {
    if (may_act(machine, ACTION_SYNCHRONISE, peek(machine, 0), EXPLICIT_LOCK))
        push(machine, try_acquire(machine, pop(machine) + EXPLICIT_LOCK, 1));
}

/* Unlike leaving a monitor this takes a turn, or no tryLock could fail on a lock that is held but briefly. */
static void lock_unlock(Machine *machine) {
    if (may_act(machine, ACTION_SYNCHRONISE, peek(machine, 0), EXPLICIT_LOCK))
        release(machine, pop(machine) + EXPLICIT_LOCK);
}

#define NATIVE(method_name, type, function)                                                                  \
    { .name = (method_name), .descriptor = (type), .native = (function) }
#define METHODS(array) array, sizeof(array) / sizeof(Method)

static const Method object_methods[] = {
    NATIVE("<init>", "()V", do_nothing),         NATIVE("wait", "()V", object_wait),
    NATIVE("wait", "(J)V", object_wait_a_while), NATIVE("notify", "()V", object_notify),
    NATIVE("notifyAll", "()V", object_notify),
};

static const Method runnable_methods[] = {NATIVE("run", "()V", NULL)};

static const Method thread_methods[] = {
    NATIVE("<init>", "(Ljava/lang/Runnable;)V", thread_set_target),
    NATIVE("run", "()V", thread_run),
    NATIVE("start", "()V", thread_start),
    NATIVE("join", "()V", thread_join),
    NATIVE("join", "(J)V", thread_join_a_while),
    NATIVE("interrupt", "()V", do_nothing), /* right for a thread that never waits */
    {.name = "holdsLock",
     .descriptor = "(Ljava/lang/Object;)Z",
     .flags = STATIC,
     .native = thread_holds_lock},
};

static const Method lock_methods[] = {
    NATIVE("lock", "()V", lock_lock),
    NATIVE("tryLock", "()Z", lock_try_lock),
    NATIVE("unlock", "()V", lock_unlock),
};

typedef struct {
    const char *name, *super_name;
    unsigned flags, instance_words;
    const Method *methods;
    size_t method_count;
} JdkClass;

#define PLAIN(class_name, parent)                                                                            \
    { .name = "java/lang/" class_name, .super_name = "java/lang/" parent }

static const JdkClass jdk_classes[] = {
    {"java/lang/Object", NULL, 0, 0, METHODS(object_methods)},
    {"[", "java/lang/Object", 0, 0, NULL, 0},
    {"java/lang/Runnable", "java/lang/Object", INTERFACE, 0, METHODS(runnable_methods)},
    {"java/lang/Thread", "java/lang/Object", 0, 2, METHODS(thread_methods)},
    {"java/util/concurrent/locks/ReentrantLock", "java/lang/Object", 0, LOCK_WORDS, METHODS(lock_methods)},
    PLAIN("Class", "Object"),
    PLAIN("Throwable", "Object"),
    PLAIN("Exception", "Throwable"),
    PLAIN("InterruptedException", "Exception"),
    PLAIN("RuntimeException", "Exception"),
    PLAIN("ArrayIndexOutOfBoundsException", "RuntimeException"),
    PLAIN("ClassCastException", "RuntimeException"),
    PLAIN("IllegalMonitorStateException", "RuntimeException"),
    PLAIN("IllegalThreadStateException", "RuntimeException"),
    PLAIN("NullPointerException", "RuntimeException"),
};

static void add_jdk_class(Program *program, const JdkClass *model) {
    Class *class = define_class(program, model->name, model->super_name);
    class->flags = model->flags;
    class->instance_words = model->instance_words;
    class->method_count = (unsigned)model->method_count;
    class->methods = reserve(program, model->method_count, sizeof(Method));
    for (size_t i = 0; i < model->method_count; i++) {
        class->methods[i] = model->methods[i];
        register_method(program, class, &class->methods[i]);
    }
}

void add_jdk_classes(Program *program) {
    for (size_t i = 0; i < sizeof jdk_classes / sizeof *jdk_classes; i++)
        add_jdk_class(program, &jdk_classes[i]);
}
