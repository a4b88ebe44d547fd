/* The agent's other job: it watches the fields of the included classes, and writes down which threads touch
 * them, where, and under which locks. It draws no conclusions; docs/discovery.md has the format. */
#ifndef VERIFIER_AGENT_RECORDING_RECORDER_H
#define VERIFIER_AGENT_RECORDING_RECORDER_H

#include <jvmti.h>

#include "verifier/agent/jvm/options.h"

/* NULL, or why it cannot record. The options must last as long as the JVM. */
const char *recorder_attach(jvmtiEnv *jvmti, const AgentOptions *options);

#endif
