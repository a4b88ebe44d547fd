/* What all rules share: the program, its facts, the declarations with their meanings, and the findings so
 * far. */
#ifndef VERIFIER_RULES_CHECKER_H
#define VERIFIER_RULES_CHECKER_H

#include "verifier/flow/call_graph.h"
#include "verifier/rules/claims.h"
#include "verifier/rules/findings.h"

/* A declared lock. Its path starts at a field's object, or at a method's operand. */
typedef struct {
    Lock lock;
    Name text;
    bool itself;        /* the lock is the field's content, and guards only that */
    bool within_object; /* holding it allows nothing outside the object that the path starts at */
    bool undeclared;    /* it is on an array or container whose owner nobody declared */
    bool may_be_read_lock;
    bool is_interval;     /* its path is no lock, but a thread or a task */
    bool is_init;         /* that interval is `init`, and covers the content of a final field */
    struct Owner *formal; /* it is on all that this formal owns, and has no path */
} Guard;

typedef VEC(Guard) Guards;

/* Of the containers that a field or a value may hold. */
typedef struct {
    uint8_t possible;
    uint8_t certain; /* one is seen to be made so */
} Tempers;

typedef struct {
    Guards guards;
    bool owns_content; /* the guards cover the array or container in the field too */
    bool during_init;
    bool is_touched; /* it is undeclared, and reported where it is touched */
    bool is_lock;    /* some declaration names it as a lock */
    Tempers tempers;
    Claim claim;
    const MethodFacts *example_in; /* an access that does hold the lock */
    const Fact *example;
} FieldRules;

typedef struct Entry Entry;
typedef struct Strays Strays;
typedef struct Level Level;
typedef struct Levels Levels;
typedef struct Intervals Intervals;
typedef struct Ownership Ownership;
typedef struct Survey Survey;
typedef struct LockPairs LockPairs;

/* A place from which a method gets run: a call, or the making of a lambda or of an anonymous object. */
typedef struct {
    const MethodFacts *facts;
    const Fact *fact;
    ValueId closure; /* VALUE_UNSET for a call */
} Caller;

typedef struct {
    Guards required;
    Guards owned; /* objects whose root owners' locks it requires, where only its callers know those */
    Claim claim;  /* that every caller holds them */
    VEC(Caller) callers;
    bool runs_unseen; /* it has a use in which its code was not typed as part of the user's */
    bool referenced;  /* a lambda or method reference runs it */
    bool by_stub;     /* it is a stub that requires them, of this method or one that it overrides */
    bool inherits;    /* it starts with the locks that all its callers hold */
    VEC(Entry *) entries;
} MethodRules;

typedef struct Checker {
    Arena *arena;
    const Program *program;
    Analysis *analysis;
    FieldRules *fields;                          /* by id */
    MethodRules *methods;                        /* by id */
    bool *named_instances, *named_class_objects; /* by class id: some declaration names them as locks */
    bool declares_anything, requires_owners;
    bool guards_contents;  /* some guard covers more than its field */
    uint8_t tempers;       /* of all the containers that the program makes */
    uint8_t loose_tempers; /* where a proof is wanted: of those that no guard owns */
    bool strict;
    bool auditing;         /* inference follows the rules, and needs all that they can work out */
    uint32_t over_budget;  /* inference problems that were given up */
    bool leaves_unchecked; /* some declaration could not be given a meaning, and is only warned of */
    Levels *levels;
    Ownership *ownership;
    Intervals *intervals; /* NULL if uniqueness is all that the declared ones need */
    Strays *strays;       /* this and the next four are made when first needed */
    const CallGraph *call_graph;
    const bool *exposed;
    Survey *survey;
    LockPairs *lock_pairs;
    Findings findings;
    Map reported; /* for one finding for each rule, subject and method */
    Map places;   /* method -> Place */
    Text key;     /* room to spell those of `reported` */
    Strings warnings;
} Checker;

/* Where in the code something is wrong. */
typedef struct {
    const MethodFacts *facts;
    const Fact *fact;
} Site;

static inline FieldRules *field_rules(const Checker *checker, const Field *field) {
    return &checker->fields[field->id];
}

static inline MethodRules *method_rules(const Checker *checker, const Method *method) {
    return &checker->methods[method->id];
}

/* The reason given, or NULL. A lambda is trusted with the method that it is written in. */
const char *method_trust(const Method *method);
const char *field_trust(const Field *field);

/* A callee's path or lock in its caller's terms. */
Path path_at_call(const Checker *checker, Site call, const Path *path);
Lock lock_at_call(const Checker *checker, Site call, const Lock *lock);

/* Whether one of these is `lock`, or is made so by every constructor of the receiver's class, if one is
 * given. */
bool requires_lock(const Checker *checker, const Guards *required, const Class *class, const Lock *lock);

const CallGraph *call_graph_of(Checker *checker);

/* The method that a call or a lambda names; NULL for any other fact. */
const Method *method_named_by(const Fact *fact);

/* The method in which a lambda's body is written; any other method itself. */
const Method *written_in(const Method *method);

/* Whether the JVM itself calls it: `main`, or a static initialiser. */
bool is_launched(const Method *method);

/* Like place_of_method and place_of_site, but all places in one method share their text. */
const Place *known_place(Checker *checker, const Method *method);
Place known_place_of_site(Checker *checker, Site site);

/* A new finding, to be completed by the caller before the next one is made; or NULL if there is an earlier
 * one for this rule, subject and method. */
Finding *report_at(Checker *checker, Rule rule, const char *subject, Site site);
Finding *report_in(Checker *checker, Rule rule, const char *subject, Place place);
bool was_reported(Checker *checker, Rule rule, const char *subject, const Method *method);
void add_trace(Checker *checker, Finding *finding, Place place, const char *note);

#endif
