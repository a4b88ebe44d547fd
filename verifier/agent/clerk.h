/* A thread that runs errands in the order in which it got them. The JVM knows nothing of it. */
#ifndef VERIFIER_AGENT_CLERK_H
#define VERIFIER_AGENT_CLERK_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Clerk Clerk;

/* The start of a block from malloc, which the clerk frees once it has run. */
typedef struct Errand {
    void (*run)(struct Errand *errand);
    size_t size; /* of the block */
    struct Errand *next;
} Errand;

/* NULL if no thread can be started. It lasts as long as the process. */
Clerk *clerk_new(void);

/* Waits first if the errands that are left take much memory. */
void clerk_give(Clerk *clerk, Errand *errand);

/* Returns once all errands are done. */
void clerk_await(Clerk *clerk);

/* For an errand that can be cut short: whether another has come, or somebody waits. */
bool clerk_is_wanted(Clerk *clerk);

#endif
