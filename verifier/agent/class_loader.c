/* The native methods of safejvml.Gate, which serves safejvml.VerifyingClassLoader. */
#include <stdint.h>
#include <stdlib.h>

#include "verifier/agent/gate.h"
#include "verifier/agent/jvm/java_text.h"

static Gate *gate_at(jlong address) {
    return (Gate *)(intptr_t)address; /* NOLINT(performance-no-int-to-ptr): Java keeps it in a long */
}

/* Ends in a NUL. NULL, with an error pending, if memory runs out. */
static char *copy_of(JNIEnv *env, jbyteArray array) {
    const jsize length = (*env)->GetArrayLength(env, array);
    char *copy = calloc((size_t)length + 1, 1);
    if (copy)
        (*env)->GetByteArrayRegion(env, array, 0, length, (jbyte *)copy);
    else
        java_throw(env, "java/lang/OutOfMemoryError", NULL);
    if (!(*env)->ExceptionCheck(env))
        return copy;
    free(copy);
    return NULL;
}

JNIEXPORT jlong JNICALL Java_safejvml_Gate_open(JNIEnv *env, jclass class, jbyteArray options, jint release) {
    (void)class;
    char *text = copy_of(env, options);
    if (!text)
        return 0;
    Gate *gate = gate_new(text, (unsigned)release, NULL);
    free(text);
    if (gate && !gate->error) {
        java_fields_find(env, &gate->fields);
        return (jlong)(intptr_t)gate;
    }
    java_throw(env, gate ? "java/lang/IllegalArgumentException" : "java/lang/OutOfMemoryError",
               gate ? gate->error : NULL);
    if (gate)
        gate_free(gate, NULL);
    return 0;
}

JNIEXPORT jstring JNICALL Java_safejvml_Gate_refusal(JNIEnv *env, jclass class, jlong gate, jobject loader,
                                                     jobject location, jstring name, jbyteArray bytes) {
    (void)class;
    char *copy = copy_of(env, bytes);
    const char *text = copy ? (*env)->GetStringUTFChars(env, name, NULL) : NULL;
    char *refusal = NULL;
    const bool is_refused = text && !gate_admits(gate_at(gate), env,
                                                 &(Definition){loader, location, text, copy,
                                                               (size_t)(*env)->GetArrayLength(env, bytes)},
                                                 &refusal);
    if (text)
        (*env)->ReleaseStringUTFChars(env, name, text);
    free(copy);
    jstring result = is_refused && !(*env)->ExceptionCheck(env) ? java_text(env, refusal) : NULL;
    free(refusal);
    return result;
}

JNIEXPORT jstring JNICALL Java_safejvml_Gate_json(JNIEnv *env, jclass class, jlong gate) {
    (void)class;
    char *report = gate_report(gate_at(gate), SAFEJVML_JSON);
    if (!report) {
        java_throw(env, "java/lang/OutOfMemoryError", NULL);
        return NULL;
    }
    jstring result = java_text(env, report);
    free(report);
    return result;
}

JNIEXPORT void JNICALL Java_safejvml_Gate_free(JNIEnv *env, jclass class, jlong gate) {
    (void)class;
    gate_conclude(gate_at(gate));
    gate_free(gate_at(gate), env);
}
