/* --strict: a thread that has been given a task of its own runs it a second time if anybody calls its `run`.
 * So where a program has such a thread, no thread may be run, or come to be known as less than a thread. */
#include "classfile/descriptor.h"
#include "verifier/flow/runners.h"
#include "verifier/rules/owners/typing.h"

/* A container may be among its own elements. */
enum { DEEPEST_HOLDER = 4 };

void note_moved_task(Spot spot) {
    Checker *checker = spot.in->typing->checker;
    const Method *stub = spot.fact->link->resolved;
    checker->ownership->threads_own_tasks |=
        runner_of(method_is_constructor(stub)
                      ? stub->owner
                      : program_find_type(checker->program, descriptor_result(stub->descriptor))) != NULL;
}

static void suspect(Spot spot, const Type *type, const char *how) {
    Typing *typing = spot.in->typing;
    const Suspicion suspicion = {spot, subject_of(spot, type), how};
    VEC_PUSH(typing->arena, &typing->suspicions, suspicion);
}

static bool hides_thread(const Type *from, const Type *to, unsigned depth) {
    if (!from->is_null && runner_of(from->class))
        return !to || !runner_of(to->class);
    const Elements *held = depth ? elements_of(from) : NULL;
    const Elements *known = to ? elements_of(to) : NULL;
    for (uint32_t i = 0; held && held != known && i < held->kinds.count; i++) {
        const Type *element = held->kinds.items[i].type;
        bool hidden = hides_thread(element, NULL, depth - 1) && !(known && known->open);
        for (uint32_t n = 0; hidden && known && n < known->kinds.count; n++)
            hidden = hides_thread(element, known->kinds.items[n].type, depth - 1);
        if (hidden)
            return true;
    }
    return false;
}

/* `to` is NULL where nothing is known of what goes there. */
void check_stays_thread(Spot spot, const Type *from, const Type *to) {
    if (spot.in->typing->checker->strict && hides_thread(from, to, DEEPEST_HOLDER))
        suspect(spot, from, "a thread goes where it is not known to be one, and may be run as a task there");
}

void check_not_run(Spot spot, const Type *receiver, const Method *stub) {
    if (spot.in->typing->checker->strict && !method_is_static(stub) && runner_of(stub->owner) == stub->name)
        suspect(spot, receiver, "a thread is run as a task");
}

void check_not_run_as_task(Spot spot, const Type *type, const Class *as) {
    if (!as || !as->function_name || as->is_container || !spot.in->typing->checker->strict || type->is_null)
        return;
    if (starts_itself(type->class))
        trouble(spot, RULE_ESCAPE, subject_of(spot, type),
                arena_printf(spot.in->typing->arena,
                             "%s is a thread, but is used as a task, so its own task may run twice",
                             show_operand(spot, type)),
                "start the thread, or pass on its task instead");
    else if (runner_of(type->class))
        suspect(spot, type, "a thread is used as a task");
}

/* Only once every method is typed is it known whether any thread owns its task. */
void weigh_suspicions(Typing *typing) {
    if (typing->checker->ownership->threads_own_tasks)
        FOR_EACH (each, typing->suspicions)
            unsure(each->spot, each->subject,
                   arena_printf(typing->arena,
                                "%s, although some threads have a task that must run only once", each->how),
                   "keep it as a Thread and only start it, or let such tasks capture only what is shared");
}
