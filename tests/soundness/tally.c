#include "tests/soundness/tally.h"

#include <stdlib.h>

enum { FAIR_SHARE_PERCENT = 25, MOST_OVER_BOUND_PERCENT = 2 };

void add_seed(Seeds *seeds, unsigned seed) {
    if (seeds->count < SEEDS_SHOWN)
        seeds->seeds[seeds->count] = seed;
    seeds->count++;
}

/* A changed annotation may draw a finding that has nothing to do with the fault, so it makes no witness. */
unsigned witnessed_rule(const Trial *trial) {
    for (unsigned rule = 0; rule < RULE_COUNT && !trial->program.is_covered_up; rule++) {
        const bool strands = rules[rule].need == NEED_STRANDING && trial->run.fate == FATE_STRANDED;
        if (trial->broken_rules == 1U << rule && (really_fails(trial) || strands))
            return rule;
    }
    return RULE_COUNT;
}

static bool is_false_proof(const Trial *trial) {
    return !trial->broken_rules && really_fails(trial);
}

static void count_fault(Tally *tally, const Trial *trial) {
    FaultTally *fault = tally->faults;
    while (fault != tally->faults + tally->fault_count && strcmp(fault->name, trial->program.fault) != 0)
        fault++;
    if (fault == tally->faults + MOST_FAULTS)
        stop("too many kinds of fault", trial->program.fault);
    tally->fault_count += !fault->name;
    fault->name = trial->program.fault;
    fault->programs++;
    fault->rejected += trial->broken_rules != 0;
    fault->failing += really_fails(trial);
    if (is_false_proof(trial))
        add_seed(&fault->false_proofs, trial->seed);
}

static void count_right_program(Tally *tally, const Trial *trial) {
    tally->right++;
    if (trial->broken_rules)
        add_seed(&tally->false_alarms, trial->seed);
}

/* A right program that dies of an exception would test less than it seems to. */
static bool is_misgenerated(const Trial *trial) {
    const Exploration run = trial->run;
    const bool is_safe =
        (run.fate == FATE_SAFE || run.fate == FATE_OVER_BOUND) && !run.has_uncaught_exception;
    return run.fate == FATE_UNSUPPORTED || (!trial->program.fault && !is_safe);
}

void count_trial(Tally *tally, const Trial *trial) {
    tally->programs++;
    tally->states += trial->run.states;
    tally->fates[trial->broken_rules != 0][trial->run.fate]++;
    (trial->program.fault ? count_fault : count_right_program)(tally, trial);
    if (is_false_proof(trial))
        add_seed(&tally->false_proofs, trial->seed);
    if (!trial->broken_rules && trial->run.fate == FATE_STRANDED)
        add_seed(&tally->proved_but_stranded, trial->seed);
    if (trial->run.fate == FATE_OVER_BOUND)
        add_seed(&tally->over_bound, trial->seed);
    if (is_misgenerated(trial))
        add_seed(&tally->misgenerated, trial->seed);
    if (witnessed_rule(trial) < RULE_COUNT)
        add_seed(&tally->witnesses[witnessed_rule(trial)], trial->seed);
}

static void end_with_seeds(const Seeds *seeds, unsigned most) {
    printf("%9u", seeds->count);
    for (unsigned i = 0; i < seeds->count && i < most; i++)
        printf("%s%u", i ? " " : "   seeds ", seeds->seeds[i]);
    printf("\n");
}

static void print_seeds(const char *title, const Seeds *seeds) {
    printf("%-26s", title);
    end_with_seeds(seeds, SEEDS_SHOWN);
}

static int by_name(const void *left, const void *right) {
    return strcmp(((const FaultTally *)left)->name, ((const FaultTally *)right)->name);
}

static void print_faults(Tally *tally) {
    qsort(tally->faults, tally->fault_count, sizeof(FaultTally), by_name);
    printf("%-26s%9s%9s%9s%9s\n", "Fault", "programs", "rejected", "fail", "missed");
    for (const FaultTally *fault = tally->faults; fault != tally->faults + tally->fault_count; fault++) {
        printf("%-26s%9u%9u%9u", fault->name, fault->programs, fault->rejected, fault->failing);
        end_with_seeds(&fault->false_proofs, 3);
    }
}

static void print_witnesses(const Tally *tally) {
    printf("\nPrograms that fail, and that only one rule rejects\n");
    for (unsigned rule = 0; rule < RULE_COUNT; rule++)
        if (rules[rule].need != NEED_NOTHING) {
            printf("%-26s", rules[rule].name);
            end_with_seeds(&tally->witnesses[rule], 3);
        }
}

static unsigned total_of(const unsigned *fates) {
    unsigned total = 0;
    for (unsigned fate = 0; fate < FATE_COUNT; fate++)
        total += fates[fate];
    return total;
}

static void print_verdicts(const Tally *tally) {
    printf("\n%-26s%9s%9s%9s%9s%9s%11s\n", "Verdict", "programs", "safe", "race", "deadlock", "stranded",
           "over bound");
    for (unsigned is_rejected = 0; is_rejected < 2; is_rejected++) {
        const unsigned *fates = tally->fates[is_rejected];
        printf("%-26s%9u%9u%9u%9u%9u%11u\n", is_rejected ? "rejected" : "proved", total_of(fates),
               fates[FATE_SAFE], fates[FATE_RACE], fates[FATE_DEADLOCK], fates[FATE_STRANDED],
               fates[FATE_OVER_BOUND]);
    }
}

static void print_totals(const Tally *tally) {
    printf("\n%-26s%9u\n", "right programs", tally->right);
    printf("%-26s%9llu\n", "states a program", (unsigned long long)tally->states / tally->programs);
    printf("%-26s%9u\n", "also verified alone", tally->verified_alone);
    print_seeds("changed by their batch", &tally->changed_by_batch);
    print_seeds("over the bound", &tally->over_bound);
    print_seeds("misgenerated", &tally->misgenerated);
    print_seeds("proved, but stranded", &tally->proved_but_stranded);
    print_seeds("false alarms", &tally->false_alarms);
    print_seeds("false proofs", &tally->false_proofs);
}

static bool demand(bool holds, const char *complaint, const char *subject) {
    if (!holds)
        printf("FAILED: %s%s\n", complaint, subject);
    return holds;
}

static bool passes(const Tally *tally) {
    const uint64_t all = tally->programs, proved = total_of(tally->fates[0]);
    bool ok = demand(!tally->false_proofs.count, "a proved program races or deadlocks", "");
    ok &= demand(!tally->misgenerated.count, "the generator and the oracle disagree", "");
    ok &= demand(!tally->changed_by_batch.count, "a verdict depends on the other programs of its batch", "");
    ok &= demand(100 * proved >= FAIR_SHARE_PERCENT * all, "too few programs are proved", "");
    ok &= demand(100 * (all - proved) >= FAIR_SHARE_PERCENT * all, "too few programs are rejected", "");
    ok &= demand(100ULL * tally->over_bound.count <= MOST_OVER_BOUND_PERCENT * all,
                 "too many programs are over the bound", "");
    for (unsigned rule = 0; rule < RULE_COUNT; rule++)
        ok &= demand(rules[rule].need == NEED_NOTHING || tally->witnesses[rule].count,
                     "no program shows the need for ", rules[rule].name);
    return ok;
}

bool print_tally(Tally *tally) {
    print_faults(tally);
    print_witnesses(tally);
    print_verdicts(tally);
    print_totals(tally);
    return passes(tally);
}
