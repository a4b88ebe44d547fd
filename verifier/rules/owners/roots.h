/* Lock(t): the root owner whose lock protects an object (R4, R5). */
#ifndef VERIFIER_RULES_OWNERS_ROOTS_H
#define VERIFIER_RULES_OWNERS_ROOTS_H

#include "verifier/rules/owners/typing.h"
#include "verifier/rules/search.h"

typedef enum {
    ROOT_IS_THREAD,
    ROOT_IS_READONLY,
    ROOT_IS_LOCK,   /* `object` is the lock */
    ROOT_IS_OWNERS, /* the paper's L(t): whatever the root of `object` is, which `owner` owns */
    ROOT_IS_UNIQUE, /* `object` is unique, if it is still ours */
    ROOT_IS_GONE,
    ROOT_IS_UNKNOWN,
} RootKind;

typedef struct {
    RootKind kind;
    Term object;
    LockMode mode;
    Owner *owner;
    Term unique;             /* while this is unique, no lock is needed */
    const Class *statics_of; /* nor in this class's <clinit> */
    bool may_be_readonly;
    unsigned marks; /* of the operand that was used */
} RootOwner;

RootOwner root_of(Checker *checker, const Type *type, Term object, bool writes);

/* One step of the search for protection: false if the root's lock is certainly not held at the spot. */
bool ask_root(Search *search, const Asker *asker, Spot spot, RootOwner root);

#endif
