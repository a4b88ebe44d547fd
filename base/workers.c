#include "base/workers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

/* Batches may be tiny and follow each other within microseconds, so a thread looks for a while before it
 * sleeps. */
enum { MOST_WORKERS = 64, LOOKS_BEFORE_SLEEP = 10000 };

struct Batch {
    Task *task;
    void *context;
    size_t count, grain;
    atomic_size_t next;
    atomic_bool exhausted;
};

typedef struct {
    Crew *crew;
    Worker *worker;
    pthread_t thread;
} Member;

struct Crew {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    Batch *batch; /* NULL once latecomers may no longer join it */
    Batch *aside; /* NULL once somebody has taken it */
    atomic_uint round, busy;
    bool dismissed, works_aside;
    Workers *workers;
    unsigned count;
    Member members[MOST_WORKERS];
};

/* A core's other hardware thread may be the one that has work. */
static void relax(void) {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#endif
}

void workers_init(Workers *workers, Arena *home, unsigned count) {
    if (!count) {
        const long processors = sysconf(_SC_NPROCESSORS_ONLN);
        count = processors > 0 ? (unsigned)processors : 1;
    }
    count = count > MOST_WORKERS ? MOST_WORKERS : count;
    *workers = (Workers){ARENA_ARRAY(home, Worker, count), count, .home = home};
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

/* These two hold the mutex, but for the work itself. */
static void work_aside(Crew *crew, Worker *worker) {
    Batch *aside = crew->aside;
    crew->aside = NULL;
    crew->works_aside = true;
    pthread_mutex_unlock(&crew->mutex);
    work(aside, worker);
    pthread_mutex_lock(&crew->mutex);
    crew->works_aside = false;
    pthread_cond_broadcast(&crew->changed);
}

static void join_batch(Crew *crew, Worker *worker) {
    Batch *batch = crew->batch;
    atomic_fetch_add(&crew->busy, 1);
    pthread_mutex_unlock(&crew->mutex);
    work(batch, worker);
    pthread_mutex_lock(&crew->mutex);
    atomic_fetch_sub(&crew->busy, 1);
    pthread_cond_broadcast(&crew->changed);
}

static void *serve(void *argument) {
    const Member *member = argument;
    Crew *crew = member->crew;
    bool dismissed = false;
    for (unsigned seen = 0; !dismissed;) {
        if (member == crew->members && atomic_load(&crew->round) == seen &&
            atomic_load(&crew->workers->expects_much))
            spare_chunk_refill(&crew->workers->spare);
        for (unsigned looks = 0; looks < LOOKS_BEFORE_SLEEP && atomic_load(&crew->round) == seen; looks++)
            relax();
        pthread_mutex_lock(&crew->mutex);
        while (atomic_load(&crew->round) == seen)
            pthread_cond_wait(&crew->changed, &crew->mutex);
        if (crew->aside && !crew->dismissed)
            work_aside(crew, member->worker);
        seen = atomic_load(&crew->round);
        dismissed = crew->dismissed;
        if (crew->batch)
            join_batch(crew, member->worker);
        pthread_mutex_unlock(&crew->mutex);
    }
    return NULL;
}

/* A thread that cannot be started costs only time: the others take its share. */
static Crew *start_crew(Workers *workers) {
    Crew *crew = ARENA_NEW(workers->home, Crew);
    crew->workers = workers;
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

/* With neither, it dismisses the crew. */
static void announce(Crew *crew, Batch *batch, Batch *aside) {
    pthread_mutex_lock(&crew->mutex);
    crew->batch = batch;
    crew->aside = aside ? aside : crew->aside;
    crew->dismissed = !batch && !aside;
    atomic_fetch_add(&crew->round, 1);
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->mutex);
}

static void await_members(Crew *crew) {
    for (unsigned looks = 0; looks < LOOKS_BEFORE_SLEEP && atomic_load(&crew->busy); looks++)
        relax();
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
        announce(workers->crew, &batch, NULL);
    work(&batch, &workers->each[0]);
    if (shared)
        await_members(workers->crew);
    if (!atomic_load(&batch.exhausted))
        return;
    workers_rest(workers); /* a task aside may be using the home arena */
    arena_fail(workers->home);
}

void workers_begin_aside(Workers *workers, Task *task, void *context) {
    workers->aside = arena_copy(workers->home, &(Batch){task, context, 1, 1, 0, false}, sizeof(Batch));
    if (workers->count > 1 && !workers->crew)
        workers->crew = start_crew(workers);
    if (workers->crew)
        announce(workers->crew, NULL, workers->aside);
}

void workers_finish_aside(Workers *workers) {
    Crew *crew = workers->crew;
    if (crew) {
        pthread_mutex_lock(&crew->mutex);
        crew->aside = NULL;
        while (crew->works_aside)
            pthread_cond_wait(&crew->changed, &crew->mutex);
        pthread_mutex_unlock(&crew->mutex);
    }
    work(workers->aside, &workers->each[0]); /* nothing is left of it, if a member has taken it */
    if (atomic_load(&workers->aside->exhausted))
        arena_fail(workers->home);
}

void workers_expect_much(Workers *workers) {
    enum { SURELY_BUSY = 2 };
    arena_expect_much(workers->home);
    for (unsigned i = 0; i < workers->count && i < SURELY_BUSY; i++)
        arena_expect_much(&workers->each[i].keep);
    workers->home->spare = &workers->spare;
    for (unsigned i = 0; i < workers->count; i++)
        workers->each[i].keep.spare = &workers->spare;
    atomic_store(&workers->expects_much, true);
}

void workers_stay_small(Workers *workers) {
    atomic_store(&workers->expects_much, false);
    workers->home->stays_small = true;
    for (unsigned i = 0; i < workers->count; i++)
        workers->each[i].keep.stays_small = true;
}

void workers_rest(Workers *workers) {
    Crew *crew = workers->crew;
    if (crew) {
        announce(crew, NULL, NULL);
        for (unsigned i = 0; i < crew->count; i++)
            pthread_join(crew->members[i].thread, NULL);
        pthread_cond_destroy(&crew->changed);
        pthread_mutex_destroy(&crew->mutex);
        workers->crew = NULL;
    }
}

void workers_free(Workers *workers) {
    workers_rest(workers);
    spare_chunk_free(&workers->spare);
    if (workers->home)
        workers->home->spare = NULL;
    for (unsigned i = 0; i < workers->count; i++) {
        arena_free(&workers->each[i].keep);
        arena_free(&workers->each[i].scratch);
    }
}
