/* Objects along one chain of calls. Each is named by how it is reached from the chain's first method, and a
 * field is taken to keep its content meanwhile, which a proof could not do. */
#ifndef VERIFIER_INFER_DEADLOCKS_OBJECTS_H
#define VERIFIER_INFER_DEADLOCKS_OBJECTS_H

#include "verifier/infer/deadlocks/deadlocks.h"

typedef struct Activation Activation;

typedef enum {
    ROUTE_OPERAND, /* of the first method */
    ROUTE_CLASS,
    ROUTE_FIELD,   /* of `base`, which is NULL for a static one */
    ROUTE_ELEMENT, /* of `base` */
    ROUTE_RESULT,  /* of `method`, called on `base` */
    ROUTE_MADE,
    ROUTE_OTHER,
} RouteKind;

/* Equal routes are one pointer. */
typedef struct Route {
    RouteKind kind;
    const struct Route *base;
    union {
        const Field *field;
        const Method *method;
        Name class_name;
    };
    const Activation *in; /* for what is no field: where it first appears, and as which value */
    ValueId value;
} Route;

typedef struct {
    const Route *route; /* NULL for null, and for a primitive */
    Shape shape;
    bool is_unique;
    const Class *owner; /* of the object whose field it is, if it is one */
} Object;

/* One run of a method. */
struct Activation {
    const MethodFacts *facts;
    const Object *operands; /* NULL if nothing is known of them; one without a route is not known either */
    const Activation *caller;
    const Fact *call;
    Doubt doubt;
    Doubt steering;     /* of any call that it makes after a branch */
    Object holder;      /* what the chain has shown of the object whose lock is held */
    bool seeks_peer;    /* only a lock on a peer is credible from here on */
    Activation *queued; /* the next one of equal doubt */
};

/* The memory of one search. */
typedef struct {
    Hunt *hunt;
    Map routes;
} World;

Object object_at(World *world, const Activation *in, ValueId value);
Object operand_at(World *world, const Activation *in, const Fact *fact, unsigned operand);
Object object_on_path(World *world, const Activation *in, const Path *path);
Object object_in_field(World *world, Object holder, const Field *field);
Object object_as(Object object, const Class *type);

const Route *start_of(const Route *route);
const Supply *supply_of_object(World *world, Object object);

/* The kind of a lock on `object`, which the code of `in` knows as `lock`. */
Claimed claim_on(World *world, const Activation *in, Object object, const Lock *lock);

/* targets.c */
typedef struct {
    const Method *method;
    const Lambda *lambda; /* if it runs as this one's body */
    Shape receiver;
    Doubt doubt;
    bool seeks_peer;
} Target;

typedef VEC(Target) Targets;

typedef struct {
    const Dispatch *dispatch;
    Object receiver;
    const Class *peer; /* the class that the receiver has if it is a peer of the holder, if it may be one */
    bool is_own;       /* a method calls it on its own receiver */
    bool hands_on_peer;
    Doubt allowance;
} Question;

void find_targets_of(World *world, const Question *question, Targets *targets);

#endif
