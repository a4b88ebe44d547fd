/* monitorenter, monitorexit and the returns: monitors pair up, and no return keeps a lock that another gives
 * back. A method that always acquires or always releases is a wrapper, and its callers are checked instead.
 */
#include "verifier/rules/describe.h"
#include "verifier/rules/rules.h"

static Finding *report(Checker *checker, Site site, const Lock *lock, const char *what, const char *advice) {
    const Values *values = &site.facts->values;
    const char *name = lock_class_name(checker, values, &lock->path);
    Finding *finding = report_at(checker, RULE_UNBALANCED_LOCK, name, site);
    if (finding) {
        finding->message =
            arena_printf(checker->arena, "'%s' %s", describe_lock(checker, site.facts, lock), what);
        finding->advice = advice;
        VEC_PUSH(checker->arena, &finding->locks, name);
    }
    return finding;
}

static void trace_acquisition(Checker *checker, Finding *finding, Site site, const Hold *hold) {
    const Fact acquisition = {.pc = hold->pc};
    if (finding)
        add_trace(checker, finding, place_of_site(checker->arena, (Site){site.facts, &acquisition}),
                  "takes it here");
}

static bool is_own(const Hold *hold) {
    return hold->state == HOLD_ACQUIRED && !hold->of_method;
}

static void check_monitors(Checker *checker, Site site) {
    static const char ADVICE[] =
        "pair each monitorenter with one monitorexit of the same object, on every path";
    if (site.fact->kind == FACT_UNPAIRED_EXIT)
        report(checker, site,
               &(Lock){path_of(&site.facts->values, site.fact->operands[0].value), MODE_MONITOR},
               "is exited, but this method is not known to have entered its monitor", ADVICE);
    FOR_EACH (hold, *site.fact->locks)
        if (site.fact->kind == FACT_RETURN && is_own(hold) && hold->lock.mode == MODE_MONITOR &&
            !hold->doubtful)
            trace_acquisition(checker,
                              report(checker, site, &hold->lock,
                                     hold->when.value ? "may still be locked at this return"
                                                      : "is still locked at this return",
                                     ADVICE),
                              site, hold);
}

static bool same_lock(const Hold *left, const Hold *right) {
    return left->state == right->state && left->lock.mode != MODE_MONITOR &&
           (left->pc == right->pc || path_same_object(&left->lock.path, &right->lock.path));
}

typedef struct {
    unsigned certain, possible;
} Count;

static Count count_at(const Fact *fact, const Hold *wanted) {
    Count count = {0};
    FOR_EACH (hold, *fact->locks)
        if (same_lock(hold, wanted)) {
            count.certain += !hold->when.value && !hold->doubtful;
            count.possible += hold->repeated ? UINT16_MAX : 1;
        }
    return count;
}

static unsigned weight(Count count, bool strict) {
    return strict ? count.certain : count.possible;
}

/* Two returns, of which `more` has the hold more often than `fewer`: certainly, or if `strict`, possibly. */
static bool find_disagreement(const MethodFacts *facts, const Hold *hold, bool strict, const Fact **more,
                              const Fact **fewer) {
    *more = *fewer = NULL;
    FOR_EACH (fact, facts->facts) {
        if (fact->kind != FACT_RETURN)
            continue;
        const Count count = count_at(fact, hold);
        *more = !*more || count.certain > count_at(*more, hold).certain ? fact : *more;
        *fewer = !*fewer || weight(count, strict) < weight(count_at(*fewer, hold), strict) ? fact : *fewer;
    }
    return *more && count_at(*more, hold).certain > weight(count_at(*fewer, hold), strict);
}

static bool is_required(const Checker *checker, const Method *method, const Lock *lock) {
    FOR_EACH (guard, method_rules(checker, method)->required)
        if (path_same_object(&guard->lock.path, &lock->path))
            return true;
    return false;
}

static void check_returns(Checker *checker, const MethodFacts *facts, const Hold *hold) {
    static const char ADVICE[] = "release it in a finally block";
    const Fact *more = NULL;
    const Fact *fewer = NULL;
    const bool released = hold->state == HOLD_RELEASED;
    if (!hold->when.value || result_tells(facts->method, facts->exit_value, hold) ||
        !(released ? is_required(checker, facts->method, &hold->lock) : is_own(hold)) ||
        !find_disagreement(facts, hold, checker->strict, &more, &fewer))
        return;
    const Site leaking = {facts, released ? fewer : more};
    Finding *finding =
        report(checker, leaking, &hold->lock, "is still held at this return, but not at another", ADVICE);
    if (!released)
        trace_acquisition(checker, finding, leaking, hold);
    if (finding)
        add_trace(checker, finding, place_of_site(checker->arena, (Site){facts, released ? more : fewer}),
                  "returns here without it");
}

static void check_abandoned(Checker *checker, Site site, const Hold *hold) {
    const MethodFacts *facts = site.facts;
    for (uint32_t i = 0; facts->exit_locks && i < facts->exit_locks->count; i++)
        if (facts->exit_locks->items[i].pc == hold->pc || same_lock(&facts->exit_locks->items[i], hold))
            return;
    if (was_reported(checker, RULE_UNBALANCED_LOCK,
                     lock_class_name(checker, &facts->values, &hold->lock.path), facts->method))
        return;
    Finding *finding = report(checker, site, &hold->lock, "stays locked if an exception is thrown here",
                              "release it in a finally block");
    trace_acquisition(checker, finding, site, hold);
    if (finding)
        finding->confidence = CONFIDENCE_LOW;
}

void check_pairing(Checker *checker, const MethodFacts *facts) {
    if (method_trust(facts->method) || facts->method->believed)
        return;
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_UNPAIRED_EXIT || fact->kind == FACT_RETURN)
            check_monitors(checker, (Site){facts, fact});
    for (uint32_t i = 0; facts->exit_locks && i < facts->exit_locks->count; i++)
        check_returns(checker, facts, &facts->exit_locks->items[i]);
    FOR_EACH (fact, facts->facts)
        for (uint32_t i = 0; fact->kind == FACT_ABANDON && i < fact->locks->count; i++)
            if (is_own(&fact->locks->items[i]) && hold_is_certain(&fact->locks->items[i]))
                check_abandoned(checker, (Site){facts, fact}, &fact->locks->items[i]);
}
