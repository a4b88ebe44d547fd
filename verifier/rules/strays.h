/* Stray releases: those of a lock that the callers cannot name, or by only one of a call's many targets.
 * Summaries leave them out, since in a large program nearly every call can reach one. They still count: an
 * explicit lock guards nothing after a call that can reach a stray release of something that may be that
 * lock. */
#ifndef VERIFIER_RULES_STRAYS_H
#define VERIFIER_RULES_STRAYS_H

#include "verifier/rules/checker.h"

/* The call, on the way to `site`, that may release `lock`; NULL if there is none. `hold` is the method's own
 * hold of it, or NULL if it is held from the method's entry on. */
const Fact *stray_release_before(Checker *checker, Site site, const Lock *lock, const Hold *hold);

#endif
