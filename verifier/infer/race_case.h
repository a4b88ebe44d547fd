/* One question of the audit: do the accesses to this field, or those to its content, race? */
#ifndef VERIFIER_INFER_RACE_CASE_H
#define VERIFIER_INFER_RACE_CASE_H

#include "verifier/infer/race_report.h"

typedef VEC(const Access *) AccessList;

typedef struct {
    const Survey *survey;
    const Threads *threads;
    const Field *field;
    bool of_content;
    AccessList accesses, writes;          /* once others may have the object */
    AccessList compared, compared_writes; /* the first of those, to which each access is compared */
} Case;

/* races.c */
bool is_undeclared(Checker *checker, const Field *field);

/* race_clashes.c */
void judge_threads(const Survey *survey, const Threads *threads);

/* race_doubts.c */
bool is_doubtful(const Case *on, const Access *access, const Candidate *guard);

/* race_guards.c */
bool may_be_one_object(const Case *on, const Access *one, const Access *other);
void judge_by_guard(const Case *on, const Candidate *guard);

/* race_statics.c */
void judge_static(const Case *on, const Candidate *guard);

#endif
