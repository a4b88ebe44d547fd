/* A name for an object: a root and a chain of stable fields, such as `this.table.lock`. Locks, guards and
 * summaries are all paths, which is what lets one method's lock be recognised in another. */
#ifndef VERIFIER_FLOW_PATH_H
#define VERIFIER_FLOW_PATH_H

#include "verifier/program/program.h"

typedef uint32_t ValueId;

enum {
    VALUE_UNSET,
    VALUE_PRIMITIVE, /* any number that is not followed */
    VALUE_ZERO,
    VALUE_NONZERO,
    VALUE_NULL,
    VALUE_RESULT,         /* in a summary: what the method returns */
    VALUE_FIRST_PARAMETER /* the operands follow, the receiver first */
};

typedef enum {
    ROOT_UNKNOWN, /* some object; at most the last step is kept */
    ROOT_VALUE,
    ROOT_FORMER, /* what `value` stood for in an earlier round of a loop */
    ROOT_STATIC, /* the first step is a static field */
    ROOT_CLASS,
} Root;

typedef enum { VIEW_NONE, VIEW_READ, VIEW_WRITE, VIEW_CONDITION } LockView;

enum { PATH_DEPTH = 5 };

typedef struct {
    uint8_t root, depth, view;
    ValueId value;
    union {
        const Field *steps[PATH_DEPTH];
        Name class_name;
    };
} Path;

typedef struct Values Values;
typedef struct Slot Slot;
typedef struct Summaries Summaries;

/* Where paths have their meaning: one method's values, and what is known of the program's fields. */
typedef struct {
    const Values *values;
    Summaries *summaries;
} Scope;

static inline Path path_at(ValueId value) {
    return (Path){.root = ROOT_VALUE, .value = value};
}

static inline Path path_of_operand(unsigned operand) {
    return path_at(VALUE_FIRST_PARAMETER + operand);
}

static inline const Field *path_last_step(const Path *path) {
    return path->depth ? path->steps[path->depth - 1] : NULL;
}

static inline bool path_is_definite(const Path *path) {
    return path->root != ROOT_UNKNOWN && path->root != ROOT_FORMER;
}

Path path_of(const Values *values, ValueId value);

/* Written alike. Only definite paths that are written alike are certainly one object. */
bool path_equal(const Path *left, const Path *right);
bool path_same_object(const Path *left, const Path *right);

/* Whether `path` is `prefix` and perhaps further steps. Views are ignored. */
bool path_starts_with(const Path *path, const Path *prefix);

/* `path`, which starts with `prefix`, starting with `replacement` instead. */
Path path_replace_prefix(const Path *path, const Path *prefix, const Path *replacement);

/* Whether a caller can make sense of it: its root is an operand, a static field or a class. */
bool path_is_nameable(const Values *values, const Path *path);

/* As much of it as a caller can make sense of. */
Path path_for_caller(const Values *values, const Path *path);

/* The stable `field` of `object`, by the name that all its aliases share. `object` is ignored for a static.
 */
Path path_load(Scope scope, const Path *object, const Field *field);

/* `path`, whose root is a value of another method, with that root replaced by `root`. */
Path path_rebase(Scope scope, const Path *path, const Path *root);

/* A callee's path in its caller's terms. */
Path path_substitute(Scope scope, const Path *path, const Slot *operands, unsigned count, ValueId result);

/* Whether two explicit locks may be one object. */
bool paths_may_alias(Scope scope, const Path *left, const Path *right);

#endif
