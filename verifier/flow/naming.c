/* Gives objects their ids. An id must be the same on every pass, so each is tied to the instruction that
 * makes the object or to the path that names it. */
#include "classfile/descriptor.h"
#include "verifier/flow/flow.h"

Value value_of_type(ValueKind kind, const char *type) {
    return (Value){
        .kind = (uint8_t)kind, .flags = type_is_reference(type) ? VALUE_IS_REFERENCE : 0, .type = type};
}

ValueId value_add(Flow *flow, Value value) {
    VEC_PUSH(flow->arena, &flow->values.table, value);
    VEC_PUSH(flow->arena, &flow->tracks, (Track){0});
    return flow->tracks.count - 1;
}

ValueId value_made_here(Flow *flow, Value value) {
    ValueId *id = &flow->made_at[flow->index];
    value.fact = flow->making;
    value.pc = current_instruction(flow)->pc;
    value.order = order_of(flow->block);
    if (!*id)
        return *id = value_add(flow, value);
    value.bit = flow_value(flow, *id)->bit;
    *flow_value(flow, *id) = value;
    return *id;
}

ValueId value_derived(Flow *flow, const void *key, ValueId base, Value value) {
    void **slot = map_slot(flow->arena, &flow->derived, key, number_as_key(base));
    if (!*slot) {
        const ValueId id = value_add(flow, value);
        *slot = arena_copy(flow->arena, &id, sizeof id);
    }
    return *(const ValueId *)*slot;
}

static ValueId value_of_root(Flow *flow, const Path *path) {
    if (path->root != ROOT_CLASS)
        return path->value;
    Value value = value_of_type(KIND_CLASS, "Ljava/lang/Class;");
    value.name = path->class_name;
    return value_derived(flow, path->class_name, VALUE_UNSET, value);
}

/* `path` is definite. */
ValueId value_of_path(Flow *flow, const Path *path) {
    static const char VIEW_KEYS[VIEW_CONDITION + 1];
    ValueId id = value_of_root(flow, path);
    for (unsigned i = 0; i < path->depth; i++) {
        Value value = value_of_type(KIND_FIELD, path->steps[i]->descriptor);
        value.base = id;
        value.field = path->steps[i];
        id = value_derived(flow, value.field, id, value);
    }
    if (!path->view)
        return id;
    const Value view = {.kind = KIND_LOCK_VIEW, .flags = VALUE_IS_REFERENCE, .view = path->view, .base = id};
    return value_derived(flow, &VIEW_KEYS[path->view], id, view);
}

void value_name(Flow *flow, ValueId id, uint32_t local, uint32_t instruction) {
    if (id < VALUE_FIRST_PARAMETER || flow_value(flow, id)->local ||
        instruction == flow->code.instructions.count)
        return;
    flow_value(flow, id)->local = (uint16_t)((flow->local_numbers ? flow->local_numbers[local] : local) + 1);
    flow_value(flow, id)->local_pc = flow->code.instructions.items[instruction].pc;
}

void value_bind(Flow *flow, ValueId object, const Field *field, Path path) {
    Bindings *bindings = &flow->values.bindings;
    Value *value = flow_value(flow, object);
    for (uint32_t at = value->bindings; at; at = bindings->items[at - 1].next) {
        Binding *binding = &bindings->items[at - 1];
        if (binding->field == field) {
            binding->path = path_equal(&binding->path, &path) ? path : (Path){.root = ROOT_UNKNOWN};
            return;
        }
    }
    VEC_PUSH(flow->arena, bindings, (Binding){field, path, value->bindings});
    value->bindings = bindings->count;
}

/* Generic code casts what it gets at once, and that tells the value's type wherever it is used. */
const char *type_after_cast(const Flow *flow, const char *type, const Class **class) {
    const Instruction *next = current_instruction(flow) + 1;
    *class = NULL;
    if (flow->index + 1 == flow->block->end || OPCODES[next->opcode].action != ACTION_CAST)
        return type;
    Name name = flow->method->owner->file->pool.items[next->operand].name;
    *class = name[0] == '[' ? NULL : flow->method->owner->links[next->operand].class;
    return *class ? (*class)->descriptor : name;
}
