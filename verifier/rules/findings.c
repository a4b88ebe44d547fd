/* The names of the rules, the order of findings, and their fingerprints. */
#include <stdlib.h>
#include <string.h>

#include "verifier/rules/checker.h"

void add_string_once(Arena *arena, Strings *strings, const char *text) {
    FOR_EACH (each, *strings)
        if (strcmp(*each, text) == 0)
            return;
    VEC_PUSH(arena, strings, text);
}

const char *rule_name(Rule rule) {
    static const char *const NAMES[RULE_COUNT] = {
        [RULE_UNGUARDED_ACCESS] = "unguarded-access",
        [RULE_MISSING_LOCK] = "missing-lock",
        [RULE_UNBALANCED_LOCK] = "unbalanced-lock",
        [RULE_BAD_OVERRIDE] = "bad-override",
        [RULE_BAD_DECLARATION] = "bad-declaration",
        [RULE_MALFORMED_CLASS] = "malformed-class",
        [RULE_LOCK_ORDER] = "lock-order",
        [RULE_LEVEL_CYCLE] = "level-cycle",
        [RULE_WAIT_HOLDING_LOCK] = "wait-holding-lock",
        [RULE_OWNER_MISMATCH] = "owner-mismatch",
        [RULE_ESCAPE] = "escape",
        [RULE_READONLY_WRITE] = "readonly-write",
        [RULE_UNDECLARED] = "undeclared",
        [RULE_DEADLOCK] = "deadlock",
        [RULE_RACE] = "race",
        [RULE_WRONG_PHASE] = "wrong-phase",
    };
    return NAMES[rule];
}

const char *confidence_name(Confidence confidence) {
    static const char *const NAMES[] = {
        [CONFIDENCE_CERTAIN] = "certain", [CONFIDENCE_HIGH] = "high", [CONFIDENCE_LOW] = "low"};
    return NAMES[confidence];
}

const char *verdict_name(Verdict verdict) {
    static const char *const NAMES[] = {
        [VERDICT_PROVED] = "proved", [VERDICT_PARTIAL] = "partial", [VERDICT_REJECTED] = "rejected"};
    return NAMES[verdict];
}

bool outcome_has_bad_input(const Outcome *outcome) {
    FOR_EACH (finding, outcome->findings)
        if (finding->rule == RULE_MALFORMED_CLASS)
            return true;
    return outcome->errors.count;
}

static int compare_text(const char *left, const char *right) {
    return strcmp(left ? left : "", right ? right : "");
}

static int compare_numbers(int64_t left, int64_t right) {
    return (left > right) - (left < right);
}

static int compare_findings(const void *one, const void *other) {
    const Finding *left = one;
    const Finding *right = other;
    const int orders[] = {
        compare_text(left->place.file, right->place.file),
        compare_numbers(left->place.line, right->place.line),
        compare_text(left->place.class_name, right->place.class_name),
        compare_text(left->place.method, right->place.method),
        compare_text(left->place.descriptor, right->place.descriptor),
        compare_numbers(left->place.pc, right->place.pc),
        compare_numbers(left->rule, right->rule),
        compare_text(left->subject, right->subject),
        compare_numbers(left->offset, right->offset),
    };
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    return 0;
}

static int compare_ranks(const void *one, const void *other) {
    const Finding *left = one;
    const Finding *right = other;
    const int by_certainty =
        compare_numbers(right->confidence == CONFIDENCE_CERTAIN, left->confidence == CONFIDENCE_CERTAIN);
    const int by_harm = compare_numbers(right->harm, left->harm);
    return by_certainty ? by_certainty : by_harm ? by_harm : compare_findings(one, other);
}

void rank_findings(Findings *findings) {
    if (findings->count)
        qsort(findings->items, findings->count, sizeof *findings->items, compare_ranks);
}

/* FNV-1a. The numbers that compilers give to anonymous and local classes are left out. */
static uint64_t hash_text(uint64_t hash, const char *text) {
    static const uint64_t PRIME = 0x100000001b3U;
    bool numbering = false;
    for (; text && *text; text++) {
        numbering = *text == '$' || (numbering && *text >= '0' && *text <= '9');
        if (!numbering || *text == '$')
            hash = (hash ^ (unsigned char)*text) * PRIME;
    }
    return hash * PRIME;
}

const char *lasting_subject(Arena *arena, const Finding *finding) {
    const char *subject = finding->subject;
    const char *lambda = subject ? strstr(subject, ".lambda$") : NULL;
    return lambda ? arena_printf(arena, "%.*s.<lambda>", (int)(lambda - subject), subject) : subject;
}

/* A cycle is reported at whichever of its acquisitions was seen first, so it goes by its locks alone. */
static uint64_t kin_of(Arena *arena, const Finding *finding) {
    const uint64_t hash =
        hash_text(hash_text(0xcbf29ce484222325U, rule_name(finding->rule)), lasting_subject(arena, finding));
    return finding->rule == RULE_DEADLOCK
               ? hash
               : hash_text(hash_text(hash, finding->place.class_name), finding->place.anchor);
}

/* Findings that would share a fingerprint, such as those in two lambdas of one method, are counted off. */
static void set_fingerprint(Arena *arena, Map *taken, Finding *finding) {
    finding->kin = kin_of(arena, finding);
    void **slot = map_slot(arena, taken, taken, number_as_key((uintptr_t)finding->kin));
    uint32_t *earlier = *slot = *slot ? *slot : ARENA_NEW(arena, uint32_t);
    finding->fingerprint =
        *earlier ? hash_text(finding->kin, arena_printf(arena, "%u", *earlier)) : finding->kin;
    ++*earlier;
}

/* Doubtful findings come last, so that one which nobody sees cannot renumber the others. */
static void set_fingerprints(Arena *arena, Findings *findings) {
    Map taken = {0};
    FOR_EACH (finding, *findings)
        if (finding->confidence != CONFIDENCE_LOW)
            set_fingerprint(arena, &taken, finding);
    FOR_EACH (finding, *findings)
        if (finding->confidence == CONFIDENCE_LOW)
            set_fingerprint(arena, &taken, finding);
}

void finish_findings(Arena *arena, Findings *findings) {
    if (findings->count)
        qsort(findings->items, findings->count, sizeof *findings->items, compare_findings);
    set_fingerprints(arena, findings);
}
