/* The summary of a virtual call: one that is true of all its targets. */
#include "verifier/flow/contract.h"

static void add_lambda_harm(Arena *arena, Summaries *summaries, const Dispatch *dispatch, Summary *summary) {
    FOR_EACH (lambda, dispatch->lambdas)
        summary_add_lock_harm(arena, summary, summary_of_lambda(summaries, *lambda), true);
}

/* The stub says what helps. The program's overriders can only add harm. */
static Summary *from_contract(Arena *arena, Summaries *summaries, const Dispatch *dispatch) {
    Summary *summary = summary_copy(arena, summary_of_method(summaries, dispatch->resolved));
    FOR_EACH (target, dispatch->targets) {
        if ((*target)->believed || !(*target)->info || summary->sequential)
            continue;
        const Summary *own = summary_of_method(summaries, *target);
        summary->leaks |= own->leaks;
        summary->invokes |= own->invokes;
        summary->dispatches |= own->dispatches;
        summary->presumed |= own->presumed;
        summary->result.reach |= own->result.reach;
        summary->shelters.count = 0;
        FOR_EACH (keep, own->keeps)
            summary_add_keep(arena, summary, *keep);
        summary_add_lock_harm(arena, summary, own, false);
    }
    if (dispatch->lambdas.count && !summary->sequential)
        summary->leaks |= ALL_OPERANDS & ~operand_whole(0) & ~summary->invokes;
    summary->dispatches |= operand_itself(0);
    return summary;
}

static Summary *from_targets(Arena *arena, Summaries *summaries, const Dispatch *dispatch) {
    Summary *summary = NULL;
    FOR_EACH (target, dispatch->targets) {
        const Summary *own = summary_of_method(summaries, *target);
        if (summary)
            summary_merge(arena, summary, own);
        else
            summary = summary_copy(arena, own);
    }
    if (!summary)
        summary = summary_copy(arena, &UNKNOWN_CODE);
    else if (dispatch->lambdas.count)
        summary_merge(arena, summary, &UNKNOWN_CODE);
    summary->from_stub = false;
    keep_promises(summary, dispatch->resolved);
    return summary;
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
    add_lambda_harm(arena, summaries, dispatch, summary);
    if (resolved->access & ACC_ABSTRACT && !resolved->believed)
        defer_receiver(summary);
    return summary;
}
