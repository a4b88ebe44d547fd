#include "verifier/program/suggest.h"

#include <string.h>

#include "base/text.h"

void suggest(Suggestion *suggestion, const char *candidate) {
    const unsigned distance = edit_distance(suggestion->wanted, candidate);
    const bool near = distance <= 1 + strlen(suggestion->wanted) / 3;
    if (near && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *did_you_mean(Arena *arena, const char *nearest) {
    return nearest ? arena_printf(arena, "did you mean '%s'?", nearest) : NULL;
}
