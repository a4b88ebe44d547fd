/* The rules, one file for each family. Each reads facts and adds findings. */
#ifndef VERIFIER_RULES_RULES_H
#define VERIFIER_RULES_RULES_H

#include "verifier/program/expression.h"
#include "verifier/rules/checker.h"

typedef enum { CHECK_DECLARED, CHECK_STRICTLY, CHECK_FOR_AUDIT } CheckMode;

/* Gives the declarations their meanings, and reports those that have none. */
Checker *checker_new(Analysis *analysis, CheckMode mode);

/* Runs every rule on the input. */
void check_program(Checker *checker);

/* What the checks came to: the counts of fields, and all that was taken on trust. */
void take_stock(const Checker *checker, bool input_is_whole, Outcome *outcome);

/* Adds the counts of one class of the input, and what it asks to be trusted. */
void take_stock_of_class(const Checker *checker, const Class *class, bool input_is_whole, Outcome *outcome);

/* Once, before the rules, in this order. */
void resolve_declarations(Checker *checker); /* bad-declaration */
void find_owned_contents(Checker *checker);
void resolve_requirements(Checker *checker);
void index_callers(Checker *checker);

/* Whether `left` is reached through another object, and may then be `right`: `node.owner.lock` and `lock`. */
bool has_same_field(const Lock *left, const Lock *right);

/* What find_owned_contents goes by. */
bool is_shared_by_cloning(const Field *field);
bool only_holds_fresh_containers(const Checker *checker, const Field *field);

/* By field id: whether its array or container is written, or else kept, once the field has it. */
bool *find_changed_contents(const Checker *checker, bool or_kept);

/* By field id: whether the object in it is known under other names too. */
const bool *exposed_fields(Checker *checker);

/* False, with a finding or a warning, if `text` is no lock. */
bool resolve_lock(Checker *checker, Setting setting, Name text, Guard *guard);

/* A bad-declaration; a warning; and an owner-mismatch in a declared type. */
void report_bad_declaration(Checker *checker, Setting setting, const char *problem, const char *advice);
void warn_unchecked(Checker *checker, Setting setting, const char *what, const char *why);
void report_ill_formed(Checker *checker, Setting setting, const char *problem);

/* Notes that a declaration names this lock, whose static type is `class`; and asks whether one does. */
void name_as_lock(Checker *checker, const Class *class, const Path *path);
bool is_named_lock(const Checker *checker, const Values *values, const Path *path);

/* For each method with code. */
void check_accesses(Checker *checker, const MethodFacts *facts);     /* unguarded-access */
void check_requirements(Checker *checker, const MethodFacts *facts); /* missing-lock */
void check_contents(Checker *checker, const MethodFacts *facts); /* both, for guarded arrays and containers */
void check_pairing(Checker *checker, const MethodFacts *facts);  /* unbalanced-lock */

void check_coverage(Checker *checker, const MethodFacts *facts); /* undeclared */

/* For each class. */
void check_members_covered(Checker *checker, const Class *class); /* undeclared */
void check_overrides(Checker *checker, const Class *class);       /* bad-override */

/* For the whole program. */
void check_lock_order(Checker *checker); /* lock-order, wait-holding-lock, deadlock */

/* Once, after the rules. */
void add_guarded_examples(Checker *checker);

#endif
