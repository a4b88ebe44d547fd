#include "verifier/flow/timeline.h"

#include <string.h>

#include "verifier/flow/contract.h"
#include "verifier/flow/runners.h"
#include "verifier/flow/timing.h"

/* A callee's timeline is made in the middle of its caller's. */
enum { DEEPEST_CALLEE = 48 };

static const Course UNKNOWN_COURSE = {.spoils = ALL_OPERANDS, .joins = true};
static const Timeline UNDER_WAY = {.course = {.spoils = ALL_OPERANDS, .joins = true}};
static const Note RECEIVER_ENDED = {NOTE_REACHED, STAGE_ENDED,
                                    .subject = {ROOT_VALUE, .value = VALUE_FIRST_PARAMETER}};

bool is_interval_class(const Chronicle *chronicle, const Class *class) {
    FOR_EACH (named, chronicle->named)
        if (class && class_is_subtype(class, *named))
            return true;
    return false;
}

static bool has_named_subtype(const Chronicle *chronicle, const Class *class) {
    FOR_EACH (named, chronicle->named)
        if (class_is_subtype(*named, class))
            return true;
    return false;
}

bool may_be_named(const Chronicle *chronicle, const Class *class) {
    return class && !(class->traits & TRAIT_TASK) && is_runner(class) &&
           (is_interval_class(chronicle, class) || has_named_subtype(chronicle, class));
}

bool method_ends_init(const Method *method) {
    const MethodDecl *decl = behind_bridge(method)->decl;
    return decl && decl->after && strcmp(decl->after, "init") == 0;
}

/* Threads that are started hold only what they were given, so that is all that `start` lets out unstarted. */
static Course course_of_stub(Chronicle *chronicle, const Method *stub) {
    const Summary *summary = summary_of_method(&chronicle->analysis->summaries, stub);
    Course course = UNKNOWN_COURSE;
    if (!method_is_static(stub) && summary->spawns & operand_itself(0) && runner_of(stub->owner))
        course = (Course){.spoils = ALL_OPERANDS & ~operand_itself(0), .starts = operand_itself(0)};
    course.joins = !method_is_static(stub) && has_clause(stub, CLAUSE_JOINS);
    if (course.joins)
        VEC_PUSH(chronicle->arena, &course.notes, &RECEIVER_ENDED);
    return course;
}

static Course with_declared_seal(Course course, const Method *method) {
    course.seals |= method_ends_init(method) && !method_is_static(method) ? operand_itself(0) : 0;
    course.seals_statics |= method_ends_init(method) && method_is_static(method);
    return course;
}

Course course_of_method(Chronicle *chronicle, const Method *method) {
    const bool is_followed = chronicle->analysis->facts[method->id] && chronicle->depth < DEEPEST_CALLEE;
    return with_declared_seal(method->believed ? course_of_stub(chronicle, method)
                              : is_followed    ? timeline_of(chronicle, method)->course
                                               : UNKNOWN_COURSE,
                              method);
}

static Course either_course(Arena *arena, const Course *one, const Course *other) {
    Course course = {one->spoils | other->spoils, one->starts & other->starts,
                     one->seals | other->seals,   one->seals_statics || other->seals_statics,
                     one->joins || other->joins,  .returns_idle = one->returns_idle || other->returns_idle};
    const Times theirs = {.notes = {other->notes.items, other->notes.count, other->notes.count}};
    FOR_EACH (note, one->notes)
        if (times_has(&theirs, *note))
            VEC_PUSH(arena, &course.notes, *note);
    return course;
}

Course course_of_dispatch(Chronicle *chronicle, const Dispatch *dispatch) {
    const bool is_open = dispatch->lambdas.count || !dispatch->targets.count || dispatch_is_wide(dispatch);
    Course course = is_open ? UNKNOWN_COURSE : course_of_method(chronicle, dispatch->targets.items[0]);
    FOR_EACH (target, dispatch->targets) {
        const Course own = course_of_method(chronicle, *target);
        course = either_course(chronicle->arena, &course, &own);
    }
    return with_declared_seal(course, dispatch->resolved);
}

Course course_of_lambda(Chronicle *chronicle, const Lambda *lambda) {
    const Program *program = chronicle->analysis->program;
    const Dispatch *dispatch = node_dispatch(program, node_of_lambda(program, lambda));
    return dispatch ? course_of_dispatch(chronicle, dispatch)
                    : course_of_method(chronicle, lambda->body->resolved);
}

static Course course_at_exit(Flow *flow) {
    Course course = flow->timing->course;
    const Times *exit = flow->exit.reached ? flow->exit.frame.times : NULL;
    if (!exit)
        return course;
    course.starts = (OperandSet)~exit->idle & (operand_itself(FOLLOWED_OPERANDS - 1) - 1);
    FOR_EACH (note, exit->notes)
        if (((*note)->kind == NOTE_REACHED || (*note)->kind == NOTE_ALL) &&
            path_is_nameable(&flow->values, &(*note)->subject))
            VEC_PUSH(flow->timing->chronicle->arena, &course.notes, *note);
    return course;
}

static void keep_timeline(Arena *keep, Flow *flow, Timeline *timeline) {
    Reach *reach = ARENA_ARRAY(keep, Reach, flow->tracks.count);
    for (ValueId id = 0; id < flow->tracks.count; id++)
        reach[id] = track_of(flow, id)->reach;
    *timeline = (Timeline){ARENA_ARRAY(keep, const Times *, flow->facts.count), reach,
                           .course = course_at_exit(flow)};
    VEC_COPY(keep, &timeline->mishaps, &flow->timing->mishaps);
    VEC_COPY(keep, &timeline->lost, &flow->timing->lost);
    const Times *const *at = flow->timing->at.items;
    Times *kept = NULL;
    for (uint32_t i = 0; i < flow->facts.count; i++) {
        if (!i || at[i] != at[i - 1]) {
            kept = arena_copy(keep, at[i], sizeof *kept);
            VEC_COPY(keep, &kept->notes, &at[i]->notes);
        }
        timeline->at[i] = kept;
    }
}

static void give_up_timeline(Arena *keep, const MethodFacts *facts, Timeline *timeline) {
    static const Times NOTHING_KNOWN = {.starts_operand = true};
    *timeline = (Timeline){ARENA_ARRAY(keep, const Times *, facts->facts.count),
                           ARENA_ARRAY(keep, Reach, VALUE_FIRST_PARAMETER + facts->values.table.count),
                           .course = UNKNOWN_COURSE};
    for (uint32_t i = 0; i < facts->facts.count; i++)
        timeline->at[i] = &NOTHING_KNOWN;
    VEC_PUSH(keep, &timeline->mishaps, (Mishap){.kind = MISHAP_UNFOLLOWED});
}

/* Times change nothing else in a frame, so the facts and the values come out as they did the first time. */
static void replay(Chronicle *chronicle, Arena *scratch, const Method *method, const Observer *observer,
                   Timeline *timeline) {
    const MethodFacts *facts = chronicle->analysis->facts[method->id];
    Timing timing = {.chronicle = chronicle};
    Flow flow = {.arena = scratch, .method = method, .observer = observer, .timing = &timing};
    flow.scope = (Scope){&flow.values, &chronicle->analysis->summaries};
    chronicle->depth++;
    if (flow_run(&flow) && flow.facts.count == facts->facts.count &&
        flow.values.table.count == facts->values.table.count)
        keep_timeline(chronicle->arena, &flow, timeline);
    else
        give_up_timeline(chronicle->arena, facts, timeline);
    chronicle->depth--;
}

static bool replay_in_scratch(Chronicle *chronicle, Arena *scratch, const Method *method,
                              Timeline *timeline) {
    jmp_buf exhausted;
    scratch->exhausted = chronicle->arena->exhausted = &exhausted;
    if (setjmp(exhausted))
        return false;
    replay(chronicle, scratch, method, NULL, timeline);
    return true;
}

const Timeline *timeline_of(Chronicle *chronicle, const Method *method) {
    Arena *keep = chronicle->arena;
    const Timeline *known = map_get(&chronicle->timelines, method, NULL);
    if (known)
        return known;
    Timeline *timeline = arena_copy(keep, &UNDER_WAY, sizeof UNDER_WAY);
    *map_slot(keep, &chronicle->timelines, method, NULL) = timeline;
    Arena *scratch = ARENA_NEW(keep, Arena);
    jmp_buf *exhausted = keep->exhausted;
    const bool is_done = replay_in_scratch(chronicle, scratch, method, timeline);
    keep->exhausted = exhausted;
    arena_free(scratch);
    if (!is_done)
        arena_fail(keep);
    return timeline;
}

void observe_times(Chronicle *chronicle, const Method *method, const Observer *observer) {
    replay(chronicle, chronicle->arena, method, observer, ARENA_NEW(chronicle->arena, Timeline));
}
