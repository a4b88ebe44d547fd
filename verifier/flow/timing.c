/* Follows the threads that a method makes or is handed, from `new` to `start` and `join`. An operand may be
 * one that its caller has not started, so each is taken for that, and the method's course tells what became
 * of it. */
#include "verifier/flow/timing.h"

#include "verifier/flow/runners.h"

Path name_of_value(Flow *flow, ValueId value) {
    return times_name(flow->frame.times, path_of(&flow->values, value));
}

Reach reach_of_path(Flow *flow, const Path *path) {
    const Reach root = path->root == ROOT_VALUE ? track_of(flow, path->value)->reach : 0;
    return path->depth ? contents_of(flow, root) : root;
}

Reach idle_threads(const Flow *flow) {
    return flow->frame.times->idle | flow->frame.times->idle_earlier;
}

const Times *timing_start(Flow *flow) {
    flow->timing->positions = ARENA_ARRAY(flow->arena, Position, flow->capacity + 1);
    const OperandSet sealed = method_is_static(flow->method) ? 0 : operand_itself(0);
    const Times times = {.idle = ALL_OPERANDS,
                         .sealed = method_ends_init(flow->method) ? sealed : 0,
                         .statics_sealed = method_ends_init(flow->method) && !sealed};
    return arena_copy(flow->arena, &times, sizeof times);
}

void timing_start_pass(Timing *timing) {
    timing->at.count = timing->lost.count = timing->mishaps.count = 0;
    timing->course = (Course){0};
}

static const Class *named_class_in(Flow *flow, Reach reach) {
    flow_spend(flow, flow->values.table.count);
    FOR_EACH (value, flow->values.table) {
        const Class *class = value->kind == KIND_PARAMETER ? value->class : value_exact_class(value);
        if (value->bit && reach >> (value->bit - 1) & 1 && is_interval_class(flow->timing->chronicle, class))
            return class;
    }
    return NULL;
}

void add_mishap(Flow *flow, MishapKind kind, Reach reach) {
    const Mishap mishap = {kind, current_instruction(flow)->pc, named_class_in(flow, reach)};
    VEC_PUSH(flow->arena, &flow->timing->mishaps, mishap);
}

/* What holds of a thread holds of its place in a container, and of the task that it stands for. */
void reach_stage(Flow *flow, Stage stage, Path path) {
    const Times *before = flow->frame.times;
    times_add(flow, (Note){NOTE_REACHED, stage, .subject = path});
    FOR_EACH (each, before->notes) {
        const Note *note = *each;
        if (note->kind == NOTE_ELEMENT && path_equal(&note->other, &path))
            times_add(flow, (Note){NOTE_AT, stage, note->subject, .position = note->position});
        if (note->kind == NOTE_HANDLE && path_equal(&note->subject, &path) &&
            times_reached(flow->frame.times, STAGE_STARTED, path))
            times_add(flow, (Note){NOTE_REACHED, stage, .subject = note->other});
    }
}

static bool is_ended_within(Flow *flow, const Note *note, const void *reach) {
    return note->stage == STAGE_ENDED &&
           with_contents(flow, reach_of_path(flow, &note->subject)) & *(const Reach *)reach &&
           !times_reached(flow->frame.times, STAGE_STARTED, note->subject);
}

/* A join that returned because its thread had not been started shows nothing once it is. Operands may be
 * aliases of each other. */
void note_possible_start(Flow *flow, Reach started) {
    if (started & ALL_OPERANDS) {
        times_change(flow)->starts_operand = true;
        started |= ALL_OPERANDS;
    }
    times_forget(flow, is_ended_within, &started);
}

static Reach answerable_for(const Flow *flow) {
    const Method *method = flow->method;
    const bool builds_thread = method_is_constructor(method) && runner_of(method->owner) &&
                               is_interval_class(flow->timing->chronicle, method->owner);
    return ~(Reach)ALL_OPERANDS | (builds_thread ? operand_itself(0) : 0);
}

/* An operand that is only stored in another, or called, is still in the caller's sight. */
void timing_lose(Flow *flow, Reach lost) {
    Timing *timing = flow->timing;
    const Reach idle = lost & idle_threads(flow);
    const Reach let_out = idle & ~timing->excused & ~timing->starting &
                          (~(Reach)ALL_OPERANDS | flow->summary.leaks | flow->linear);
    forget_containers(flow, lost & ~(Reach)(ALL_OPERANDS >> FOLLOWED_OPERANDS << FOLLOWED_OPERANDS));
    forget_batches_of(flow, lost);
    if (flow->making)
        timing->lost.items[flow->making - 1] |= lost;
    if (idle & timing->excused)
        note_possible_start(flow, idle & timing->excused);
    if (!let_out)
        return;
    const Reach own = let_out & answerable_for(flow);
    timing->course.spoils |= (OperandSet)(let_out & ~own);
    if (!own)
        return;
    add_mishap(flow, MISHAP_UNSTARTED, own);
    Times *times = times_change(flow);
    times->idle &= ~own;
    times->idle_earlier &= ~own;
}

/* Only callers that name the method learn that its result is not started. */
static bool may_return_idle(Flow *flow, Slot result) {
    const Method *method = flow->method;
    return result.marks & MARK_UNIQUE && !method->parents.count && !method->enclosing &&
           !method->handle_escapes;
}

static void check_return(Flow *flow, const Fact *fact) {
    const Slot result = fact->operand_count ? fact->operands[0] : (Slot){0};
    const Reach returned = track_of(flow, result.value)->reach;
    const Reach idle = idle_threads(flow) & ~(Reach)ALL_OPERANDS;
    const Reach handed_back = may_return_idle(flow, result) ? returned & idle : 0;
    const Reach out = (contents_of(flow, ALL_OPERANDS | returned) | (returned & ~handed_back)) & idle;
    flow->timing->course.returns_idle |= handed_back != 0;
    if (out)
        add_mishap(flow, MISHAP_UNSTARTED, out);
}

/* Whoever gets a task as unique may hand it to a thread again. */
static void check_not_given(Flow *flow, Slot slot) {
    const Reach reach = track_of(flow, slot.value)->reach;
    if (slot.marks & MARK_UNIQUE && reach & flow->frame.times->given)
        add_mishap(flow, MISHAP_RESUBMITTED, reach);
}

/* The fact is only begun: it has no link, and a call has no operands. */
void timing_fact(Flow *flow, const Fact *fact) {
    VEC_PUSH(flow->arena, &flow->timing->at, flow->frame.times);
    VEC_PUSH(flow->arena, &flow->timing->lost, 0);
    for (unsigned i = 0; i < fact->operand_count; i++)
        forget_future(flow, fact->operands[i].value);
    if (fact->kind == FACT_RETURN)
        check_return(flow, fact);
    if ((fact->kind == FACT_RETURN && fact->operand_count) ||
        (fact->kind == FACT_WRITE && field_is_unique(current_link(flow).field)))
        check_not_given(flow, fact->operands[fact->operand_count - 1]);
    if (fact->kind == FACT_LAMBDA)
        timing_lambda(flow, fact);
}

static void check_cast(Flow *flow, ValueId id) {
    const Program *program = flow->scope.summaries->program;
    const char *name = flow->method->owner->file->pool.items[current_instruction(flow)->operand].name;
    const Class *to = name[0] == '[' ? program_find_element_type(program, name) : current_link(flow).class;
    const Value *value = value_at(&flow->values, id);
    if (!to || !is_runner(to) || may_be_named(flow->timing->chronicle, to) || !(to->access & ACC_INTERFACE) ||
        value->kind == KIND_LAMBDA || value->kind == KIND_NEW)
        return;
    const Reach container = value->kind == KIND_ELEMENT ? track_of(flow, value->base)->reach & ~INDIRECT : 0;
    const Reach elements = container ? flow->holds[__builtin_ctzll(container)] & ~(Reach)ALL_OPERANDS : 0;
    const Class *named = named_class_in(flow, elements);
    const bool is_certain = named && class_is_subtype(named, to);
    add_mishap(flow, is_certain ? MISHAP_CAST : MISHAP_RECOVERED, is_certain ? elements : 0);
}

static void before_instruction(Flow *flow) {
    Timing *timing = flow->timing;
    const uint32_t depth = flow->frame.size - flow->locals;
    if (flow->index == flow->block->first)
        memset(timing->positions + flow->locals, 0, depth * sizeof *timing->positions);
    for (uint32_t i = 0; i < COUNT_OF(timing->operands); i++)
        timing->operands[i] = i < depth ? timing->positions[flow->frame.size - 1 - i] : (Position){0};
    timing->starting = 0;
    timing->top = depth ? flow->frame.slots[flow->frame.size - 1].value : VALUE_UNSET;
    if (OPCODES[current_instruction(flow)->opcode].action == ACTION_CAST)
        check_cast(flow, timing->top);
    /* An exception would leave such a thread with whoever lent the unique operand. */
    const Reach lent = flow->linear & ALL_OPERANDS ? contents_of(flow, flow->linear & ALL_OPERANDS) : 0;
    if (lent & idle_threads(flow) & ~(Reach)ALL_OPERANDS)
        timing_lose(flow, lent & idle_threads(flow) & ~(Reach)ALL_OPERANDS);
}

static bool starts_at(Flow *flow, const Path *path, const void *value) {
    (void)flow;
    return path->root == ROOT_VALUE && path->value == *(const ValueId *)value;
}

static bool is_about_value(Flow *flow, const Note *note, const void *value) {
    return note_mentions(flow, note, starts_at, value);
}

/* Any field, if `field` is NULL. */
static bool goes_through(Flow *flow, const Path *path, const void *field) {
    (void)flow;
    for (unsigned i = 0; i < path->depth; i++)
        if (!field || path->steps[i] == field)
            return true;
    return false;
}

static bool is_about_field(Flow *flow, const Note *note, const void *field) {
    return note_mentions(flow, note, goes_through, field);
}

static void note_initialisation(Flow *flow, const Fact *write) {
    const Path holder = path_of(&flow->values, write->operands[0].value);
    const Path stored = name_of_value(flow, write->operands[1].value);
    times_forget(flow, is_about_field, write->field);
    if (stored.root == ROOT_VALUE && !stored.depth && write->field->type && is_runner(write->field->type))
        times_add(flow, (Note){NOTE_ALIAS, .subject = path_load(flow->scope, &holder, write->field),
                               .other = stored});
}

static bool is_stored_in_named_field(const Flow *flow, ValueId id) {
    const Chronicle *chronicle = flow->timing->chronicle;
    FOR_EACH (fact, chronicle->analysis->facts[flow->method->id]->facts)
        if (fact->kind == FACT_WRITE && fact->operands[1].value == id &&
            map_get(&chronicle->named_fields, fact->field, NULL))
            return true;
    return false;
}

static bool is_new_named_thread(const Flow *flow, ValueId id) {
    const Value *value = value_at(&flow->values, id);
    if (value->kind != KIND_NEW)
        return value->kind == KIND_RESULT && flow->timing->called.returns_idle;
    return runner_of(value->class) &&
           (is_interval_class(flow->timing->chronicle, value->class) || is_stored_in_named_field(flow, id));
}

/* The id now stands for another object. */
static void renew(Flow *flow, ValueId id) {
    const Value *value = value_at(&flow->values, id);
    const Reach bit = value->bit ? (Reach)1 << (value->bit - 1) : 0;
    const Times *old = flow->frame.times;
    const bool is_idle = bit && is_new_named_thread(flow, id);
    times_forget(flow, is_about_value, &id);
    if (!is_idle && !(bit & (old->idle | old->given | old->enlisted | old->sealed)))
        return;
    Times *times = times_change(flow);
    times->idle_earlier |= times->idle & bit;
    times->idle = is_idle ? times->idle | bit : times->idle & ~bit;
    /* An earlier object that has gone on as a join may still be unique. */
    for (uint32_t i = 0; i + 1 < flow->frame.size; i++)
        if (flow->frame.slots[i].marks & MARK_UNIQUE &&
            track_of(flow, flow->frame.slots[i].value)->reach & bit)
            return;
    times->given &= ~bit | flow->shared_bits;
    times->enlisted &= ~bit | flow->shared_bits;
    times->sealed &= ~bit | flow->shared_bits;
}

static void after_instruction(Flow *flow) {
    const Fact *fact = flow->making ? &flow->facts.items[flow->making - 1] : NULL;
    fact = fact && fact->kind == FACT_ABANDON ? NULL : fact;
    if (flow->made_at[flow->index])
        renew(flow, flow->made_at[flow->index]);
    if (fact && fact->kind == FACT_WRITE && fact->field->stable)
        note_initialisation(flow, fact);
    if (fact && fact->kind == FACT_CALL) {
        const Method *callee = fact->link->resolved;
        if (callee->initializer && callee->name[0] != '<')
            times_forget(flow, is_about_field, NULL);
        timing_returned(flow, fact);
    }
    follow_positions(flow, fact);
}

bool transfer_in_time(Flow *flow) {
    before_instruction(flow);
    if (!transfer(flow) || flow->refusal.cause)
        return false;
    after_instruction(flow);
    return true;
}
