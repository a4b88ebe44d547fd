/* Where the program keeps containers that a look-up changes. For those, a call that stirs is a write. */
#ifndef VERIFIER_RULES_RESTLESS_H
#define VERIFIER_RULES_RESTLESS_H

#include "verifier/rules/checker.h"

/* Sets each guarded field's `temper`, and `stirring_writes`, once it is known which guards own contents. */
void find_restless_contents(Checker *checker);

/* The operands that a call changes, for the rules that do not know which field an operand comes from. */
static inline OperandSet written_by(const Checker *checker, const Summary *summary) {
    return summary->writes | (checker->stirring_writes ? summary->stirs : 0);
}

#endif
