/* What is behind the handle of safejvml.h. It owns all memory, and each entry point that allocates sets the
 * place to which its arena jumps when memory runs out. */
#ifndef VERIFIER_HANDLE_H
#define VERIFIER_HANDLE_H

#include "verifier/pipeline.h"
#include "verifier/report/sources.h"
#include "verifier/report/stamped.h"
#include "verifier/safejvml.h"

typedef enum { RUN_NONE, RUN_DONE, RUN_FAULTED, RUN_OUT_OF_MEMORY } RunState;

typedef struct {
    RunState state;
    Arena arena;
    Workers workers;
    Trial trial;
    Outcome outcome;
    bool audits, explains, annotates;
    SourceTree *sources; /* after verifying or auditing */
    Listings listings;
    Stamped stamped;
    Inferred inferred; /* if it has a name */
    Discovered discovered;
    Strings errors, warnings; /* the outcome's, made printable */
    struct Loading *loading;  /* if classes are checked as they load */
} Run;

struct safejvml {
    jmp_buf exhausted;
    Arena arena;
    Request request;
    bool request_is_incomplete;
    unsigned jobs;
    Run run;
};

/* Frees the last run, and leaves an empty one. */
void forget_run(safejvml *verifier);

/* It may be NULL. */
void loading_free(struct Loading *loading);

/* Makes the outcome's errors and warnings readable through safejvml.h, and gives the run's status. */
safejvml_status publish_run(Run *run);

#endif
