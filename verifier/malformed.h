/* Ill-formed classes as findings. */
#ifndef VERIFIER_MALFORMED_H
#define VERIFIER_MALFORMED_H

#include "verifier/program/program.h"
#include "verifier/rules/findings.h"

/* For a file that could not be parsed. */
Finding malformed_file(Arena *arena, const char *location, Malformed why);

/* One for each class or method that the program has refused. */
void add_defects(const Program *program, Findings *findings);

#endif
