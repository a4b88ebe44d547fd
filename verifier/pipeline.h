/* The passes behind safejvml.h, from paths to an outcome. */
#ifndef VERIFIER_PIPELINE_H
#define VERIFIER_PIPELINE_H

#include "base/workers.h"
#include "verifier/report/listing.h"
#include "verifier/rules/findings.h"

typedef struct {
    Strings paths, classpath, specs; /* one file or folder each */
    bool show_all, strict;
} Request;

/* Results live in the workers' arenas and their home. Bad input is told in `outcome->errors`. All return
 * false on a fault of ours, which is told there too. */
bool pipeline_verify(Workers *workers, const Request *request, Outcome *outcome);

/* Verifies, never strictly, and then looks for likely races and deadlocks. */
bool pipeline_audit(Workers *workers, const Request *request, Outcome *outcome);

/* `method` is `a.b.C.name`, perhaps followed by a descriptor. Each overload gets a listing. */
bool pipeline_explain(Workers *workers, const Request *request, const char *method, Outcome *outcome,
                      Listings *listings);

#endif
