/* Text between C and Java. JNI's own conversions speak modified UTF-8, and ours is the standard one. */
#ifndef VERIFIER_AGENT_JAVA_TEXT_H
#define VERIFIER_AGENT_JAVA_TEXT_H

#include <jni.h>

/* Both run Java code, and leave an exception pending if they fail. `text` is NULL if memory has run out. */
jstring java_text(JNIEnv *env, const char *text);
void java_throw(JNIEnv *env, const char *class_name, const char *text);

#endif
