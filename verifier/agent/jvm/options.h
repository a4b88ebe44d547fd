/* The options of the agent and of the class loader: `mode=warn,include=shop,report=out.json`. */
#ifndef VERIFIER_AGENT_OPTIONS_H
#define VERIFIER_AGENT_OPTIONS_H

#include "base/vec.h"
#include "verifier/safejvml.h"

typedef VEC(const char *) Words;

typedef struct {
    bool warns, strict;
    Words included, excluded, specs;
    const char *baseline, *report;
    const char *recordings; /* a folder; if set, the agent records and checks nothing */
    safejvml_format format;
} AgentOptions;

/* NULL, or what is wrong with them. `text` may be NULL. */
const char *agent_options_parse(Arena *arena, const char *text, AgentOptions *options);

#endif
