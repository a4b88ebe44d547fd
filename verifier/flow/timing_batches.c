/* Follows tasks that go to an executor together, as in `invokeAll`. Each runs once if the container has none
 * twice, and nobody else has any of them. The executor does not keep the container. */
#include <string.h>

#include "verifier/flow/runners.h"
#include "verifier/flow/timing.h"

#define BATCH "(Ljava/util/Collection;"

void begin_batch(Flow *flow, ValueId container) {
    if (names_tasks(flow->timing->chronicle))
        times_add(flow, (Note){NOTE_BATCH, .subject = path_at(container)});
}

/* Whether a batch may have it. From now on no other may. */
static bool enlist(Flow *flow, ValueId task) {
    const Path name = name_of_value(flow, task);
    const Value *value = value_at(&flow->values, task);
    const Class *class = value_exact_class(value);
    const Times *times = flow->frame.times;
    const Reach bit = bit_of(flow, &name) & ~(Reach)ALL_OPERANDS;
    if (value->kind == KIND_LAMBDA ||
        (class && !runner_of(class) && !is_interval_class(flow->timing->chronicle, class)))
        return true;
    if (!bit || !class || runner_of(class) || bit & (flow->frame.escaped | times->given | times->enlisted))
        return false;
    times_change(flow)->enlisted |= bit;
    return true;
}

static const Times *times_before(Flow *flow, const Fact *fact) {
    return flow->timing->at.items[fact - flow->facts.items];
}

static void add_member(Flow *flow, Path batch, ValueId task) {
    times_add(flow, (Note){NOTE_MEMBER, .subject = batch, .other = name_of_value(flow, task)});
}

/* A store into an array may replace a member. */
void extend_batch(Flow *flow, const Fact *fact) {
    const Note batch = {NOTE_BATCH, .subject = path_at(fact->operands[0].value)};
    const Times *before = times_before(flow, fact);
    if (!times_has(before, &batch) || !enlist(flow, fact->operands[1].value))
        return;
    times_add(flow, batch);
    if (fact->kind != FACT_CALL)
        return;
    add_member(flow, batch.subject, fact->operands[1].value);
    FOR_EACH (note, before->notes)
        if ((*note)->kind == NOTE_MEMBER && path_equal(&(*note)->subject, &batch.subject))
            times_add(flow, **note);
}

static bool has_any_of(Flow *flow, const Note *note, const void *tasks) {
    const Reach container = note->kind == NOTE_BATCH ? reach_of_path(flow, &note->subject) & ~INDIRECT : 0;
    return container && flow->holds[__builtin_ctzll(container)] & *(const Reach *)tasks;
}

void forget_batches_of(Flow *flow, Reach tasks) {
    times_forget(flow, has_any_of, &tasks);
}

static bool is_factory(const Fact *call, const char *name) {
    return call && call->kind == FACT_CALL && call->summary->from_stub &&
           method_is_static(call->link->resolved) && strcmp(call->link->resolved->name, name) == 0;
}

ValueId batch_run_by(const Values *values, const Fact *facts, const Fact *call, const Times *before) {
    if (!(calls_stub(call, "invokeAll", BATCH) || calls_stub(call, "invokeAny", BATCH)) ||
        may_run_own_code(call))
        return VALUE_UNSET;
    const Value *given = value_at(values, call->operands[1].value);
    const bool is_array =
        given->kind == KIND_VIEW && given->fact && is_factory(&facts[given->fact - 1], "asList");
    const ValueId container = is_array ? given->base : call->operands[1].value;
    return times_has(before, &(Note){NOTE_BATCH, .subject = path_at(container)}) ? container : VALUE_UNSET;
}

/* As in `List.of(a, b)`. */
static void make_batch(Flow *flow, const Fact *call) {
    for (unsigned i = 0; i < call->operand_count; i++)
        if (!enlist(flow, call->operands[i].value))
            return;
    begin_batch(flow, call->result);
    for (unsigned i = 0; i < call->operand_count; i++)
        add_member(flow, path_at(call->result), call->operands[i].value);
}

/* A task that can reach its container may have changed it. */
static void end_batch(Flow *flow, const Fact *call, ValueId container) {
    const Path batch = path_at(container);
    const Reach own = reach_of_path(flow, &batch) & ~INDIRECT;
    if (contents_of(flow, own) & own)
        return;
    times_add(flow, (Note){NOTE_RETURNED, .subject = batch});
    reach_stage_of_all(flow, STAGE_ENDED, container);
    FOR_EACH (note, times_before(flow, call)->notes)
        if (((*note)->kind == NOTE_MEMBER || (*note)->kind == NOTE_ELEMENT) &&
            path_equal(&(*note)->subject, &batch))
            reach_stage(flow, STAGE_ENDED, (*note)->other);
}

void follow_batches(Flow *flow, const Fact *call) {
    if (!names_tasks(flow->timing->chronicle))
        return;
    const ValueId container = batch_run_by(&flow->values, flow->facts.items, call, times_before(flow, call));
    if (container && calls_stub(call, "invokeAll", BATCH ")"))
        end_batch(flow, call, container);
    else if (is_factory(call, "of") && call->link->resolved->owner->is_container &&
             !strchr(call->link->resolved->descriptor, '[') &&
             is_followed_container(flow, (Slot){call->result, MARK_UNIQUE}))
        make_batch(flow, call);
}
