/* getfield and putfield: a guarded field is touched only with its lock held. */
#include "verifier/rules/guards.h"

#include "verifier/rules/describe.h"
#include "verifier/rules/intervals.h"
#include "verifier/rules/ownership.h"
#include "verifier/rules/rules.h"

Need need_of_guard(Checker *checker, const MethodFacts *facts, const Field *field, const Guard *guard,
                   ValueId object, bool writes) {
    const Path path =
        path_substitute(scope_of(checker->analysis, facts), &guard->lock.path, &(Slot){object, 0}, 1, 0);
    if (guard->is_init)
        return need_of_init(facts, field, object);
    if (guard->is_interval)
        return need_of_interval(path, path_of(&facts->values, object),
                                writes ? PHASE_WITHIN : PHASE_WITHIN_OR_AFTER);
    Lock lock = lock_named(path, guard->lock.mode);
    if (lock.mode != MODE_MONITOR)
        lock.mode = writes ? MODE_EXCLUSIVE : MODE_READ;
    return (Need){lock, path_of(&facts->values, object),
                  .statics_of = field_is_static(field) ? field->owner : NULL};
}

static void complain(Checker *checker, const Demand *demand, Site site, const Need *need,
                     const Blame *blame) {
    const Fact *access = demand->context;
    const char *subject = qualified_name(checker->arena, access->field->owner, access->field->name);
    const char *action = arena_printf(checker->arena, "%s is %s", show_field(checker->arena, access->field),
                                      access->kind == FACT_WRITE ? "written" : "read");
    if (need->phase) {
        report_wrong_phase(checker, site, subject, action, need, blame);
        return;
    }
    Finding *finding = report_at(checker, RULE_UNGUARDED_ACCESS, subject, site);
    if (!finding)
        return;
    finding->message =
        arena_printf(checker->arena, "%s without %s", action, describe_wanted(checker, site, &need->lock));
    explain_missing_lock(checker, finding, site, &need->lock, blame);
}

static void check_access(Checker *checker, Site site, FieldRules *rules) {
    const Fact *fact = site.fact;
    const Demand demand = {&rules->claim, complain, fact};
    FOR_EACH (guard, rules->guards) {
        if (guard->itself || guard->is_init)
            continue;
        const Need need = need_of_guard(checker, site.facts, fact->field, guard, fact->operands[0].value,
                                        fact->kind == FACT_WRITE);
        if (!rules->example && !guard->is_interval && lockset_find(fact->locks, &need.lock)) {
            rules->example_in = site.facts;
            rules->example = fact;
        }
        demand_protection(checker, &demand, site, need, fact->operands[0].marks & MARK_UNIQUE);
    }
}

/* Another thread may see the field before it is set, and no lock helps, since its readers take none. */
static void check_late_initialisation(Checker *checker, Site site, FieldRules *rules) {
    const Field *field = site.fact->field;
    if (site.fact->operands[0].marks & MARK_UNIQUE || method_trust(site.facts->method) || field_trust(field))
        return;
    claim_weaken(checker->arena, &rules->claim, STANDING_VIOLATED);
    Finding *finding = report_at(checker, RULE_UNGUARDED_ACCESS,
                                 qualified_name(checker->arena, field->owner, field->name), site);
    if (finding) {
        finding->message =
            arena_printf(checker->arena, "the final field %s is written after its object may have got out",
                         show_field(checker->arena, field));
        finding->advice = "set it before the constructor lets 'this' out";
    }
}

void check_accesses(Checker *checker, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts) {
        if (fact->kind != FACT_READ && fact->kind != FACT_WRITE)
            continue;
        FieldRules *rules = field_rules(checker, fact->field);
        if (rules->guards.count)
            check_access(checker, (Site){facts, fact}, rules);
        const bool matters = rules->is_lock || checker->strict || is_declared(checker, fact->field->owner);
        if (matters && fact->kind == FACT_WRITE && fact->field->access & ACC_FINAL &&
            !field_is_static(fact->field))
            check_late_initialisation(checker, (Site){facts, fact}, rules);
    }
}

void add_guarded_examples(Checker *checker) {
    Names *names = checker->program->names;
    Map by_subject = {0};
    FOR_EACH (field, checker->program->fields)
        if (field_rules(checker, *field)->example) {
            const char *subject = qualified_name(checker->arena, (*field)->owner, (*field)->name);
            *map_slot(checker->arena, &by_subject, names_intern_string(names, checker->arena, subject),
                      NULL) = field_rules(checker, *field);
        }
    FOR_EACH (finding, checker->findings) {
        const FieldRules *rules =
            map_get(&by_subject, names_intern_string(names, checker->arena, finding->subject), NULL);
        if (rules && finding->rule == RULE_UNGUARDED_ACCESS)
            add_trace(checker, finding,
                      place_of_site(checker->arena, (Site){rules->example_in, rules->example}),
                      "holds it here");
    }
}
