/* The stages that the pipelines are made of. */
#ifndef VERIFIER_STAGES_H
#define VERIFIER_STAGES_H

#include "verifier/infer/proposals/propose.h"
#include "verifier/pipeline.h"
#include "verifier/rules/rules.h"
#include "verifier/sifting.h"

typedef struct {
    Workers *workers;
    Arena *arena;
    Names *names;
    Outcome *outcome;
    ClassDecls proposed; /* under the request's specs */
    Findings malformed;
    Baseline *baseline;
    bool skims;
    bool our_fault;
} Run;

/* pipeline.c */
Run start_run(Workers *workers, const Request *request, const char *command, Outcome *outcome);
void announce(const Request *request, const char *stage);
Checker *analyse(Run *run, const Request *request, CheckMode mode);
void conclude(Run *run, Checker *checker, const Request *request);

/* pipeline_infer.c */
const char *write_spec(const Run *run, const Program *program, const ClassDecls *decls, const char *preface);

/* Does what `verify --spec` will do: it starts from the files and the text, and shares nothing with the
 * inference. The new outcome replaces that of `first`. */
Checker *try_spec(Run *first, Trial *trial, const Request *request, const Inferred *inferred, CheckMode mode);

/* Proposes and verifies in turn, until the checker refuses nothing new. */
void settle_spec(Run *run, Checker *original, Refusals *refusals, Trial *trial, const Request *request,
                 Inferred *inferred);

#endif
