/* The commands and options, in the two tables from which both the parser and --help work. */
#ifndef VERIFIER_CLI_GRAMMAR_H
#define VERIFIER_CLI_GRAMMAR_H

#include <stdbool.h>

typedef enum {
    OPTION_METHOD,
    OPTION_CLASSPATH,
    OPTION_SPEC,
    OPTION_INCLUDE,
    OPTION_EXCLUDE,
    OPTION_RELEASE,
    OPTION_STRICT,
    OPTION_ALL,
    OPTION_BASELINE,
    OPTION_WRITE_BASELINE,
    OPTION_SOURCE_ROOT,
    OPTION_DROP_SIGNATURE,
    OPTION_MERGE,
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_JOBS,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} OptionId;

typedef struct {
    const char *name, *alias; /* `alias` may be NULL */
    const char *value;        /* what help calls it; NULL for a flag */
    bool repeatable;
    const char *help;
} Option;

enum {
    COMMAND_VERIFY,
    COMMAND_AUDIT,
    COMMAND_INFER,
    COMMAND_DISCOVER,
    COMMAND_ANNOTATE,
    COMMAND_EXPLAIN,
    COMMAND_COUNT
};

#define OPTION_BIT(id) (1U << (id))

typedef struct {
    const char *name, *operands;
    unsigned allowed, required; /* of OPTION_BIT */
    const char *output_help;    /* NULL if -o takes the report */
    const char *summary, *description, *examples;
} Command;

extern const Option OPTIONS[OPTION_COUNT];
extern const Command COMMANDS[COMMAND_COUNT];

#endif
