/* The plot of guarded data. A resource is a class whose instances, A and B, each hold data under a lock.
 * Every actor follows a route through the resources, and visits each with the locks of those before. */
#ifndef TESTS_SOUNDNESS_GENERATOR_GUARDS_H
#define TESTS_SOUNDNESS_GENERATOR_GUARDS_H

#include "tests/soundness/generator/source.h"

typedef enum { LOCK_THIS, LOCK_FIELD, LOCK_EXPLICIT, LOCK_CLASS, LOCK_STATIC } LockKind;

typedef struct {
    SourceClass *class, *subclass; /* A is an instance of the subclass, if there is one */
    LockKind lock;
    const char *guard; /* the lock, as a declaration in the class names it */
    const char *level; /* or NULL */
    unsigned rank;     /* a right route goes from 0 upwards */
    const char *datum; /* the integer at stake, from the holder */
    bool is_static, is_encapsulated, has_part;
    bool forgets_lock; /* the next visit takes none, to make use of a faulty declaration */
    bool has_current;
} Resource;

typedef struct Stop {
    Resource *resource;
    const char *instance; /* that it must be; else it is mostly A */
    const struct Stop *next;
} Stop;

/* How a route that goes against the order hides that. */
typedef enum { OPENLY, BY_CLAUSE, BY_OVERRIDE, BY_LEVEL, BY_TYPE } Disguise;

typedef struct Visit {
    Code code;
    Resource *resource;
    const char *holder; /* a variable or `this` */
    const Stop *next;   /* to be visited while this lock is held */
    const struct Visit *outer;
    Disguise disguise;
    int budget; /* of further constructs */
    bool is_held, may_return, may_throw;
} Visit;

static inline bool has_static_lock(const Resource *resource) {
    return resource->lock == LOCK_CLASS || resource->lock == LOCK_STATIC;
}

/* resources.c */

/* `above` is the level of the resources before it, or NULL. */
Resource *add_resource(Generator *generator, unsigned rank, bool has_level, const char *above);
const char *lock_of(const Resource *resource, const char *holder);
/* An expression for an instance. */
const char *some_instance(Resource *resource);
/* A volatile static that starts as A. */
const char *current_instance(Resource *resource);
/* Another variable for the same holder, which the checker should know to be that. */
const char *alias_of(Visit visit);

/* locking.c */

/* Takes the lock, in the code at hand, around visit_inside. */
void lock_and_visit(Visit visit);

/* visits.c */

/* Visits `stop` and those after it. */
void visit_stop(Visit visit, const Stop *stop);
void visit_inside(Visit visit);
/* One access to the datum. */
void touch(Visit visit);

Visit without_route(Visit visit);
/* Into a method of the holder, or a static one whose parameter it is. */
Visit moved_to(Visit visit, Code code);
/* The annotation of a method that needs the lock. */
const char *requirement(Visit visit);
/* A `@Locks` for a method that takes the lock of `first`, if any, and those of the route. Sometimes, and if a
 * lock has no level, it is left to be inferred. */
const char *locks_clause(Visit visit, const Resource *first);

/* nesting.c */

/* Goes on to the next stop. */
void descend(Visit visit);
void perhaps_wait_for_outer_lock(Visit visit);

#endif
