/* What orders two accesses when no lock does: starting a thread, waiting for one, a volatile flag, or an
 * initialisation that happens once. These are guesses from the order of a method's facts, good enough to keep
 * a finding back and for nothing else. */
#ifndef VERIFIER_INFER_RACE_ORDER_H
#define VERIFIER_INFER_RACE_ORDER_H

#include "verifier/infer/survey.h"

static inline const Fact *end_of_facts(const MethodFacts *facts) {
    return facts->facts.items + facts->facts.count;
}

static inline bool starts_thread(const Fact *fact) {
    return fact->kind == FACT_CALL && fact->summary->from_stub && fact->summary->spawns;
}

/* The first call from `from` on that waits for another thread; the end of the facts if there is none. */
const Fact *first_wait(const Survey *survey, const MethodFacts *facts, const Fact *from);

/* The same after `start`, but not a wait for some other thread or task that the method has made. */
const Fact *wait_for_thread(const Survey *survey, Site start);

/* Whether it comes before its method starts any thread, or after it has waited for them. */
bool is_outside_threads(const Survey *survey, Site site);

/* Whether something earlier in the reader's method shows that `write` is over. `field` is NULL for the
 * content of a local. */
bool is_published_to(const Field *field, const Access *write, const Access *read);

#endif
