/* The text of --help. */
#ifndef VERIFIER_CLI_HELP_H
#define VERIFIER_CLI_HELP_H

#include "base/text.h"
#include "verifier/cli/grammar.h"

/* Of all commands if `command` is NULL. */
const char *help_text(Arena *arena, const Command *command);

#endif
