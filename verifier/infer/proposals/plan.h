/* The declarations that inference has in mind, before they are written down. */
#ifndef VERIFIER_INFER_PROPOSALS_PLAN_H
#define VERIFIER_INFER_PROPOSALS_PLAN_H

#include "verifier/infer/propose.h"
#include "verifier/infer/survey.h"
#include "verifier/program/expression.h"

/* One way to declare a field. */
typedef struct {
    Name lock; /* as it is written; NULL for `during init` */
    Guard guard;
    Standing standing; /* what the rules made of it */
} Option;

typedef struct {
    VEC(Option) options; /* the best first */
    const Option *chosen;
} FieldPlan;

typedef struct {
    NameList requires;
    bool during_init;
} MethodPlan;

typedef struct {
    Checker *checker;
    Arena *arena;
    const Survey *survey;
    const Refusals *refusals;
    FieldPlan *fields; /* by id, as are the rest */
    MethodPlan *methods;
} Plan;

/* options.c */
bool is_open_to_inference(Checker *checker, const Field *field);
void list_options(Plan *plan, const Field *field);

/* rehearsal.c */
void rehearse(Plan *plan);

/* spelling.c: NULL if it has no name in that setting. */
Name spell_lock(Checker *checker, Setting setting, const Path *path, Guard *guard);

/* refusals.c: `choice` is a lock as it is written, or NULL for anything else. */
bool is_refused(const Refusals *refusals, const char *subject, const char *choice);

/* evidence.c */
const char *evidence_for_field(const Plan *plan, const Field *field);
const char *evidence_for_method(const Plan *plan, const Method *method);

#endif
