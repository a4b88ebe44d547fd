/* A stream passes calls on to the one that it wraps. Unlike a collection's element, that was never a mere
 * Object to the JDK: the program handed it over as a Writer, say. That bounds what such a call can reach. */
#include <string.h>

#include "verifier/rules/order/order.h"

static bool passes_calls_on(const Class *class) {
    FOR_EACH (spec, class->specs)
        FOR_EACH (method, (*spec)->methods)
            FOR_EACH (clause, method->summary)
                if (clause->kind == CLAUSE_CALLS_BACK_ELEMENTS && strcmp(clause->object, method->name) == 0 &&
                    strcmp(clause->subject, "this") == 0)
                    return true;
    return false;
}

bool calls_wrapped(const Program *program, const Method *stub, unsigned operand, const Callback *callback) {
    const Class *holder = method_operand_class(program, stub, operand);
    if (!holder || !holder->in_jdk || holder->is_container || !callback->dispatch->receiver->super)
        return false;
    FOR_EACH (ancestor, holder->ancestors)
        if ((*ancestor)->super && passes_calls_on(*ancestor))
            return true;
    return false;
}

static void add_type(Order *order, Classes *types, bool *listed, Class *type) {
    if (!type || !type->super || listed[type->id])
        return;
    listed[type->id] = true;
    VEC_PUSH(order->arena, types, type);
}

/* The types of the parameters and fields that the program mentions of code that is not in sight. */
Classes find_wrappable(Order *order) {
    const Program *program = order->checker->program;
    bool *listed = ARENA_ARRAY(order->arena, bool, program->classes.count);
    Classes types = {0};
    FOR_EACH (method, program->methods)
        for (unsigned i = 0; (!(*method)->info || (*method)->believed) && i < (*method)->arity; i++)
            add_type(order, &types, listed, program_find_type(program, method_operand_type(*method, i)));
    FOR_EACH (field, program->fields)
        if (!(*field)->info)
            add_type(order, &types, listed, (*field)->type);
    return types;
}
