/* The JVM lists a thread's monitors, but knows nothing of explicit locks. So each explicit lock that the
 * touched object or a static field leads to is asked, and so are the last few that other objects led to. */
#include "verifier/agent/recording/held_locks.h"

#include <stdio.h>

enum { DEEPEST_PATH = 3, MOST_FAR_VISITS = 48, LONGEST_NAME = 512, SPARE_REFERENCES = 32 };

#define LOCKS "java/util/concurrent/locks/"

/* A StampedLock has no owner, so whoever holds it is taken to be this thread. */
static const struct {
    const char *class, *method, *descriptor;
    char mode;
} PROBES[LOCK_PROBES] = {
    {LOCKS "ReentrantLock", "isHeldByCurrentThread", "()Z", 'w'},
    {LOCKS "ReentrantReadWriteLock", "isWriteLockedByCurrentThread", "()Z", 'w'},
    {LOCKS "ReentrantReadWriteLock", "getReadHoldCount", "()I", 'r'},
    {LOCKS "ReentrantReadWriteLock$WriteLock", "isHeldByCurrentThread", "()Z", 'w'},
    {LOCKS "StampedLock", "isWriteLocked", "()Z", 'w'},
    {LOCKS "StampedLock", "isReadLocked", "()Z", 'r'},
    {LOCKS "AbstractOwnableSynchronizer", "getExclusiveOwnerThread", "()Ljava/lang/Thread;", 'w'},
};

typedef struct {
    Recorder *recorder;
    JNIEnv *env;
    HeldLocks *held;
    jobject *monitors;
    jint monitor_count;
    uint32_t named_monitors; /* a bit for each */
    unsigned far_visits;
    char path[LONGEST_NAME];
    jobject recent[RECENT_LOCKS];
} Search;

static jclass lasting_class(JNIEnv *env, const char *name) {
    jclass local = (*env)->FindClass(env, name);
    (*env)->ExceptionClear(env);
    jclass global = local ? (*env)->NewGlobalRef(env, local) : NULL;
    (*env)->DeleteLocalRef(env, local);
    return global;
}

void find_lock_probes(Recorder *recorder, JNIEnv *env) {
    recorder->class_class = lasting_class(env, "java/lang/Class");
    for (unsigned i = 0; i < LOCK_PROBES; i++) {
        jclass class = lasting_class(env, PROBES[i].class);
        recorder->probes[i] = (LockProbe){
            class, class ? (*env)->GetMethodID(env, class, PROBES[i].method, PROBES[i].descriptor) : NULL};
        (*env)->ExceptionClear(env);
    }
}

unsigned lock_probes_of(const Recorder *recorder, JNIEnv *env, jclass class) {
    unsigned probes = 0;
    for (unsigned i = 0; i < LOCK_PROBES; i++)
        if (recorder->probes[i].method && (*env)->IsAssignableFrom(env, class, recorder->probes[i].class))
            probes |= 1U << i;
    return probes;
}

static bool is_this_thread(const Search *search, jobject thread) {
    jvmtiEnv *jvmti = search->recorder->jvmti;
    JNIEnv *env = search->env;
    jthread current = NULL;
    (*jvmti)->GetCurrentThread(jvmti, &current);
    const bool is_same = (*env)->IsSameObject(env, thread, current);
    (*env)->DeleteLocalRef(env, current);
    (*env)->DeleteLocalRef(env, thread);
    return is_same;
}

/* The calls are not virtual, so none of the program's code runs. They can only overflow the stack. */
static bool answers_yes(const Search *search, jobject lock, unsigned number) {
    JNIEnv *env = search->env;
    const LockProbe *probe = &search->recorder->probes[number];
    const char result = PROBES[number].descriptor[strlen("()")];
    jobject owner = NULL;
    bool is_held = false;
    if (result == 'Z')
        is_held = (*env)->CallNonvirtualBooleanMethod(env, lock, probe->class, probe->method);
    else if (result == 'I')
        is_held = (*env)->CallNonvirtualIntMethod(env, lock, probe->class, probe->method) > 0;
    else
        owner = (*env)->CallNonvirtualObjectMethod(env, lock, probe->class, probe->method);
    (*env)->ExceptionClear(env);
    return is_held || (owner && is_this_thread(search, owner));
}

/* 0 if it is not held. */
static char mode_held(const Search *search, jobject lock, const KnownClass *class) {
    for (unsigned i = 0; i < LOCK_PROBES; i++)
        if (class->lock_probes >> i & 1 && answers_yes(search, lock, i))
            return PROBES[i].mode;
    return 0;
}

static const KnownClass *class_of(const Search *search, jobject object) {
    JNIEnv *env = search->env;
    jclass class = (*env)->GetObjectClass(env, object);
    const KnownClass *known = known_class(search->recorder, env, class);
    (*env)->DeleteLocalRef(env, class);
    return known;
}

static void add_name(HeldLocks *held, char mode, const char *root, const char *rest) {
    char name[LONGEST_NAME + sizeof "\tm:other."];
    const size_t length = (size_t)snprintf(name, sizeof name, "\t%c:%s%s", mode, root, rest);
    for (const char *at = strstr(held->names, name); at; at = strstr(at + 1, name))
        if (!at[length] || at[length] == '\t')
            return;
    const size_t used = strlen(held->names);
    if (length < sizeof name && used + length < sizeof held->names)
        memcpy(held->names + used, name, length + 1);
}

/* False if it was there. */
static bool add_identity(const Search *search, jobject lock) {
    HeldLocks *held = search->held;
    jint hash = 0;
    (*search->recorder->jvmti)->GetObjectHashCode(search->recorder->jvmti, lock, &hash);
    for (unsigned i = 0; i < held->count; i++)
        if (held->identities[i] == hash)
            return false;
    if (held->count < MOST_HELD)
        held->identities[held->count++] = hash;
    return true;
}

static void remember_lock(Recorder *recorder, JNIEnv *env, void *lock) {
    for (unsigned i = 0; i < RECENT_LOCKS; i++)
        if (recorder->recent_locks[i] && (*env)->IsSameObject(env, recorder->recent_locks[i], lock))
            return;
    jweak *place = &recorder->recent_locks[recorder->next_recent_lock++ % RECENT_LOCKS];
    if (*place)
        (*env)->DeleteWeakGlobalRef(env, *place);
    *place = (*env)->NewWeakGlobalRef(env, lock);
    (*env)->ExceptionClear(env);
}

static void recall_locks(Recorder *recorder, JNIEnv *env, void *search) {
    for (unsigned i = 0; i < RECENT_LOCKS && recorder->recent_locks[i]; i++)
        ((Search *)search)->recent[i] = (*env)->NewLocalRef(env, recorder->recent_locks[i]);
}

/* True if it is a monitor that is held. */
static bool name_if_monitor(Search *search, jobject object) {
    for (jint i = 0; i < search->monitor_count; i++)
        if ((*search->env)->IsSameObject(search->env, search->monitors[i], object)) {
            add_name(search->held, 'm', search->path, "");
            search->named_monitors |= 1U << i;
            return true;
        }
    return false;
}

static void visit(Search *search, jobject object, unsigned depth);

/* Beyond the object's own fields, a lock is only looked for in final ones. */
static void visit_field(Search *search, jobject object, const KnownField *field, unsigned depth) {
    JNIEnv *env = search->env;
    const size_t length = strlen(search->path);
    if (field->is_static || !field->is_reference ||
        (depth && (!field->is_final || search->far_visits++ >= MOST_FAR_VISITS)))
        return;
    const size_t room = sizeof search->path - length;
    if ((size_t)snprintf(search->path + length, room, ".%s", field->name) < room) {
        jobject content = (*env)->GetObjectField(env, object, field->id);
        search->far_visits = depth ? search->far_visits : 0;
        visit(search, content, depth + 1);
        (*env)->DeleteLocalRef(env, content);
    }
    search->path[length] = '\0';
}

static void visit(Search *search, jobject object, unsigned depth) {
    const KnownClass *class = object ? class_of(search, object) : NULL;
    if (!class)
        return;
    name_if_monitor(search, object);
    const char mode = mode_held(search, object, class);
    if (mode) {
        add_name(search->held, mode, search->path, "");
        add_identity(search, object);
    }
    if (class->lock_probes && depth <= 1)
        with_tables(search->recorder, search->env, remember_lock, object);
    for (; class && depth < DEEPEST_PATH; class = class->super)
        FOR_EACH (field, class->fields)
            visit_field(search, object, field, depth);
}

/* NULL if its name is too long. */
static jobject start_at_static(Search *search, const KnownField *field) {
    search->far_visits = 0;
    const int length =
        snprintf(search->path, sizeof search->path, "static.%s.%s", field->class->name, field->name);
    return length < LONGEST_NAME
               ? (*search->env)->GetStaticObjectField(search->env, field->class->global, field->id)
               : NULL;
}

static void visit_static(Search *search, const KnownField *field) {
    jobject content = start_at_static(search, field);
    visit(search, content, DEEPEST_PATH - 1);
    (*search->env)->DeleteLocalRef(search->env, content);
}

static bool has_unnamed_monitor(const Search *search) {
    return search->named_monitors != (1U << search->monitor_count) - 1;
}

/* A field that is found once is listed, and so has its name from then on. */
static void search_all_statics(Search *search) {
    for (KnownField *field = search->recorder->statics; field && has_unnamed_monitor(search);
         field = field->next_static) {
        jobject content = start_at_static(search, field);
        if (content && name_if_monitor(search, content) && field->is_final)
            with_tables(search->recorder, search->env, list_as_lock, field);
        (*search->env)->DeleteLocalRef(search->env, content);
    }
}

static void name_class_objects(Search *search) {
    JNIEnv *env = search->env;
    for (jint i = 0; i < search->monitor_count; i++) {
        jobject monitor = search->monitors[i];
        const char *name = (*env)->IsInstanceOf(env, monitor, search->recorder->class_class)
                               ? name_of_class(search->recorder, env, monitor)
                               : NULL;
        if (name) {
            add_name(search->held, 'm', "class.", name);
            search->named_monitors |= 1U << i;
        }
    }
}

/* What has no name goes by its class. */
static void add_others(Search *search) {
    for (jint i = 0; i < search->monitor_count; i++) {
        const KnownClass *class = class_of(search, search->monitors[i]);
        add_identity(search, search->monitors[i]);
        if (class && !(search->named_monitors >> i & 1))
            add_name(search->held, 'm', "other.", class->name);
    }
    with_tables(search->recorder, search->env, recall_locks, search);
    for (unsigned i = 0; i < RECENT_LOCKS; i++) {
        const KnownClass *class = search->recent[i] ? class_of(search, search->recent[i]) : NULL;
        const char mode = (char)(class ? mode_held(search, search->recent[i], class) : 0);
        if (mode && add_identity(search, search->recent[i]))
            add_name(search->held, mode, "other.", class->name);
    }
}

static void name_locks(Search *search, const KnownField *touched, jobject object, bool tries_hard) {
    visit(search, object, 0);
    name_class_objects(search);
    FOR_EACH (field, touched->class->fields)
        if (field->is_static && field->is_reference)
            visit_static(search, field);
    for (const KnownField *field = search->recorder->static_locks; field; field = field->next_static_lock)
        if (field->class != touched->class)
            visit_static(search, field);
    if (tries_hard)
        search_all_statics(search);
    add_others(search);
}

void find_held_locks(Recorder *recorder, JNIEnv *env, const KnownField *field, jobject object,
                     bool tries_hard, HeldLocks *held) {
    jvmtiEnv *jvmti = recorder->jvmti;
    Search search = {recorder, env, held, .path = "this"};
    *held->names = '\0';
    held->count = 0;
    (*jvmti)->GetOwnedMonitorInfo(jvmti, NULL, &search.monitor_count, &search.monitors);
    if ((*env)->EnsureLocalCapacity(env, search.monitor_count + RECENT_LOCKS + SPARE_REFERENCES) == JNI_OK) {
        search.monitor_count = search.monitor_count < MOST_HELD ? search.monitor_count : MOST_HELD;
        name_locks(&search, field, object, tries_hard);
    }
    (*env)->ExceptionClear(env);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)search.monitors);
}
