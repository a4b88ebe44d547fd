/* Shows that a loop has started or joined every thread in an array or a collection. The invariant is "so has
 * every element before the counter". It holds when the counter is 0, survives a step of one if it holds of
 * the element at the counter, and covers the whole container once the counter has reached its size. An
 * iterator is such a counter. The container must be in no other hands, and unchanged meanwhile. */
#include <string.h>

#include "verifier/flow/timing.h"

enum { OPCODE_IINC = 0x84, OPCODE_IF_ICMPLT = 0xa1, OPCODE_IF_ICMPGE = 0xa2 };

static bool is_own(Flow *flow, ValueId container) {
    return value_at(&flow->values, container)->kind != KIND_PARAMETER;
}

/* What is learnt of a parameter serves only a caller whose own container it is. */
bool is_followed_container(Flow *flow, Slot slot) {
    const Value *value = value_at(&flow->values, slot.value);
    if (value->kind == KIND_PARAMETER) {
        const Class *class = program_find_type(flow->scope.summaries->program, value->type);
        return value->bit && !(flow->frame.escaped >> (value->bit - 1) & 1) &&
               (class ? class->is_container : value->type && starts_with(value->type, "[L"));
    }
    const Class *class = value_exact_class(value);
    if ((value->kind != KIND_NEW && value->kind != KIND_RESULT) || !(value->flags & VALUE_FROM_JDK) ||
        !value->bit || (class && !class->is_container))
        return false;
    return (slot.marks & MARK_UNIQUE && !(flow->frame.escaped >> (value->bit - 1) & 1)) ||
           times_has(flow->frame.times, &(Note){NOTE_RETURNED, .subject = path_at(slot.value)});
}

/* An operand may be any other, or be reached from it. */
static Reach with_aliases(Reach reach) {
    return reach & ALL_OPERANDS ? reach | ALL_OPERANDS : reach;
}

static bool is_about_container(Flow *flow, const Note *note, const void *reach) {
    if (note->kind < NOTE_ALL || note->kind > NOTE_BOUND)
        return false;
    const Value *container = value_at(&flow->values, note->subject.value);
    const bool is_length = note->kind == NOTE_BOUND && container->type && container->type[0] == '[';
    const Reach partner = note->kind == NOTE_PAIRED ? reach_of_path(flow, &note->other) : 0;
    return !is_length && (reach_of_path(flow, &note->subject) | partner) & *(const Reach *)reach;
}

void forget_containers(Flow *flow, Reach reach) {
    reach = with_aliases(reach);
    times_forget(flow, is_about_container, &reach);
    for (uint32_t i = flow->locals; reach && i < flow->frame.size; i++)
        if (flow->timing->positions[i].kind == POSITION_SIZE)
            flow->timing->positions[i].kind = POSITION_NONE;
}

bool calls_stub(const Fact *call, const char *name, const char *parameters) {
    const Method *callee = call->link->resolved;
    return call->summary->from_stub && !method_is_static(callee) && strcmp(callee->name, name) == 0 &&
           starts_with(callee->descriptor, parameters);
}

static bool is_about_cursor(Flow *flow, const Note *note, const void *reach) {
    return note->position.kind == POSITION_CURSOR && is_about_container(flow, note, reach);
}

/* Only a stub tells all that is done to a container; code that it calls back may do anything. */
void forget_containers_given(Flow *flow, const Fact *call) {
    const Summary *summary = call->summary;
    const Call actual = {summary, call->operands, call->operand_count};
    const Reach all = with_contents(flow, reach_of_operands(flow, &actual, ALL_OPERANDS));
    OperandSet changed = summary->writes;
    FOR_EACH (keep, summary->keeps)
        changed |= operand_itself(keep->holder);
    const Reach behind_code = contents_of(flow, all & (CLOSURES | flow->opaque));
    forget_containers(flow,
                      summary->from_stub ? reach_of_operands(flow, &actual, changed) | behind_code : all);
    const bool steps = (calls_stub(call, "hasNext", "()") || calls_stub(call, "next", "()")) &&
                       value_at(&flow->values, call->operands[0].value)->kind == KIND_VIEW;
    Reach moved = 0;
    for (unsigned i = 0; !steps && i < call->operand_count; i++) {
        const Reach reach = track_of(flow, call->operands[i].value)->reach;
        moved |= contents_of(flow, reach) | (is_followed_container(flow, call->operands[i]) ? 0 : reach);
    }
    times_forget(flow, is_about_cursor, &moved);
}

/* Threads that nothing but the container leads to are all in it, or lost to everybody. */
static Reach held_only_by(Flow *flow, Reach container) {
    const unsigned holder = (unsigned)__builtin_ctzll(container);
    Reach only = container & flow->shared_bits ? 0 : flow->holds[holder];
    for (unsigned bit = 0; bit < INDIRECT_BIT; bit++)
        only &= bit == holder ? only : ~flow->holds[bit];
    for (uint32_t i = 0; i < flow->frame.size; i++)
        only &= ~track_of(flow, flow->frame.slots[i].value)->reach;
    return only & ~flow->timing->wrapped & ~(Reach)ALL_OPERANDS;
}

void reach_stage_of_all(Flow *flow, Stage stage, ValueId container) {
    const Path name = path_at(container);
    const Times *before = flow->frame.times;
    times_add(flow, (Note){NOTE_ALL, stage, .subject = name});
    if (!is_own(flow, container))
        return;
    FOR_EACH (note, before->notes)
        if ((*note)->kind == NOTE_ELEMENT && path_equal(&(*note)->subject, &name))
            reach_stage(flow, stage, (*note)->other);
    if (stage == STAGE_ENDED)
        end_paired_tasks(flow, name);
    if (stage == STAGE_STARTED) {
        const Reach started = held_only_by(flow, track_of(flow, container)->reach & ~INDIRECT);
        Times *times = times_change(flow);
        times->idle &= ~started;
        times->idle_earlier &= ~started;
    }
}

static void begin(Flow *flow, ValueId container, Position counter) {
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        times_add(flow, (Note){NOTE_BEFORE, stage, path_at(container), .position = counter});
        if (counter.kind == POSITION_CURSOR)
            times_add(flow, (Note){NOTE_AT, stage, path_at(container), .position = counter});
    }
}

static bool holds_at_counter(Flow *flow, const Note *before) {
    return times_has(flow->frame.times,
                     &(Note){NOTE_AT, before->stage, before->subject, .position = before->position});
}

static bool is_about_position(Flow *flow, const Note *note, const void *position) {
    (void)flow;
    return position_equal(&note->position, position);
}

static bool ends_with_step(Flow *flow, const Note *note, const void *counter) {
    return position_equal(&note->position, counter) &&
           !(note->kind == NOTE_BEFORE && holds_at_counter(flow, note)) &&
           !(note->kind == NOTE_PAIRED && is_paired_at_counter(flow, note));
}

static void step(Flow *flow, const Position *counter) {
    const Times *before = flow->frame.times;
    Times *after = times_change(flow);
    after->notes.count = 0;
    flow->frame.times = before;
    FOR_EACH (note, before->notes)
        if (!ends_with_step(flow, *note, counter))
            after->notes.items[after->notes.count++] = *note;
    flow->frame.times = after;
}

static void forget_on_stack(Flow *flow, const Position *position) {
    for (uint32_t i = flow->locals; i < flow->frame.size; i++)
        if (position_equal(&flow->timing->positions[i], position))
            flow->timing->positions[i].kind = POSITION_NONE;
}

static void forget_position(Flow *flow, Position position) {
    times_forget(flow, is_about_position, &position);
    forget_on_stack(flow, &position);
}

static void store_local(Flow *flow, int32_t local, unsigned width) {
    const Position counter = {POSITION_LOCAL, .number = local};
    const Position *stored = &flow->timing->operands[0];
    for (unsigned i = 0; i < width; i++)
        forget_position(flow, (Position){POSITION_LOCAL, .number = local + (int32_t)i});
    if ((stored->kind == POSITION_LENGTH || stored->kind == POSITION_SIZE) && !stored->path.depth &&
        stored->path.root == ROOT_VALUE)
        times_add(flow, (Note){NOTE_BOUND, .subject = stored->path, .position = counter});
    for (uint32_t i = 0; stored->kind == POSITION_CONSTANT && !stored->number && i < flow->locals; i++)
        if (flow_spend(flow, 1) && is_followed_container(flow, flow->frame.slots[i])) {
            begin(flow, flow->frame.slots[i].value, counter);
            begin_pairs(flow, flow->frame.slots[i], counter);
        }
}

static void increment(Flow *flow, const Instruction *instruction) {
    const uint8_t *bytes =
        flow->method->owner->file->bytes + flow->method->info->code.offset + instruction->pc;
    const Position counter = {POSITION_LOCAL, .number = instruction->operand};
    if (bytes[0] != OPCODE_IINC || bytes[2] != 1) {
        forget_position(flow, counter);
        return;
    }
    step(flow, &counter);
    forget_on_stack(flow, &counter);
}

static bool is_index(const Position *position) {
    return position->kind == POSITION_CONSTANT || position->kind == POSITION_LOCAL ||
           position->kind == POSITION_CURSOR;
}

const Note *element_at(const Times *times, const Path *container, const Position *index) {
    FOR_EACH (note, times->notes)
        if ((*note)->kind == NOTE_ELEMENT && path_equal(&(*note)->subject, container) &&
            position_equal(&(*note)->position, index))
            return *note;
    return NULL;
}

static void load_at(Flow *flow, ValueId container, const Position *index, ValueId element) {
    const Path name = path_at(container);
    const Note *known = is_own(flow, container) ? element_at(flow->frame.times, &name, index) : NULL;
    if (value_at(&flow->values, element)->kind != KIND_ELEMENT)
        return;
    if (known)
        times_add(flow, (Note){NOTE_ALIAS, .subject = path_at(element), .other = known->other});
    else if (is_index(index))
        times_add(flow, (Note){NOTE_ELEMENT, .subject = name, .other = path_at(element), .position = *index});
    for (Stage stage = 0; stage < STAGE_COUNT && is_own(flow, container); stage++)
        if (times_has(flow->frame.times, &(Note){NOTE_ALL, stage, .subject = name}))
            reach_stage(flow, stage, name_of_value(flow, element));
    if (has_paired_task_ended(flow, name, index))
        reach_stage(flow, STAGE_ENDED, name_of_value(flow, element));
}

void place_element(Flow *flow, Path container, Position index, Path element) {
    if (!path_is_definite(&element))
        return;
    times_add(flow, (Note){NOTE_ELEMENT, .subject = container, .other = element, .position = index});
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        if (times_reached(flow->frame.times, stage, element))
            times_add(flow, (Note){NOTE_AT, stage, container, .position = index});
}

/* A store leaves alone what lies before its index, or at another constant, as in `{a, b}`. */
static bool survives_store(const Note *note, const Position *index) {
    if (note->kind == NOTE_BEFORE || note->kind == NOTE_PAIRED)
        return position_equal(&note->position, index);
    return note->kind == NOTE_ELEMENT && index->kind == POSITION_CONSTANT &&
           note->position.kind == POSITION_CONSTANT && index->number != note->position.number;
}

static void store_at(Flow *flow, const Fact *store) {
    const Position *index = &flow->timing->operands[1];
    const Path array = path_at(store->operands[0].value);
    const Times *before = flow->frame.times;
    forget_containers(flow, track_of(flow, array.value)->reach);
    extend_batch(flow, store);
    if (!is_followed_container(flow, store->operands[0]) || !is_index(index) || !is_own(flow, array.value))
        return;
    FOR_EACH (note, before->notes)
        if (survives_store(*note, index))
            times_add(flow, **note);
    place_element(flow, array, *index, name_of_value(flow, store->operands[1].value));
}

static void advance(Flow *flow, const Fact *call) {
    const ValueId iterator = call->operands[0].value;
    const Position cursor = {POSITION_CURSOR, .path = path_at(iterator)};
    const Value *view = value_at(&flow->values, iterator);
    const Fact *made = view->kind == KIND_VIEW && view->fact ? &flow->facts.items[view->fact - 1] : NULL;
    step(flow, &cursor);
    forget_on_stack(flow, &(Position){POSITION_HAS_NEXT, .path = cursor.path});
    if (made && made->kind == FACT_CALL && calls_stub(made, "iterator", "()") &&
        is_followed_container(flow, (Slot){view->base, call->operands[0].marks}))
        load_at(flow, view->base, &cursor, call->result);
}

static Position follow_call(Flow *flow, const Fact *call) {
    const Slot receiver = call->operand_count ? call->operands[0] : (Slot){0};
    const bool is_followed = is_followed_container(flow, receiver);
    follow_lists(flow, call);
    follow_batches(flow, call);
    if (calls_stub(call, "next", "()"))
        advance(flow, call);
    else if (is_followed && calls_stub(call, "get", "(I)"))
        load_at(flow, receiver.value, &flow->timing->operands[0], call->result);
    else if (is_followed && calls_stub(call, "iterator", "()"))
        begin(flow, receiver.value, (Position){POSITION_CURSOR, .path = path_at(call->result)});
    else if (is_followed && calls_stub(call, "size", "()I"))
        return (Position){POSITION_SIZE, .path = path_at(receiver.value)};
    else if (calls_stub(call, "hasNext", "()Z"))
        return (Position){POSITION_HAS_NEXT, .path = path_at(receiver.value)};
    return (Position){0};
}

static Position named_by_path(PositionKind kind, Path path) {
    return path_is_definite(&path) ? (Position){kind, .path = path} : (Position){0};
}

static Position follow_fact(Flow *flow, const Fact *fact) {
    if (fact->kind == FACT_CALL)
        return follow_call(flow, fact);
    if (fact->kind == FACT_ELEMENT_READ && is_followed_container(flow, fact->operands[0]))
        load_at(flow, fact->operands[0].value, &flow->timing->operands[0], fact->result);
    if (fact->kind == FACT_ELEMENT_WRITE && value_is_reference(&flow->values, fact->operands[1].value))
        store_at(flow, fact);
    if (fact->kind != FACT_READ || !fact->field->stable || fact->field->descriptor[0] != 'I')
        return (Position){0};
    const Path holder = path_of(&flow->values, fact->operands[0].value);
    return named_by_path(POSITION_FIELD, path_load(flow->scope, &holder, fact->field));
}

static Position follow_instruction(Flow *flow, const Instruction *instruction) {
    const Opcode *opcode = &OPCODES[instruction->opcode];
    const Position *top = &flow->timing->operands[0];
    if (opcode->action == ACTION_NEW_ARRAY && instruction->dimensions == 1)
        begin_batch(flow, flow->made_at[flow->index]);
    if (opcode->action == ACTION_STORE)
        store_local(flow, instruction->operand, opcode->pops);
    else if (opcode->action == ACTION_INCREMENT)
        increment(flow, instruction);
    else if (opcode->action == ACTION_NEW_ARRAY && instruction->dimensions == 1 && top->kind &&
             top->kind <= POSITION_LENGTH)
        times_add(flow, (Note){NOTE_BOUND, .subject = path_at(flow->made_at[flow->index]), .position = *top});
    else if (opcode->action == ACTION_ARRAY_LENGTH)
        return named_by_path(POSITION_LENGTH, path_of(&flow->values, flow->timing->top));
    else if (opcode->pushes == 1 && !opcode->reference &&
             (opcode->action == ACTION_LOAD || opcode->action == ACTION_INTEGER))
        return (Position){opcode->action == ACTION_LOAD ? POSITION_LOCAL : POSITION_CONSTANT,
                          .number = instruction->operand};
    return (Position){0};
}

/* After an instruction. `fact` is its first, or NULL. */
void follow_positions(Flow *flow, const Fact *fact) {
    const Instruction *instruction = current_instruction(flow);
    const Position made = fact ? follow_fact(flow, fact) : follow_instruction(flow, instruction);
    const uint32_t depth = flow->frame.size - flow->locals;
    const uint32_t pushes = OPCODES[instruction->opcode].pushes;
    const uint32_t replaced = fact && fact->result ? 1 : pushes;
    for (uint32_t i = 0; i < replaced && i < depth; i++)
        flow->timing->positions[flow->frame.size - 1 - i] = i ? (Position){0} : made;
}

static bool is_size_of(Flow *flow, const Position *bound, const Path *container) {
    return ((bound->kind == POSITION_LENGTH || bound->kind == POSITION_SIZE) &&
            path_equal(&bound->path, container)) ||
           times_has(flow->frame.times, &(Note){NOTE_BOUND, .subject = *container, .position = *bound});
}

static bool is_exhausted(Flow *flow, const Note *before, bool jumps) {
    const Instruction *instruction = current_instruction(flow);
    const Action action = OPCODES[instruction->opcode].action;
    const Position *top = flow->timing->operands;
    if (before->position.kind == POSITION_CURSOR)
        return top->kind == POSITION_HAS_NEXT && path_equal(&top->path, &before->position.path) &&
               action == (jumps ? ACTION_IF_ZERO : ACTION_IF_NONZERO) && holds_at_counter(flow, before);
    return instruction->opcode == (jumps ? OPCODE_IF_ICMPGE : OPCODE_IF_ICMPLT) &&
           position_equal(&top[1], &before->position) && is_size_of(flow, top, &before->subject);
}

void timing_branch(Flow *flow, bool jumps) {
    const Times *before = flow->frame.times;
    FOR_EACH (note, before->notes)
        if ((*note)->kind == NOTE_PAIRED && (*note)->position.kind == POSITION_LOCAL &&
            is_exhausted(flow, *note, jumps))
            times_add(flow, (Note){NOTE_PAIRED, .subject = (*note)->subject, .other = (*note)->other});
        else if ((*note)->kind == NOTE_BEFORE && is_exhausted(flow, *note, jumps))
            reach_stage_of_all(flow, (*note)->stage, (*note)->subject.value);
}
