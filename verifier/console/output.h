/* Delivers a report, or says why it could not. */
#ifndef VERIFIER_CONSOLE_OUTPUT_H
#define VERIFIER_CONSOLE_OUTPUT_H

#include <stdbool.h>

#include "base/arena.h"

bool output_to_stdout(const char *text);

/* A regular file is replaced only by the whole text. A device or a pipe is just written to. */
bool output_to_file(Arena *arena, const char *path, const char *text);

bool is_same_file(const char *path, const char *other);

/* Whether it is a terminal on which the user wants colours and other escape sequences. */
bool takes_escapes(int descriptor);

#endif
