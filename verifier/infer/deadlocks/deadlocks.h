/* Likely deadlocks. The order pass of `verify` asks what a call may lock on any receiver, and without
 * declarations the answer is nearly everything. This search goes the other way, from each critical section
 * down, carries what it knows of the objects along, and adds up the doubt of its guesses. */
#ifndef VERIFIER_INFER_DEADLOCKS_DEADLOCKS_H
#define VERIFIER_INFER_DEADLOCKS_DEADLOCKS_H

#include "verifier/rules/checker.h"

typedef unsigned Doubt;

enum {
    DOUBT_CALL = 1,
    DOUBT_FEW_TARGETS = 2,
    DOUBT_SEVERAL_TARGETS = 5,

    MOST_LIKELY_DOUBT = 11, /* of an edge in a finding that is shown by default */
    DOUBT_UNFOUNDED = MOST_LIKELY_DOUBT + 1,
    MOST_DOUBT = DOUBT_UNFOUNDED + 14, /* of any edge */
};

typedef VEC(Site) Sites;

/* A fact that can lead to a lock, and what is the same in every search that passes it. */
typedef struct {
    const Fact *fact;
    uint8_t doubt_as_first, doubt_as_callee; /* by its method's place in the chain */
    uint8_t doubt_of_entering;
    bool is_steered;  /* it comes after a branch */
    bool only_enters; /* other methods, and takes no lock itself */
} Waypoint;

typedef VEC(Waypoint) Waypoints;

/* The class of an object, or the lambda that it is. */
typedef struct {
    const Class *class; /* never NULL */
    const Lambda *lambda;
    bool exact;
} Shape;

/* What the program is seen to put into a field, a parameter or a container. */
typedef struct {
    VEC(Shape) shapes;
    const Field *home;  /* the one field that all these objects were made for, if any */
    bool open;          /* other objects may get there too */
    bool points_back;   /* some object puts itself there */
    bool is_made_there; /* every object is made for this very place */
} Supply;

/* All the locks that the graph does not tell apart. */
typedef struct {
    uint32_t id;
    Shape shape;
    const Field *field;    /* that holds it, if known */
    const Class *owner;    /* of the object that it was made for, if it was */
    const Field *within;   /* and the field that this object was made for in turn */
    const Class *declarer; /* whose code locks it as `this` or by its type; NULL if it goes by its field */
    Name class_object;
    bool is_explicit;
} LockKind;

typedef struct {
    const LockKind *kind;
    LockMode mode;
} Claimed;

typedef VEC(Claimed) Claims;

/* What is held whenever a method runs. */
typedef struct {
    Claims always;
    Claims usually; /* at every call in the program, though its users may call without */
} Cover;

/* How the wanted lock is reached from the one held. */
typedef enum {
    WAY_OTHER,
    WAY_PEER,  /* the two are given by the caller, who may swap them */
    WAY_INNER, /* through fields that were set when the holder was made, so it is the older or a part */
} Way;

/* A thread that holds one lock may wait for another. */
typedef struct {
    Claimed held, wanted;
    Doubt doubt;
    Way way;
    const Field *via; /* the last field on the way to `wanted` */
    Claims gates;     /* other locks that it took before `wanted` */
    Sites chain;      /* calls, and last the acquisition; a NULL fact is the entry of a synchronized method */
    uint32_t section; /* the step whose method holds the lock */
    uint16_t held_pc;
} Nesting;

typedef VEC(const Nesting *) Nestings;
typedef VEC(Nesting *) Sightings;

typedef struct {
    Checker *checker; /* until the report, only its analysis is read */
    const Program *program;
    Arena *arena, *scratch;
    Sites *calls;    /* by method id: the calls that name it */
    Sites *fillings; /* by field id: where something is put into its array or container */
    bool *may_lock;  /* by node of summaries.h */
    /* By method id and by field id, once any thread has needed them. */
    _Atomic(const Waypoints *) *waypoints;
    _Atomic(const Supply *) *field_supplies;
    Map types; /* descriptor -> Class */
    Map supplies, kind_index, covers, claims, selections, overlaps, nesting_index;
    VEC(const LockKind *) kinds;
    VEC(Nestings *) nestings; /* the best few for each pair of kinds, best first */
    Sightings sightings;      /* in the method at hand */
} Hunt;

/* deadlocks.c */
Hunt hunt_nestings(Checker *checker);

/* A hunt is used only in tasks, and each must lend it its memory. */
static inline void hunt_on(Hunt *hunt, Worker *worker) {
    hunt->arena = &worker->keep;
    hunt->scratch = &worker->scratch;
}

/* usage.c */
void index_usage(Hunt *hunt);
const MethodFacts *code_to_follow(const Hunt *hunt, const Method *method);
const Field *field_behind(const Values *values, ValueId id);
bool is_offered(const Method *method);
Sites calls_to(const Hunt *hunt, Arena *arena, const Method *method, uint32_t most);

/* supply.c */
const Supply *supply_of_field(Hunt *hunt, const Field *field);
const Supply *supply_of_elements(Hunt *hunt, const Field *field);
const Supply *supply_of_operand(Hunt *hunt, const Method *method, unsigned operand);
const Supply *supply_of_result(Hunt *hunt, const Method *method);

/* waypoints.c */
Doubt doubt_of_call(const Method *caller, const Method *callee);
bool is_on_lock(const Fact *call);
const Waypoints *waypoints_of(Hunt *hunt, const MethodFacts *facts);

/* kinds.c */
const LockKind *intern_kind(Hunt *hunt, LockKind kind);
bool kind_is_static(const LockKind *kind);
const void *place_of_kind(const LockKind *kind); /* its field or its class object; NULL if it has neither */
bool is_told_by_class(const LockKind *kind);
bool may_be_one_lock(Hunt *hunt, const LockKind *left, const LockKind *right);
bool claims_conflict(Hunt *hunt, Claimed left, Claimed right);
const LockKind *better_named(const LockKind *left, const LockKind *right);
const char *subject_name(Arena *arena, const LockKind *kind);
const char *show_kind(Arena *arena, const LockKind *kind);

/* covers.c */
const Cover *cover_of(Hunt *hunt, const Method *method);

/* sections.c */
void find_nestings(Hunt *hunt, const MethodFacts *facts);

/* nestings.c */
void note_sighting(Hunt *hunt, const Nesting *nesting);
void keep_nesting(Hunt *hunt, const Nesting *nesting);

/* rings.c */
typedef struct {
    Nestings threads; /* each wants what the next one holds */
    Doubt doubt;
    bool is_likely;
} Ring;

typedef VEC(Ring) Rings;

Rings find_rings(Hunt *hunt);

/* report.c */
const LockKind *lock_of(const Ring *ring, uint32_t i);
Trace trace_nesting(Arena *arena, const Nesting *nesting, const LockKind *held, const LockKind *wanted);
void report_rings(Hunt *hunt, Rings rings);

#endif
