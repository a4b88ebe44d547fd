/* How far something is proved. A field's proof may rest on what a method requires, and that on what another
 * method requires; whatever weakens one claim weakens all that rest on it. */
#ifndef VERIFIER_RULES_CLAIMS_H
#define VERIFIER_RULES_CLAIMS_H

#include "base/vec.h"

/* From the strongest to the weakest. */
typedef enum { STANDING_PROVED, STANDING_TRUSTED, STANDING_UNDECLARED, STANDING_VIOLATED } Standing;

typedef struct Claim {
    Standing standing;
    VEC(struct Claim *) dependents;
} Claim;

void claim_weaken(Arena *arena, Claim *claim, Standing standing);
void claim_rest_on(Arena *arena, Claim *claim, Claim *support);

#endif
