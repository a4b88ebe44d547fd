/* An outcome as a document, one function for each format. Each result is valid UTF-8, and lives in `arena`.
 */
#ifndef VERIFIER_REPORT_REPORT_H
#define VERIFIER_REPORT_REPORT_H

#include "verifier/report/inferred.h"
#include "verifier/report/listing.h"
#include "verifier/report/stamped.h"
#include "verifier/rules/findings.h"

typedef struct {
    const Outcome *outcome;
    const Listings *listings; /* NULL unless the command was `explain` */
    const Stamped *stamped;   /* NULL unless it was `annotate` */
    const Inferred *inferred; /* NULL unless it was `infer` */
    const char *version;
    Strings options; /* the words, such as `--spec` and its file, that a suggested command must repeat */
    Strings classpath;
    bool is_audit, color;
} Report;

const char *report_as_text(Arena *arena, const Report *report);

/* docs/json.md has the schema. */
const char *report_as_json(Arena *arena, const Report *report);

#endif
