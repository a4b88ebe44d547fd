/* The application loader keeps its modules apart from its class path. */
#ifndef VERIFIER_AGENT_MODULE_PATH_H
#define VERIFIER_AGENT_MODULE_PATH_H

#include <jvmti.h>

#include "verifier/agent/gate.h"

/* Tells the gate of the jars and folders on the JVM's module path. It runs Java code. */
void add_module_path(Gate *gate, jvmtiEnv *jvmti, JNIEnv *env);

#endif
