#include "verifier/rules/order/order.h"

#include "verifier/rules/rules.h"

/* Where nothing is declared, only a lock that blocks its own holder can be wrong, and that shows in one
 * method. */
void check_lock_order(Checker *checker) {
    Order order = {.checker = checker, .arena = checker->arena};
    if (checker->declares_anything) {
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
