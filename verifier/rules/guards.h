/* What the rules about guarded fields and their contents share. */
#ifndef VERIFIER_RULES_GUARDS_H
#define VERIFIER_RULES_GUARDS_H

#include "verifier/rules/protection.h"

/* What reading or writing something under `guard` needs, if it belongs to the field of `object`. */
Need need_of_guard(Checker *checker, const MethodFacts *facts, const Field *field, const Guard *guard,
                   ValueId object, bool writes);

#endif
