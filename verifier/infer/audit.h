/* Looks for likely races and deadlocks in what nobody declared. Nothing here proves anything. */
#ifndef VERIFIER_INFER_AUDIT_H
#define VERIFIER_INFER_AUDIT_H

#include "verifier/rules/checker.h"

/* Both run after check_program, and add to its findings. */
void find_races(Checker *checker);
void find_deadlocks(Checker *checker);

#endif
