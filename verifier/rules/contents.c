/* What a guard covers besides its field. With `itself`, that is the object in the field. And a guarded field
 * that only ever holds fresh arrays or unsynchronised JDK objects guards those and their views: their user
 * must hold the lock, and if the field is ever replaced, must have held it since loading them. */
#include "verifier/rules/describe.h"
#include "verifier/rules/guards.h"
#include "verifier/rules/intervals.h"
#include "verifier/rules/origins.h"
#include "verifier/rules/rules.h"

typedef struct {
    Site site;
    Slot operand;
    bool writes;
    unsigned changing; /* the tempers under which it writes too */
    bool known;        /* it certainly uses the object's state, and does not merely call a method of it */
    const Field *field;
} Usage;

static Finding *report_usage(Checker *checker, const Usage *usage, Site site) {
    Arena *arena = checker->arena;
    const char *field = qualified_name(arena, usage->field->owner, usage->field->name);
    const Method *callee = method_named_by(usage->site.fact);
    claim_weaken(arena, &field_rules(checker, usage->field)->claim, STANDING_VIOLATED);
    if (was_reported(checker, RULE_UNGUARDED_ACCESS, field, site.facts->method))
        return NULL;
    return callee ? report_at(checker, RULE_MISSING_LOCK, qualified_name(arena, callee->owner, callee->name),
                              site)
                  : report_at(checker, RULE_UNGUARDED_ACCESS, field, site);
}

static const char *describe_usage(Arena *arena, const Usage *usage) {
    const Method *callee = method_named_by(usage->site.fact);
    return arena_printf(arena, "the content of %s is %s%s%s", show_field(arena, usage->field),
                        !usage->known   ? "used"
                        : usage->writes ? "changed"
                                        : "read",
                        callee ? " by " : "", callee ? show_method(arena, callee) : "");
}

static void complain(Checker *checker, const Demand *demand, Site site, const Need *need,
                     const Blame *blame) {
    const Usage *usage = demand->context;
    if (need->phase) {
        report_wrong_phase(checker, site,
                           qualified_name(checker->arena, usage->field->owner, usage->field->name),
                           describe_usage(checker->arena, usage), need, blame);
        return;
    }
    Finding *finding = report_usage(checker, usage, site);
    if (!finding)
        return;
    finding->message =
        arena_printf(checker->arena, "%s without %s", describe_usage(checker->arena, demand->context),
                     describe_wanted(checker, site, &need->lock));
    explain_missing_lock(checker, finding, site, &need->lock, blame);
}

static void complain_of_stale(Checker *checker, const Demand *demand, Site site, const Need *need,
                              const Blame *blame) {
    const Usage *usage = demand->context;
    (void)site, (void)blame;
    Finding *finding = report_usage(checker, usage, usage->site);
    if (!finding)
        return;
    finding->message =
        arena_printf(checker->arena, "%s, although its lock has not been held since it was loaded",
                     describe_usage(checker->arena, usage));
    finding->advice =
        "another thread may have replaced the field and taken the old object; load the field again";
    VEC_PUSH(checker->arena, &finding->locks,
             lock_class_name(checker, &site.facts->values, &need->lock.path));
}

static void check_not_stale(Checker *checker, const Usage *usage, const Value *load, Need need) {
    const Demand demand = {&field_rules(checker, usage->field)->claim, complain_of_stale, usage};
    const Fact *loaded_at = fact_that_made(usage->site.facts, load);
    need.lock.mode = need.lock.mode == MODE_MONITOR ? MODE_MONITOR : MODE_READ;
    if (usage->operand.marks & MARK_STALE && !method_trust(usage->site.facts->method))
        complain_of_stale(checker, &demand, usage->site, &need, NULL);
    else if (loaded_at && loaded_at->kind == FACT_CALL)
        demand_protection(checker, &demand, (Site){usage->site.facts, loaded_at}, need, false);
}

/* Whatever leads to an object that is still unique was made by this method, or is that object. */
static bool may_publish_holder(const Usage *usage, Path holder) {
    const Fact *call = usage->site.fact;
    for (unsigned i = 0; call->kind == FACT_CALL && !call->summary->from_stub && i < call->operand_count;
         i++) {
        const Slot operand = call->operands[i];
        const bool leads_to_it = operand.value == holder.value ||
                                 (operand.value != usage->operand.value && operand.marks & MARK_UNIQUE);
        if (leads_to_it && (call->summary->leaks | call->summary->invokes) & operand_whole(i))
            return true;
    }
    return false;
}

/* A guard does not own an LRU map of the program's own subclass. But a read lock shows what was meant. */
static bool is_restless_under_read_lock(Checker *checker, const Usage *usage, const Guard *guard,
                                        ValueId object) {
    if (!(field_rules(checker, usage->field)->tempers.certain & usage->changing) || guard->is_interval ||
        guard->lock.mode == MODE_MONITOR)
        return false;
    const Need shared = need_of_guard(checker, usage->site.facts, usage->field, guard, object, false);
    return is_held_at(checker, usage->site, &shared.lock);
}

static void check_origin(Checker *checker, Usage *usage, const Value *load, bool carried) {
    FieldRules *rules = field_rules(checker, load->field);
    const MethodFacts *facts = usage->site.facts;
    const Path base = path_of(&facts->values, load->base);
    const ValueId object = carried && !path_is_nameable(&facts->values, &base) ? VALUE_UNSET : load->base;
    const Demand demand = {&rules->claim, complain, usage};
    /* A stream is unique even when what it reads is not. */
    const bool unique = usage->operand.marks & MARK_UNIQUE && !carried &&
                        value_at(&facts->values, usage->operand.value)->kind == KIND_FIELD;
    usage->field = load->field;
    FOR_EACH (guard, rules->guards) {
        if (!guard->itself && !(rules->owns_content && usage->known) &&
            !is_restless_under_read_lock(checker, usage, guard, object))
            continue;
        if (!usage->writes && may_read_at_any_time(guard, usage->site))
            continue;
        Need need = need_of_guard(checker, facts, load->field, guard, object, usage->writes);
        if (!rules->owns_content && !summary_of_field(&checker->analysis->summaries, load->field)->fresh)
            need.object = (Path){0};
        const bool gets_out = guard->is_interval ? is_let_out_by_call(checker, usage->site, need.object)
                                                 : may_publish_holder(usage, need.object);
        need.object = gets_out ? (Path){0} : need.object;
        const bool fine = usage->site.fact->kind == FACT_LAMBDA
                              ? demand_protection_of_runs(checker, &demand, usage->site, need)
                              : demand_protection(checker, &demand, usage->site, need, unique && !gets_out);
        if (fine && load->kind == KIND_LOAD && !guard->is_interval)
            check_not_stale(checker, usage, load, need);
    }
}

static bool is_guarded_load(const Checker *checker, const Value *value) {
    return (value->kind == KIND_LOAD || value->kind == KIND_FIELD) &&
           field_rules(checker, value->field)->guards.count;
}

/* Where it cannot be told, plain `verify` neither reports nor proves a guard that lets readers in together.
 */
static bool is_changed_by_reading(Checker *checker, FieldRules *rules, unsigned changing) {
    if (checker->strict || rules->tempers.certain & changing || !(rules->tempers.possible & changing))
        return rules->tempers.possible & changing;
    FOR_EACH (guard, rules->guards)
        if ((rules->owns_content || guard->itself) &&
            (guard->is_interval || guard->lock.mode != MODE_MONITOR))
            claim_weaken(checker->arena, &rules->claim, STANDING_UNDECLARED);
    return false;
}

static void check_usage(Checker *checker, Usage usage) {
    const Values *values = &usage.site.facts->values;
    Origins origins;
    find_origins(values, usage.operand.value, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Value *load = value_at(values, origins.values[i]);
        if (!is_guarded_load(checker, load))
            continue;
        Usage of_field = usage;
        of_field.writes |= is_changed_by_reading(checker, field_rules(checker, load->field), usage.changing);
        check_origin(checker, &of_field, load, origins.carried[i]);
    }
}

static void report_lost(Checker *checker, Site site, const Field *field) {
    Finding *finding =
        report_at(checker, RULE_ESCAPE, qualified_name(checker->arena, field->owner, field->name), site);
    if (finding) {
        finding->message =
            arena_printf(checker->arena, "the content of %s gets out here, to where its guard is not known",
                         show_field(checker->arena, field));
        finding->advice = "hand out a copy";
    }
}

/* Where the object goes from here is not followed, so nothing is proved of it. */
static void lose_sight(Checker *checker, Site site, Slot operand) {
    const MethodFacts *facts = site.facts;
    Origins origins;
    find_origins(&facts->values, operand.value, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Value *value = value_at(&facts->values, origins.values[i]);
        FieldRules *rules = is_guarded_load(checker, value) ? field_rules(checker, value->field) : NULL;
        if (!rules || !(rules->owns_content || rules->guards.items[0].itself))
            continue;
        claim_weaken(checker->arena, &rules->claim,
                     method_trust(facts->method) ? STANDING_TRUSTED : STANDING_UNDECLARED);
        if (checker->strict && !method_trust(facts->method))
            report_lost(checker, site, value->field);
    }
}

static bool calls_unprotected_code(const Fact *fact, unsigned operand) {
    const Method *callee = fact->link->resolved;
    return operand == 0 && !method_is_static(callee) && !fact->summary->from_stub &&
           !(callee->access & ACC_SYNCHRONIZED) && !callee->decl;
}

/* A result that is an operand, or a view of one, is still in sight. A container is taken to keep itself in.
 */
static OperandSet retained_from_sight(const Fact *fact, const Summary *summary, bool used_as_receiver) {
    if (fact->kind != FACT_CALL)
        return summary_retains(summary);
    Summary rest = *summary;
    const Path *source = &summary->result.path;
    if (source->root == ROOT_VALUE)
        rest.result.reach &= ~operand_itself(source->value - VALUE_FIRST_PARAMETER);
    return summary_retains(&rest) & ~(used_as_receiver && summary->from_stub ? operand_itself(0) : 0);
}

static bool may_release(const Summary *summary) {
    return summary->effects.count && summary->effects.items[0].kind <= EFFECT_GAP;
}

static void check_passed(Checker *checker, Site site, unsigned operand) {
    const Fact *fact = site.fact;
    const bool is_call = fact->kind == FACT_CALL;
    const Summary *summary =
        is_call ? fact->summary : summary_of_lambda(&checker->analysis->summaries, fact->lambda);
    const OperandSet bit = operand_itself(operand + (is_call ? 0 : lambda_first_capture(fact->lambda)));
    const bool known = (summary->reads | summary->writes) & bit;
    const unsigned changing =
        (summary->stirs & bit ? TEMPER_REORDERS : 0U) | (summary->reads & bit ? TEMPER_RESTLESS : 0U);
    if (known || (is_call && calls_unprotected_code(fact, operand)))
        check_usage(checker,
                    (Usage){site, fact->operands[operand], summary->writes & bit, changing, known, NULL});
    if (retained_from_sight(fact, summary, known && operand == 0) & bit || (known && may_release(summary)))
        lose_sight(checker, site, fact->operands[operand]);
}

static bool is_followed_result(const Checker *checker, const MethodFacts *facts) {
    const Method *method = facts->method;
    const Result *result = &facts->own->result;
    return (result->field || path_is_definite(&result->path)) && !method->parents.count &&
           !method_rules(checker, method)->referenced;
}

static void check_operand(Checker *checker, Site site, unsigned operand) {
    const Fact *fact = site.fact;
    const bool writes = fact->kind == FACT_WRITE || fact->kind == FACT_ELEMENT_WRITE;
    const bool on_array = fact->kind == FACT_ELEMENT_READ || fact->kind == FACT_ELEMENT_WRITE;
    const bool on_field = fact->kind == FACT_READ || fact->kind == FACT_WRITE;
    if (fact->kind == FACT_CALL || fact->kind == FACT_LAMBDA)
        check_passed(checker, site, operand);
    else if (operand == 0 &&
             (on_array || (on_field && !fact->field->stable && !(fact->field->access & ACC_VOLATILE))))
        check_usage(checker, (Usage){site, fact->operands[0], writes, 0, true, NULL});
    else if (operand == 1 || (fact->kind == FACT_RETURN && !is_followed_result(checker, site.facts)))
        lose_sight(checker, site, fact->operands[operand]);
}

void check_contents(Checker *checker, const MethodFacts *facts) {
    if (!checker->guards_contents)
        return;
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0; i < fact->operand_count; i++)
            if (fact->operands[i].marks & MARK_BORROWED)
                check_operand(checker, (Site){facts, fact}, i);
}
