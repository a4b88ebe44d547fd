/* The abstract state before an instruction: the paper's F, S and LS, and who else may have which object. */
#ifndef VERIFIER_FLOW_FRAME_H
#define VERIFIER_FLOW_FRAME_H

#include "verifier/flow/times.h"

enum { REMEMBERED_BRANCHES = 4 };

typedef struct {
    Slot *slots; /* the locals, then the stack; a long or double takes two */
    uint32_t size;
    const LockSet *locks;
    Reach escaped;
    /* What the latest branches have shown, so that `if (c) lock(); ... if (c) unlock();` pairs. */
    Condition known[REMEMBERED_BRANCHES];
    /* The latest `==` that came out true, so that after `if (node.owner != this) throw` both name one lock.
     */
    ValueId same[2];
    /* The first two are the last two in some order, as when two locks are taken by rank. */
    ValueId sorted[4];
    const Times *times; /* NULL unless a timeline is being made */
} Frame;

typedef enum { TRUTH_FALSE, TRUTH_TRUE, TRUTH_UNKNOWN } Truth;

/* Whether a value is non-zero or non-null. */
Truth frame_truth(const Frame *frame, const Values *values, ValueId value);
void frame_learn(Frame *frame, Condition known);

/* Sees the state before each instruction, on every pass over the method. The last pass is the true one. */
typedef struct {
    void (*see)(void *context, uint16_t pc, const Frame *frame);
    void *context;
} Observer;

#endif
