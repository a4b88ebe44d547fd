/* Decides which findings are shown: not those that a baseline accepts, nor by default the doubtful ones. */
#ifndef VERIFIER_SIFTING_H
#define VERIFIER_SIFTING_H

#include "verifier/report/baseline.h"
#include "verifier/request.h"

/* The entries of the request's baseline and of the one that it renews; NULL if it has neither, or after an
 * error. */
Baseline *read_baselines(Arena *arena, const Request *request, Strings *errors);

/* Fills in the outcome's findings, and all that it says of baselines. `findings` are finished. */
void sift_findings(Arena *arena, const Request *request, Baseline *baseline, const Findings *findings,
                   Outcome *outcome);

#endif
