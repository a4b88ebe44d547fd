/* Reading the owners in a declaration. Private to names.c and declarations.c. */
#ifndef VERIFIER_RULES_OWNERS_READING_H
#define VERIFIER_RULES_OWNERS_READING_H

#include "verifier/rules/owners/types.h"

typedef struct {
    Checker *checker;
    Setting setting;
    const TypeDecl *decl;
    Signature *signature; /* being made, if this is one of its types */
    int operand;          /* whose type it is; -1 for a field or a result */
    unsigned places_used;
} Reading;

void reject_owners(const Reading *reading, const char *problem, const char *advice);
Owner *owner_named(const Reading *reading, const char *text);
Owner *formal_of(Checker *checker, const Class *class, const Path *object, unsigned index);
int position_of_formal(const NameList *names, const char *text);

#endif
