/* Lock order (D6, D7). What each method may acquire is inferred as its `locks` clause; each acquisition and
 * call is then checked against the locks held. Private to this folder. */
#ifndef VERIFIER_RULES_ORDER_ORDER_H
#define VERIFIER_RULES_ORDER_ORDER_H

#include "base/components.h"
#include "verifier/rules/levels.h"
#include "verifier/rules/ownership.h"

/* All the locks that the order does not tell apart: those in one field, or else those of one class. */
typedef struct {
    uint32_t id;
    const char *name;
    const Level *level;
    const Class *class; /* NULL for one that stands for a whole level, in a declared clause */
    const Class *exact; /* the class of every one of them, if that is known */
    const Field *field;
    bool is_explicit;
    bool is_fresh;   /* no other field holds these objects */
    bool is_private; /* and they have no other name at all */
    bool is_named;   /* by a declaration */
} LockClass;

typedef struct Witness {
    Site site;
    const struct Witness *next; /* in the callee */
} Witness;

/* An acquisition or a wait. Its path is of unknown root if the lock has no name here. */
typedef struct {
    const LockClass *class;
    Lock lock;
    bool waits;
    bool by_stub;
    const Witness *witness;
} Event;

typedef VEC(Event) Events;

/* One way in which a fact may run other code. */
typedef struct {
    const Fact *fact;
    uint32_t node;
    const Slot *operands;   /* of the callee, as far as they are known */
    uint16_t count, first;  /* `operands[0]` is the callee's operand `first` */
    const Summary *through; /* a stub or helper that makes the call, and whose locks are held meanwhile */
    OperandSet called;
    uint32_t inferred; /* how many of the callee's named events the inference has seen through it */
} Passage;

/* A method, or all that a virtual call may run. The first ones are numbered as in summaries.h. */
typedef struct {
    const Method *method;
    const Method *declarer; /* whose @Locks stands for it, if any */
    VEC(Passage) passages;
    Vertices callees;
    Vertices lambdas;                  /* callees whose operands are not its own */
    Events named;                      /* on its operands, so its callers can tell which locks they are */
    Events keyed;                      /* the rest, but for what it only inherits from callees */
    const uint64_t *levelled, *others; /* keys: of acquisitions with levels, and of everything else */
    OperandSet deferred;               /* functions that it calls, and that its callers answer for */
    bool is_guess;                     /* it has so many targets that none is likely */
} Node;

typedef struct {
    VEC(const Level *) levels;
    VEC(Lock) locks;
    bool is_broken; /* some item names nothing */
} LocksClause;

typedef struct {
    const LockClass *from, *to;
    Site site;
    uint16_t held_pc;
    bool is_in_cycle; /* one that has been reported */
    Lock held;
    Event event;
    const Passage *passage;
} Edge;

typedef struct Order {
    Checker *checker;
    Arena *arena;
    bool only_notes;                           /* every pair of nested locks, and reports none */
    bool skips_monitors, skips_explicit_locks; /* their acquisitions are not inferred */
    VEC(LockClass *) classes;
    Map class_index, owners;
    VEC(Node) nodes;
    Map narrowed; /* (dispatch, class) -> node */
    Events keys;
    Map key_index, keyed_index;
    const Vertices *successors, *predecessors;
    Map ways;       /* key -> how to get to it from each node */
    Map call_notes; /* method -> how a trace speaks of a call of it */
    uint32_t *queue;
    uint32_t words;        /* in a set of keys */
    uint64_t **keys_below; /* by level id, once needed */
    Vertices *keys_at;
    uint64_t *harmless; /* room for one set */
    VEC(Edge *) edges;
    Map edge_index; /* (from, to) -> Edge */
    Map clauses;    /* method -> LocksClause */
} Order;

/* lock_classes.c */
LockOwner owner_of(Order *order, const Method *method, const Path *path);
const LockClass *lock_class_of(Order *order, const Method *method, const Lock *lock, const LockClass *known);
const LockClass *lock_class_of_level(Order *order, const Level *level);
uint32_t key_of_event(Order *order, const Event *event);

/* passages.c */
void find_passages(Order *order);

/* wrappers.c */
bool calls_wrapped(const Program *program, const Method *stub, unsigned operand, const Callback *callback);
Classes find_wrappable(Order *order);

/* events.c */
typedef void EventVisitor(Order *order, const Passage *passage, Site site, const Event *event, void *context);
void visit_own_events(Order *order, const MethodFacts *facts, EventVisitor *visit, void *context);
void visit_named_events(Order *order, const MethodFacts *facts, const Passage *passage, uint32_t from,
                        EventVisitor *visit, void *context);
void visit_keyed_events(Order *order, const MethodFacts *facts, const Passage *passage, EventVisitor *visit,
                        void *context);
void visit_keyed_events_but(Order *order, const MethodFacts *facts, const Passage *passage,
                            const uint64_t *skipped, EventVisitor *visit, void *context);
bool is_reentry(Order *order, Site site, const Event *event);
bool can_reenter(const Lock *held, const Event *event);

/* relevance.c */
void choose_events(Order *order);
bool event_is_skipped(const Order *order, const Event *event);

/* inference.c */
void infer_clauses(Order *order);

/* lower_keys.c */
void keep_keys_below(Order *order, uint64_t *keys, const Level *level);

/* clauses.c */
const LocksClause *clause_of(Order *order, const Method *method);
Events declared_events(Order *order, const Method *method);
void check_clauses(Order *order);

/* acquisitions.c */
void check_acquisitions(Order *order, const MethodFacts *facts);
bool callers_hold(Order *order, Site site, const Event *event);
const char *show_lock_class(Order *order, const LockClass *class);
const char *show_event(Order *order, const Passage *passage, Site site, const Event *event);

/* witnesses.c */
bool trace_event(Order *order, Finding *finding, const Event *event, const Passage *passage, unsigned thread);

/* kept_functions.c */
void check_kept_functions(Order *order, const MethodFacts *facts);

/* cycles.c */
void report_cycles(Order *order);

#endif
