/* A field that is declared `during init` is written only while nobody else has its object, so anybody may
 * read it. A method that is declared so may write such fields, and is called only then. */
#include "verifier/rules/phases.h"

#include <string.h>

#include "verifier/rules/describe.h"
#include "verifier/rules/protection.h"

static bool is_init(Name interval) {
    return interval && strcmp(interval, "init") == 0;
}

bool field_is_during_init(const Field *field) {
    return field->decl && is_init(field->decl->during) && !field_trust(field);
}

bool method_is_during_init(const Method *method) {
    const Method *written = method->bridged ? method->bridged : method;
    return written->decl && is_init(written->decl->during) && method->name[0] != '<';
}

static void complain(Checker *checker, const Demand *demand, Site site, const Need *need,
                     const Blame *blame) {
    Arena *arena = checker->arena;
    const Fact *fact = demand->context;
    const Method *callee = method_named_by(fact);
    Finding *finding = report_at(checker, RULE_WRONG_PHASE,
                                 callee ? qualified_name(arena, callee->owner, callee->name)
                                        : qualified_name(arena, fact->field->owner, fact->field->name),
                                 site);
    if (!finding)
        return;
    finding->message = arena_printf(arena, "%s is %s %s",
                                    callee ? show_method(arena, callee) : show_field(arena, fact->field),
                                    callee ? "called" : "written",
                                    need->statics_of ? "after its class may have been initialised"
                                                     : "when other code may have its object");
    finding->advice = need->statics_of
                          ? "do this in the static initialiser, or declare a lock in place of 'init'"
                          : "do this before the object is shared, or declare a lock in place of 'init'";
    trace_blame(checker, finding, blame);
}

static void check_write(Checker *checker, Site site) {
    const Fact *fact = site.fact;
    const Need need = field_is_static(fact->field)
                          ? (Need){.statics_of = fact->field->owner}
                          : (Need){.object = path_of(&site.facts->values, fact->operands[0].value)};
    demand_protection(checker, &(Demand){&field_rules(checker, fact->field)->claim, complain, fact}, site,
                      need, !need.statics_of && fact->operands[0].marks & MARK_UNIQUE);
}

/* The callee sees for itself whether it has let the object out, unless it can get at it in another way. */
static void check_call(Checker *checker, Site site, const Method *callee) {
    const Fact *fact = site.fact;
    const Demand demand = {&method_rules(checker, callee->bridged ? callee->bridged : callee)->claim,
                           complain, fact};
    Need need =
        method_is_static(callee) ? (Need){.statics_of = callee->owner} : (Need){.object = path_of_operand(0)};
    if (fact->kind == FACT_LAMBDA)
        demand_protection_of_reference(checker, &demand, site, need);
    else if (!need_at_call(checker, site, &need))
        demand_protection(checker, &demand, site, need, false);
}

void check_phases(Checker *checker, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_WRITE && field_rules(checker, fact->field)->during_init)
            check_write(checker, (Site){facts, fact});
        else if (method_named_by(fact) && method_is_during_init(method_named_by(fact)))
            check_call(checker, (Site){facts, fact}, method_named_by(fact));
}
