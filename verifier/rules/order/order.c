#include "verifier/rules/order/order.h"

#include "verifier/rules/rules.h"

/* An audit sets `declares_anything` whatever the input says, but has its own search for cycles. */
static bool has_locks_to_order(const Checker *checker) {
    const Program *program = checker->program;
    if (!checker->auditing)
        return checker->declares_anything;
    bool declares = program->declares_owners || checker->levels->all.count;
    FOR_EACH (field, program->fields)
        declares |= field_rules(checker, *field)->guards.count > 0;
    FOR_EACH (method, program->methods)
        declares |= (*method)->decl != NULL;
    return declares;
}

/* Where nothing is declared, only a lock that blocks its own holder can be wrong, and that shows in one
 * method. */
void check_lock_order(Checker *checker) {
    Order order = {.checker = checker, .arena = checker->arena};
    if (has_locks_to_order(checker)) {
        choose_events(&order);
        find_passages(&order);
        infer_clauses(&order);
        check_clauses(&order);
    }
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        if (!facts || (*method)->believed || method_trust(*method))
            continue;
        check_acquisitions(&order, facts);
        if (checker->strict)
            check_kept_functions(&order, facts);
    }
    if (checker->strict)
        report_cycles(&order);
}
