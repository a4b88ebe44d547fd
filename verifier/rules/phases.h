/* The rules about intervals, as the other rules see them. */
#ifndef VERIFIER_RULES_PHASES_H
#define VERIFIER_RULES_PHASES_H

#include "verifier/rules/checker.h"

bool field_is_during_init(const Field *field);
bool method_is_during_init(const Method *method);

/* wrong-phase: for each method with code, and for the whole program. */
void check_phases(Checker *checker, const MethodFacts *facts);
void check_runs(Checker *checker);

#endif
