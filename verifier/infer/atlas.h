/* Draws up the atlas of a program that has been checked. Only the HTML report needs it. */
#ifndef VERIFIER_INFER_ATLAS_H
#define VERIFIER_INFER_ATLAS_H

#include "verifier/rules/atlas.h"
#include "verifier/rules/stock.h"

const Atlas *atlas_of(const Outcome *outcome);

/* atlas_fields.c */
void list_fields(const Basis *basis, const Findings *shown, Atlas *atlas);

#endif
