/* Type discovery (Agarwal and Stoller): generalises what some runs did to declarations, on top of those that
 * static inference has proved. The checker is asked about each, but only code that ran can refute a guard. */
#ifndef VERIFIER_INFER_OBSERVED_DISCOVER_H
#define VERIFIER_INFER_OBSERVED_DISCOVER_H

#include "verifier/infer/observed/recording.h"
#include "verifier/infer/proposals/propose.h"
#include "verifier/rules/rules.h"

typedef struct Discovery Discovery;

/* Verifies the input with these declarations, on a checker that lasts until the next call. NULL if the input
 * can no longer be read. */
typedef struct {
    Checker *(*check)(void *context, const ClassDecls *decls, CheckMode mode);
    void *context;
} Judge;

typedef struct {
    uint32_t touched;   /* fields that the runs touched */
    uint32_t declared;  /* those that only the runs give a declaration */
    uint32_t conflicts; /* those that were seen without a common lock */
} Harvest;

/* On a checker that is auditing, after check_program. The recording's names are the program's. */
Discovery *discovery_new(Checker *checker, const Recording *recording);

/* Keeps static inference from calling a class thread-local that code out of its sight has shared. */
void refuse_contradicted(const Discovery *discovery, Refusals *refusals);

/* The declarations are those that the judge was given last. */
Harvest discover_declarations(Discovery *discovery, const ClassDecls *inferred, Judge judge);

#endif
