/* Reads the declarations that lie outside class files. What is wrong with them is added to `errors`. */
#ifndef VERIFIER_INPUTS_H
#define VERIFIER_INPUTS_H

#include "annotations/declarations.h"
#include "base/workers.h"
#include "verifier/rules/findings.h"

ClassDecls inputs_read_specs(Arena *arena, Names *names, const Strings *paths, Strings *errors);

/* False on an error, which is a fault of ours. */
bool inputs_read_stubs(Workers *workers, Names *names, ClassDecls *stubs, Strings *errors);

#endif
