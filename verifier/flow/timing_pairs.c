/* Shows that two containers were filled in step, one with tasks and the other with their threads or futures.
 * To wait for an element of the second is then to wait for the same element of the first. Arrays are in step
 * before a loop's counter. Lists are from their birth, if each `add` to one is answered by one to the other.
 */
#include "verifier/flow/runners.h"
#include "verifier/flow/timing.h"

bool names_tasks(const Chronicle *chronicle) {
    FOR_EACH (named, chronicle->named)
        if (!runner_of(*named))
            return true;
    return false;
}

static bool is_new_array(Flow *flow, Slot slot) {
    const Value *value = value_at(&flow->values, slot.value);
    return value->kind == KIND_NEW && !value->class && is_followed_container(flow, slot);
}

static bool is_array_of_tasks(Flow *flow, Slot slot) {
    const Chronicle *chronicle = flow->timing->chronicle;
    const Class *class =
        is_new_array(flow, slot)
            ? class_before_cast(chronicle->analysis->program, chronicle->analysis->facts[flow->method->id],
                                value_at(&flow->values, slot.value))
            : NULL;
    return may_be_named(chronicle, class) && !runner_of(class);
}

void begin_pairs(Flow *flow, Slot tasks, Position counter) {
    for (uint32_t i = 0; is_array_of_tasks(flow, tasks) && i < flow->locals && flow_spend(flow, 1); i++)
        if (flow->frame.slots[i].value != tasks.value && is_new_array(flow, flow->frame.slots[i]))
            times_add(flow, (Note){NOTE_PAIRED, .subject = path_at(tasks.value),
                                   .other = path_at(flow->frame.slots[i].value), .position = counter});
}

static bool stands_for(const Times *times, const Note *handle, const Note *task) {
    return handle && task &&
           times_has(times, &(Note){NOTE_HANDLE, .subject = handle->other, .other = task->other});
}

bool is_paired_at_counter(Flow *flow, const Note *pair) {
    const Times *times = flow->frame.times;
    return stands_for(times, element_at(times, &pair->other, &pair->position),
                      element_at(times, &pair->subject, &pair->position));
}

static Position last_of(Path list) {
    return (Position){POSITION_LAST, .path = list};
}

static bool all_have_reached(const Times *times, Stage stage, Path list) {
    return times_has(times, &(Note){NOTE_BEFORE, stage, list, .position = last_of(list)}) &&
           times_has(times, &(Note){NOTE_AT, stage, list, .position = last_of(list)});
}

static bool all_are_started(const Times *times, Path container) {
    return times_has(times, &(Note){NOTE_ALL, STAGE_STARTED, .subject = container}) ||
           all_have_reached(times, STAGE_STARTED, container);
}

static void note_empty(Flow *flow, Path list) {
    const Times *before = flow->frame.times;
    FOR_EACH (note, before->notes)
        if ((*note)->kind == NOTE_BOUND && (*note)->position.kind == POSITION_LAST) {
            times_add(flow, (Note){NOTE_PAIRED, .subject = list, .other = (*note)->subject});
            times_add(flow, (Note){NOTE_PAIRED, .subject = (*note)->subject, .other = list});
        }
    begin_batch(flow, list.value);
    times_add(flow, (Note){NOTE_BOUND, .subject = list, .position = {.kind = POSITION_LAST}});
    times_add(flow, (Note){NOTE_BEFORE, STAGE_STARTED, list, .position = last_of(list)});
    times_add(flow, (Note){NOTE_AT, STAGE_STARTED, list, .position = last_of(list)});
}

/* A pair's position tells which of the two is one element ahead. */
static void extend_pair(Flow *flow, const Note *pair, Path list) {
    const Times *times = flow->frame.times;
    const Position tasks = last_of(pair->subject);
    const Position handles = last_of(pair->other);
    Note next = *pair;
    next.position = pair->position.kind ? (Position){0} : last_of(list);
    if (!pair->position.kind ||
        (pair->position.kind == POSITION_LAST && !path_equal(&pair->position.path, &list) &&
         stands_for(times, element_at(times, &pair->other, &handles),
                    element_at(times, &pair->subject, &tasks))))
        times_add(flow, next);
}

static void append(Flow *flow, const Fact *call, Path list) {
    const Times *before = flow->timing->at.items[call - flow->facts.items];
    if (all_have_reached(before, STAGE_STARTED, list))
        times_add(flow, (Note){NOTE_BEFORE, STAGE_STARTED, list, .position = last_of(list)});
    extend_batch(flow, call);
    place_element(flow, list, last_of(list), name_of_value(flow, call->operands[1].value));
    FOR_EACH (note, before->notes)
        if ((*note)->kind == NOTE_PAIRED &&
            (path_equal(&(*note)->subject, &list) || path_equal(&(*note)->other, &list)))
            extend_pair(flow, *note, list);
}

/* A collection that asks its elements whether they are equal may drop one. */
void follow_lists(Flow *flow, const Fact *call) {
    const Method *callee = call->link->resolved;
    const Slot list = call->operand_count ? call->operands[0] : (Slot){0};
    if (value_at(&flow->values, list.value)->kind != KIND_NEW || !is_followed_container(flow, list) ||
        !names_tasks(flow->timing->chronicle))
        return;
    if (calls_stub(call, "<init>", "()") || calls_stub(call, "<init>", "(I)"))
        note_empty(flow, path_at(list.value));
    else if (calls_stub(call, "add", "(Ljava/lang/Object;)Z") && !has_clause(callee, CLAUSE_CALLS_BACK))
        append(flow, call, path_at(list.value));
}

static bool is_whole_pair(Flow *flow, const Note *note) {
    return note->kind == NOTE_PAIRED && !note->position.kind &&
           all_are_started(flow->frame.times, note->other);
}

void end_paired_tasks(Flow *flow, Path handles) {
    const Times *before = flow->frame.times;
    FOR_EACH (note, before->notes)
        if (is_whole_pair(flow, *note) && path_equal(&(*note)->other, &handles))
            times_add(flow, (Note){NOTE_ALL, STAGE_ENDED, .subject = (*note)->subject});
}

bool has_paired_task_ended(Flow *flow, Path tasks, const Position *index) {
    const Times *times = flow->frame.times;
    FOR_EACH (note, times->notes)
        if (is_whole_pair(flow, *note) && path_equal(&(*note)->subject, &tasks) &&
            index->kind != POSITION_CURSOR &&
            times_has(times, &(Note){NOTE_AT, STAGE_ENDED, (*note)->other, .position = *index}))
            return true;
    return false;
}
