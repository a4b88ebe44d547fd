/* Tells the JDK's classes from the program's, as they load. */
#ifndef VERIFIER_AGENT_JDK_CLASSES_H
#define VERIFIER_AGENT_JDK_CLASSES_H

#include <jvmti.h>

#include "verifier/agent/jvm/java_fields.h"

/* By its package alone. `loader` and `name` may be NULL. It makes local references. */
bool belongs_to_jdk(jvmtiEnv *jvmti, JNIEnv *env, const JavaFields *fields, jobject loader, const char *name);

/* Whether the JDK ships or has generated it. `domain` may be NULL too. */
bool comes_from_jdk(jvmtiEnv *jvmti, JNIEnv *env, const JavaFields *fields, jobject loader, jobject domain,
                    const char *name);

#endif
