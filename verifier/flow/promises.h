/* What a method's declarations promise its callers, and ask of them, about the objects that pass between
 * them. The flow engine takes them at their word; the rules check the method itself. */
#ifndef VERIFIER_FLOW_PROMISES_H
#define VERIFIER_FLOW_PROMISES_H

#include "verifier/flow/summary.h"

/* NULL if nothing is declared of it. The receiver is operand 0. */
const TypeDecl *operand_decl(const Method *method, unsigned operand);

/* Whether the first owner of the type itself is `unique`. */
bool is_declared_unique(const TypeDecl *type);
bool field_is_unique(const Field *field);

/* The operand that a clause names; empty if the method lacks it, or it is a primitive. */
OperandSet clause_operand(const Method *method, const char *text);

/* The arguments that `method->contract` promises only to call. */
OperandSet contract_only_calls(const Method *method);

/* Sets the program's `declares_owners` and `unique_fields`. */
void survey_declarations(Program *program);

/* Holds a summary to the method's promises, for its callers' sake. */
void keep_promises(Summary *summary, const Method *method);

#endif
