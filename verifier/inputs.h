/* Reads the declarations that lie outside class files. What is wrong with them is added to `errors`. */
#ifndef VERIFIER_INPUTS_H
#define VERIFIER_INPUTS_H

#include "base/workers.h"
#include "verifier/program/spec_index.h"
#include "verifier/rules/findings.h"

ClassDecls inputs_read_specs(Arena *arena, Names *names, const Strings *paths, Strings *errors);

typedef struct Indexing Indexing;

/* The stubs are read, and indexed with the specs, while the caller loads classes. An error in them is ours.
 */
Indexing *inputs_begin_index(Workers *workers, Names *names, ClassDecls specs);
const SpecIndex *inputs_finish_index(Workers *workers, Indexing *indexing, Strings *errors, bool *our_fault);

#endif
