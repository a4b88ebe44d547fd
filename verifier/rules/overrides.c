/* OverridesOK: callers go by the method that they name, so an override may require no more than that one
 * does, and must call at once what that one promises to. */
#include "verifier/flow/promises.h"

#include "verifier/flow/runners.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/intervals.h"
#include "verifier/rules/phases.h"
#include "verifier/rules/rules.h"

static Finding *report(Checker *checker, const Method *method, const Method *parent) {
    const Method *written = behind_bridge(method);
    if (method_trust(written))
        return NULL;
    return report_in(checker, RULE_BAD_OVERRIDE, qualified_name(checker->arena, parent->owner, parent->name),
                     place_of_method(checker->arena, written));
}

/* True if it reported the method. */
static bool check_requirements_kept(Checker *checker, const Method *method, const Method *parent) {
    Arena *arena = checker->arena;
    MethodRules *rules = method_rules(checker, method);
    MethodRules *inherited = method_rules(checker, parent);
    FOR_EACH (guard, rules->required) {
        if (requires_lock(checker, &inherited->required, method->owner, &guard->lock) ||
            inherited->claim.standing == STANDING_UNDECLARED) {
            claim_rest_on(arena, &rules->claim, &inherited->claim);
            continue;
        }
        claim_weaken(arena, &rules->claim, method_trust(method) ? STANDING_TRUSTED : STANDING_VIOLATED);
        Finding *finding = report(checker, method, parent);
        if (finding) {
            finding->message =
                arena_printf(arena, "%s requires the lock '%s', but %s, which it overrides, does not",
                             show_method(arena, method), guard->text, show_method(arena, parent));
            finding->advice = "take the lock inside the method, or declare it on the overridden method too";
            const MethodFacts *facts = checker->analysis->facts[method->id];
            VEC_PUSH(arena, &finding->locks,
                     lock_class_name(checker, facts ? &facts->values : NULL, &guard->lock.path));
        }
        return true;
    }
    return false;
}

static bool keeps_interval(Checker *checker, const Method *method, const Method *parent, Phase phase) {
    const Guard *own = interval_of_method(checker, method, phase);
    /* Being run is how a body is called through a task's interface. */
    const bool is_body = phase == PHASE_WITHIN && is_runner_body(method) && is_runner(parent->owner);
    const Path receiver = path_of_operand(0);
    const Guard *given = interval_of_method(checker, parent, phase);
    return !own || (is_body && path_equal(&own->lock.path, &receiver)) ||
           (given && path_same_object(&given->lock.path, &own->lock.path));
}

/* What the method asks of its callers' time, and its parent does not; NULL if there is nothing. */
static const char *added_phase(Checker *checker, const Method *method, const Method *parent) {
    if (method_is_during_init(method) && !method_is_during_init(parent))
        return "during init";
    if (method_ends_init(method) && !method_ends_init(parent))
        return "after init";
    for (Phase phase = PHASE_WITHIN; phase <= PHASE_AFTER; phase++)
        if (!keeps_interval(checker, method, parent, phase))
            return arena_printf(checker->arena, "%s '%s'", phase == PHASE_WITHIN ? "during" : "after",
                                interval_of_method(checker, method, phase)->text);
    return NULL;
}

static void check_phase_kept(Checker *checker, const Method *method, const Method *parent) {
    Arena *arena = checker->arena;
    const Method *written = behind_bridge(method);
    Claim *claim = &method_rules(checker, written)->claim;
    if (!written->decl || !(written->decl->during || written->decl->after))
        return;
    const char *added = added_phase(checker, method, parent);
    if (!added) {
        claim_rest_on(arena, claim, &method_rules(checker, parent)->claim);
        return;
    }
    claim_weaken(arena, claim, method_trust(method) ? STANDING_TRUSTED : STANDING_VIOLATED);
    Finding *finding = report(checker, method, parent);
    if (finding) {
        finding->message =
            arena_printf(arena, "%s may be called only %s, but %s, which it overrides, at any time",
                         show_method(arena, method), added, show_method(arena, parent));
        finding->advice = "declare the interval on the overridden method too";
    }
}

static const Fact *store_of(const MethodFacts *facts, unsigned operand) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_WRITE && fact->operands[1].value == VALUE_FIRST_PARAMETER + operand &&
            !(fact->operands[0].marks & MARK_UNIQUE))
            return fact;
    return NULL;
}

/* A method that clears the field again, as some spliterators do, may well be keeping its promise. */
static bool keeps_for_good(const MethodFacts *facts, const Fact *store) {
    FOR_EACH (fact, facts->facts)
        if (store && fact->kind == FACT_WRITE && fact->field == store->field &&
            fact->operands[1].value == VALUE_NULL)
            return false;
    return store;
}

/* Only a certain breach is reported. What merely cannot be shown weakens the proofs that rest on it. */
static void check_calls_at_once(Checker *checker, const MethodFacts *facts) {
    Arena *arena = checker->arena;
    const Method *method = facts->method;
    const OperandSet promised = contract_only_calls(method);
    for (unsigned i = 1; i < method->arity && i < FOLLOWED_OPERANDS - 1; i++) {
        const bool spawns = facts->own->spawns & operand_itself(i);
        if (!(promised & operand_itself(i)) || !(spawns || keeps_for_good(facts, store_of(facts, i))))
            continue;
        const Method *parent = method->parents.items[method->parents.count - 1];
        Finding *finding = report(checker, method, parent);
        if (!finding)
            return;
        const Path argument = path_of_operand(i);
        finding->message =
            arena_printf(arena, "%s %s '%s', but %s, which it overrides, promises to call it at once",
                         show_method(arena, method), spawns ? "gives another thread" : "keeps",
                         describe_path(arena, method, NULL, &argument), show_method(arena, parent));
        finding->advice =
            "callers pass code that relies on the locks they hold; call it on this thread, before returning";
    }
}

static void check_declarations_kept(Checker *checker, const Method *method) {
    FOR_EACH (parent, method->parents)
        if (check_requirements_kept(checker, method, *parent))
            break;
    FOR_EACH (parent, method->parents)
        check_phase_kept(checker, method, *parent);
}

static void check_method(Checker *checker, const Method *method) {
    if (!checker->analysis->is_bare)
        check_declarations_kept(checker, method);
    const MethodFacts *facts = checker->analysis->facts[method->id];
    if (facts && method->contract && !method->believed && method->parents.count)
        check_calls_at_once(checker, facts);
}

void check_overrides(Checker *checker, const Class *class) {
    FOR_EACH (method, class->methods)
        check_method(checker, method);
    FOR_EACH (adoption, class->adoptions) {
        check_requirements_kept(checker, adoption->method, adoption->parent);
        check_phase_kept(checker, adoption->method, adoption->parent);
    }
}
