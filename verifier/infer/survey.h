/* What the code shows of how its fields are used: who touches each, with which locks held. The names here are
 * looser than the checker's, since nothing that follows from them is taken for proved. */
#ifndef VERIFIER_INFER_SURVEY_H
#define VERIFIER_INFER_SURVEY_H

#include "verifier/rules/checker.h"

/* A lock that is held. If it has no name here, only its kind is known, and its path is of unknown root. */
typedef struct {
    Lock lock;          /* its path may go through fields that can change */
    const Field *field; /* that holds it, if any */
    const Class *class;
    Name class_object; /* if it is one */
    bool is_doubtful;  /* it is held on some paths only, or by the callers in sight of a protected method */
} Held;

typedef VEC(Held) Helds;

/* What holds whenever a method starts. */
typedef struct {
    VEC(Caller) callers;
    Methods callees; /* those that are no entry points */
    Helds held;
    OperandSet unique;        /* operands that nobody else has yet */
    const Method *root;       /* the one entry point that leads here; NULL if there are several */
    const Class *initialises; /* only this class's <clinit> leads here */
    bool is_offered;          /* code that we do not see may call it */
    bool is_entry, reached, queued;
    bool only_builds; /* every call so far is on an object under construction */
} Context;

typedef struct {
    Site site;
    const Fact *inner; /* the access itself, if `site` calls an accessor that makes it */
    Path object;
    Helds held;
    bool writes;
    bool of_content; /* of the array or container in the field */
    bool is_private; /* nobody else can have the object yet */
} Access;

typedef VEC(Access) Accesses;

typedef enum { CONTENT_UNUSED, CONTENT_READ, CONTENT_CHANGED } ContentUse;

/* A lock, named from the field's object as operand 0, and how much speaks for it. */
typedef struct {
    Held lock;
    bool exists;
    bool is_relative; /* it can be named from the object, or is static */
    uint32_t guarded_methods, guarded_writers, unguarded_methods;
    uint32_t methods; /* with a vote; one may vote both ways */
    const Access *example;
} Candidate;

typedef struct {
    Accesses accesses;
    bool holds_container; /* an array, or something of the JDK that needs a lock */
} FieldUse;

struct Survey {
    Checker *checker;
    Arena *arena;
    Context *contexts; /* by method id */
    FieldUse *fields;  /* by id */
    bool is_lenient;
};

/* survey.c */
Survey *survey_of(Checker *checker);

/* A new survey, which expects unseen subclasses to call a protected method, and any method of a nested class
 * that is not public, as the callers in sight do. */
Survey *lenient_survey(Checker *checker);

/* held.c */
Path loose_path(const Values *values, Path path);
Held held_from(const Checker *checker, const Values *values, const Lock *lock);
bool same_kind(const Held *left, const Held *right);
bool is_static_lock(const Held *held);
bool holds_kind(const Helds *helds, const Held *kind, bool for_writing);
Helds held_at_site(const Survey *survey, Site site);
const char *name_of_kind(Arena *arena, const Held *held);

/* contexts.c */
void find_contexts(Survey *survey);
bool is_private_at(const Survey *survey, Site site, Slot object);

/* accesses.c */
void find_accesses(Survey *survey);
bool is_collection(const Class *class);
ContentUse content_use(const Survey *survey, Site site, unsigned operand);

/* candidates.c */
Candidate likeliest_guard(const Survey *survey, const Field *field, bool of_content);
bool is_guarded_by(const Survey *survey, const Access *access, const Candidate *guard);
bool speaks_for(const Access *access, const Candidate *guard);
bool share_a_lock(const Access *one, const Access *other);
const char *show_guard(const Survey *survey, const Field *field, const Candidate *guard);

#endif
