/* Finds the fields that are written only during initialisation, going by who writes them. Whether each write
 * really is to the object under construction needs the flow engine, which withdraws the rest. */
#include "classfile/opcodes.h"
#include "verifier/program/build.h"

static Method *private_callee(const Method *method, Use use) {
    const Link link = method->owner->links[use.index];
    Method *callee = NULL;
    if (use.action == ACTION_INVOKE_DYNAMIC && link.site->lambda)
        callee = link.site->lambda->body->resolved;
    else if (use.action >= ACTION_INVOKE_VIRTUAL && use.action <= ACTION_INVOKE_STATIC)
        callee = link.method->resolved;
    return callee && callee->access & ACC_PRIVATE && callee->name[0] != '<' ? callee : NULL;
}

static bool continues_initialisation(const Method *caller, Use use, const Method *callee) {
    return use.action != ACTION_INVOKE_DYNAMIC && caller->owner == callee->owner && !callee->handle_escapes &&
           !callee->owner->unseen_nestmates && method_is_static(caller) == method_is_static(callee);
}

/* A private method is an initializer once every use of it has proved to be an initializer's call. */
static void find_initializers(Program *program) {
    uint32_t *uses_left = ARENA_ARRAY(program->arena, uint32_t, program->methods.count);
    Methods found = {0};
    FOR_EACH (each, program->methods) {
        FOR_EACH (use, (*each)->uses) {
            const Method *callee = private_callee(*each, *use);
            if (callee)
                uses_left[callee->id]++;
        }
        if ((*each)->name[0] == '<')
            VEC_PUSH(program->arena, &found, *each);
    }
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

void find_stable_fields(Program *program) {
    find_initializers(program);
    FOR_EACH (class, program->classes) {
        const bool readable = !has_unreadable_code(*class);
        FOR_EACH (field, (*class)->fields)
            field->stable = (readable || field->access & ACC_FINAL) && all_writers_are_known(field) &&
                            only_initializers_write(field);
    }
}
