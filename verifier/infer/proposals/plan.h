/* The declarations that inference has in mind, before they are written down. */
#ifndef VERIFIER_INFER_PROPOSALS_PLAN_H
#define VERIFIER_INFER_PROPOSALS_PLAN_H

#include "verifier/infer/proposals/propose.h"
#include "verifier/infer/survey.h"
#include "verifier/program/expression.h"

/* One way to declare a field. */
typedef struct {
    Name lock;          /* as it is written; NULL for an interval */
    bool is_during_run; /* of its own object; else that interval is `init` */
    Guard guard;
    Standing standing; /* what the rules made of it */
} Option;

typedef struct {
    VEC(Option) options; /* the best first */
    const Option *chosen;
    TypeDecl type;
} FieldPlan;

/* A class with fields that only an owner could protect, and its subclasses. */
typedef struct {
    const Class *root;
    uint32_t weight;             /* how many such fields */
    bool may_be_owned, is_owned; /* by a lock */
    int declared;                /* its variable in the MaxSAT problem */
    const Class *holder;         /* one class whose lock owns some of them */
} Family;

#define DURING_THIS "during this"
#define THIS_THREAD "thisThread"
#define OWNER_FORMAL_NAME "owner"
#define LEVEL_OF_INSTANCES "instances"
#define ANY_LEVEL "world"

typedef struct {
    Checker *checker;
    Arena *arena;
    const Survey *survey;
    const Refusals *refusals;
    FieldPlan *fields; /* by id, as are the next five */
    MethodDecl *methods;
    ClassDecl *classes;
    Family **family_of;
    bool *is_local;
    Methods *users; /* of a method: those that call it by its own name */
    VEC(Family *) families;
} Plan;

/* options.c */
bool is_open_to_inference(Checker *checker, const Field *field);
void list_options(Plan *plan, const Field *field);

/* rehearsal.c */
void rehearse(Plan *plan);

/* runs.c */
void choose_runs(Plan *plan);

/* families.c */
bool is_left_to_owner(const Plan *plan, const Field *field);
void find_users(Plan *plan);
void find_families(Plan *plan);

/* locals.c */
void choose_thread_local_classes(Plan *plan);
bool inherits_no_owner(const Plan *plan, const Class *class);

/* ghosts.c: returns how many problems were over budget. */
uint32_t choose_owned_families(Plan *plan);

/* ranks.c */
void choose_levels(Plan *plan);

/* clauses.c */
Name plan_name(const Plan *plan, const char *text);
void declare_owner(const Plan *plan, Setting setting, unsigned operand, const char *path, const char *owner);
void declare_requirement(const Plan *plan, const Method *method, const char *lock, bool for_writing);
void require_from_callers(const Plan *plan, Site site, Path lock, bool for_writing);

/* spelling.c: NULL if it has no name in that setting. */
Name spell_lock(Checker *checker, Setting setting, const Path *path, Guard *guard);

/* refusals.c: `choice` is a field's lock or a class's formal as it is written, or NULL for anything else. */
bool is_refused(const Refusals *refusals, const char *subject, const char *choice);

bool owners_are_given_up(const Refusals *refusals);

/* evidence.c */
const char *evidence_for_family(const Plan *plan, const Family *family);
const char *evidence_for_local(const Plan *plan, const Class *class);
const char *evidence_for_field(const Plan *plan, const Field *field);
const char *why_undeclared(const Plan *plan, const Field *field);
const char *evidence_for_method(const Plan *plan, const Method *method);

#endif
