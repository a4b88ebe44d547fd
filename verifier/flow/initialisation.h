/* What the code that initialises a stable field shows about it. */
#ifndef VERIFIER_FLOW_INITIALISATION_H
#define VERIFIER_FLOW_INITIALISATION_H

#include "verifier/flow/analysis.h"

FieldSummary *summarise_field(Arena *arena, const Analysis *analysis, const Field *field);

/* Whether every write is to the object under construction, and, unless the field is final, comes before
 * anybody else may have that object. */
bool is_written_only_in_initialisation(const Analysis *analysis, const Field *field);

#endif
