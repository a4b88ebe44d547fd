/* Where a thread tells another that its work is done. What the other does next is often a field's one access
 * without a lock, so a breakpoint there wakes the recorder. A program that does this all the time would never
 * let it rest, so the breakpoints have an allowance too. */
#include "verifier/agent/recording/tables.h"

#define CONCURRENT "Ljava/util/concurrent/"

enum { HITS_FOR_EACH_TURN = 256 };

static const struct {
    const char *class, *method;
} MILESTONES[MILESTONE_COUNT] = {
    {CONCURRENT "CountDownLatch;", "countDown"},
    {CONCURRENT "CyclicBarrier;", "nextGeneration"},
    {CONCURRENT "FutureTask;", "finishCompletion"},
    {CONCURRENT "CompletableFuture;", "completeValue"},
    {CONCURRENT "CompletableFuture;", "completeNull"},
    {CONCURRENT "ThreadPoolExecutor;", "processWorkerExit"},
};

static jmethodID method_called(jvmtiEnv *jvmti, jclass class, const char *wanted) {
    jint count = 0;
    jmethodID *methods = NULL;
    jmethodID found = NULL;
    (*jvmti)->GetClassMethods(jvmti, class, &count, &methods);
    for (jint i = 0; i < count && !found; i++) {
        char *name = NULL;
        (*jvmti)->GetMethodName(jvmti, methods[i], &name, NULL, NULL);
        found = name && strcmp(name, wanted) == 0 ? methods[i] : NULL;
        (*jvmti)->Deallocate(jvmti, (unsigned char *)name);
    }
    (*jvmti)->Deallocate(jvmti, (unsigned char *)methods);
    return found;
}

void find_milestones(Recorder *recorder, JNIEnv *env, void *class) {
    (void)env;
    jvmtiEnv *jvmti = recorder->jvmti;
    char *signature = NULL;
    (*jvmti)->GetClassSignature(jvmti, class, &signature, NULL);
    for (unsigned i = 0; signature && i < MILESTONE_COUNT; i++)
        if (strcmp(signature, MILESTONES[i].class) == 0)
            recorder->milestones[i].method = method_called(jvmti, class, MILESTONES[i].method);
    if (recorder->pace.asleep || (recorder->pace.is_resting && recorder->journal.has_included))
        arm_milestones(recorder);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)signature);
}

void arm_milestones(Recorder *recorder) {
    jvmtiEnv *jvmti = recorder->jvmti;
    for (Milestone *each = recorder->milestones; each < recorder->milestones + MILESTONE_COUNT; each++)
        if (each->method && !each->hits_left && !each->is_spent) {
            each->hits_left = HITS_FOR_EACH_TURN;
            (*jvmti)->SetBreakpoint(jvmti, each->method, 0);
        }
}

void renew_milestones(Recorder *recorder) {
    for (unsigned i = 0; i < MILESTONE_COUNT; i++)
        recorder->milestones[i].is_spent = false;
}

void pass_milestone(Recorder *recorder, JNIEnv *env, void *method) {
    jvmtiEnv *jvmti = recorder->jvmti;
    pace_wake(recorder, env, NULL);
    for (Milestone *each = recorder->milestones; each < recorder->milestones + MILESTONE_COUNT; each++)
        if (each->method == method && each->hits_left && !--each->hits_left) {
            each->is_spent = true;
            (*jvmti)->ClearBreakpoint(jvmti, each->method, 0);
        }
}
