/* What the recorder's parts share.
 *
 * One mutex guards all tables. No Java code runs under it, and a thread that waits for it is in native code,
 * so the JVM never waits for such a thread. */
#ifndef VERIFIER_AGENT_RECORDING_TABLES_H
#define VERIFIER_AGENT_RECORDING_TABLES_H

#include <jvmti.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/map.h"
#include "base/names.h"
#include "base/text.h"
#include "verifier/agent/jvm/java_fields.h"
#include "verifier/agent/jvm/options.h"

typedef struct KnownClass KnownClass;

typedef struct KnownField {
    KnownClass *class;
    jfieldID id;
    const char *name, *descriptor; /* escaped for the journal */
    bool is_static, is_final, is_reference;
    bool is_watched, is_listed_as_lock;
    uint32_t waking;    /* the last that it has been given events for */
    uint32_t allowance; /* the events that it may yet cause without news, before it is put to sleep */
    struct KnownField *next_static, *next_static_lock, *next_asleep;
} KnownField;

/* A class object's tag points at this. */
struct KnownClass {
    const char *name; /* escaped for the journal */
    KnownClass *super;
    VEC(KnownField) fields; /* none for a class of the JDK */
    jclass global;          /* NULL unless it is included */
    unsigned lock_probes;   /* a bit for each of the LockProbes that fits its instances */
    uint32_t samples, passed_over;
};

/* A way to ask an explicit lock whether this thread holds it. */
typedef struct {
    jclass class;
    jmethodID method;
} LockProbe;

enum { LOCK_PROBES = 7, RECENT_LOCKS = 16 };

/* How far one field of one object has got: to one thread, on to a second, or back or on to a third. */
typedef enum { PHASE_EARLY, PHASE_HANDED, PHASE_SHARED, PHASE_COUNT } Phase;

/* One way in which a place in the code touched a field, and the first two threads that did so. */
typedef struct {
    const char *site, *locks;
    const char *threads[2];
    uint32_t first_thread;
    Phase phase;
    bool precedes_sharing, has_common_lock;
} Row;

typedef struct {
    int descriptor;
    const char *stem; /* the file's path, without the ending that tells its state */
    bool has_included;
    Map written;
    NameList lines;
    VEC(Row *) rows;
} Journal;

typedef struct {
    bool is_resting;
    unsigned ticks_left; /* of this rest, or until the next one may start */
    uint32_t wakings;
    KnownField *asleep;
} Pace;

enum { MILESTONE_COUNT = 6 };

typedef struct {
    jmethodID method;   /* NULL until its class has loaded */
    unsigned hits_left; /* 0 while it has no breakpoint */
    bool is_spent;
} Milestone;

typedef struct {
    jvmtiEnv *jvmti;
    const AgentOptions *options;
    JavaFields java_fields;
    LockProbe probes[LOCK_PROBES];
    jclass class_class;
    _Atomic(KnownField *) statics, static_locks; /* lists that only grow, at their heads */
    atomic_uint threads;

    pthread_mutex_t mutex;
    jmp_buf exhausted;
    Arena arena;
    Names *names;
    bool has_ended;
    Journal journal;
    Pace pace;
    Milestone milestones[MILESTONE_COUNT];
    Map included; /* the names of the included classes that have arrived */
    Map sites, calls, usages, rows;
    jlong samples;
    jweak recent_locks[RECENT_LOCKS];
    unsigned next_recent_lock;
} Recorder;

/* recorder.c: runs `work` under the mutex. False if the recording has ended, as it does when memory runs out.
 */
typedef void TableWork(Recorder *recorder, JNIEnv *env, void *context);
bool with_tables(Recorder *recorder, JNIEnv *env, TableWork *work, void *context);
bool is_included(const Recorder *recorder, const char *name);

/* classes.c: the first two take the mutex if they must, and give NULL once the recording has ended. */
KnownClass *known_class(Recorder *recorder, JNIEnv *env, jclass class);
const char *name_of_class(Recorder *recorder, JNIEnv *env, jclass class);
KnownClass *know_class(Recorder *recorder, JNIEnv *env, jclass class);
KnownField *known_field(KnownClass *class, jfieldID id);
void watch_class(Recorder *recorder, JNIEnv *env, void *class);
void set_watch(const Recorder *recorder, const KnownField *field, bool is_on);
void list_as_lock(Recorder *recorder, JNIEnv *env, void *field);

/* sources.c */
typedef struct {
    const char *name;
    jobject domain;
    const unsigned char *bytes;
    size_t size;
} Arrival;

void note_source(Recorder *recorder, JNIEnv *env, void *arrival);

/* accesses.c */
typedef struct {
    jthread thread;
    jmethodID method;
    jlocation location;
    jclass class;
    jobject object; /* NULL for a static field */
    jfieldID field;
    bool writes;
} FieldEvent;

void record_access(Recorder *recorder, JNIEnv *env, const FieldEvent *event);

/* places.c: under the mutex. */
const char *describe_place(Recorder *recorder, JNIEnv *env, jvmtiFrameInfo frame, bool *is_of_included);
void note_callers(Recorder *recorder, JNIEnv *env, const jvmtiFrameInfo *frames, jint count);

/* pace.c: all but the first under the mutex. */
bool pace_start(Recorder *recorder, JNIEnv *env);
void pace_watch(Recorder *recorder, KnownField *field);
void pace_count_event(Recorder *recorder, KnownField *field);
void pace_note_news(Recorder *recorder, KnownField *field);
void pace_wake(Recorder *recorder, JNIEnv *env, void *unused);

/* milestones.c: under the mutex. They are only armed once something sleeps. */
void find_milestones(Recorder *recorder, JNIEnv *env, void *class);
void arm_milestones(Recorder *recorder);
void renew_milestones(Recorder *recorder);
void pass_milestone(Recorder *recorder, JNIEnv *env, void *method);

/* journal.c: under the mutex. */
const char *journal_open(Recorder *recorder);
const char *journal_escape(Recorder *recorder, const char *text);
void journal_add(Recorder *recorder, const char *line);
void journal_note_included(Recorder *recorder);
void journal_close(Recorder *recorder, JNIEnv *env, void *unused);

#endif
