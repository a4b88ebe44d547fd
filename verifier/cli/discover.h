/* `safejvml discover`: a recorded run of the program, and then the spec. */
#ifndef VERIFIER_CLI_DISCOVER_H
#define VERIFIER_CLI_DISCOVER_H

#include "verifier/cli/arguments.h"

/* `verifier` has the arguments' options. The result is the exit status. */
int discover(Arena *arena, safejvml *verifier, const Arguments *arguments);

#endif
