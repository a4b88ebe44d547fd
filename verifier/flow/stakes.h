/* Plain `verify` follows only the methods in which something can be at stake, and what they need.
 *
 * A class that leads to a declaration, by any chain of references, is followed whole, with all that it calls.
 * In any other class the checker can find only locks that do not pair or that block their holder, and
 * overrides that break a stub's promise. Such methods are followed with their callees, and with the short
 * methods that these call. A method that is not followed counts as unknown code. Whoever calls a method that
 * turns out to move or to wait for a lock is followed in turn. */
#ifndef VERIFIER_FLOW_STAKES_H
#define VERIFIER_FLOW_STAKES_H

#include "verifier/flow/analysis.h"

typedef struct Stakes Stakes;

/* NULL if the program declares something that binds all its code, such as owners. */
Stakes *find_stakes(const Program *program);

bool sees_declarations(const Stakes *stakes);

/* By node: non-zero if it is followed. */
const uint8_t *followed_nodes(const Stakes *stakes);

/* Once the summaries of the followed nodes have settled. False if they call for no more. */
bool follow_callers(Stakes *stakes, const Analysis *analysis);

#endif
