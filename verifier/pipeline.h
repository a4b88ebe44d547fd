/* The passes behind safejvml.h, from paths to an outcome. */
#ifndef VERIFIER_PIPELINE_H
#define VERIFIER_PIPELINE_H

#include "base/workers.h"
#include "verifier/report/inferred.h"
#include "verifier/report/listing.h"
#include "verifier/request.h"

/* Results live in the workers' arenas and their home. Bad input is told in `outcome->errors`. All return
 * false on a fault of ours, which is told there too. */
bool pipeline_verify(Workers *workers, const Request *request, Outcome *outcome);

/* Verifies, never strictly, and then looks for likely races and deadlocks. */
bool pipeline_audit(Workers *workers, const Request *request, Outcome *outcome);

/* The memory in which a proposed spec is verified. All zeroes is an empty one. It is the caller's, so that it
 * can be freed when memory runs out. */
typedef struct {
    Arena arena;
    Workers workers;
} Trial;

void trial_free(Trial *trial);

/* Sets `inferred->spec`, unless the input is bad. The outcome is that of verifying with this spec, under all
 * of the request's, and lives in `trial`. */
bool pipeline_infer(Workers *workers, Trial *trial, const Request *request, Outcome *outcome,
                    Inferred *inferred);

/* What discovery gives besides the spec. */
typedef struct {
    const char *recording, *summary; /* NULL if there is no spec */
} Discovered;

/* The same for the request's recordings, which also tell the input if the request names none. */
bool pipeline_discover(Workers *workers, Trial *trial, const Request *request, Outcome *outcome,
                       Inferred *inferred, Discovered *discovered);

/* `method` is `a.b.C.name`, perhaps followed by a descriptor. Each overload gets a listing. */
bool pipeline_explain(Workers *workers, const Request *request, const char *method, Outcome *outcome,
                      Listings *listings);

#endif
