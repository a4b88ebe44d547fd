/* Decides whether something that needs a lock is protected at a fact: the lock is held there, or the object
 * is still unique, or the method declares the lock, or it is so at every place from which the method is run.
 */
#ifndef VERIFIER_RULES_PROTECTION_H
#define VERIFIER_RULES_PROTECTION_H

#include "verifier/rules/checker.h"

/* Formal `index` of the object `of`, whose class is `declarer`; or, without `of`, of the method `declarer`.
 */
typedef struct {
    bool exists;
    Path of;
    const void *declarer;
    unsigned index;
} FormalName;

typedef enum {
    PHASE_ANY,
    PHASE_WITHIN,
    PHASE_AFTER,
    PHASE_WITHIN_OR_AFTER,
    PHASE_INIT,
} Phase;

/* Any one part suffices. A path of unknown root is no part. */
typedef struct {
    Lock lock;
    Path object;             /* needs no lock while it is unique */
    const Class *statics_of; /* this class's <clinit> needs none */
    bool of_owners;          /* `lock` stands for the root owner of its object */
    bool settled;            /* in this method nothing more is known of that root */
    bool may_be_readonly;
    uint8_t phase;     /* Phase; of the thread or task whose path `lock` has */
    FormalName formal; /* what owns that object */
} Need;

typedef enum {
    BLAME_CALL,    /* it is called here without the lock */
    BLAME_RUN,     /* a closure is run here without the lock */
    BLAME_GETS_OUT /* the closure made here may run later, or on another thread */
} BlameKind;

/* The way from a method that lacks a lock up to a caller that should have taken it. */
typedef struct Blame {
    BlameKind kind;
    Site site;
    const struct Blame *next;
} Blame;

typedef struct Demand Demand;

/* Told of each place that the user should see. `need` is in that place's terms. */
typedef void Complain(Checker *checker, const Demand *demand, Site site, const Need *need,
                      const Blame *blame);

struct Demand {
    Claim *claim; /* comes to rest on whatever the protection rests on */
    Complain *complain;
    const void *context;
};

/* `unique` is whether the object is unique for as long as the fact needs it. */
bool demand_protection(Checker *checker, const Demand *demand, Site site, Need need, bool unique);

/* For what a lambda does whenever it runs. `site` is where it is made, and `need` is in that method's terms.
 */
bool demand_protection_of_runs(Checker *checker, const Demand *demand, Site site, Need need);

/* The same, with `need` in the terms of the method that the lambda refers to. */
bool demand_protection_of_reference(Checker *checker, const Demand *demand, Site site, Need need);

/* Puts a callee's need in its caller's terms. True if its object is unique there, which meets it. */
bool need_at_call(Checker *checker, Site call, Need *need);

/* Whether the lock is certainly held, here or by every caller. */
bool is_held_at(Checker *checker, Site site, const Lock *lock);

typedef VEC(Need) Needs;

/* What the searches so far have left to a method's callers, and found them all to meet. */
Needs needs_met_by_callers(const Checker *checker, const Method *method);

/* Adds the callers to a finding's trace, and returns the last. */
const Blame *trace_blame(Checker *checker, Finding *finding, const Blame *blame);

/* Completes a finding about a lock that is not held: the lock's name, the callers to blame, and the advice.
 */
void explain_missing_lock(Checker *checker, Finding *finding, Site site, const Lock *lock,
                          const Blame *blame);

/* `its lock 'this'`, or `the write lock of 'rw'` where only its read lock is held. */
const char *describe_wanted(Checker *checker, Site site, const Lock *lock);

enum { DEEPEST_ACCESSOR = 4 };

/* A compiler's helper whose callers are all in sight. What is wrong in it is reported where it is called. */
bool is_accessor(const Checker *checker, const Method *method);

#endif
