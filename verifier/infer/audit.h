/* Looks for likely races and deadlocks in what nobody declared. Nothing here proves anything. */
#ifndef VERIFIER_INFER_AUDIT_H
#define VERIFIER_INFER_AUDIT_H

#include "verifier/rules/checker.h"

/* Does check_program, and adds to its findings. */
void audit_program(Checker *checker);

/* races.c */
void find_races(Checker *checker);

#endif
