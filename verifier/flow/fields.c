/* Field instructions. A load of a stable field is named by its path; any other load is a new value. */
#include "classfile/descriptor.h"
#include "verifier/flow/flow.h"

static bool is_receiver(const Flow *flow, ValueId value) {
    return value == VALUE_FIRST_PARAMETER && !method_is_static(flow->method);
}

/* A lock operation has already gone through the objects on the lock's path, an inner object has an outer,
 * and an accessor is as safe as the field access that it stands for. */
Risk risk_of_null(Flow *flow, ValueId value) {
    const Path path = path_of(&flow->values, value);
    const bool in_accessor = method_is_synthetic_accessor(flow->method);
    if (is_receiver(flow, value) || (in_accessor && value == VALUE_FIRST_PARAMETER) ||
        frame_truth(&flow->frame, &flow->values, value) == TRUTH_TRUE ||
        (path.depth && field_is_outer_instance(path_last_step(&path))))
        return RISK_NONE;
    FOR_EACH (hold, *flow->frame.locks)
        if (path_is_definite(&path) && path_starts_with(&hold->lock.path, &path))
            return RISK_NONE;
    return RISK_EXCEPTION;
}

bool same_borrowing(Flow *flow, ValueId one, ValueId other) {
    const Value *left = value_at(&flow->values, one);
    const Value *right = value_at(&flow->values, other);
    return one && other && left->field == right->field && left->base == right->base;
}

/* An object that this constructor made for a field is as unique as its holder, until it gets out itself. */
static Reach unique_part(Flow *flow, Slot object, const Field *field) {
    if (!(object.marks & MARK_UNIQUE) || !is_receiver(flow, object.value) || !field->stable)
        return 0;
    Reach part = 0;
    flow_spend(flow, flow->facts.count);
    FOR_EACH (fact, flow->facts)
        if (fact->kind == FACT_WRITE && fact->field == field) {
            if (!(fact->operands[1].marks & MARK_UNIQUE))
                return 0;
            part |= track_of(flow, fact->operands[1].value)->reach;
        }
    return part & flow->frame.escaped || (!(field->access & ACC_FINAL) && field->writers.count > 1) ? 0
                                                                                                    : part;
}

static ValueId name_load(Flow *flow, ValueId object, const Field *field) {
    if (field->stable) {
        const Path base = path_of(&flow->values, object);
        const Path path = path_load(flow->scope, &base, field);
        if (path_is_definite(&path))
            return value_of_path(flow, &path);
    }
    Value value = value_of_type(KIND_LOAD, field->descriptor);
    value.base = object;
    value.field = field;
    return value_made_here(flow, value);
}

/* It is followed like an allocation, but counts as out of reach until the field is replaced. */
static Slot load_unique(Flow *flow, Slot object, const Field *field) {
    const Value value = {KIND_LOAD, VALUE_IS_REFERENCE | VALUE_LINEAR, .base = object.value, .field = field,
                         .type = field->descriptor};
    const ValueId id = allocate(flow, value, false).value;
    const Reach held = contents_of(flow, track_of(flow, object.value)->reach);
    Track *track = track_of(flow, id);
    track->borrowed = id;
    track->holds_then = flow->frame.locks->count;
    flow->frame.escaped |= track->reach;
    holds_add(flow, track->reach, held & ALL_OPERANDS);
    return (Slot){id, MARK_BORROWED};
}

Slot load_field(Flow *flow, Slot object, const Field *field) {
    if (!type_is_reference(field->descriptor))
        return (Slot){field->descriptor[0] == 'Z' ? name_load(flow, object.value, field) : VALUE_PRIMITIVE,
                      0};
    if (field_is_unique(field) && !field->stable)
        return load_unique(flow, object, field);
    const ValueId id = name_load(flow, object.value, field);
    const ValueKind kind = value_at(&flow->values, id)->kind;
    if (kind != KIND_LOAD && kind != KIND_FIELD)
        return (Slot){id, 0};
    const Reach part = unique_part(flow, object, field);
    reach_add(flow, id, part ? part : contents_of(flow, track_of(flow, object.value)->reach));
    Track *track = track_of(flow, id);
    track->borrowed = id;
    track->holds_then = flow->frame.locks->count;
    return (Slot){id, MARK_BORROWED | (part ? MARK_UNIQUE : 0)};
}

typedef bool FieldTest(const Field *field, const void *context);

static bool goes_through(const Path *path, FieldTest *test, const void *context) {
    for (unsigned i = 0; i < path->depth; i++)
        if (test(path->steps[i], context))
            return true;
    return false;
}

static ValueId former(Flow *flow, ValueId id) {
    Value value = *value_at(&flow->values, id);
    value = (Value){KIND_FORMER, value.flags, .base = id, .type = value.type};
    const ValueId old = value_derived(flow, current_instruction(flow), id, value);
    reach_add(flow, old, track_of(flow, id)->reach);
    return old;
}

/* Initialisation may set a stable field more than once, and then its path means another object. */
static void forget_paths(Flow *flow, FieldTest *test, const void *context) {
    flow_spend(flow, flow->frame.size);
    for (uint32_t i = 0; i < flow->frame.size; i++) {
        const Path path = path_of(&flow->values, flow->frame.slots[i].value);
        if (goes_through(&path, test, context))
            flow->frame.slots[i] = (Slot){former(flow, flow->frame.slots[i].value), 0};
    }
    for (unsigned i = 0; i < REMEMBERED_BRANCHES; i++)
        flow->frame.known[i].value = VALUE_UNSET;
    flow->frame.same[0] = flow->frame.sorted[0] = VALUE_UNSET;
    flow->handlers_told = 0;
    if (!flow->frame.locks->count)
        return;
    LockSet *locks = lockset_copy(flow->arena, flow->frame.locks, 0);
    FOR_EACH (hold, *locks) {
        const Path tested = path_of(&flow->values, hold->when.value);
        hold->when = goes_through(&tested, test, context) ? SOMETIMES : hold->when;
        if (path_is_definite(&hold->lock.path) && goes_through(&hold->lock.path, test, context))
            hold->lock.path = path_at(former(flow, value_of_path(flow, &hold->lock.path)));
    }
    flow->frame.locks = locks;
}

static bool is_field(const Field *field, const void *other) {
    return field == other;
}

static bool has_helper_writer(const Field *field, const void *unused) {
    (void)unused;
    FOR_EACH (writer, field->writers)
        if ((*writer)->name[0] != '<')
            return true;
    return false;
}

void forget_helper_fields(Flow *flow) {
    forget_paths(flow, has_helper_writer, NULL);
}

/* Whoever takes a field's content ends every loan of it. The loans of a unique object's parts end too. */
void note_taking(Flow *flow, uint32_t fields) {
    const bool unique = fields & flow->scope.summaries->program->unique_fields;
    flow->summary.takes |= fields;
    flow->handlers_told = 0;
    flow_spend(flow, flow->frame.size);
    for (uint32_t i = 0; i < flow->frame.size; i++) {
        Slot *slot = &flow->frame.slots[i];
        const Value *load = value_at(&flow->values, track_of(flow, slot->value)->borrowed);
        if (slot->marks & MARK_BORROWED &&
            (unique || load->kind != KIND_LOAD || field_bit(load->field) & fields))
            slot->marks |= MARK_STALE;
    }
}

static void take_unique(Flow *flow, Slot *slot, ValueId load) {
    flow_value(flow, load)->flags |= VALUE_TAKEN;
    flow->frame.escaped &= ~track_of(flow, load)->reach | flow->shared_bits;
    slot->marks |= MARK_UNIQUE;
}

static bool is_during_run(const Field *field) {
    return field->decl && field->decl->during && strcmp(field->decl->during, "init") != 0;
}

/* Replacing a field hands its old object to whoever loaded it under the same hold of the lock. A unique
 * object goes to one load only. */
static void hand_over(Flow *flow, ValueId object, const Field *field) {
    ValueId taken = VALUE_UNSET;
    flow_spend(flow, flow->frame.size);
    for (uint32_t i = 0; i < flow->frame.size; i++) {
        Slot *slot = &flow->frame.slots[i];
        const ValueId id = track_of(flow, slot->value)->borrowed;
        const Value *load = value_at(&flow->values, id);
        if ((slot->marks & (MARK_BORROWED | MARK_STALE)) != MARK_BORROWED || load->kind != KIND_LOAD ||
            load->field != field || load->base != object || (taken && taken != id && load->bit))
            continue;
        taken = id;
        slot->marks &= ~(unsigned)MARK_BORROWED;
        if (load->bit)
            take_unique(flow, slot, id);
        flow->handlers_told = 0;
    }
    if (taken && field->decl)
        note_taking(flow, field_bit(field));
}

/* What a guarded field is given is its content from then on, under the local's name too. */
static void borrow_back(Flow *flow, Slot object, const Field *field, ValueId stored) {
    flow_spend(flow, flow->frame.size);
    for (uint32_t i = 0; i < flow->frame.size; i++)
        if (flow->frame.slots[i].value == stored) {
            flow->frame.slots[i] = load_field(flow, object, field);
            reach_add(flow, flow->frame.slots[i].value, track_of(flow, stored)->reach);
            flow->handlers_told = 0;
        }
}

static void store_field(Flow *flow, Slot object, const Field *field, Slot stored) {
    const Reach reach = track_of(flow, stored.value)->reach;
    if (field->stable)
        forget_paths(flow, is_field, field);
    if (!type_is_reference(field->descriptor))
        return;
    if (field->stable && is_receiver(flow, object.value) && !has_helper_writer(field, NULL)) {
        const Path path = path_of(&flow->values, stored.value);
        value_bind(flow, object.value, field, path_is_nameable(&flow->values, &path) ? path : (Path){0});
    }
    if (!is_during_run(field) || field_is_unique(field))
        hand_over(flow, object.value, field);
    store_in(flow, object, reach);
    if (field_is_unique(field))
        lose(flow, reach);
    const Class *class = value_exact_class(value_at(&flow->values, stored.value));
    if (field->decl && (field->decl->guards.count || is_during_run(field)) && stored.marks & MARK_UNIQUE &&
        stored.value != VALUE_NULL && (!class || class->in_jdk))
        borrow_back(flow, object, field, stored.value);
}

bool transfer_field(Flow *flow, Action action) {
    const Field *field = current_link(flow).field;
    const bool is_static = action == ACTION_GET_STATIC || action == ACTION_PUT_STATIC;
    const bool writes = action == ACTION_PUT_STATIC || action == ACTION_PUT_FIELD;
    const unsigned width = type_slots(field->descriptor);
    const Slot *popped = stack_pop(flow, !is_static + (writes ? width : 0), writes ? 0 : width);
    if (!popped)
        return false;
    const Slot operands[] = {is_static ? (Slot){0} : popped[0], writes ? popped[!is_static] : (Slot){0}};
    if (is_static != field_is_static(field)) {
        flow_may_throw(flow, RISK_EXCEPTION);
        return false;
    }
    const uint32_t fact = flow->facts.count;
    flow_fact(flow, writes ? FACT_WRITE : FACT_READ, operands, writes ? 2 : 1)->field = field;
    flow_may_throw(flow, !is_static                            ? risk_of_null(flow, operands[0].value)
                         : field->owner == flow->method->owner ? RISK_NONE
                                                               : RISK_ERROR);
    if (!field->stable && !(field->access & ACC_VOLATILE))
        touch(flow, operands[0].value, writes);
    if (writes) {
        store_field(flow, operands[0], field, operands[1]);
        return true;
    }
    const Slot loaded = load_field(flow, operands[0], field);
    flow->facts.items[fact].result = loaded.value;
    stack_push(flow, loaded, width);
    return true;
}
