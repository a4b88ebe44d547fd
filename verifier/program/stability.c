/* Finds the fields that are written only during initialisation, going by who writes them. Whether each write
 * really is to the object under construction needs the flow engine, which withdraws the rest. */
#include "classfile/opcodes.h"
#include "verifier/program/build.h"

enum { CLASSES_PER_TASK = 64 };

static Method *private_callee(const Method *method, Use use) {
    const Link link = method->owner->links[use.index];
    Method *callee = NULL;
    if (use.action == ACTION_INVOKE_DYNAMIC && link.site->lambda)
        callee = link.site->lambda->body->resolved;
    else if (use_is_call(use))
        callee = link.method->resolved;
    return callee && callee->access & ACC_PRIVATE && callee->name[0] != '<' ? callee : NULL;
}

static bool continues_initialisation(const Method *caller, Use use, const Method *callee) {
    return use.action != ACTION_INVOKE_DYNAMIC && caller->owner == callee->owner && !callee->handle_escapes &&
           !callee->owner->unseen_nestmates && method_is_static(caller) == method_is_static(callee);
}

typedef struct {
    const Program *program;
    uint32_t *uses_left; /* by method id */
} Counting;

static void count_private_uses(void *context, Worker *worker, size_t index) {
    (void)worker;
    const Counting *counting = context;
    FOR_EACH (method, counting->program->classes.items[index]->methods)
        FOR_EACH (use, method->uses) {
            const Method *callee = private_callee(method, *use);
            if (callee)
                __atomic_fetch_add(&counting->uses_left[callee->id], 1, __ATOMIC_RELAXED);
        }
}

/* A private method is an initializer once every use of it has proved to be an initializer's call. */
static void find_initializers(Program *program) {
    uint32_t *uses_left = ARENA_ARRAY(program->arena, uint32_t, program->methods.count);
    Methods found = {0};
    workers_run(program->workers, program->classes.count, CLASSES_PER_TASK, count_private_uses,
                &(Counting){program, uses_left});
    FOR_EACH (each, program->methods)
        if ((*each)->name == program->constructor_name || (*each)->name == program->class_initializer_name)
            VEC_PUSH(program->arena, &found, *each);
    while (found.count) {
        Method *method = found.items[--found.count];
        method->initializer = true;
        FOR_EACH (use, method->uses) {
            Method *callee = private_callee(method, *use);
            if (callee && continues_initialisation(method, *use, callee) && !--uses_left[callee->id])
                VEC_PUSH(program->arena, &found, callee);
        }
    }
}

static bool has_unreadable_code(const Class *class) {
    FOR_EACH (method, class->methods)
        if (method->malformed)
            return true;
    return false;
}

static bool all_writers_are_known(const Field *field) {
    if (field->access & ACC_FINAL)
        return true;
    if (field->access & ACC_VOLATILE)
        return false;
    return field->access & ACC_PRIVATE ? !field->owner->unseen_nestmates : field_is_static(field);
}

static bool only_initializers_write(const Field *field) {
    FOR_EACH (writer, field->writers)
        if (!*writer || !(*writer)->initializer || (*writer)->owner != field->owner ||
            method_is_static(*writer) != field_is_static(field))
            return false;
    return true;
}

static void judge_fields(void *program, Worker *worker, size_t index) {
    (void)worker;
    const Class *class = ((const Program *)program)->classes.items[index];
    const bool readable = !has_unreadable_code(class);
    FOR_EACH (field, class->fields)
        field->stable = (readable || field->access & ACC_FINAL) && all_writers_are_known(field) &&
                        only_initializers_write(field);
}

void find_stable_fields(Program *program) {
    find_initializers(program);
    workers_run(program->workers, program->classes.count, CLASSES_PER_TASK, judge_fields, program);
}
