/* Keeps the slowdown bearable. A field that has long shown nothing new is put to sleep. But while field
 * events are on at all, the JVM only interprets; so when a busy program shows nothing new, the recorder rests
 * altogether. A clock ends both, and so does a new class, a thread's start or end, or a milestone. */
#include <time.h>

#include "verifier/agent/recording/tables.h"

enum {
    EVENTS_AFTER_NEWS = 100000,
    EVENTS_AFTER_SLEEP = 2000,
    TICK_NANOSECONDS = 100 * 1000 * 1000,
    BUSY_NANOSECONDS = TICK_NANOSECONDS / 4,
    TICKS_OF_SLEEP = 3,
    TICKS_AFTER_NEWS = 10,
    TICKS_AFTER_WAKING = 2,
    TICKS_OF_REST = 20,
};

static void set_resting(Recorder *recorder, bool is_resting) {
    jvmtiEnv *jvmti = recorder->jvmti;
    const jvmtiEventMode mode = is_resting ? JVMTI_DISABLE : JVMTI_ENABLE;
    if (is_resting) {
        renew_milestones(recorder);
        arm_milestones(recorder);
    }
    recorder->pace.is_resting = is_resting;
    recorder->pace.ticks_left = is_resting ? TICKS_OF_REST : 0;
    (*jvmti)->SetEventNotificationMode(jvmti, mode, JVMTI_EVENT_FIELD_ACCESS, NULL);
    (*jvmti)->SetEventNotificationMode(jvmti, mode, JVMTI_EVENT_FIELD_MODIFICATION, NULL);
}

static void stay_awake(Pace *pace, unsigned ticks) {
    pace->ticks_left = pace->ticks_left > ticks ? pace->ticks_left : ticks;
}

static void wake_fields(Recorder *recorder) {
    for (KnownField *field = recorder->pace.asleep; field; field = field->next_asleep) {
        field->allowance = EVENTS_AFTER_SLEEP;
        set_watch(recorder, field, true);
    }
    recorder->pace.asleep = NULL;
}

/* Until an included class has arrived there is nothing to watch, as in a build tool's own JVM. */
void pace_wake(Recorder *recorder, JNIEnv *env, void *unused) {
    (void)env;
    (void)unused;
    if (!recorder->journal.has_included)
        return;
    if (recorder->pace.is_resting)
        set_resting(recorder, false);
    stay_awake(&recorder->pace, TICKS_AFTER_WAKING);
    wake_fields(recorder);
    recorder->pace.wakings++;
}

/* An allowance of 0 means asleep, though events may still be on their way. */
void pace_count_event(Recorder *recorder, KnownField *field) {
    if (!field->allowance)
        return;
    if (field->waking != recorder->pace.wakings && field->allowance < EVENTS_AFTER_SLEEP)
        field->allowance = EVENTS_AFTER_SLEEP;
    field->waking = recorder->pace.wakings;
    if (--field->allowance)
        return;
    arm_milestones(recorder);
    set_watch(recorder, field, false);
    field->next_asleep = recorder->pace.asleep;
    recorder->pace.asleep = field;
}

void pace_note_news(Recorder *recorder, KnownField *field) {
    if (field->allowance)
        field->allowance = EVENTS_AFTER_NEWS;
    if (!recorder->pace.is_resting)
        stay_awake(&recorder->pace, TICKS_AFTER_NEWS);
}

void pace_watch(Recorder *recorder, KnownField *field) {
    field->allowance = EVENTS_AFTER_NEWS;
    set_watch(recorder, field, true);
}

typedef struct {
    unsigned number;
    bool is_busy;
} Tick;

/* An idle program, such as a server between requests, costs nothing to watch. */
static void on_tick(Recorder *recorder, JNIEnv *env, void *context) {
    const Tick *tick = context;
    Pace *pace = &recorder->pace;
    pace->ticks_left -= pace->ticks_left > 0;
    if (!tick->is_busy || (pace->is_resting && !pace->ticks_left))
        pace_wake(recorder, env, NULL);
    else if (!pace->is_resting && !pace->ticks_left)
        set_resting(recorder, true);
    else if (!pace->is_resting && tick->number % TICKS_OF_SLEEP == 0)
        wake_fields(recorder);
}

static int64_t processor_time(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (int64_t)time.tv_sec * 1000 * 1000 * 1000 + time.tv_nsec;
}

static void JNICALL keep_time(jvmtiEnv *jvmti, JNIEnv *env, void *recorder) {
    (void)jvmti;
    Tick tick = {0};
    do {
        const int64_t before = processor_time();
        nanosleep(&(struct timespec){.tv_nsec = TICK_NANOSECONDS}, NULL);
        tick = (Tick){tick.number + 1, processor_time() - before > BUSY_NANOSECONDS};
    } while (with_tables(recorder, env, on_tick, &tick));
}

/* In the JVM's own group, so that the program's count of its threads stays as it is. */
static jthread new_thread(jvmtiEnv *jvmti, JNIEnv *env) {
    jint count = 0;
    jthreadGroup *groups = NULL;
    if ((*jvmti)->GetTopThreadGroups(jvmti, &count, &groups) != JVMTI_ERROR_NONE)
        return NULL;
    jclass class = count ? (*env)->FindClass(env, "java/lang/Thread") : NULL;
    jmethodID constructor =
        class ? (*env)->GetMethodID(env, class, "<init>", "(Ljava/lang/ThreadGroup;Ljava/lang/String;)V")
              : NULL;
    jstring name = constructor ? (*env)->NewStringUTF(env, "safejvml recorder") : NULL;
    jthread thread = name ? (*env)->NewObject(env, class, constructor, *groups, name) : NULL;
    (*env)->ExceptionClear(env);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)groups);
    return thread;
}

bool pace_start(Recorder *recorder, JNIEnv *env) {
    jvmtiEnv *jvmti = recorder->jvmti;
    recorder->pace.is_resting = true;
    jthread thread = new_thread(jvmti, env);
    return thread && (*jvmti)->RunAgentThread(jvmti, thread, keep_time, recorder,
                                              JVMTI_THREAD_NORM_PRIORITY) == JVMTI_ERROR_NONE;
}
