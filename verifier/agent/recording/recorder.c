/* The recorder's events. */
#include "verifier/agent/recording/recorder.h"

#include <stdlib.h>

#include "verifier/agent/jvm/jdk_classes.h"
#include "verifier/agent/recording/held_locks.h"
#include "verifier/console/complain.h"

enum { LOCAL_REFERENCES = 32 };

/* Reading a watched field through JNI is an event too. */
static _Thread_local bool is_recording;

static Recorder *recorder_of(jvmtiEnv *jvmti) {
    void *recorder = NULL;
    (*jvmti)->GetEnvironmentLocalStorage(jvmti, &recorder);
    return recorder;
}

static bool work_while_memory_lasts(Recorder *recorder, JNIEnv *env, TableWork *work, void *context) {
    if (setjmp(recorder->exhausted)) {
        recorder->has_ended = true;
        return complain("out of memory, so the recording stops");
    }
    work(recorder, env, context);
    return true;
}

bool with_tables(Recorder *recorder, JNIEnv *env, TableWork *work, void *context) {
    pthread_mutex_lock(&recorder->mutex);
    const bool is_done = !recorder->has_ended && work_while_memory_lasts(recorder, env, work, context);
    pthread_mutex_unlock(&recorder->mutex);
    return is_done;
}

/* 0 if none covers it. */
static size_t closest_match(const Words *packages, const char *name) {
    size_t closest = 0;
    FOR_EACH (package, *packages) {
        const size_t length = strcspn(*package, "*") + 1;
        closest = length > closest && safejvml_package_has(*package, name) ? length : closest;
    }
    return closest;
}

bool is_included(const Recorder *recorder, const char *name) {
    return closest_match(&recorder->options->included, name) >
           closest_match(&recorder->options->excluded, name);
}

static void on_field(jvmtiEnv *jvmti, JNIEnv *env, const FieldEvent *event) {
    if (is_recording || (*env)->ExceptionCheck(env))
        return;
    is_recording = true;
    record_access(recorder_of(jvmti), env, event);
    is_recording = false;
}

static void JNICALL on_read(jvmtiEnv *jvmti, JNIEnv *env, jthread thread, jmethodID method,
                            jlocation location, jclass class, jobject object, jfieldID field) {
    on_field(jvmti, env, &(FieldEvent){thread, method, location, class, object, field, .writes = false});
}

static void JNICALL on_write(jvmtiEnv *jvmti, JNIEnv *env, jthread thread, jmethodID method,
                             jlocation location, jclass class, jobject object, jfieldID field, char type,
                             jvalue value) {
    (void)type;
    (void)value;
    on_field(jvmti, env, &(FieldEvent){thread, method, location, class, object, field, .writes = true});
}

/* NOLINTBEGIN(readability-non-const-parameter): jvmti.h declares them so */
static void JNICALL on_class_file(jvmtiEnv *jvmti, JNIEnv *env, jclass redefined, jobject loader,
                                  const char *name, jobject domain, jint size, const unsigned char *bytes,
                                  jint *new_size, unsigned char **new_bytes) {
    (void)new_size;
    (void)new_bytes;
    Recorder *recorder = recorder_of(jvmti);
    if (redefined || !loader || !name || (*env)->PushLocalFrame(env, LOCAL_REFERENCES) != JNI_OK)
        return;
    if (!belongs_to_jdk(jvmti, env, &recorder->java_fields, loader, name))
        with_tables(recorder, env, note_source, &(Arrival){name, domain, bytes, (size_t)size});
    (*env)->PopLocalFrame(env, NULL);
}
/* NOLINTEND(readability-non-const-parameter) */

static void JNICALL on_class(jvmtiEnv *jvmti, JNIEnv *env, jthread thread, jclass class) {
    (void)thread;
    jobject loader = NULL;
    (*jvmti)->GetClassLoader(jvmti, class, &loader);
    with_tables(recorder_of(jvmti), env, loader ? watch_class : find_milestones, class);
}

static void JNICALL on_breakpoint(jvmtiEnv *jvmti, JNIEnv *env, jthread thread, jmethodID method,
                                  jlocation location) {
    (void)thread;
    (void)location;
    with_tables(recorder_of(jvmti), env, pass_milestone, method);
}

/* What a program does changes most where threads start and end. */
static void JNICALL on_thread(jvmtiEnv *jvmti, JNIEnv *env, jthread thread) {
    (void)thread;
    with_tables(recorder_of(jvmti), env, pace_wake, NULL);
}

static bool enable(jvmtiEnv *jvmti, jvmtiEvent event) {
    return (*jvmti)->SetEventNotificationMode(jvmti, JVMTI_ENABLE, event, NULL) == JVMTI_ERROR_NONE;
}

static void JNICALL on_start(jvmtiEnv *jvmti, JNIEnv *env, jthread thread) {
    (void)thread;
    Recorder *recorder = recorder_of(jvmti);
    java_fields_find(env, &recorder->java_fields);
    find_lock_probes(recorder, env);
    if (!pace_start(recorder, env) || !enable(jvmti, JVMTI_EVENT_CLASS_FILE_LOAD_HOOK) ||
        !enable(jvmti, JVMTI_EVENT_CLASS_PREPARE) || !enable(jvmti, JVMTI_EVENT_THREAD_START) ||
        !enable(jvmti, JVMTI_EVENT_THREAD_END) || !enable(jvmti, JVMTI_EVENT_BREAKPOINT)) {
        complain("this JVM does not let the agent watch classes and threads");
        _Exit(SAFEJVML_FAULT);
    }
}

/* Daemon threads may still cause events, so the recorder stays. */
static void JNICALL on_end(jvmtiEnv *jvmti, JNIEnv *env) {
    with_tables(recorder_of(jvmti), env, journal_close, NULL);
}

static const char *open_tables(Recorder *recorder) {
    if (setjmp(recorder->exhausted))
        return "out of memory";
    recorder->names = names_new(&recorder->arena);
    return journal_open(recorder);
}

static bool subscribe(jvmtiEnv *jvmti, const Recorder *recorder) {
    const jvmtiCapabilities capabilities = {.can_tag_objects = 1,
                                            .can_generate_field_modification_events = 1,
                                            .can_generate_field_access_events = 1,
                                            .can_generate_breakpoint_events = 1,
                                            .can_get_owned_monitor_info = 1,
                                            .can_get_synthetic_attribute = 1,
                                            .can_get_line_numbers = 1};
    const jvmtiEventCallbacks callbacks = {.VMInit = on_start,
                                           .VMDeath = on_end,
                                           .ThreadStart = on_thread,
                                           .ThreadEnd = on_thread,
                                           .ClassFileLoadHook = on_class_file,
                                           .ClassPrepare = on_class,
                                           .Breakpoint = on_breakpoint,
                                           .FieldAccess = on_read,
                                           .FieldModification = on_write};
    return (*jvmti)->SetEnvironmentLocalStorage(jvmti, recorder) == JVMTI_ERROR_NONE &&
           (*jvmti)->AddCapabilities(jvmti, &capabilities) == JVMTI_ERROR_NONE &&
           (*jvmti)->SetEventCallbacks(jvmti, &callbacks, sizeof callbacks) == JVMTI_ERROR_NONE &&
           enable(jvmti, JVMTI_EVENT_VM_INIT) && enable(jvmti, JVMTI_EVENT_VM_DEATH);
}

const char *recorder_attach(jvmtiEnv *jvmti, const AgentOptions *options) {
    Recorder *recorder = malloc(sizeof *recorder);
    if (!recorder)
        return "out of memory";
    *recorder = (Recorder){jvmti, options, .arena.exhausted = &recorder->exhausted};
    pthread_mutex_init(&recorder->mutex, NULL);
    return subscribe(jvmti, recorder)
               ? open_tables(recorder)
               : "this JVM does not let it watch fields; a debugger or a second recorder may have that right";
}
