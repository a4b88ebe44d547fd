#include "verifier/agent/jvm/java_text.h"

#include <string.h>

static jobject construct(JNIEnv *env, const char *class_name, const char *descriptor, jobject first,
                         jobject second) {
    jclass class = (*env)->FindClass(env, class_name);
    jmethodID constructor = class ? (*env)->GetMethodID(env, class, "<init>", descriptor) : NULL;
    jobject object = constructor ? (*env)->NewObject(env, class, constructor, first, second) : NULL;
    return (*env)->ExceptionCheck(env) ? NULL : object;
}

jstring java_text(JNIEnv *env, const char *text) {
    text = text ? text : "safejvml ran out of memory";
    const jsize length = (jsize)strnlen(text, 0x7fffffff);
    jstring charset = (*env)->NewStringUTF(env, "UTF-8");
    jbyteArray bytes = charset ? (*env)->NewByteArray(env, length) : NULL;
    if (!bytes)
        return NULL;
    (*env)->SetByteArrayRegion(env, bytes, 0, length, (const jbyte *)text);
    return (*env)->ExceptionCheck(env)
               ? NULL
               : construct(env, "java/lang/String", "([BLjava/lang/String;)V", bytes, charset);
}

void java_throw(JNIEnv *env, const char *class_name, const char *text) {
    jstring message = java_text(env, text);
    jobject error = message ? construct(env, class_name, "(Ljava/lang/String;)V", message, NULL) : NULL;
    if (error)
        (*env)->Throw(env, error);
}
