/* The JVMTI agent: every class that the JVM is about to define goes through the gate, unless the agent is
 * there to record. */
#include <jvmti.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "verifier/agent/gate.h"
#include "verifier/agent/jvm/java_text.h"
#include "verifier/agent/jvm/jdk_classes.h"
#include "verifier/agent/module_path.h"
#include "verifier/agent/recording/recorder.h"
#include "verifier/console/complain.h"

enum { LOCAL_REFERENCES = 16 };

static Gate *gate_of(jvmtiEnv *jvmti) {
    void *gate = NULL;
    (*jvmti)->GetEnvironmentLocalStorage(jvmti, &gate);
    return gate;
}

static bool is_named_by_user(const Gate *gate, const char *name) {
    FOR_EACH (package, gate->options.included)
        if (name && **package != '*' && safejvml_package_has(*package, name))
            return true;
    return false;
}

static bool admits(jvmtiEnv *jvmti, JNIEnv *env, Definition definition, jobject domain) {
    Gate *gate = gate_of(jvmti);
    if (comes_from_jdk(jvmti, env, &gate->fields, definition.loader, domain, definition.name) &&
        !is_named_by_user(gate, definition.name))
        return true;
    definition.location = java_domain_url(env, &gate->fields, domain);
    char *refusal = NULL;
    if (gate_admits(gate, env, &definition, &refusal))
        return true;
    if (!(*env)->ExceptionCheck(env))
        java_throw(env, "java/lang/VerifyError", refusal);
    free(refusal);
    return false;
}

/* The hook has no veto. The JVM passes on the pending error, and a JVM that does not is left with bytes that
 * are no class. */
static void spoil(jvmtiEnv *jvmti, jint *size, unsigned char **bytes) {
    static const char NO_CLASS[] = "refused by safejvml";
    if ((*jvmti)->Allocate(jvmti, sizeof NO_CLASS, bytes) != JVMTI_ERROR_NONE) {
        complain("out of memory, so a class cannot be refused");
        _Exit(SAFEJVML_FAULT);
    }
    memcpy(*bytes, NO_CLASS, sizeof NO_CLASS);
    *size = sizeof NO_CLASS;
}

static void JNICALL on_class_file(jvmtiEnv *jvmti, JNIEnv *env, jclass redefined, jobject loader,
                                  const char *name, jobject domain, jint size, const unsigned char *bytes,
                                  jint *new_size, unsigned char **new_bytes) {
    (void)redefined;
    bool may_load = gate_of(jvmti)->options.warns;
    if ((*env)->PushLocalFrame(env, LOCAL_REFERENCES) == JNI_OK) {
        may_load = admits(jvmti, env, (Definition){loader, NULL, name, bytes, (size_t)size}, domain);
        (*env)->PopLocalFrame(env, NULL);
    }
    if (!may_load)
        spoil(jvmti, new_size, new_bytes);
}

static bool enable(jvmtiEnv *jvmti, jvmtiEvent event) {
    return (*jvmti)->SetEventNotificationMode(jvmti, JVMTI_ENABLE, event, NULL) == JVMTI_ERROR_NONE;
}

/* Until now only the JDK has run. A hook that is on any earlier costs the JVM its archived start-up. */
static void JNICALL on_start(jvmtiEnv *jvmti, JNIEnv *env, jthread thread) {
    (void)thread;
    Gate *gate = gate_of(jvmti);
    java_fields_find(env, &gate->fields);
    add_module_path(gate, jvmti, env);
    if (!enable(jvmti, JVMTI_EVENT_CLASS_FILE_LOAD_HOOK)) {
        complain("this JVM does not let the agent see classes");
        _Exit(SAFEJVML_FAULT);
    }
}

/* Daemon threads may still load classes, so the gate stays. */
static void JNICALL on_end(jvmtiEnv *jvmti, JNIEnv *env) {
    (void)env;
    gate_conclude(gate_of(jvmti));
}

static unsigned java_release(jvmtiEnv *jvmti) {
    jint version = 0;
    (*jvmti)->GetVersionNumber(jvmti, &version);
    return (unsigned)(version & JVMTI_VERSION_MASK_MAJOR) >> JVMTI_VERSION_SHIFT_MAJOR;
}

/* The launcher's command is the main class, or else the jar that is the class path, and then the arguments.
 */
static Gate *open_gate(jvmtiEnv *jvmti, const char *options) {
    char *class_path = NULL;
    char *command = NULL;
    (*jvmti)->GetSystemProperty(jvmti, "java.class.path", &class_path);
    (*jvmti)->GetSystemProperty(jvmti, "sun.java.command", &command);
    Launch launch = {class_path ? class_path : "", ""};
    if (command && !(ends_with(launch.class_path, ".jar") && starts_with(command, launch.class_path))) {
        command[strcspn(command, " ")] = '\0';
        launch.main_class = command;
    }
    Gate *gate = gate_new(options, java_release(jvmti), &launch);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)class_path);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)command);
    return gate;
}

static const char *attach(JavaVM *vm, const char *options) {
    jvmtiEnv *jvmti = NULL;
    if ((*vm)->GetEnv(vm, (void **)&jvmti, JVMTI_VERSION_11) != JNI_OK)
        return "it needs Java 11 or later";
    Gate *gate = open_gate(jvmti, options);
    if (!gate || gate->error)
        return gate ? gate->error : "out of memory";
    if (gate->options.recordings)
        return recorder_attach(jvmti, &gate->options);
    const jvmtiEventCallbacks callbacks = {
        .VMInit = on_start, .VMDeath = on_end, .ClassFileLoadHook = on_class_file};
    const bool is_attached =
        (*jvmti)->SetEnvironmentLocalStorage(jvmti, gate) == JVMTI_ERROR_NONE &&
        (*jvmti)->SetEventCallbacks(jvmti, &callbacks, sizeof callbacks) == JVMTI_ERROR_NONE &&
        enable(jvmti, JVMTI_EVENT_VM_INIT) && enable(jvmti, JVMTI_EVENT_VM_DEATH);
    return is_attached ? NULL : "this JVM does not give it the events that it needs";
}

/* NOLINTNEXTLINE(readability-non-const-parameter): jvmti.h declares it so */
JNIEXPORT jint JNICALL Agent_OnLoad(JavaVM *vm, char *options, void *reserved) {
    (void)reserved;
    const char *error = attach(vm, options);
    if (error)
        complain("the agent cannot start: %s", error);
    return error ? JNI_ERR : JNI_OK;
}
