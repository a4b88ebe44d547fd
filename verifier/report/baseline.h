/* A baseline: the findings that a project has accepted for now, in a text file. docs/baselines.md has the
 * format. */
#ifndef VERIFIER_REPORT_BASELINE_H
#define VERIFIER_REPORT_BASELINE_H

#include "base/map.h"
#include "verifier/rules/findings.h"

typedef struct {
    BaselineEntry entry;
    Strings comments; /* the lines above it */
    bool is_low;      /* it accepts only a low-confidence finding */
    bool is_matched;
} BaselineLine;

/* All zeroes is an empty one. */
typedef struct {
    VEC(BaselineLine *) lines;
    Map by_fingerprint;
    Strings opening, closing; /* the comments above the version line, and below the last entry */
} Baseline;

#define BASELINE_HEADING "safejvml baseline "
enum { BASELINE_VERSION = 1 };

/* NULL if the file cannot be read whole. Each error names it, and the line. */
Baseline *baseline_read(Arena *arena, const char *path, Strings *errors);

/* The same for a file that is about to be written: it may be missing or empty, or be a device. */
Baseline *baseline_read_if_any(Arena *arena, const char *path, Strings *errors);

/* `baseline` may be NULL, and `finding` has its fingerprint. A malformed class is never accepted. The entry
 * is noted as matched, and accepts the same finding again. */
bool baseline_accepts(Baseline *baseline, const Finding *finding);

/* Adds the entries that no finding has matched. */
void baseline_list_stale(Arena *arena, const Baseline *baseline, Outcome *outcome);

/* NULL if there is none, or no baseline. */
BaselineLine *baseline_line(const Baseline *baseline, uint64_t fingerprint);

/* Adds a copy of the line, or merges it into the one with its fingerprint. */
BaselineLine *baseline_put(Arena *arena, Baseline *baseline, const BaselineLine *line);

/* Makes it accept the finding. An entry that is there already keeps its reason and comments. */
void baseline_add(Arena *arena, Baseline *baseline, const Finding *finding);

/* The file that holds the matched entries. */
const char *baseline_text(Arena *arena, const Baseline *baseline);

#endif
