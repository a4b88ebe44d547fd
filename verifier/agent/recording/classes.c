/* What the recorder knows of a class, and which of its fields it watches. */
#include "verifier/agent/recording/held_locks.h"

enum { ACC_STATIC = 0x8, ACC_FINAL = 0x10, ACC_VOLATILE = 0x40, ACC_SYNTHETIC = 0x1000, ACC_ENUM = 0x4000 };

static KnownClass *tag_of(const Recorder *recorder, jclass class) {
    jlong tag = 0;
    (*recorder->jvmti)->GetTag(recorder->jvmti, class, &tag);
    return (KnownClass *)(intptr_t)tag; /* NOLINT(performance-no-int-to-ptr): a tag is a number */
}

/* Loading a final field stands for using the object in it, which JVMTI cannot watch. */
static bool tells_anything(const KnownField *field, jint access) {
    return !(access & (ACC_VOLATILE | ACC_SYNTHETIC | ACC_ENUM)) &&
           (!field->is_final ||
            (field->is_reference && strcmp(field->descriptor, "Ljava/lang/String;") != 0));
}

static void add_field(Recorder *recorder, KnownClass *known, jclass class, jfieldID id) {
    jvmtiEnv *jvmti = recorder->jvmti;
    char *name = NULL;
    char *descriptor = NULL;
    jint access = 0;
    if ((*jvmti)->GetFieldModifiers(jvmti, class, id, &access) != JVMTI_ERROR_NONE ||
        (*jvmti)->GetFieldName(jvmti, class, id, &name, &descriptor, NULL) != JVMTI_ERROR_NONE)
        return;
    jboolean is_synthetic = JNI_FALSE;
    (*jvmti)->IsFieldSynthetic(jvmti, class, id, &is_synthetic);
    KnownField field = {known,
                        id,
                        journal_escape(recorder, name),
                        journal_escape(recorder, descriptor),
                        .is_static = access & ACC_STATIC,
                        .is_final = access & ACC_FINAL,
                        .is_reference = *descriptor == 'L' || *descriptor == '['};
    field.is_watched = tells_anything(&field, access | (is_synthetic ? ACC_SYNTHETIC : 0));
    VEC_PUSH(&recorder->arena, &known->fields, field);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)name);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)descriptor);
}

static void add_fields(Recorder *recorder, JNIEnv *env, KnownClass *known, jclass class) {
    jvmtiEnv *jvmti = recorder->jvmti;
    jobject loader = NULL;
    jint count = 0;
    jfieldID *ids = NULL;
    (*jvmti)->GetClassLoader(jvmti, class, &loader);
    if (!loader)
        return;
    (*env)->DeleteLocalRef(env, loader);
    if ((*jvmti)->GetClassFields(jvmti, class, &count, &ids) != JVMTI_ERROR_NONE)
        return;
    for (jint i = 0; i < count; i++)
        add_field(recorder, known, class, ids[i]);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)ids);
}

/* `a/b/C`; an array keeps its descriptor. */
static const char *name_of(Recorder *recorder, jclass class) {
    jvmtiEnv *jvmti = recorder->jvmti;
    char *signature = NULL;
    if ((*jvmti)->GetClassSignature(jvmti, class, &signature, NULL) != JVMTI_ERROR_NONE)
        return "";
    const bool is_plain = *signature == 'L';
    if (is_plain)
        signature[strcspn(signature, ".;")] = '\0';
    const char *name = journal_escape(recorder, signature + is_plain);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)signature);
    return name;
}

KnownClass *know_class(Recorder *recorder, JNIEnv *env, jclass class) {
    KnownClass *known = tag_of(recorder, class);
    if (known)
        return known;
    known = ARENA_NEW(&recorder->arena, KnownClass);
    known->name = name_of(recorder, class);
    known->lock_probes = lock_probes_of(recorder, env, class);
    add_fields(recorder, env, known, class);
    jclass super = (*env)->GetSuperclass(env, class);
    known->super = super ? know_class(recorder, env, super) : NULL;
    (*env)->DeleteLocalRef(env, super);
    (*recorder->jvmti)->SetTag(recorder->jvmti, class, (jlong)(intptr_t)known);
    return known;
}

static void learn_class(Recorder *recorder, JNIEnv *env, void *class) {
    know_class(recorder, env, class);
}

KnownClass *known_class(Recorder *recorder, JNIEnv *env, jclass class) {
    KnownClass *known = tag_of(recorder, class);
    return known || !with_tables(recorder, env, learn_class, class) ? known : tag_of(recorder, class);
}

typedef struct {
    jclass class;
    const char *name;
} Naming;

static void learn_name(Recorder *recorder, JNIEnv *env, void *naming) {
    (void)env;
    ((Naming *)naming)->name = name_of(recorder, ((Naming *)naming)->class);
}

/* A class that is only locked may not be prepared yet, and then has no fields to list. */
const char *name_of_class(Recorder *recorder, JNIEnv *env, jclass class) {
    const KnownClass *known = tag_of(recorder, class);
    Naming naming = {class, known ? known->name : NULL};
    if (!known)
        with_tables(recorder, env, learn_name, &naming);
    return naming.name;
}

KnownField *known_field(KnownClass *class, jfieldID id) {
    for (; class; class = class->super)
        FOR_EACH (field, class->fields)
            if (field->id == id)
                return field;
    return NULL;
}

void set_watch(const Recorder *recorder, const KnownField *field, bool is_on) {
    jvmtiEnv *jvmti = recorder->jvmti;
    jclass class = field->class->global;
    (is_on ? (*jvmti)->SetFieldAccessWatch : (*jvmti)->ClearFieldAccessWatch)(jvmti, class, field->id);
    (is_on ? (*jvmti)->SetFieldModificationWatch : (*jvmti)->ClearFieldModificationWatch)(jvmti, class,
                                                                                          field->id);
}

void list_as_lock(Recorder *recorder, JNIEnv *env, void *field) {
    (void)env;
    KnownField *lock = field;
    if (lock->is_listed_as_lock)
        return;
    lock->is_listed_as_lock = true;
    lock->next_static_lock = recorder->static_locks;
    recorder->static_locks = lock;
}

static void list_static(Recorder *recorder, JNIEnv *env, KnownField *field) {
    field->next_static = recorder->statics;
    recorder->statics = field;
    if (starts_with(field->descriptor, "Ljava/util/concurrent/locks/"))
        list_as_lock(recorder, env, field);
}

void watch_class(Recorder *recorder, JNIEnv *env, void *class) {
    KnownClass *known = know_class(recorder, env, class);
    pace_wake(recorder, env, NULL);
    if (known->global || !map_get(&recorder->included, known->name, NULL))
        return;
    known->global = (*env)->NewGlobalRef(env, class);
    FOR_EACH (field, known->fields) {
        if (known->global && field->is_static && field->is_reference)
            list_static(recorder, env, field);
        if (known->global && field->is_watched)
            pace_watch(recorder, field);
    }
}
