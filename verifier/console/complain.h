/* Messages on standard error. */
#ifndef VERIFIER_CONSOLE_COMPLAIN_H
#define VERIFIER_CONSOLE_COMPLAIN_H

#include <stdbool.h>

/* Prints `safejvml: error: ...` as one line, and returns false for the caller to pass on. */
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
