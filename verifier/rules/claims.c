#include "verifier/rules/claims.h"

void claim_weaken(Arena *arena, Claim *claim, Standing standing) {
    VEC(Claim *) pending = {0};
    for (; claim; claim = pending.count ? pending.items[--pending.count] : NULL) {
        if (claim->standing >= standing)
            continue;
        claim->standing = standing;
        FOR_EACH (dependent, claim->dependents)
            VEC_PUSH(arena, &pending, *dependent);
    }
}

void claim_rest_on(Arena *arena, Claim *claim, Claim *support) {
    if (!support->dependents.count || support->dependents.items[support->dependents.count - 1] != claim)
        VEC_PUSH(arena, &support->dependents, claim);
    claim_weaken(arena, claim, support->standing);
}
