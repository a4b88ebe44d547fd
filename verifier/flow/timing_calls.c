/* What calls do to threads and tasks. The harm comes before the callee runs, so that handlers see it, and the
 * help only on its normal return: a `join` that is interrupted shows nothing. */
#include <string.h>

#include "verifier/flow/runners.h"
#include "verifier/flow/timing.h"

static const Class *class_of(Flow *flow, ValueId id) {
    const Value *value = value_at(&flow->values, id);
    const bool has_class =
        value->kind == KIND_PARAMETER || value->kind == KIND_NEW || value->kind == KIND_RESULT;
    return has_class && value->class ? value->class
                                     : program_find_type(flow->scope.summaries->program, value->type);
}

Reach bit_of(Flow *flow, const Path *name) {
    const Value *value = value_at(&flow->values, name->root == ROOT_VALUE && !name->depth ? name->value : 0);
    const bool is_own = value->kind == KIND_NEW || value->kind == KIND_RESULT ||
                        (value->kind == KIND_PARAMETER && value->bit < FOLLOWED_OPERANDS);
    return is_own && value->bit ? (Reach)1 << (value->bit - 1) : 0;
}

/* Unlike its contents, this leaves out what an object that is not followed may itself be. */
static Reach held_by(Flow *flow, Reach reach) {
    return contents_of(flow, reach & ~INDIRECT) & ~INDIRECT;
}

/* One that is known by an interface has no method that completes it. */
bool is_future_of_task(Flow *flow, const Note *note, ValueId value) {
    if (note->kind != NOTE_HANDLE || note->subject.value != value)
        return false;
    const Class *class = class_of(flow, value);
    return !class || !(runner_of(class) || class->access & ACC_INTERFACE);
}

static bool is_future(Flow *flow, const Note *note, const void *value) {
    return is_future_of_task(flow, note, *(const ValueId *)value);
}

/* Whoever else gets a future may complete it while its task still runs. */
void forget_future(Flow *flow, ValueId value) {
    times_forget(flow, is_future, &value);
}

static void seal(Flow *flow, Reach reach, bool statics) {
    if (!reach && !statics)
        return;
    Times *times = times_change(flow);
    times->sealed |= reach & ~INDIRECT;
    times->statics_sealed |= statics;
    flow->timing->course.seals |= (OperandSet)(reach & ALL_OPERANDS);
    flow->timing->course.seals_statics |= statics;
}

/* When it runs is not followed, so it counts as having done so at once. */
void timing_lambda(Flow *flow, const Fact *fact) {
    const Lambda *lambda = current_link(flow).site->lambda;
    Chronicle *chronicle = flow->timing->chronicle;
    const Course course = course_of_lambda(chronicle, lambda);
    const Class *made = lambda->kind == HANDLE_NEW_INVOKE_SPECIAL ? lambda->body->resolved->owner : NULL;
    const Call captures = {NULL, fact->operands, fact->operand_count};
    seal(flow, reach_of_operands(flow, &captures, course.seals >> lambda_first_capture(lambda)),
         course.seals_statics);
    flow->timing->course.joins |= course.joins;
    if (course.returns_idle ||
        (is_interval_class(chronicle, made) && runner_of(made) && !(course.starts & operand_itself(0))))
        add_mishap(flow, MISHAP_UNSTARTED, 0);
}

/* In `threads.forEach(Thread::start)`, what the function does to its argument is done to every element. */
static const Lambda *function_for_each(Flow *flow, const Fact *fact) {
    const Value *function = value_at(&flow->values, fact->operand_count == 2 ? fact->operands[1].value : 0);
    if (function->kind != KIND_LAMBDA || !fact->summary->from_stub || may_run_own_code(fact) ||
        strcmp(fact->link->resolved->name, "forEach") != 0 || !is_followed_container(flow, fact->operands[0]))
        return NULL;
    const Lambda *lambda = function->lambda;
    const Summary *summary = summary_of_lambda(flow->scope.summaries, lambda);
    const bool only_uses = !summary->keeps.count && !summary->result.reach && !summary->invokes;
    return only_uses && !lambda_first_capture(lambda) && lambda->body->resolved->arity == lambda->captures + 1
               ? lambda
               : NULL;
}

static Course course_for_each(Flow *flow, const Lambda *lambda) {
    static const Note ALL[] = {
        {NOTE_ALL, STAGE_STARTED, .subject = {ROOT_VALUE, .value = VALUE_FIRST_PARAMETER}},
        {NOTE_ALL, STAGE_ENDED, .subject = {ROOT_VALUE, .value = VALUE_FIRST_PARAMETER}}};
    const Course each = course_of_lambda(flow->timing->chronicle, lambda);
    const OperandSet element = operand_itself(lambda->captures);
    const Path argument = path_of_operand(lambda->captures);
    Course course = {.spoils = each.spoils & element ? ALL_OPERANDS : ALL_OPERANDS & ~operand_contents(0),
                     .seals = each.seals & element ? operand_contents(0) : 0};
    course.joins = each.joins;
    if (each.starts & element)
        VEC_PUSH(flow->arena, &course.notes, &ALL[STAGE_STARTED]);
    FOR_EACH (note, each.notes)
        if ((*note)->kind == NOTE_REACHED && (*note)->stage == STAGE_ENDED &&
            path_equal(&(*note)->subject, &argument))
            VEC_PUSH(flow->arena, &course.notes, &ALL[STAGE_ENDED]);
    return course;
}

static Course course_of_call(Flow *flow, const Fact *fact) {
    Chronicle *chronicle = flow->timing->chronicle;
    const Lambda *function = function_for_each(flow, fact);
    return function       ? course_for_each(flow, function)
           : fact->target ? course_of_method(chronicle, fact->target)
                          : course_of_dispatch(chronicle, fact->link->dispatch);
}

static bool is_named_task(Flow *flow, ValueId id) {
    const Path name = name_of_value(flow, id);
    id = bit_of(flow, &name) ? name.value : id;
    const Class *class = class_of(flow, id);
    const Chronicle *chronicle = flow->timing->chronicle;
    return !runner_of(class) &&
           (value_exact_class(value_at(&flow->values, id)) ? is_interval_class(chronicle, class)
                                                           : may_be_named(chronicle, class));
}

/* A thread that is made for a task leaves it unique until it starts, so only the task's maker may do that. */
static void submit(Flow *flow, const Fact *fact, Slot task) {
    const Path name = name_of_value(flow, task.value);
    const Reach bit = bit_of(flow, &name);
    const bool is_unique = bit & ALL_OPERANDS
                               ? task.marks & MARK_UNIQUE && !method_is_constructor(fact->link->resolved)
                               : bit && !(bit & flow->frame.escaped);
    if (!is_unique || bit & flow->frame.times->given)
        add_mishap(flow, MISHAP_RESUBMITTED, track_of(flow, task.value)->reach);
    times_change(flow)->given |= bit;
    forget_batches_of(flow, bit);
}

static void pass_operand(Flow *flow, const Fact *fact, unsigned operand) {
    const Slot slot = fact->operands[operand];
    const Reach reach = track_of(flow, slot.value)->reach;
    if (!fact->summary->from_stub || may_run_own_code(fact) || fact->summary->keeps.count ||
        summary_retains(fact->summary) & operand_itself(operand))
        forget_future(flow, slot.value);
    if (submits_operand(fact, operand) && is_named_task(flow, slot.value))
        submit(flow, fact, slot);
    else if (slot.marks & MARK_UNIQUE && reach & flow->frame.times->given &&
             is_declared_unique(operand_decl(fact->link->resolved, operand)))
        add_mishap(flow, MISHAP_RESUBMITTED, reach);
}

void timing_call(Flow *flow, const Fact *fact, const Call *call) {
    Timing *timing = flow->timing;
    const Course course = timing->called = course_of_call(flow, fact);
    const Call actual = {fact->summary, fact->operands, fact->operand_count};
    timing->call = call;
    timing->course.joins |= course.joins;
    forget_containers_given(flow, fact);
    seal(flow, reach_of_operands(flow, &actual, course.seals), course.seals_statics);
    for (unsigned i = 0; i < fact->operand_count; i++) {
        const Path name = name_of_value(flow, fact->operands[i].value);
        pass_operand(flow, fact, i);
        if (course.starts & operand_itself(i) && times_reached(flow->frame.times, STAGE_STARTED, name) &&
            (may_be_named(timing->chronicle, class_of(flow, fact->operands[i].value)) ||
             is_interval_class(timing->chronicle, fact->link->named)) &&
            !(value_exact_class(value_at(&flow->values, name.value)) &&
              !is_interval_class(timing->chronicle, class_of(flow, name.value))))
            add_mishap(flow, MISHAP_RESTARTED, reach_of_path(flow, &name));
    }
}

/* What a stub keeps, or puts in a result that it describes, stays in sight. */
static void note_wrapped(Flow *flow, const Call *call) {
    const Summary *summary = call->summary;
    const Result *result = &summary->result;
    OperandSet kept =
        summary->from_stub && (result->fresh || path_is_definite(&result->path)) ? 0 : result->reach;
    FOR_EACH (keep, summary->keeps)
        kept |= summary->from_stub ? 0 : keep->kept;
    const Reach wrapped = reach_of_operands(flow, call, kept) & ~INDIRECT;
    flow->changed |= (wrapped & ~flow->timing->wrapped) != 0;
    flow->timing->wrapped |= wrapped;
}

/* What the callee may let out through this operand, other than by starting it. */
static Reach exposed_through(Flow *flow, const Call *call, unsigned operand) {
    const Timing *timing = flow->timing;
    const Path name = name_of_value(flow, call->operands[operand].value);
    const Reach bit = bit_of(flow, &name);
    const Reach reach = bit ? bit : track_of(flow, call->operands[operand].value)->reach;
    const Reach held = held_by(flow, reach);
    const Reach behind = reach & INDIRECT ? reach & timing->wrapped : 0;
    if (!(call->summary->leaks & operand_whole(operand)))
        return 0;
    if (timing->called.spoils & call->summary->leaks & operand_itself(operand))
        return reach | held;
    if (timing->called.spoils & operand_contents(operand))
        return held | behind;
    return behind | (held & timing->wrapped) | held_by(flow, held);
}

/* The object may hold an earlier one of its allocation, which shares its bit. */
static Reach thread_started_by(Flow *flow, const Call *call) {
    const Path name = name_of_value(flow, call->count ? call->operands[0].value : VALUE_UNSET);
    const Course *course = &flow->timing->called;
    const bool only_starts = call->summary->from_stub && course->starts & ~course->spoils & operand_itself(0);
    return only_starts ? bit_of(flow, &name) & ~flow->frame.times->idle_earlier : 0;
}

static bool leaves_threads_alone(Flow *flow, const Lambda *lambda) {
    const Summary *summary = summary_of_lambda(flow->scope.summaries, lambda);
    return !summary->leaks && !summary->invokes && !summary->dispatches && !summary->keeps.count &&
           !summary->result.reach && !course_of_lambda(flow->timing->chronicle, lambda).joins;
}

/* Only its lambda can get at what a plain thread holds. So the first stage of a pipeline may be started while
 * the later ones, which it can reach, are not. */
static bool runs_harmless_lambda(Flow *flow, ValueId thread) {
    const Value *value = value_at(&flow->values, thread);
    if (value->kind != KIND_NEW || !(value->flags & VALUE_FROM_JDK) || !flow_spend(flow, flow->facts.count))
        return false;
    FOR_EACH (fact, flow->facts)
        if (fact->kind == FACT_CALL && method_is_constructor(fact->link->resolved) &&
            fact->operand_count > 1 && fact->operands[0].value == thread) {
            const Value *task = value_at(&flow->values, fact->operands[1].value);
            return task->kind == KIND_LAMBDA && leaves_threads_alone(flow, task->lambda);
        }
    return false;
}

void timing_leak(Flow *flow, const Call *call, Reach leaked) {
    Timing *timing = flow->timing;
    note_wrapped(flow, call);
    if (call == timing->call) {
        Reach exposed = 0;
        for (unsigned i = 0; i < call->count; i++)
            exposed |= exposed_through(flow, call, i);
        timing->starting = thread_started_by(flow, call);
        if (timing->starting &&
            runs_harmless_lambda(flow, name_of_value(flow, call->operands[0].value).value))
            exposed = 0;
        timing->excused = ~exposed | timing->starting;
        timing->call = NULL;
    }
    leak(flow, leaked);
    timing->excused = 0;
}

static void note_started(Flow *flow, ValueId thread) {
    const Path name = name_of_value(flow, thread);
    times_change(flow)->idle &= ~bit_of(flow, &name);
    reach_stage(flow, STAGE_STARTED, name);
}

/* A thread that is still unique has not been started, so to join it ends nothing. */
static void apply_note(Flow *flow, const Fact *fact, const Note *note) {
    const unsigned operand = note->subject.value - VALUE_FIRST_PARAMETER;
    const bool is_operand = note->subject.root == ROOT_VALUE && !note->subject.depth;
    const Slot slot = is_operand ? fact->operands[operand] : (Slot){0};
    const Path name =
        times_name(flow->frame.times, path_substitute(flow->scope, &note->subject, fact->operands,
                                                      fact->operand_count, VALUE_UNSET));
    if (note->kind == NOTE_ALL) {
        if (is_followed_container(flow, slot) && slot.marks & MARK_SOLE && slot.marks & MARK_NOT_LEAKED)
            reach_stage_of_all(flow, note->stage, slot.value);
        return;
    }
    if (slot.marks & MARK_UNIQUE && slot.marks & MARK_NOT_LEAKED)
        return;
    reach_stage(flow, note->stage, name);
    if (!(reach_of_path(flow, &name) & idle_threads(flow)) &&
        is_interval_class(flow->timing->chronicle, class_of(flow, slot.value)))
        times_add(flow, (Note){NOTE_REACHED, STAGE_STARTED, .subject = name});
}

static void note_handle(Flow *flow, const Fact *fact, ValueId task) {
    const bool is_made = method_is_constructor(fact->link->resolved);
    const ValueId handle = is_made ? fact->operands[0].value : fact->result;
    const Path name = path_of(&flow->values, handle);
    if (is_made && value_at(&flow->values, handle)->kind != KIND_NEW)
        return;
    times_add(flow, (Note){NOTE_HANDLE, .subject = name, .other = name_of_value(flow, task)});
    if (!is_made)
        reach_stage(flow, STAGE_STARTED, name);
}

/* A thread that only stands for a task is not followed before its start, and may have been joined then. */
static void forget_early_joins(Flow *flow, const Fact *fact, const Course *course) {
    OperandSet started = course->starts;
    FOR_EACH (note, course->notes)
        if ((*note)->stage == STAGE_STARTED && (*note)->subject.root == ROOT_VALUE)
            started |= operand_whole((*note)->subject.value - VALUE_FIRST_PARAMETER);
    const Reach reach = reach_of_operands(flow, &(Call){NULL, fact->operands, fact->operand_count}, started);
    if (reach)
        note_possible_start(flow, reach & ~INDIRECT);
}

void timing_returned(Flow *flow, const Fact *fact) {
    const Course course = flow->timing->called;
    const Value *result = value_at(&flow->values, fact->result);
    if (course.returns_idle && (result->kind != KIND_RESULT || !result->bit))
        add_mishap(flow, MISHAP_UNSTARTED, 0);
    forget_early_joins(flow, fact, &course);
    for (unsigned i = 0; i < fact->operand_count; i++) {
        if (course.starts & operand_itself(i))
            note_started(flow, fact->operands[i].value);
        if (submits_operand(fact, i) && is_named_task(flow, fact->operands[i].value))
            note_handle(flow, fact, fact->operands[i].value);
    }
    FOR_EACH (note, course.notes)
        apply_note(flow, fact, *note);
}
