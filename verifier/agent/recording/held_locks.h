/* The locks that this thread holds, by every name that a guard on the touched field could give them. */
#ifndef VERIFIER_AGENT_RECORDING_HELD_LOCKS_H
#define VERIFIER_AGENT_RECORDING_HELD_LOCKS_H

#include "verifier/agent/recording/tables.h"

enum { MOST_HELD = 16, LONGEST_LOCK_NAMES = 2048 };

typedef struct {
    char names[LONGEST_LOCK_NAMES]; /* as the journal has them, each after a tab */
    jint identities[MOST_HELD];     /* the hash codes of the locks */
    unsigned count;
} HeldLocks;

/* Once, at the start. It loads classes. */
void find_lock_probes(Recorder *recorder, JNIEnv *env);
unsigned lock_probes_of(const Recorder *recorder, JNIEnv *env, jclass class);

/* It runs Java code, so not under the mutex. With `tries_hard`, a monitor without a name is looked for in all
 * static fields. */
void find_held_locks(Recorder *recorder, JNIEnv *env, const KnownField *field, jobject object,
                     bool tries_hard, HeldLocks *held);

#endif
