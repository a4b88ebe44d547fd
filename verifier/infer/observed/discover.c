/* Puts the proposals to the checker. A field's declaration stays unless code that ran breaks it. So does an
 * owner, as far as locks go; any other breach would be reported wherever its objects go, and ends it. */
#include "verifier/infer/observed/discovery.h"
#include "verifier/rules/describe.h"

/* Each trial is a whole verification, so a large input gets fewer. */
enum { METHODS_FOR_OWNERS = 100000, FEWEST_TRIALS = 4, MOST_TRIALS = 64 };

typedef struct {
    uint32_t faults, gaps, covered;
} Score;

typedef struct {
    Discovery *discovery;
    Judge judge;
    unsigned trials_left;
    Score score;
} Hearing;

static Checker *check_draft(Hearing *hearing, CheckMode mode) {
    const ClassDecls decls = draft_declarations(hearing->discovery);
    return hearing->judge.check(hearing->judge.context, &decls, mode);
}

static bool lacks_lock_in_idle_code(const Discovery *discovery, const Finding *finding) {
    return (finding->rule == RULE_UNGUARDED_ACCESS || finding->rule == RULE_MISSING_LOCK) &&
           !place_has_run(discovery, &finding->place);
}

static Score score_draft(Hearing *hearing) {
    const Checker *checked = check_draft(hearing, CHECK_STRICTLY);
    if (!checked)
        return (Score){UINT32_MAX, UINT32_MAX, 0};
    Outcome outcome = {0};
    take_stock(checked, true, &outcome);
    Score score = {.covered = outcome.fields.total - outcome.fields.undeclared};
    FOR_EACH (finding, checked->findings)
        if (finding->rule == RULE_UNDECLARED)
            score.gaps++;
        else
            score.faults += !lacks_lock_in_idle_code(hearing->discovery, finding);
    return score;
}

static uint32_t set_active(Proposal **proposals, uint32_t count, bool is_active) {
    uint32_t gain = 0;
    for (uint32_t i = 0; i < count; i++) {
        proposals[i]->is_active = is_active;
        gain += proposals[i]->gain;
    }
    return gain;
}

/* All at once, since some need each other, and else half by half. */
static void try_owners(Hearing *hearing, Proposal **proposals, uint32_t count) {
    if (!count || !hearing->trials_left)
        return;
    hearing->trials_left--;
    const uint32_t gain = set_active(proposals, count, true);
    const Score before = hearing->score;
    const Score after = score_draft(hearing);
    if (after.faults <= before.faults && after.gaps <= before.gaps &&
        after.covered >= before.covered + gain) {
        hearing->score = after;
        return;
    }
    set_active(proposals, count, false);
    if (count > 1) {
        try_owners(hearing, proposals, count / 2);
        try_owners(hearing, proposals + count / 2, count - count / 2);
    }
}

static bool has_ancestor_among(const Proposals *proposals, const Class *class) {
    FOR_EACH (proposal, *proposals) {
        const Class *other = (*proposal)->edits.items[0].setting.class;
        if (other != class && class_is_subtype(class, other))
            return true;
    }
    return false;
}

static Proposals owners_of_kind(Discovery *discovery, OwnerKind kind, bool with_gain) {
    Proposals all = {0};
    Proposals topmost = {0};
    FOR_EACH (class, discovery->checker->program->classes) {
        Proposal *proposal = propose_owner(discovery, *class, kind);
        if (proposal && (proposal->gain > 0) == with_gain)
            VEC_PUSH(discovery->arena, &all, proposal);
    }
    FOR_EACH (proposal, all)
        if (!has_ancestor_among(&all, (*proposal)->edits.items[0].setting.class))
            VEC_PUSH(discovery->arena, &topmost, *proposal);
    return topmost;
}

/* Those that prove something come first. */
static void settle_owners(Hearing *hearing) {
    const uint32_t affordable =
        METHODS_FOR_OWNERS / (hearing->discovery->checker->program->methods.count + 1);
    hearing->trials_left = affordable < FEWEST_TRIALS ? FEWEST_TRIALS
                           : affordable > MOST_TRIALS ? MOST_TRIALS
                                                      : affordable;
    bool is_scored = false;
    for (unsigned turn = 0; turn < 2 * OWNER_KINDS && hearing->trials_left; turn++) {
        const Proposals proposals =
            owners_of_kind(hearing->discovery, turn % OWNER_KINDS, turn < OWNER_KINDS);
        if (proposals.count && !is_scored)
            hearing->score = score_draft(hearing);
        is_scored |= proposals.count > 0;
        try_owners(hearing, proposals.items, proposals.count);
    }
}

static bool is_malformed_by(const Finding *finding) {
    return finding->rule == RULE_BAD_DECLARATION || finding->rule == RULE_BAD_OVERRIDE;
}

static bool is_about(const Discovery *discovery, const Finding *finding, const Setting *setting) {
    Name member = setting->method ? setting->method->name : setting->field->name;
    return ends_with(finding->subject, member) &&
           strcmp(finding->subject, qualified_name(discovery->arena, setting->class, member)) == 0;
}

static bool is_at(Site site, const Place *place) {
    const Method *method = site.facts->method;
    return site.fact->pc == place->pc && strcmp(method->name, place->method) == 0 &&
           strcmp(method->descriptor, place->descriptor) == 0;
}

/* A line that ran may still hold an access that did not. */
static bool is_at_idle_touch(const SeenField *seen, const Place *place) {
    FOR_EACH (touch, seen->touches)
        if (!touch->has_run && is_at(touch->site, place))
            return true;
    return false;
}

/* The subject of a finding on a field's content is the container's method. */
static bool is_at_use_of_content(const Discovery *discovery, const Field *field, const Place *place) {
    FOR_EACH (access, discovery->survey->fields[field->id].accesses)
        if (access->of_content && is_at(access->site, place))
            return true;
    return false;
}

static bool refutes(const Discovery *discovery, const Finding *finding, const Proposal *proposal) {
    const bool is_in_code = !is_malformed_by(finding);
    if (is_in_code && is_at_idle_touch(&discovery->fields[proposal->field->id], &finding->place))
        return false;
    FOR_EACH (edit, proposal->edits)
        if (is_about(discovery, finding, &edit->setting))
            return true;
    return is_in_code && is_at_use_of_content(discovery, proposal->field, &finding->place);
}

static const char *objection_to(Arena *arena, const Proposal *proposal, const Finding *finding) {
    Name lock = proposal->edits.items[0].text;
    const Place *place = &finding->place;
    return arena_printf(arena, "left out: the run kept to '%s%s', but verify cannot follow that%s%s%s: %s",
                        lock ? "guarded_by " : "during init", lock ? lock : "", place->shown_as ? " in " : "",
                        place->shown_as ? place->shown_as : "",
                        place->pc != NO_PC && place->line ? arena_printf(arena, ", line %u", place->line)
                                                          : "",
                        finding->message);
}

static bool was_there_before(const Discovery *discovery, const Finding *finding) {
    FOR_EACH (earlier, discovery->checker->findings)
        if (earlier->rule == finding->rule && earlier->place.pc == finding->place.pc &&
            strcmp(earlier->subject, finding->subject) == 0 &&
            strcmp(earlier->message, finding->message) == 0)
            return true;
    return false;
}

/* True if there was any. */
static bool withdraw_behind(const Discovery *discovery, const Finding *finding) {
    bool any = false;
    if ((!place_has_run(discovery, &finding->place) && !is_malformed_by(finding)) ||
        was_there_before(discovery, finding))
        return false;
    FOR_EACH (each, discovery->proposals) {
        Proposal *proposal = *each;
        if (proposal->field && proposal->is_active && refutes(discovery, finding, proposal)) {
            proposal->is_active = false;
            proposal->objection = objection_to(discovery->arena, proposal, finding);
            any = true;
        }
    }
    return any;
}

static Harvest write_remarks(Discovery *discovery) {
    Harvest harvest = {0};
    FOR_EACH (field, discovery->checker->program->fields) {
        const SeenField *seen = &discovery->fields[(*field)->id];
        harvest.touched += seen->is_seen;
        if (seen->is_seen && lacks_protection(discovery, *field) &&
            !(seen->proposal && seen->proposal->is_active))
            harvest.conflicts += remark_on(discovery, *field);
    }
    FOR_EACH (proposal, discovery->proposals)
        harvest.declared += !(*proposal)->is_active ? 0 : (*proposal)->field ? 1 : (*proposal)->gain;
    return harvest;
}

/* Each round but the last withdraws something. */
static Harvest settle_fields(Hearing *hearing) {
    Discovery *discovery = hearing->discovery;
    FOR_EACH (proposal, discovery->proposals)
        if ((*proposal)->field)
            (*proposal)->is_active = may_get_guard(discovery, (*proposal)->field);
    for (;;) {
        const Harvest harvest = write_remarks(discovery);
        const Checker *checked = check_draft(hearing, CHECK_DECLARED);
        bool any = false;
        for (uint32_t i = 0; checked && i < checked->findings.count; i++)
            any |= withdraw_behind(discovery, &checked->findings.items[i]);
        if (!any)
            return harvest;
    }
}

Harvest discover_declarations(Discovery *discovery, const ClassDecls *inferred, Judge judge) {
    Hearing hearing = {discovery, judge, .trials_left = 0};
    start_draft(discovery, inferred);
    FOR_EACH (field, discovery->checker->program->fields) {
        drop_if_contradicted(discovery, *field);
        if (discovery->fields[(*field)->id].is_seen && may_get_guard(discovery, *field))
            propose_for_field(discovery, *field);
    }
    settle_owners(&hearing);
    return settle_fields(&hearing);
}
