/* Finds the finding that an edge of the lock order is part of. What the checker reports names the locks
 * without their direction, so the method that holds the first must agree too. */
#ifndef VERIFIER_RULES_ORDER_FAULTS_H
#define VERIFIER_RULES_ORDER_FAULTS_H

#include "verifier/rules/checker.h"

typedef struct {
    const Checker *checker;
    Map by_method;
} OrderFaults;

/* Of these findings, the certain `lock-order` and `deadlock` ones. */
OrderFaults index_order_faults(const Checker *checker, const Findings *shown);

/* NULL if there is none. */
const Finding *order_fault_of(const OrderFaults *faults, const Method *holder, const char *held,
                              const char *wanted);

#endif
