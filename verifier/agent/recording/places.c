/* Places in the code. They go by line and not by offset, which another agent may have shifted. */
#include "verifier/agent/recording/tables.h"

/* 0 if the class file does not tell. */
static jint line_of(jvmtiEnv *jvmti, jvmtiFrameInfo frame) {
    jint count = 0;
    jvmtiLineNumberEntry *table = NULL;
    if ((*jvmti)->GetLineNumberTable(jvmti, frame.method, &count, &table) != JVMTI_ERROR_NONE)
        return 0;
    jvmtiLineNumberEntry best = {-1, 0};
    for (jint i = 0; i < count; i++)
        if (table[i].start_location <= frame.location && table[i].start_location >= best.start_location)
            best = table[i];
    (*jvmti)->Deallocate(jvmti, (unsigned char *)table);
    return best.line_number;
}

/* Its class, method, descriptor and line, as the journal has them. NULL if the JVM does not tell. */
const char *describe_place(Recorder *recorder, JNIEnv *env, jvmtiFrameInfo frame, bool *is_of_included) {
    jvmtiEnv *jvmti = recorder->jvmti;
    jclass class = NULL;
    char *name = NULL;
    char *descriptor = NULL;
    if ((*jvmti)->GetMethodDeclaringClass(jvmti, frame.method, &class) != JVMTI_ERROR_NONE ||
        (*jvmti)->GetMethodName(jvmti, frame.method, &name, &descriptor, NULL) != JVMTI_ERROR_NONE)
        return NULL;
    const KnownClass *known = know_class(recorder, env, class);
    *is_of_included = known->global != NULL;
    const char *place =
        arena_printf(&recorder->arena, "%s\t%s\t%s\t%d", known->name, journal_escape(recorder, name),
                     journal_escape(recorder, descriptor), (int)line_of(jvmti, frame));
    (*env)->DeleteLocalRef(env, class);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)name);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)descriptor);
    return place;
}

void note_callers(Recorder *recorder, JNIEnv *env, const jvmtiFrameInfo *frames, jint count) {
    for (const jvmtiFrameInfo *frame = frames; frame < frames + count; frame++) {
        void **seen = map_slot(&recorder->arena, &recorder->calls, frame->method,
                               number_as_key((uintptr_t)frame->location));
        if (*seen)
            continue;
        *seen = recorder;
        bool is_of_included = false;
        const char *place = describe_place(recorder, env, *frame, &is_of_included);
        if (place && is_of_included)
            journal_add(recorder, arena_printf(&recorder->arena, "call\t%s", place));
    }
}
