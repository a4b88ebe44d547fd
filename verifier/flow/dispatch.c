/* The summary of a virtual call: one that is true of all its targets. */
#include "verifier/flow/contract.h"

/* What only one of several targets does to a lock would be charged to every caller under a name that fits
 * none of them. The rules keep track of such strays. */
enum { MOST_TARGETS_WITH_OWN_EFFECTS = 3 };

static unsigned count_with_code(const Dispatch *dispatch) {
    unsigned count = 0;
    FOR_EACH (target, dispatch->targets)
        count += (*target)->info && !(*target)->believed;
    return count;
}

bool dispatch_is_wide(const Dispatch *dispatch) {
    const Method *resolved = dispatch->resolved;
    return count_with_code(dispatch) > MOST_TARGETS_READ &&
           !(resolved->contract && contract_only_calls(resolved));
}

static void add_harm(Arena *arena, Summary *summary, const Summary *own) {
    summary->leaks |= own->leaks;
    summary->invokes |= own->invokes;
    summary->dispatches |= own->dispatches;
    summary->presumed |= own->presumed;
    summary->takes |= own->takes;
    summary->result.reach |= own->result.reach;
    summary->shelters.count = 0;
    FOR_EACH (keep, own->keeps)
        summary_add_keep(arena, summary, *keep);
    summary_add_lock_harm(arena, summary, own);
}

/* The stub says what helps. The program's overriders can only add harm. */
static Summary *from_contract(Arena *arena, Summaries *summaries, const Dispatch *dispatch) {
    Summary *summary = summary_copy(arena, summary_of_method(summaries, dispatch->resolved));
    const bool wide = dispatch_is_wide(dispatch);
    summary->dispatches |= operand_itself(0);
    if (summary->sequential)
        return summary;
    FOR_EACH (target, dispatch->targets)
        if (!wide && !(*target)->believed && (*target)->info)
            add_harm(arena, summary, summary_of_method(summaries, *target));
    if (wide || dispatch->lambdas.count)
        summary->leaks |= ALL_OPERANDS & ~summary->invokes & ~(wide ? 0 : operand_whole(0));
    return summary;
}

static Summary *from_targets(Arena *arena, Summaries *summaries, const Dispatch *dispatch) {
    const bool unseen = dispatch_is_wide(dispatch) || !dispatch->targets.count;
    Summary *summary = summary_copy(arena, unseen ? &UNKNOWN_CODE
                                                  : summary_of_method(summaries, dispatch->targets.items[0]));
    for (uint32_t i = 1; !unseen && i < dispatch->targets.count; i++)
        summary_merge(arena, summary, summary_of_method(summaries, dispatch->targets.items[i]));
    if (dispatch->lambdas.count)
        summary_merge(arena, summary, &UNKNOWN_CODE);
    summary->from_stub = false;
    keep_promises(summary, dispatch->resolved);
    return summary;
}

static void drop_uncertain_effects(Summary *summary) {
    uint32_t kept = 0;
    FOR_EACH (effect, summary->effects)
        if (effect->when != WHEN_MAYBE)
            summary->effects.items[kept++] = *effect;
    summary->effects.count = kept;
    summary->incomplete = true;
}

/* What an abstract method does with its receiver depends on which object that is, and a caller further up may
 * know: it may be a lambda of its own. */
static void defer_receiver(Summary *summary) {
    if (summary->leaks & operand_itself(0))
        summary_confine(summary, operand_itself(0));
    else
        summary->dispatches |= operand_itself(0);
}

Summary *summarise_dispatch(Arena *arena, Summaries *summaries, const Dispatch *dispatch) {
    const Method *resolved = dispatch->resolved;
    Summary *summary = resolved->believed ? from_contract(arena, summaries, dispatch)
                                          : from_targets(arena, summaries, dispatch);
    if (count_with_code(dispatch) > MOST_TARGETS_WITH_OWN_EFFECTS)
        drop_uncertain_effects(summary);
    if (dispatch_is_wide(dispatch) || dispatch->lambdas.count)
        summary->takes |= summaries->program->unique_fields;
    if (resolved->access & ACC_ABSTRACT && !resolved->believed)
        defer_receiver(summary);
    return summary;
}
