/* Runs the user's program with the recording agent in every JVM that it starts. */
#ifndef VERIFIER_CLI_LAUNCH_H
#define VERIFIER_CLI_LAUNCH_H

#include <sys/types.h>

#include "verifier/cli/arguments.h"

typedef struct {
    bool has_run;
    int status; /* as a shell would give it */
    int signal; /* that killed it, or 0 */
} Ending;

bool is_java(const char *program);

/* The JVM's option that records into `folder`. NULL, with a complaint, if there is no agent or no such
 * option.
 */
const char *agent_flag(Arena *arena, const Arguments *arguments, const char *folder);

/* Between these two, the signals that would end us are passed on to the program instead. */
void start_relaying_signals(void);
void stop_relaying_signals(void);

/* The program has our streams. It complains if the program cannot be started. */
Ending run_program(Arena *arena, char **words, const char *flag);

/* Waits for the JVM, if any, that still has this recording open, since its launcher may have ended first. */
void await_recorder(const char *path);

#endif
