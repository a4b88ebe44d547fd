/* --strict: an iterator has a position of its own, which every use may change. That is nobody else's concern
 * while it stays with the code that made it. Anywhere else, using it counts as writing its collection. */
#include "verifier/rules/owners/typing.h"

/* The stubs mark such an interface as unsynchronised in itself, whatever is behind it. */
bool is_cursor(const Checker *checker, const Class *class) {
    for (uint32_t i = 0; checker->strict && class && class->in_jdk && i < class->ancestors.count; i++)
        if (is_jdk_interface_with_state(class->ancestors.items[i]))
            return true;
    return false;
}

/* A view of a cursor moves with that one. Code of the program may have kept the cursor that it returns. */
void open_cursor(Checker *checker, Type *view, const Type *base, bool by_stub) {
    if (!is_cursor(checker, view->class))
        return;
    if (is_cursor(checker, base->class)) {
        view->cursor = base->cursor;
        if (view->is_threadsafe)
            view->owners[0] = owner_lost(checker->arena);
    } else if (by_stub || !view->is_threadsafe) {
        view->cursor = ARENA_NEW(checker->arena, Cursor);
    }
}

static bool stands_in_for_container(const Activation *activation) {
    if (activation->closure && activation->made_at->kind == FACT_LAMBDA)
        return activation->made_at->lambda->interface->is_container;
    const Method *method = activation->method;
    FOR_EACH (parent, method->parents)
        if ((*parent)->owner->is_container)
            return true;
    return false;
}

static bool is_new_cursor(Activation *activation, ValueId id) {
    const Value *value = value_at(&activation->facts->values, id);
    const Type *type = type_of(activation, id);
    const Fact *made = fact_that_made(activation->facts, value);
    if (value->kind == KIND_RESULT && made && made->kind == FACT_CALL)
        return made->summary->from_stub || made->summary->result.fresh || made->link->resolved->parents.count;
    return !is_cursor(activation->typing->checker, type->class) ||
           (value->kind == KIND_VIEW && type->cursor &&
            !is_cursor(activation->typing->checker, type_of(activation, value->base)->class));
}

/* Callers go by the stub of `iterator`, and take its result for a new one. */
void check_returned_cursor(Spot spot, const Type *type) {
    if (!is_cursor(spot.in->typing->checker, type->class) || !stands_in_for_container(spot.in))
        return;
    const Value *value = value_at(&spot.in->facts->values, spot.slot.value);
    bool is_new = value->kind == KIND_JOIN || is_new_cursor(spot.in, spot.slot.value);
    for (uint32_t i = 0; value->kind == KIND_JOIN && i < value->inputs->count; i++)
        is_new &= is_new_cursor(spot.in, value->inputs->items[i]);
    if (!is_new)
        unsure(spot, subject_of(spot, type),
               arena_printf(spot.in->typing->arena,
                            "%s is returned as a new iterator, but others may have it too",
                            show_operand(spot, type)),
               "make a new iterator for each call");
}

void let_go(Typing *typing, Type *type) {
    if (typing->checker->strict)
        VEC_PUSH(typing->arena, &typing->let_go, type);
}

static void mark_cursors(Arena *arena, Map *seen, Type *type) {
    VEC(Type *) pending = {0};
    for (; type; type = pending.count ? pending.items[--pending.count] : NULL) {
        if (type->cursor)
            type->cursor->gets_out = true;
        if (!type->carries.count || map_get(seen, type, NULL))
            continue;
        *map_slot(arena, seen, type, NULL) = type;
        FOR_EACH (carried, type->carries)
            VEC_PUSH(arena, &pending, *carried);
    }
}

void find_cursors_that_get_out(Typing *typing) {
    Map seen = {0};
    FOR_EACH (later, typing->later)
        if (later->kind == LATER_SHARE || later->kind == LATER_MOVE || later->kind == LATER_FORGET)
            let_go(typing, later->type);
    FOR_EACH (type, typing->let_go)
        mark_cursors(typing->arena, &seen, *type);
}

/* The cursor of a thread-safe collection is not thread-safe. */
bool needs_protection(const Checker *checker, const Type *type) {
    return has_jdk_state(type) || (!type->is_null && is_cursor(checker, type->class));
}

bool is_open_to_others(const Checker *checker, const Type *type) {
    return is_cursor(checker, type->class) && (!type->cursor || type->cursor->gets_out);
}

bool advances_foreign_cursor(const Checker *checker, const MethodFacts *facts, const Fact *call,
                             unsigned operand) {
    const Value *value = value_at(&facts->values, call->operands[operand].value);
    const char *type = method_operand_type(call->link->resolved, operand);
    bool is_array = false;
    return call->summary->reads & operand_itself(operand) &&
           is_cursor(checker, type ? program_find_type(checker->program, type) : call->link->named) &&
           (value->kind != KIND_VIEW ||
            is_cursor(checker, class_of_value(checker, value_at(&facts->values, value->base), &is_array)));
}
