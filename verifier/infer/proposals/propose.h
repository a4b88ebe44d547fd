/* Proposes declarations for what nobody declared. The checker decides: what it cannot prove is refused, and
 * the next proposal does without it. */
#ifndef VERIFIER_INFER_PROPOSALS_PROPOSE_H
#define VERIFIER_INFER_PROPOSALS_PROPOSE_H

#include "annotations/declarations.h"
#include "verifier/rules/checker.h"

typedef struct Refusals Refusals;

/* `arena` must outlast all rounds. */
Refusals *refusals_new(Arena *arena);

/* `subject` is a dotted class or member, and `choice` its formal or its lock. */
void refuse_beforehand(Refusals *refusals, const char *subject, const char *choice);

/* On a checker that is auditing, after check_program. */
ClassDecls propose_declarations(Checker *checker, const Refusals *refusals);

/* `checked` has verified the input of `original` with the proposals as one more spec, and is freed
 * afterwards. True if something new was refused. */
bool refuse_unproved(Checker *checked, const Checker *original, Refusals *refusals);

#endif
