/* A seat is a field, parameter or result whose type mentions a class that a lock might own. Its owner is one
 * of the locks that its own class can name. */
#ifndef VERIFIER_INFER_PROPOSALS_SEATS_H
#define VERIFIER_INFER_PROPOSALS_SEATS_H

#include "verifier/infer/proposals/maxsat.h"
#include "verifier/infer/proposals/plan.h"

typedef struct {
    const char *path; /* in the type */
    Family *family;
} Mention;

typedef VEC(Mention) Mentions;

typedef struct {
    Path lock; /* from the seat's object as operand 0, or static */
    Name text;
    Literal chosen;
} Choice;

typedef struct {
    Setting setting;
    unsigned operand; /* of a method; its arity for the result */
    Mentions mentions;
    VEC(Choice) choices;
} Seat;

/* Where an object comes from. Without a seat, `holder` is the polymorphic parameter that it is reached from.
 */
typedef struct {
    Seat *seat;
    Path holder;
} Source;

typedef VEC(Source) Provenance;

typedef struct {
    Plan *plan;
    VEC(Seat *) all;
    Map index; /* (member, operand) -> Seat */
} Seats;

/* The family of a class that a lock might own; otherwise NULL. */
Family *ownable_family(const Plan *plan, const Class *class);

Seats find_seats(Plan *plan);
Seat *seat_of(const Seats *seats, const void *member, unsigned operand);

/* Whether its owner is that of the object that it is a member of. */
bool passes_owner_on(const Plan *plan, const Seat *seat);

Provenance sources_of(const Seats *seats, const MethodFacts *facts, ValueId value);

/* The lock, in the terms of the method in which the source was found. */
Path lock_at_source(const Source *source, const Choice *choice);

#endif
