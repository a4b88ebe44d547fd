/* What the rules hand to the reports. All text is raw: it may hold any byte that a class file can, and each
 * report escapes it for its own medium. What a class file does not tell is NULL, or 0 for a line. */
#ifndef VERIFIER_RULES_FINDINGS_H
#define VERIFIER_RULES_FINDINGS_H

#include <stdbool.h>

#include "base/vec.h"

typedef enum {
    RULE_UNGUARDED_ACCESS,
    RULE_MISSING_LOCK,
    RULE_UNBALANCED_LOCK,
    RULE_BAD_OVERRIDE,
    RULE_BAD_DECLARATION,
    RULE_MALFORMED_CLASS,
    RULE_LOCK_ORDER,
    RULE_LEVEL_CYCLE,
    RULE_WAIT_HOLDING_LOCK,
    RULE_OWNER_MISMATCH,
    RULE_ESCAPE,
    RULE_READONLY_WRITE,
    RULE_UNDECLARED,
    RULE_DEADLOCK,
    RULE_RACE,
    RULE_WRONG_PHASE,
    RULE_COUNT
} Rule;

/* `unguarded-access` and so on. */
const char *rule_name(Rule rule);

typedef enum { CONFIDENCE_CERTAIN, CONFIDENCE_HIGH, CONFIDENCE_LOW } Confidence;

const char *confidence_name(Confidence confidence);

enum { NO_PC = -1 };

typedef VEC(const char *) Strings;

void add_string_once(Arena *arena, Strings *strings, const char *text);

typedef struct {
    const char *class_name; /* dotted */
    const char *method, *descriptor;
    const char *shown_as; /* for people: `Cart.peek`, `a lambda in Cart.add` */
    const char *file;     /* `shop/Cart.java`, a spec file, or the location of a malformed class */
    uint32_t line;
    int32_t pc;
    const char *anchor; /* the method as the source has it, whichever compiler numbered its lambdas */
} Place;

typedef struct {
    Place place;
    const char *note; /* completes `shown_as`: "holds it here", "calls it without the lock" */
    unsigned thread;  /* in a deadlock, the thread that takes this step, counted from 1; else 0 */
} TraceStep;

typedef VEC(TraceStep) Trace;

typedef struct {
    Rule rule;
    Confidence confidence;
    unsigned harm; /* ranks what an audit infers: higher is worse; 0 for the findings of `verify` */
    const char *subject;
    Place place;
    const char *message;
    const char *advice; /* how to mend it */
    Strings held;       /* the locks held, as Java expressions */
    Strings locks;      /* the locks at stake, by class or class.field */
    Trace trace;
    int64_t offset; /* in the file, for malformed-class */
    uint64_t fingerprint;
    uint64_t kin; /* shared by the findings that only their order tells apart */
} Finding;

typedef VEC(Finding) Findings;

/* Its subject, without the name that a compiler made up for a lambda. */
const char *lasting_subject(Arena *arena, const Finding *finding);

typedef struct {
    uint32_t total, proved, violated, trusted, undeclared;
} FieldCounts;

typedef struct {
    const char *subject, *reason;
} TrustedItem;

/* A line of a baseline file. */
typedef struct {
    const char *file;
    uint32_t line;
    const char *finding; /* in words */
    const char *reason;
    uint64_t fingerprint;
} BaselineEntry;

typedef enum { VERDICT_PROVED, VERDICT_PARTIAL, VERDICT_REJECTED } Verdict;

const char *verdict_name(Verdict verdict);

typedef struct {
    const char *command;
    Strings paths; /* as the user gave them */
    bool strict;
    Verdict verdict;
    Findings findings;        /* those to show, in order */
    uint32_t hidden;          /* low-confidence findings left out */
    uint32_t baselined;       /* findings left out because a baseline accepts them */
    VEC(BaselineEntry) stale; /* the baseline's entries that accept nothing */
    uint32_t over_budget;     /* inference problems that were given up, and so left undeclared */
    uint32_t classes, methods;
    uint32_t excluded;        /* classes of the input that were only read */
    uint32_t skipped_methods; /* malformed, so not checked */
    uint32_t declarations;    /* classes, fields and methods of the input that declare something */
    FieldCounts fields;
    VEC(TrustedItem) trusted; /* @Trusted, and summaries that a spec file gives */
    uint32_t trusted_asserts; /* `assert Thread.holdsLock(...)` */
    Strings unknown_classes;  /* dotted, sorted */
    Strings errors;           /* input that could not be read; each names its file */
    Strings warnings;
    const char *renewed_baseline; /* its text, if one was asked for and the input was whole */
    const struct Basis *basis;    /* NULL unless a whole program was checked */
} Outcome;

/* Whether some input was unreadable or malformed. */
bool outcome_has_bad_input(const Outcome *outcome);

/* Puts findings in their lasting order, and gives each its fingerprint. */
void finish_findings(Arena *arena, Findings *findings);

/* Puts certain findings first, and the rest by their harm. Equals keep their lasting order. */
void rank_findings(Findings *findings);

#endif
