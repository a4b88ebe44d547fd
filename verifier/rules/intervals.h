/* What the rules about intervals share. `init` lasts while an object is unique, or for statics while their
 * class is initialised, and until an `after init` method is called. The interval of a thread or a task is its
 * one run, and the time before that for whoever holds it uniquely. */
#ifndef VERIFIER_RULES_INTERVALS_H
#define VERIFIER_RULES_INTERVALS_H

#include "verifier/flow/timeline.h"
#include "verifier/rules/protection.h"

struct Intervals {
    Chronicle chronicle;
    Map of_methods;  /* (method, phase) -> Guard */
    Map claims;      /* by class: its objects are started, and run, only as their interval needs */
    Claim all_kept;  /* the same of threads whose class is not known */
    bool names_runs; /* some interval is not `init` */
};

/* intervals.c */
bool is_init(Name interval);
void resolve_interval_of_field(Checker *checker, const Field *field);
void resolve_intervals_of_method(Checker *checker, const Method *method);

/* The thread or task that the method is declared to run within, or after; NULL if there is none. */
const Guard *interval_of_method(const Checker *checker, const Method *method, Phase phase);

/* NULL for all of them. */
Claim *claim_of_runs(Checker *checker, const Class *class);

/* phase_needs.c: the steps of the search for protection that concern a need's phase. */
const Times *times_at(Checker *checker, Site site);
Need need_of_interval(Path interval, Path object, Phase phase);
Need need_of_init(const MethodFacts *facts, const Field *field, ValueId object);
bool may_read_at_any_time(const Guard *guard, Site site);
void adjust_need_to_time(Checker *checker, Site site, Need *need);
bool is_let_out_by_call(Checker *checker, Site site, Path object);
bool has_ended_at(Checker *checker, Site site, const Need *need);
bool is_init_over_at(Checker *checker, Site site, Path object);
bool narrow_to_entry(Checker *checker, Site site, Need *need);
bool declares_phase(const Checker *checker, const Method *method, const Need *need);
bool is_granted_to_closure(Checker *checker, const Caller *maker, const Need *need);
bool is_granted_to_argument(Checker *checker, const Caller *maker, const Need *need);

/* runs.c: whether a call or a method reference runs a task, not a thread, that an interval names. */
bool runs_named_task(Checker *checker, Site site);

/* pool_hooks.c: the ways in which an executor may give a task back to the program. */
bool shows_queue(const Program *program, const Fact *call);
bool method_runs_shown_task(Checker *checker, const MethodFacts *facts);
bool lambda_runs_shown_task(Checker *checker, const Lambda *lambda);

/* phases.c: `action` is a clause, such as "Sum.result is read". */
void report_wrong_phase(Checker *checker, Site site, const char *subject, const char *action,
                        const Need *need, const Blame *blame);

#endif
