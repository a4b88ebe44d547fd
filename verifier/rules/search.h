/* The steps of the search for protection, for the ownership rules, which take part in it. */
#ifndef VERIFIER_RULES_SEARCH_H
#define VERIFIER_RULES_SEARCH_H

#include "verifier/rules/protection.h"

/* Starts as `(Search){.checker = checker}`. */
typedef struct {
    Checker *checker;
    VEC(Entry *) assumed;
} Search;

/* Who is asking at a fact: a rule, or the entry of a method that is run there. */
typedef struct {
    Claim *claim;
    Entry *entry;
    Blame at;
} Asker;

Asker search_asker(Search *search, Claim *claim);

/* Each step returns false if the need is certainly not met. True may rest on assumptions about callers. */
bool search_at(Search *search, const Asker *asker, Site site, Need need);
bool search_refuse(Search *search, const Asker *asker);

typedef bool AskAtRun(Search *search, const Asker *asker, Site site, const void *context);

/* Asks wherever a closure may run. */
bool search_runs(Search *search, Asker asker, const Caller *maker, AskAtRun *ask, const void *context);

/* Follows up all that was assumed so far. */
bool search_conclude(Search *search, bool fine);

/* After a failure: the callers to blame, if any. */
const Blame *search_blame(const Asker *asker);

/* The ownership rules' own steps: a need for a root owner's lock, once it has come up to a caller; and
 * whether one of a method's requirements on owners meets a need. */
bool ask_owners(Search *search, const Asker *asker, Site site, const Need *need);
bool requires_root(const Guards *owned, const Need *need);
FormalName formal_name(const struct Owner *owner, Path of);
bool formal_name_equal(const FormalName *left, const FormalName *right);

#endif
