/* The rules, one file for each family. Each reads facts and adds findings. */
#ifndef VERIFIER_RULES_RULES_H
#define VERIFIER_RULES_RULES_H

#include "verifier/rules/checker.h"

/* Gives the declarations their meanings, and reports those that have none. */
Checker *checker_new(Analysis *analysis);

/* Runs every rule on the input. */
void check_program(Checker *checker);

/* What the checks came to: the counts of fields, and all that was taken on trust. */
void take_stock(const Checker *checker, bool input_is_whole, Outcome *outcome);

/* Once, before the rules. */
void resolve_declarations(Checker *checker); /* bad-declaration */
void index_callers(Checker *checker);
void find_owned_contents(Checker *checker);

/* For each method with code. */
void check_accesses(Checker *checker, const MethodFacts *facts);     /* unguarded-access */
void check_requirements(Checker *checker, const MethodFacts *facts); /* missing-lock */
void check_contents(Checker *checker, const MethodFacts *facts); /* both, for guarded arrays and containers */
void check_pairing(Checker *checker, const MethodFacts *facts);  /* unbalanced-lock */

/* For each class. */
void check_overrides(Checker *checker, const Class *class); /* bad-override */

/* Once, after the rules. */
void add_guarded_examples(Checker *checker);

#endif
