/* A method as the rules see it: a short list of what it does to objects and locks, and with which locks held.
 * Rules and inference read facts, never bytecode. */
#ifndef VERIFIER_FLOW_FACTS_H
#define VERIFIER_FLOW_FACTS_H

#include "verifier/flow/summary.h"

/* The comments give the operands. A static field's object is VALUE_UNSET. */
typedef enum {
    FACT_READ,          /* object */
    FACT_WRITE,         /* object, value */
    FACT_ELEMENT_READ,  /* array */
    FACT_ELEMENT_WRITE, /* array, value */
    FACT_CALL,          /* receiver, arguments */
    FACT_LAMBDA,        /* the captured values */
    FACT_INVOKE,        /* a lambda or anonymous object of this method, which the call before may run */
    FACT_ENTER,         /* the monitor's object */
    FACT_UNPAIRED_EXIT, /* the monitor's object */
    FACT_RETURN,        /* the result, if any */
    FACT_THROW,         /* the exception */
    FACT_ABANDON,       /* none: an exception may end the method here with a lock still held */
} FactKind;

/* A set of the objects that a method follows: its operands and their contents, as in an OperandSet, and then
 * its allocations. Several allocations may share a bit. */
typedef uint64_t Reach;

typedef struct {
    uint8_t kind;
    uint16_t pc;
    uint16_t operand_count;
    uint16_t order; /* of its block; a loop is a range of these */
    ValueId result;
    const Slot *operands;
    const LockSet *locks; /* before it */
    Reach escaped;        /* what others may have by now */
    union {
        const Field *field;
        const MethodLink *link;
        const Lambda *lambda;
    };
    const Method *target;   /* the one method that a call runs; NULL if it is the link's dispatch */
    const Summary *summary; /* of a call */
} Fact;

typedef struct {
    uint16_t head, tail;
} Loop;

typedef VEC(Loop) Loops;

typedef struct {
    const Method *method;
    Values values;
    VEC(Fact) facts;
    VEC(Slot) operands;        /* of all the facts */
    const Summary *own;        /* what its code does, even if callers go by a stub */
    const LockSet *exit_locks; /* over all normal returns; NULL if there is none */
    ValueId exit_value;
    Effects strays; /* its effects on locks that the summary cannot list */
    uint32_t trusted_asserts;
    Loops loops;
} MethodFacts;

/* Whether some loop may repeat the block at `inner` without the one at `outer`. */
bool repeats_without(const MethodFacts *facts, uint16_t inner, uint16_t outer);

/* Whether the method's result says if a hold among its `exit_locks` applies. */
bool result_tells(const Method *method, ValueId result, const Hold *hold);

/* The one fact, `apart` aside, that has the value for an operand; NULL if there are more, or a join has it.
 */
const Fact *sole_use(const MethodFacts *facts, ValueId value, const Fact *apart);

/* The first call of a constructor on the object, or NULL. */
const Fact *constructor_call(const MethodFacts *facts, ValueId object);

/* The method that a call runs, if there is only one that it can. */
const Method *sole_target(const Fact *call);

/* The call's target, or else the method that it names. */
static inline const Method *callee_of(const Fact *call) {
    return call->target ? call->target : call->link->resolved;
}

static inline const Fact *fact_that_made(const MethodFacts *facts, const Value *value) {
    return value->fact ? &facts->facts.items[value->fact - 1] : NULL;
}

/* Whether a parameter or an allocation is, at this fact, in no more hands than when the method got it. */
static inline bool fact_keeps_private(const Fact *fact, const Value *value) {
    return value->bit && !(fact->escaped >> (value->bit - 1) & 1);
}

#endif
