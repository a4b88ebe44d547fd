/* The search below one critical section. */
#ifndef VERIFIER_INFER_DEADLOCKS_SEARCH_H
#define VERIFIER_INFER_DEADLOCKS_SEARCH_H

#include "verifier/infer/deadlocks/objects.h"

typedef struct {
    const MethodFacts *facts;
    Lock lock;
    uint16_t pc;
    const Fact *stub_call; /* if it is a stub that holds the lock, while it calls back */
} Section;

typedef struct {
    World world;
    const Section *section;
    const Activation *start; /* of the section's method */
    Object held;
    Activation *first[MOST_DOUBT + 1], *last[MOST_DOUBT + 1]; /* a queue for each doubt */
    Map visits;
    uint32_t runs;      /* activations done */
    uint32_t unfounded; /* activations queued that can only give a low finding */
    bool needs_callers; /* only they can tell which locks these are */
} Search;

/* search.c */
void search_section(Search *search, Activation *start);
Activation *activation_for(Search *search, const Activation *caller, const Fact *call,
                           const MethodFacts *facts);

/* acquisitions.c */
typedef struct {
    const Activation *in;
    const Fact *fact; /* NULL on entry to a synchronized method */
    Object object;
    Lock lock;
    Doubt doubt;
    bool seeks_peer;
} Acquisition;

void note_acquisition(Search *search, const Acquisition *wanted);

#endif
