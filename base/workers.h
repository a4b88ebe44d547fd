/* Runs independent tasks on several threads. Each thread has its own arenas, so tasks allocate without locks.
 */
#ifndef BASE_WORKERS_H
#define BASE_WORKERS_H

#include "base/arena.h"

typedef struct {
    unsigned index;
    Arena keep;    /* lives until workers_free */
    Arena scratch; /* reset before each task */
} Worker;

typedef struct Crew Crew;
typedef struct Batch Batch;

typedef struct {
    Worker *each;
    unsigned count;
    Crew *crew;  /* the threads, started when first needed */
    Arena *home; /* the caller's arena: memory exhausted in a task is raised through it */
    Batch *aside;
    SpareChunk spare;
    _Atomic bool expects_much; /* so an idle thread keeps the spare ready */
} Workers;

typedef void Task(void *context, Worker *worker, size_t index);

/* A `count` of 0 means one for each processor. */
void workers_init(Workers *workers, Arena *home, unsigned count);

/* Calls `task` for each index below `count`, in any order, and returns when all are done. A thread claims
 * `grain` indices at a time; work of one grain or less stays on the calling thread. Not re-entrant. */
void workers_run(Workers *workers, size_t count, size_t grain, Task *task, void *context);

/* One task that runs beside the caller and its further runs, or else when it is awaited. Its context must
 * last until workers_free, in case memory runs out before that. */
void workers_begin_aside(Workers *workers, Task *task, void *context);
void workers_finish_aside(Workers *workers);

/* Megabytes will be kept, in these arenas and in their home. */
void workers_expect_much(Workers *workers);

/* Little more will be kept, in these arenas or in their home. */
void workers_stay_small(Workers *workers);

/* Ends the threads. The arenas stay, and the next run starts new threads. */
void workers_rest(Workers *workers);

void workers_free(Workers *workers);

#endif
