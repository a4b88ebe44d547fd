/* Gives each value of a method a type. The owners of locals and of `new` are inferred by unification.
 * Lambdas, anonymous classes and synthetic accessors have no signatures of their own to go by, so they are
 * typed as part of the method that uses them, once for each use. Private to this folder. */
#ifndef VERIFIER_RULES_OWNERS_TYPING_H
#define VERIFIER_RULES_OWNERS_TYPING_H

#include "verifier/rules/owners/types.h"

typedef struct Typing Typing;

/* One run of a method's code. */
struct Activation {
    Typing *typing;
    const Method *method;
    const MethodFacts *facts; /* NULL if only its signature is of interest */
    Activation *parent;
    const Fact *made_at; /* in the parent: the call, or where the closure is made */
    ValueId closure;     /* in the parent; VALUE_UNSET for an accessor */
    bool is_moved;       /* a closure that goes to one other thread, with unique objects */
    Term *bound;         /* by operand; NULL if it is not inlined */
    Type **types;        /* by value id */
    Type *result;        /* what its returns must fit; or else */
    Type *sink;          /* the container that they go into; or else they are only collected */
    VEC(Type *) returned;
    VEC(ValueId) joins; /* typed from one input, and still to be checked against the others */
};

/* A place in an activation, and the operand concerned. */
typedef struct {
    Activation *in;
    const Fact *fact;
    Slot slot;
} Spot;

/* What a destination does with an object. */
typedef struct {
    bool retained, contents_retained, filled;
} Passing;

#define FOR_GOOD ((Passing){true, true, true})

typedef enum {
    DUTY_FIELD,
    DUTY_ELEMENT,
    DUTY_CONTAINER,
    DUTY_CURSOR,
    DUTY_REQUIREMENT,
    DUTY_UNIQUE
} DutyKind;

/* Something that needs the root owner's lock of an object. It waits until all types are known. */
typedef struct {
    DutyKind kind;
    Spot spot;
    Term object; /* of unknown root for everything that `type`'s first owner owns */
    Type *type;
    bool writes;
    const Method *callee;
} Duty;

typedef enum {
    LATER_FLOW,   /* a union, whose members are not all known yet, goes `to` somewhere */
    LATER_SHARE,  /* it goes to another thread */
    LATER_FORGET, /* it goes where no owner is declared */
    LATER_MOVE,   /* a unique object goes to another thread, with all that it holds */
    LATER_HIDE,   /* a container goes where it is not known to be one */
    LATER_STREAM, /* a stream over a container leaves the method's sight */
    LATER_VIEW,   /* a view goes where its container is not known */
    LATER_READ,   /* the containers in a container are read */
    LATER_DEEP,   /* and the arrays in an array */
    LATER_FORMED, /* it must be well formed */
    LATER_WHERE,
} LaterKind;

/* A check that waits until inference has settled the owners. */
typedef struct {
    LaterKind kind;
    Spot spot;
    Type *type;
    Type *to;
    Passing passing;
    Constraint constraint;
    const Method *reader;
} Later;

/* A use of a thread that is a fault if it may own its task. */
typedef struct {
    Spot spot;
    const char *subject, *how;
} Suspicion;

typedef struct {
    Rule rule;
    Site site;
    const char *subject, *message, *advice;
} Trouble;

/* What an earlier attempt has learnt of a value, and the next must start from. */
typedef struct {
    bool given;          /* an allocation that is given away, so it must be unique */
    const Fact *claimed; /* the hand-off to another thread that takes it */
    bool conflicts;      /* a join of different owners */
    const Class *class;  /* of a join */
} Hint;

struct Typing {
    Checker *checker;
    Arena *arena;
    Map *hints; /* (method, value id) -> Hint */
    bool retry, changed;
    bool within_moved; /* while a task that has been given unique objects is checked */
    Owner local;       /* thisThread, as the default for what never leaves the method */
    unsigned depth;
    Constraints given;
    VEC(Activation *) activations;
    VEC(Type *) allocations;
    VEC(Owner *) variables;
    VEC(Later) later;
    VEC(Type *) let_go; /* what is kept by something else */
    VEC(Suspicion) suspicions;
    VEC(Duty) duties;
    VEC(Trouble) troubles;
    VEC(Spot) doubts; /* of all troubles, reported or not */
    Standing standing;
};

/* owners.c */
Typing *typing_new(Checker *checker, Map *hints);
Activation *activate_signature(Checker *checker, const Method *method);

/* activations.c */
void assume_constraints(Activation *activation, Term object, Type *type);
Activation *activate(Typing *typing, const Method *method, bool with_code);
Activation *activate_within(Spot spot, const Method *method, ValueId closure);
void enter_signature(Activation *activation, unsigned first);
void bind_operand(Activation *activation, unsigned operand, Term term, Type *type);
Actuals own_actuals(Activation *activation);
Hint *hint_for(const Activation *activation, ValueId value);

/* troubles.c */
Spot spot_of_value(Activation *in, ValueId id);
Site site_of(Spot spot);
void trouble(Spot spot, Rule rule, const char *subject, const char *message, const char *advice);
void unsure(Spot spot, const char *subject, const char *message, const char *advice);
const char *subject_of(Spot spot, const Type *type);

/* wording.c */
const char *show_operand(Spot spot, const Type *type);
const char *show_destination(Spot spot);

/* values.c */
Type *type_of(Activation *activation, ValueId value);
Type *type_as(Activation *activation, ValueId value, const Class *class);
Term term_of_value(Activation *activation, ValueId value);
Owner *variable_new(Activation *activation, uint16_t order);
Type *inferred_type(Activation *activation, const Class *class, bool is_array, uint16_t order);
Type *type_of_allocation(Activation *activation, ValueId id, const Class *class, bool is_array);
Type *as_region(Activation *activation, ValueId value, Type *type);
bool is_own_region(Activation *activation, ValueId value, const Type *type);
Type *union_of(Checker *checker, const Class *class, Type *const *types, uint32_t count);
const Class *class_of_value(const Checker *checker, const Value *value, bool *is_array);
void check_joins(Activation *activation);

/* views.c */
Type *view_of_container(Checker *checker, Viewed base, const Class *class, bool is_array);
bool is_view_of_own_lock(const Type *type);
void note_copied_view(const Type *from, const Type *to);

/* unification.c */
typedef enum { FITS, UNSURE, CLASHES } Fit;
Fit unify_owners(Owner *left, Owner *right);
bool kinds_overlap(Checker *checker, const Kind *kind, const Class *class, bool is_array);
Fit unify_rest(Typing *typing, Type *from, Type *to);

/* flows.c */
void flow_into(Spot spot, Type *from, Type *to, Passing passing);
bool is_returned_container(Spot spot, const Type *type);
void check_given_unlocked(Spot spot, const Type *type);
void forget(Spot spot, Type *type);
void check_later(Spot spot, LaterKind kind, Type *type);
void add_duty(Spot spot, DutyKind kind, Type *type, bool writes, const Method *callee);

/* elements.c */
void store_element(Spot spot, Type *container, Type *element);
void copy_elements(Spot spot, Type *from, Type *to);
Type *as_seen(Checker *checker, Type *element);
void forget_elements(Spot spot, const Type *container);
void read_elements(Spot spot, Type *container, const Method *reader);
void read_for_callback(Spot spot, Type *type, const Method *stub, const Clause *callback);
void settle_read(const Later *read);
Type *load_element(Spot spot, const Type *container, const Class *class, bool is_array);
Type *type_of_element(Spot spot, ValueId id, const Type *container);

/* instructions.c */
void type_code(Activation *activation);
bool mentions_this(Checker *checker, const Type *type);
bool check_encapsulation(Spot spot, const Type *declared, const char *member);

/* calls.c */
void type_call(Activation *activation, const Fact *fact);
Type *apply_signature(Spot spot, const Method *callee, const Summary *summary, const Slot *operands,
                      const Actuals *given);

/* stubs.c */
void type_stub_call(Activation *activation, const Fact *fact, const Method *stub);

/* closures.c */
const Method *function_of(const Lambda *lambda);
void type_lambda(Activation *activation, const Fact *fact);
bool run_lambda_on(Spot spot, const Type *source, Type *sink);
void type_anonymous(Activation *activation, const Fact *construction);
bool is_inlined(const Checker *checker, const Method *method);

/* references.c */
Type *type_stub_reference(Spot spot, const Summary *summary, const Actuals *actuals);

/* handoff.c */
void hand_off(Spot spot, Type *type, const Class *as);

/* threads.c */
void note_moved_task(Spot spot);
void check_stays_thread(Spot spot, const Type *from, const Type *to);
void check_not_run(Spot spot, const Type *receiver, const Method *stub);
void check_not_run_as_task(Spot spot, const Type *type, const Class *as);
void weigh_suspicions(Typing *typing);

/* cursors.c */
void open_cursor(Checker *checker, Type *view, const Type *base, bool by_stub);
void check_returned_cursor(Spot spot, const Type *type);
void let_go(Typing *typing, Type *type);
void find_cursors_that_get_out(Typing *typing);
bool needs_protection(const Checker *checker, const Type *type);
bool is_open_to_others(const Checker *checker, const Type *type);
bool advances_foreign_cursor(const Checker *checker, const MethodFacts *facts, const Fact *call,
                             unsigned operand);

/* clones.c */
void type_clone(Spot spot);

/* streams.c */
void read_source_of_stream(Activation *activation, const Fact *fact, unsigned operand);
bool gathers_elements(const MethodFacts *facts, const Fact *call);
bool returns_gathered(const MethodFacts *facts);
Type *type_of_gathered(Spot spot);
Type *holder_of_gathered(Checker *checker, Type *array);
void gather(Spot spot, Type *stream, Type *gathered);

/* settle.c */
void settle(Typing *typing);

/* doubts.c: what the troubles leave of the proofs that rest on owners. */
void prepare_for_doubts(Checker *checker);
Standing weigh_doubts(Typing *typing);

/* duties.c */
void discharge(Checker *checker, const Duty *duty);

/* signatures.c */
void check_declared_types(Checker *checker, const Class *class);

/* overrides.c */
void check_override(Checker *checker, const Method *method, const Method *parent);

/* modifiers.c */
void check_modifiers(Activation *activation);
bool promises_not_to_write(const Method *method, unsigned operand);
bool may_mutate(Checker *checker, const Method *callee);

#endif
