/* The run behind safejvml_annotate: from one path and spec files to a stamped copy. */
#ifndef VERIFIER_ANNOTATE_H
#define VERIFIER_ANNOTATE_H

#include "base/workers.h"
#include "verifier/report/stamped.h"
#include "verifier/request.h"

typedef struct {
    const char *output;
    bool drop_signature;
} AnnotateOptions;

/* Writes nothing if `outcome` has errors. False on a fault of ours. */
bool annotate(Workers *workers, const Request *request, AnnotateOptions options, Outcome *outcome,
              Stamped *stamped);

#endif
