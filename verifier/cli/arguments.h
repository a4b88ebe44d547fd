/* Reads the command line. */
#ifndef VERIFIER_CLI_ARGUMENTS_H
#define VERIFIER_CLI_ARGUMENTS_H

#include "base/vec.h"
#include "verifier/cli/grammar.h"
#include "verifier/safejvml.h"

typedef VEC(const char *) Paths;

typedef struct {
    const Command *command; /* NULL only with --help or --version */
    unsigned given;         /* of OPTION_BIT */
    Paths paths, classpath, specs, included, excluded, source_roots;
    const char *method, *output, *baseline, *new_baseline;
    const char *report_file; /* the output, unless the command has another use for it */
    char **program;          /* for discover: the words after `--` */
    safejvml_format format;
    unsigned jobs, release;
} Arguments;

/* `words` follow the program's name, and end with NULL. On wrong usage it complains and returns false. */
bool arguments_parse(Arena *arena, char **words, Arguments *arguments);

static inline bool was_given(const Arguments *arguments, OptionId option) {
    return arguments->given & OPTION_BIT(option);
}

#endif
