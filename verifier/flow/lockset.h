/* LS, the locks held at an instruction, as a change from the method's entry: what it has acquired, what it
 * has learnt that it holds, and what it has released of its callers'. A set is never changed once made. */
#ifndef VERIFIER_FLOW_LOCKSET_H
#define VERIFIER_FLOW_LOCKSET_H

#include "verifier/flow/path.h"

typedef enum {
    MODE_MONITOR,
    MODE_EXCLUSIVE, /* an explicit lock, or the write mode of one */
    MODE_READ,
    MODE_EITHER, /* read or write, we do not know which */
} LockMode;

typedef struct {
    Path path;
    LockMode mode;
} Lock;

typedef enum {
    HOLD_ACQUIRED,
    HOLD_KNOWN, /* held, but not this method's to release: tested for, or given up and taken back */
    HOLD_RELEASED,
} HoldState;

/* Something is so exactly when `value` is non-zero or non-null (if `truth`), or zero or null (if not). */
typedef struct {
    ValueId value;
    bool truth;
} Condition;

#define ALWAYS ((Condition){VALUE_UNSET, true})
#define SOMETIMES ((Condition){VALUE_PRIMITIVE, true})

typedef struct {
    Lock lock;
    Condition when;
    uint16_t pc;
    uint8_t state;  /* HoldState */
    bool doubtful;  /* it may have been released under another name */
    bool repeated;  /* it stands for any number of acquisitions */
    bool alias;     /* it only gives another hold a further name */
    bool of_method; /* a synchronized method's own monitor */
} Hold;

/* In the order of acquisition. */
typedef struct {
    Hold *items;
    uint32_t count;
} LockSet;

/* The lock that `mode`'s operations on this object work on: a view or condition belongs to its lock. */
Lock lock_named(Path path, LockMode mode);

/* What a synchronized method locks, in its own terms. */
Lock method_monitor(const Method *method);

bool lock_equal(const Lock *left, const Lock *right);

/* Whether holding `held` is holding `wanted`. */
bool lock_covers(const Lock *held, const Lock *wanted);

/* Whether releasing one may release the other. */
bool locks_may_alias(Scope scope, const Lock *left, const Lock *right);

static inline bool hold_is_certain(const Hold *hold) {
    return hold->state != HOLD_RELEASED && hold->when.value == VALUE_UNSET && !hold->doubtful;
}

/* Wherever each was taken. */
static inline bool hold_equal(const Hold *one, const Hold *other) {
    return lock_equal(&one->lock, &other->lock) && one->state == other->state &&
           one->when.value == other->when.value && one->when.truth == other->when.truth &&
           one->doubtful == other->doubtful && one->repeated == other->repeated;
}

/* The hold that makes `wanted` certainly held, or NULL. */
const Hold *lockset_find(const LockSet *set, const Lock *wanted);

/* Whether `lock`, if it was held on entry, may have been released. */
bool lockset_may_have_released(Scope scope, const LockSet *set, const Lock *lock);

#endif
