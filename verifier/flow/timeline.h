/* The times at each fact of a method. They are worked out on demand, by running the engine over the method
 * once more, so a program that declares no such interval pays nothing for them.
 *
 * `join` returns at once on a thread that was never started. So a thread that an interval names is followed
 * from `new` to `start`, and to let it out in between is a mishap. Any such thread that a method has not been
 * handed by its caller has therefore been started. */
#ifndef VERIFIER_FLOW_TIMELINE_H
#define VERIFIER_FLOW_TIMELINE_H

#include "verifier/flow/analysis.h"

typedef enum {
    MISHAP_UNSTARTED,   /* a thread gets out before it is started */
    MISHAP_RESTARTED,   /* it is started a second time */
    MISHAP_RESUBMITTED, /* a task is handed to a thread, and others may have it or run it too */
    MISHAP_CAST,        /* a thread or task of this method is cast to a task's interface */
    MISHAP_RECOVERED,   /* some object is, which may be one */
    MISHAP_UNFOLLOWED,  /* the method is too large */
} MishapKind;

typedef struct {
    MishapKind kind;
    uint16_t pc;
    const Class *class; /* of the thread or task; NULL if it is not known */
} Mishap;

/* What a call does to threads. What helps a proof holds on every normal return. */
typedef struct {
    OperandSet spoils;  /* it may let them out without having started them */
    OperandSet starts;  /* it starts these operands themselves */
    OperandSet seals;   /* it may end their `init` */
    bool seals_statics; /* or that of some class */
    bool joins;         /* it may wait for some thread or task */
    bool returns_idle;  /* its result may be a new thread that is not started */
    VEC(const Note *) notes;
} Course;

typedef struct {
    const Times **at;   /* by fact */
    const Reach *reach; /* by value id */
    VEC(Reach) lost;    /* by fact: what it lets out, itself or by a callee */
    VEC(Mishap) mishaps;
    Course course;
} Timeline;

/* What the declarations name, and the timelines so far. */
typedef struct {
    Arena *arena;
    Analysis *analysis;
    VEC(const Class *) named; /* threads and tasks whose run is an interval, with their subclasses */
    Map named_fields;         /* those that hold such a thread, of no class of its own */
    Map timelines;            /* by method */
    unsigned depth;
} Chronicle;

bool is_interval_class(const Chronicle *chronicle, const Class *class);

/* Whether it is a thread or task type other than a task's bare interface, and has named objects. */
bool may_be_named(const Chronicle *chronicle, const Class *class);

bool method_ends_init(const Method *method);

/* The container whose tasks the call runs once each, and which nobody else runs; VALUE_UNSET if there is
 * none. */
ValueId batch_run_by(const Values *values, const Fact *facts, const Fact *call, const Times *before);

/* The method has facts. */
const Timeline *timeline_of(Chronicle *chronicle, const Method *method);

/* Replays the method for `observer`, with times in its frames. */
void observe_times(Chronicle *chronicle, const Method *method, const Observer *observer);

#endif
