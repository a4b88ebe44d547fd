#include "verifier/report/witness.h"

#include "base/text.h"

const char TWIN_NOTE[] = "has the same fault, and the baseline cannot tell which of them is new";

static ThreadRuns numbered_threads(Arena *arena, const Finding *finding) {
    ThreadRuns runs = {0};
    unsigned last = 0;
    FOR_EACH (step, finding->trace) {
        if (!step->thread)
            continue;
        if (step->thread != last || !runs.count)
            VEC_PUSH(arena, &runs, (Trace){0});
        last = step->thread;
        VEC_PUSH(arena, &runs.items[runs.count - 1], *step);
    }
    return runs;
}

static bool leads_to_the_fault(const TraceStep *step) {
    return starts_with(step->note, "calls") || starts_with(step->note, "hands it on") ||
           starts_with(step->note, "starts this thread");
}

static TraceStep step_at(const Finding *finding) {
    return (TraceStep){finding->place, "has the fault here", 0};
}

/* The callers are listed from the access outwards. The other steps show what it may clash with. */
static ThreadRuns access_and_opponent(Arena *arena, const Finding *finding) {
    Trace own = {0};
    Trace other = {0};
    for (uint32_t i = finding->trace.count; i--;) {
        const TraceStep *step = &finding->trace.items[i];
        Trace *run = leads_to_the_fault(step) ? &own : &other;
        if (step->note != TWIN_NOTE)
            VEC_PUSH(arena, run, *step);
    }
    VEC_PUSH(arena, &own, step_at(finding));
    ThreadRuns runs = {0};
    VEC_PUSH(arena, &runs, own);
    if (other.count)
        VEC_PUSH(arena, &runs, other);
    return runs;
}

/* Before the fault a lock may be taken in its method; after it, calls lead down to the other lock. */
static ThreadRuns single_thread(Arena *arena, const Finding *finding) {
    const TraceStep *steps = finding->trace.items;
    const uint32_t before = finding->trace.count &&
                            (starts_with(steps->note, "takes the first lock") ||
                             (finding->rule == RULE_UNBALANCED_LOCK && starts_with(steps->note, "takes it")));
    const bool goes_down = finding->rule == RULE_LOCK_ORDER || finding->rule == RULE_WAIT_HOLDING_LOCK ||
                           finding->rule == RULE_LEVEL_CYCLE;
    Trace run = {0};
    if (before)
        VEC_PUSH(arena, &run, *steps);
    VEC_PUSH(arena, &run, step_at(finding));
    for (uint32_t i = before; goes_down && i < finding->trace.count; i++)
        if (steps[i].note != TWIN_NOTE)
            VEC_PUSH(arena, &run, steps[i]);
    ThreadRuns runs = {0};
    VEC_PUSH(arena, &runs, run);
    return runs;
}

ThreadRuns witness_of(Arena *arena, const Finding *finding) {
    const ThreadRuns runs = numbered_threads(arena, finding);
    if (runs.count)
        return runs;
    const Rule rule = finding->rule;
    return rule == RULE_RACE || rule == RULE_UNGUARDED_ACCESS || rule == RULE_MISSING_LOCK ||
                   rule == RULE_WRONG_PHASE
               ? access_and_opponent(arena, finding)
               : single_thread(arena, finding);
}
