/* Where the program keeps containers that reading changes. For those, such a read is a write. */
#ifndef VERIFIER_RULES_RESTLESS_H
#define VERIFIER_RULES_RESTLESS_H

#include "verifier/rules/checker.h"

/* Sets each field's `tempers`, and the checker's `loose_tempers`, once it is known which guards own contents.
 */
void find_restless_contents(Checker *checker);

/* The operands that a call changes if they have these tempers. */
OperandSet written_if(const Summary *summary, unsigned tempers);

/* The operands that a callee changes, for the rules of owners, which do not go by fields. `summary` is that
 * of the call at `site`, or of something else that runs there. */
OperandSet written_at(const Checker *checker, Site site, const Summary *summary);

#endif
