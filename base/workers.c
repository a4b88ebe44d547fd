#include "base/workers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

enum { MOST_WORKERS = 64 };

typedef struct {
    Task *task;
    void *context;
    size_t count, grain;
    atomic_size_t next;
    atomic_bool exhausted;
} Batch;

typedef struct {
    Batch *batch;
    Worker *worker;
    pthread_t thread;
} Shift;

void workers_init(Workers *workers, Arena *home, unsigned count) {
    if (!count) {
        const long processors = sysconf(_SC_NPROCESSORS_ONLN);
        count = processors > 0 ? (unsigned)processors : 1;
    }
    count = count > MOST_WORKERS ? MOST_WORKERS : count;
    *workers = (Workers){ARENA_ARRAY(home, Worker, count), count, home};
    for (unsigned i = 0; i < count; i++)
        workers->each[i].index = i;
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

static void *work(void *argument) {
    Shift *shift = argument;
    jmp_buf exhausted;
    shift->worker->keep.exhausted = shift->worker->scratch.exhausted = &exhausted;
    if (setjmp(exhausted))
        atomic_store(&shift->batch->exhausted, true);
    else
        drain(shift->batch, shift->worker);
    shift->worker->keep.exhausted = shift->worker->scratch.exhausted = NULL;
    return NULL;
}

void workers_run(Workers *workers, size_t count, size_t grain, Task *task, void *context) {
    Batch batch = {task, context, count, grain, 0, false};
    Shift shifts[MOST_WORKERS] = {{.batch = &batch, .worker = &workers->each[0]}};
    unsigned started = 1;
    /* A thread that cannot be started costs only time: the others take its share. */
    for (; started < workers->count && started * grain < count; started++) {
        shifts[started] = (Shift){.batch = &batch, .worker = &workers->each[started]};
        if (pthread_create(&shifts[started].thread, NULL, work, &shifts[started]) != 0)
            break;
    }
    work(&shifts[0]);
    for (unsigned i = 1; i < started; i++)
        pthread_join(shifts[i].thread, NULL);
    if (atomic_load(&batch.exhausted))
        arena_fail(workers->home);
}

void workers_free(Workers *workers) {
    for (unsigned i = 0; i < workers->count; i++) {
        arena_free(&workers->each[i].keep);
        arena_free(&workers->each[i].scratch);
    }
}
