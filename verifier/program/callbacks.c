/* The calls that a stub promises to make, as virtual calls of the program. */
#include "verifier/program/build.h"

/* The call that a stub's `calls #n` stands for: the one abstract method of that parameter's type. */
static Dispatch *function_of(Program *program, const Method *method, const Clause *clause) {
    const unsigned operand = method_clause_operand(method, clause->subject);
    const char *type = method_operand_type(method, operand);
    Class *interface = type ? program_class_of_type(program, type) : NULL;
    if (!interface || !interface->function_name)
        return NULL;
    const MemberRef ref = {interface->name, interface->function_name, interface->function_descriptor};
    return dispatch_for(program, interface, resolve_method(program, interface, ref, false));
}

void index_overridden(Program *program, Map *overridden) {
    FOR_EACH (method, program->methods)
        FOR_EACH (parent, (*method)->parents) {
            if (!(*parent)->owner->in_jdk && !(*parent)->owner->specs.count)
                continue;
            void **listed = map_slot(program->arena, overridden, *parent, NULL);
            if (*listed)
                continue;
            *listed = *parent;
            void **slot = map_slot(program->arena, overridden, (*parent)->name, NULL);
            Methods *parents = *slot = *slot ? *slot : ARENA_NEW(program->arena, Methods);
            VEC_PUSH(program->arena, parents, *parent);
        }
}

static bool has_parent_among(const Method *method, const Methods *methods) {
    FOR_EACH (parent, method->parents)
        FOR_EACH (other, *methods)
            if (*parent == *other)
                return true;
    return false;
}

static void add_callbacks_by_name(Program *program, const Map *overridden, Method *method,
                                  const Clause *clause) {
    const Methods *parents = map_get(overridden, clause->object, NULL);
    for (uint32_t i = 0; parents && i < parents->count; i++) {
        Method *parent = parents->items[i];
        if (!has_parent_among(parent, parents))
            VEC_PUSH(program->arena, &method->callbacks,
                     (Callback){clause, dispatch_for(program, parent->owner, parent)});
    }
}

void find_callbacks(Program *program, const Map *overridden, Method *method) {
    FOR_EACH (clause, method->contract->summary) {
        const bool runs_later_on = clause->kind == CLAUSE_KEEPS && method->owner->is_pipeline;
        Dispatch *dispatch =
            clause->kind == CLAUSE_CALLS || runs_later_on ? function_of(program, method, clause) : NULL;
        if (dispatch)
            VEC_PUSH(program->arena, &method->callbacks, (Callback){clause, dispatch});
        if (clause->kind == CLAUSE_CALLS_BACK || clause->kind == CLAUSE_CALLS_BACK_ELEMENTS)
            add_callbacks_by_name(program, overridden, method, clause);
    }
}
