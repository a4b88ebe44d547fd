/* A run's warnings and errors, on standard error. */
#ifndef VERIFIER_CLI_PROBLEMS_H
#define VERIFIER_CLI_PROBLEMS_H

#include "verifier/safejvml.h"

void print_problems(const safejvml *verifier);

#endif
