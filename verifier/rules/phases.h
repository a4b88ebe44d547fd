/* The interval `init` lasts while an object is unique, or for statics while their class is initialised. */
#ifndef VERIFIER_RULES_PHASES_H
#define VERIFIER_RULES_PHASES_H

#include "verifier/rules/checker.h"

bool field_is_during_init(const Field *field);
bool method_is_during_init(const Method *method);

/* wrong-phase */
void check_phases(Checker *checker, const MethodFacts *facts);

#endif
