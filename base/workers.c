#include "base/workers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

/* Batches may be tiny and follow each other within microseconds, so a thread looks for a while before it
 * sleeps. */
enum { MOST_WORKERS = 64, LOOKS_BEFORE_SLEEP = 100000 };

typedef struct {
    Task *task;
    void *context;
    size_t count, grain;
    atomic_size_t next;
    atomic_bool exhausted;
} Batch;

typedef struct {
    Crew *crew;
    Worker *worker;
    pthread_t thread;
} Member;

struct Crew {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    Batch *batch; /* NULL once latecomers may no longer join it */
    atomic_uint round, busy;
    bool dismissed;
    unsigned count;
    Member members[MOST_WORKERS];
};

void workers_init(Workers *workers, Arena *home, unsigned count) {
    if (!count) {
        const long processors = sysconf(_SC_NPROCESSORS_ONLN);
        count = processors > 0 ? (unsigned)processors : 1;
    }
    count = count > MOST_WORKERS ? MOST_WORKERS : count;
    *workers = (Workers){ARENA_ARRAY(home, Worker, count), count, NULL, home};
    for (unsigned i = 0; i < count; i++)
        workers->each[i] = (Worker){i, .scratch.stays_small = true};
}

static void drain(Batch *batch, Worker *worker) {
    while (!atomic_load(&batch->exhausted)) {
        const size_t first = atomic_fetch_add(&batch->next, batch->grain);
        if (first >= batch->count)
            return;
        for (size_t i = first; i < first + batch->grain && i < batch->count; i++) {
            arena_reset(&worker->scratch);
            batch->task(batch->context, worker, i);
        }
    }
}

static void work(Batch *batch, Worker *worker) {
    jmp_buf exhausted;
    worker->keep.exhausted = worker->scratch.exhausted = &exhausted;
    if (setjmp(exhausted))
        atomic_store(&batch->exhausted, true);
    else
        drain(batch, worker);
    worker->keep.exhausted = worker->scratch.exhausted = NULL;
}

static void *serve(void *argument) {
    const Member *member = argument;
    Crew *crew = member->crew;
    for (unsigned seen = 0;;) {
        for (unsigned looks = 0; looks < LOOKS_BEFORE_SLEEP && atomic_load(&crew->round) == seen; looks++)
            continue;
        pthread_mutex_lock(&crew->mutex);
        while (atomic_load(&crew->round) == seen)
            pthread_cond_wait(&crew->changed, &crew->mutex);
        seen = atomic_load(&crew->round);
        Batch *batch = crew->batch;
        const bool dismissed = crew->dismissed;
        atomic_fetch_add(&crew->busy, batch != NULL);
        pthread_mutex_unlock(&crew->mutex);
        if (dismissed)
            return NULL;
        if (!batch)
            continue;
        work(batch, member->worker);
        pthread_mutex_lock(&crew->mutex);
        atomic_fetch_sub(&crew->busy, 1);
        pthread_cond_broadcast(&crew->changed);
        pthread_mutex_unlock(&crew->mutex);
    }
}

/* A thread that cannot be started costs only time: the others take its share. */
static Crew *start_crew(Workers *workers) {
    Crew *crew = ARENA_NEW(workers->home, Crew);
    pthread_mutex_init(&crew->mutex, NULL);
    pthread_cond_init(&crew->changed, NULL);
    for (; crew->count + 1 < workers->count; crew->count++) {
        Member *member = &crew->members[crew->count];
        *member = (Member){.crew = crew, .worker = &workers->each[crew->count + 1]};
        if (pthread_create(&member->thread, NULL, serve, member) != 0)
            break;
    }
    return crew;
}

static void announce(Crew *crew, Batch *batch) {
    pthread_mutex_lock(&crew->mutex);
    crew->batch = batch;
    crew->dismissed = !batch;
    atomic_fetch_add(&crew->round, 1);
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->mutex);
}

static void await_members(Crew *crew) {
    for (unsigned looks = 0; looks < LOOKS_BEFORE_SLEEP && atomic_load(&crew->busy); looks++)
        continue;
    pthread_mutex_lock(&crew->mutex);
    crew->batch = NULL;
    while (atomic_load(&crew->busy))
        pthread_cond_wait(&crew->changed, &crew->mutex);
    pthread_mutex_unlock(&crew->mutex);
}

void workers_run(Workers *workers, size_t count, size_t grain, Task *task, void *context) {
    Batch batch = {task, context, count, grain, 0, false};
    const bool shared = workers->count > 1 && count > grain;
    if (shared && !workers->crew)
        workers->crew = start_crew(workers);
    if (shared)
        announce(workers->crew, &batch);
    work(&batch, &workers->each[0]);
    if (shared)
        await_members(workers->crew);
    if (atomic_load(&batch.exhausted))
        arena_fail(workers->home);
}

void workers_stay_small(Workers *workers) {
    workers->home->stays_small = true;
    for (unsigned i = 0; i < workers->count; i++)
        workers->each[i].keep.stays_small = true;
}

void workers_rest(Workers *workers) {
    Crew *crew = workers->crew;
    if (crew) {
        announce(crew, NULL);
        for (unsigned i = 0; i < crew->count; i++)
            pthread_join(crew->members[i].thread, NULL);
        pthread_cond_destroy(&crew->changed);
        pthread_mutex_destroy(&crew->mutex);
        workers->crew = NULL;
    }
}

void workers_free(Workers *workers) {
    workers_rest(workers);
    for (unsigned i = 0; i < workers->count; i++) {
        arena_free(&workers->each[i].keep);
        arena_free(&workers->each[i].scratch);
    }
}
