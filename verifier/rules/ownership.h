/* The ownership rules, as the other rules see them. */
#ifndef VERIFIER_RULES_OWNERSHIP_H
#define VERIFIER_RULES_OWNERSHIP_H

#include "verifier/rules/checker.h"

void start_ownership(Checker *checker);

/* That every value has the owners that it is taken to have. */
Claim *ownership_claim(Checker *checker);

/* After check_owners: whether an object of the class took part in a step that weakened that claim. */
bool is_owner_in_doubt(const Checker *checker, const Class *class);

/* Whether the field needs its object's root owner's lock, or for a static its class's. */
bool is_protected_by_owner(Checker *checker, const Field *field);
bool is_declared(Checker *checker, const Class *class);
bool is_thread_local(Checker *checker, const Class *class);

/* A requirement that names a formal owner; false if `text` is none. */
bool require_formal(Checker *checker, const Method *method, const char *text);

/* Turns a requirement on an object into one on its root owner. True if that is the object's own lock. */
bool require_root(Checker *checker, const Method *method, Guard guard, bool reads_only);

/* owner-mismatch, escape, readonly-write, and the locks of root owners. */
void check_owners(Checker *checker);

typedef struct {
    const Level *level; /* NULL if it has none that is declared */
    bool is_local;      /* no other thread can want it */
} LockOwner;

/* After check_owners. `path` is in the method's terms. */
LockOwner owner_of_lock(Checker *checker, const Method *method, const Path *path);

#endif
