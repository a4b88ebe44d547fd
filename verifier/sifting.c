#include "verifier/sifting.h"

#include "base/text.h"
#include "classfile/descriptor.h"
#include "verifier/report/witness.h"

Baseline *read_baselines(Arena *arena, const Request *request, Strings *errors) {
    Baseline *given = request->baseline ? baseline_read(arena, request->baseline, errors) : NULL;
    if (!request->renewed_baseline || (request->baseline && !given))
        return given;
    Baseline *renewed = baseline_read_if_any(arena, request->renewed_baseline, errors);
    if (renewed && given)
        FOR_EACH (line, given->lines)
            if (!baseline_line(renewed, (*line)->entry.fingerprint))
                baseline_put(arena, renewed, *line);
    return renewed;
}

static bool was_looked_for(const Outcome *outcome, const char *rule) {
    const bool audits = strcmp(outcome->command, "audit") == 0;
    if (strcmp(rule, rule_name(RULE_DEADLOCK)) == 0)
        return audits || outcome->strict;
    if (strcmp(rule, rule_name(RULE_RACE)) == 0)
        return audits;
    return outcome->strict || strcmp(rule, rule_name(RULE_UNDECLARED)) != 0;
}

/* An entry starts with its place and its rule. A run that leaves out either cannot tell that it is stale. */
static bool is_in_scope(Arena *arena, const Request *request, const Outcome *outcome, const char *words) {
    char *rest = NULL;
    const char *place = strtok_r(arena_printf(arena, "%s", words), " ", &rest);
    const char *rule = place ? strtok_r(NULL, " ", &rest) : NULL;
    if (!rule)
        return true;
    return was_looked_for(outcome, rule) &&
           selection_has(&request->selection, slashed_name(arena, place, strlen(place)));
}

static void list_stale(Arena *arena, const Request *request, Baseline *baseline, Outcome *outcome) {
    FOR_EACH (line, baseline->lines)
        if (!(*line)->is_matched && !is_in_scope(arena, request, outcome, (*line)->entry.finding))
            (*line)->is_matched = true;
    baseline_list_stale(arena, baseline, outcome);
}

/* Findings that differ only in their number can swap fingerprints when one is added, so the one that is left
 * over may be an old one. It then points to the others. */
static void point_to_twins(Arena *arena, Findings *shown, const Map *accepted) {
    FOR_EACH (finding, *shown) {
        const Findings *twins = map_get(accepted, accepted, number_as_key(finding->kin));
        for (uint32_t i = 0; twins && i < twins->count; i++)
            VEC_PUSH(arena, &finding->trace, (TraceStep){twins->items[i].place, TWIN_NOTE, 0});
    }
}

static void note_accepted(Arena *arena, Map *accepted, const Finding *finding) {
    void **slot = map_slot(arena, accepted, accepted, number_as_key(finding->kin));
    Findings *twins = *slot = *slot ? *slot : ARENA_NEW(arena, Findings);
    VEC_PUSH(arena, twins, *finding);
}

static bool is_whole(const Findings *findings, const Outcome *outcome) {
    FOR_EACH (finding, *findings)
        if (finding->rule == RULE_MALFORMED_CLASS)
            return false;
    return outcome->classes && !outcome->errors.count;
}

void sift_findings(Arena *arena, const Request *request, Baseline *baseline, const Findings *findings,
                   Outcome *outcome) {
    const bool saw_all = baseline && is_whole(findings, outcome);
    const bool renews = saw_all && request->renewed_baseline;
    Map accepted = {0};
    FOR_EACH (finding, *findings) {
        const bool is_wanted = request->show_all || finding->confidence != CONFIDENCE_LOW;
        if (renews && is_wanted)
            baseline_add(arena, baseline, finding);
        if (baseline_accepts(baseline, finding)) {
            note_accepted(arena, &accepted, finding);
            outcome->baselined++;
        } else if (is_wanted)
            VEC_PUSH(arena, &outcome->findings, *finding);
        else
            outcome->hidden++;
    }
    point_to_twins(arena, &outcome->findings, &accepted);
    if (saw_all)
        list_stale(arena, request, baseline, outcome);
    if (renews)
        outcome->renewed_baseline = baseline_text(arena, baseline);
}
