/* PRFJ's !e and !w: a method keeps no @Lent object, and writes no @NoWrite one. */
#include "verifier/flow/call_graph.h"
#include "verifier/flow/promises.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/origins.h"
#include "verifier/rules/owners/typing.h"
#include "verifier/rules/restless.h"

static bool writes_shared(const Checker *checker, const MethodFacts *facts, const Fact *fact) {
    if (fact->kind == FACT_WRITE || fact->kind == FACT_ELEMENT_WRITE)
        return !(fact->operands[0].marks & MARK_UNIQUE);
    for (unsigned i = 0; fact->kind == FACT_CALL && fact->summary->from_stub && i < fact->operand_count; i++)
        if ((written_at(checker, (Site){facts, fact}, fact->summary) & operand_itself(i) ||
             advances_foreign_cursor(checker, facts, fact, i)) &&
            !(fact->operands[i].marks & MARK_UNIQUE))
            return true;
    return false;
}

static bool *find_mutating(Checker *checker) {
    const CallGraph *graph = call_graph_of(checker);
    bool *mutating = ARENA_ARRAY(checker->arena, bool, graph->count);
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts = (*method)->believed ? NULL : checker->analysis->facts[(*method)->id];
        for (uint32_t i = 0; facts && i < facts->facts.count; i++)
            mutating[(*method)->id] |= writes_shared(checker, facts, &facts->facts.items[i]);
        mutating[(*method)->id] |= !facts && (*method)->decl && !((*method)->access & ACC_ABSTRACT);
    }
    call_graph_mark_callers(checker->arena, graph, mutating);
    FOR_EACH (method, checker->program->methods)
        FOR_EACH (parent, (*method)->parents)
            mutating[(*parent)->id] |= mutating[(*method)->id];
    FOR_EACH (dispatch, checker->program->dispatches)
        mutating[(*dispatch)->resolved->id] |= mutating[node_of_dispatch(checker->program, *dispatch)];
    return mutating;
}

/* Whether it, or an overrider, may write anything at all that it has not made itself. */
bool may_mutate(Checker *checker, const Method *callee) {
    Ownership *ownership = checker->ownership;
    ownership->mutating = ownership->mutating ? ownership->mutating : find_mutating(checker);
    return ownership->mutating[callee->id];
}

bool promises_not_to_write(const Method *method, unsigned operand) {
    const TypeDecl *decl = operand < method->arity ? operand_decl(method, operand) : NULL;
    return decl && decl->no_write;
}

static bool may_be(const MethodFacts *facts, ValueId value, ValueId parameter) {
    Origins origins;
    find_origins(&facts->values, value, &origins);
    for (unsigned i = 0; i < origins.count; i++)
        if (origins.values[i] == parameter)
            return true;
    return false;
}

static bool keeps_operand(const MethodFacts *facts, const Fact *fact, unsigned operand) {
    if (fact->kind == FACT_CALL)
        return summary_retains(fact->summary) & operand_itself(operand) &&
               !(fact->operands[operand].marks & MARK_NOT_LEAKED);
    if (fact->kind == FACT_LAMBDA)
        return value_at(&facts->values, fact->result)->flags & VALUE_GETS_OUT;
    return operand == 1 || fact->kind == FACT_RETURN || fact->kind == FACT_THROW;
}

static Finding *report(Checker *checker, Rule rule, Site site, unsigned operand, const char *what) {
    const Method *method = site.facts->method;
    const Path path = path_of_operand(operand);
    const Spot spot = {checker->ownership->activations[method->id].items[0], site.fact, {0}};
    claim_weaken(checker->arena, &checker->ownership->sound,
                 method_trust(method) ? STANDING_TRUSTED : STANDING_UNDECLARED);
    Finding *finding = method_trust(method)
                           ? NULL
                           : report_at(checker, rule, subject_of(spot, type_of(spot.in, path.value)), site);
    if (finding)
        finding->message = arena_printf(checker->arena, "'%s' is declared %s",
                                        describe_path(checker->arena, method, NULL, &path), what);
    return finding;
}

/* The summary says whether it is kept. The facts only say where. */
static void check_lent(Checker *checker, const MethodFacts *facts, unsigned operand) {
    if (!(summary_retains(facts->own) & operand_itself(operand)) &&
        !(checker->strict && facts->own->invokes & operand_itself(operand)))
        return;
    const Fact *culprit = NULL;
    const Fact *last_use = facts->facts.items;
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0; i < fact->operand_count; i++)
            if (may_be(facts, fact->operands[i].value, VALUE_FIRST_PARAMETER + operand)) {
                last_use = fact;
                culprit = !culprit && keeps_operand(facts, fact, i) ? fact : culprit;
            }
    Finding *finding = report(checker, RULE_ESCAPE, (Site){facts, culprit ? culprit : last_use}, operand,
                              "@Lent, but may be kept or let out here");
    if (finding)
        finding->advice = "keep a copy instead, or drop @Lent";
}

static bool is_part_of(Activation *activation, ValueId value, ValueId parameter) {
    const Owner *owner = first_owner(type_of(activation, value));
    const Term whole = term_of_value(activation, parameter);
    return may_be(activation->facts, value, parameter) ||
           ((owner->kind == OWNER_OBJECT || owner->kind == OWNER_LOCK) && term_equal(&owner->term, &whole));
}

static bool writes_operand(Checker *checker, const Fact *fact, unsigned operand) {
    if (fact->kind == FACT_WRITE || fact->kind == FACT_ELEMENT_WRITE)
        return operand == 0;
    const Method *callee = method_named_by(fact);
    if (fact->kind == FACT_LAMBDA)
        operand += lambda_first_capture(fact->lambda);
    if (!callee || promises_not_to_write(callee, operand))
        return false;
    const Summary *summary = fact->kind == FACT_CALL
                                 ? fact->summary
                                 : summary_of_lambda(&checker->analysis->summaries, fact->lambda);
    const MethodFacts *code = callee->believed ? NULL : checker->analysis->facts[callee->id];
    bool writes = written_if(summary, checker->loose_tempers) & operand_itself(operand);
    for (uint32_t i = 0; code && i < code->facts.count; i++)
        writes |= code->facts.items[i].kind == FACT_WRITE &&
                  code->facts.items[i].operands[0].value == VALUE_FIRST_PARAMETER + operand;
    return writes;
}

static void check_not_written(Activation *activation, unsigned operand) {
    Checker *checker = activation->typing->checker;
    FOR_EACH (fact, activation->facts->facts)
        for (unsigned i = 0; i < fact->operand_count; i++) {
            if (!writes_operand(checker, fact, i) ||
                !is_part_of(activation, fact->operands[i].value, VALUE_FIRST_PARAMETER + operand))
                continue;
            Finding *finding = report(checker, RULE_READONLY_WRITE, (Site){activation->facts, fact}, operand,
                                      "@NoWrite, but is written here");
            if (finding)
                finding->advice = "write a copy instead, or drop @NoWrite";
        }
}

/* A method reference has no code here to point into. */
static void check_reference(Activation *body, unsigned operand, const TypeDecl *promised) {
    Checker *checker = body->typing->checker;
    const Summary *summary = summary_of_lambda(&checker->analysis->summaries, body->made_at->lambda);
    const bool keeps = promised->lent && summary_retains(summary) & operand_itself(operand);
    const bool writes =
        promised->no_write && written_if(summary, checker->loose_tempers) & operand_itself(operand);
    const Spot spot = {body, body->made_at, {0}};
    if (keeps || writes)
        trouble(spot, keeps ? RULE_ESCAPE : RULE_READONLY_WRITE,
                qualified_name(checker->arena, body->method->owner, body->method->name),
                arena_printf(checker->arena, "%s may %s an argument that %s declares %s",
                             show_method(checker->arena, body->method), keeps ? "keep" : "write",
                             show_method(checker->arena, function_of(body->made_at->lambda)),
                             keeps ? "@Lent" : "@NoWrite"),
                "refer to a method that keeps that promise");
}

/* A lambda makes the promises of its interface's method. */
static const TypeDecl *promise_for(const Activation *activation, unsigned operand) {
    if (!activation->closure || activation->made_at->kind != FACT_LAMBDA)
        return operand_decl(activation->method, operand);
    const Lambda *lambda = activation->made_at->lambda;
    const Method *function = function_of(lambda);
    return function && operand >= lambda_first_argument(lambda)
               ? operand_decl(function, operand - lambda_first_argument(lambda) + 1)
               : NULL;
}

void check_modifiers(Activation *activation) {
    const bool has_code = activation->facts && activation->facts->facts.count;
    for (unsigned i = 0; i < activation->method->arity; i++) {
        const TypeDecl *decl = promise_for(activation, i);
        if (decl && !activation->facts && activation->closure && activation->made_at->kind == FACT_LAMBDA)
            check_reference(activation, i, decl);
        if (decl && has_code && decl->lent)
            check_lent(activation->typing->checker, activation->facts, i);
        if (decl && has_code && decl->no_write)
            check_not_written(activation, i);
    }
}
