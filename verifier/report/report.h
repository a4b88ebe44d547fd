/* An outcome as a document, one function for each format. Each result is valid UTF-8, and lives in `arena`.
 */
#ifndef VERIFIER_REPORT_REPORT_H
#define VERIFIER_REPORT_REPORT_H

#include "verifier/report/inferred.h"
#include "verifier/report/listing.h"
#include "verifier/report/sources.h"
#include "verifier/report/stamped.h"
#include "verifier/rules/atlas.h"

typedef struct {
    const Outcome *outcome;
    const Listings *listings; /* NULL unless the command was `explain` */
    const Stamped *stamped;   /* NULL unless it was `annotate` */
    const Inferred *inferred; /* NULL unless it was `infer` */
    SourceTree *sources;      /* may be NULL, but not for SARIF */
    const Atlas *atlas;       /* for HTML */
    const char *version;
    Strings options;   /* the words, such as `--spec` and its file, that a suggested command must repeat */
    Strings selection; /* those that it must repeat if it takes them: `--include` and `--exclude` */
    Strings classpath;
    const char *baseline; /* its path, or NULL */
    bool renews_baseline, is_audit, color;
} Report;

const char *report_as_text(Arena *arena, const Report *report);

/* docs/json.md has the schema. */
const char *report_as_json(Arena *arena, const Report *report);

/* These two tell of `verify` and `audit` alone. */
const char *report_as_sarif(Arena *arena, const Report *report);
const char *report_as_html(Arena *arena, const Report *report);

#endif
