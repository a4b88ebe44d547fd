/* The search for deadlocks reads nothing that the rules or the search for races write, so it runs beside
 * them. */
#include "verifier/infer/audit.h"

#include "verifier/infer/deadlocks/deadlocks.h"
#include "verifier/rules/rules.h"

typedef struct {
    Hunt hunt;
    Rings rings;
} Deadlocks;

/* The checker's arena belongs to the calling thread, and may not jump there from this one. */
static void check_and_find_races(void *context, Worker *worker, size_t index) {
    (void)index;
    Checker *checker = context;
    jmp_buf *const home = checker->arena->exhausted;
    jmp_buf exhausted;
    if (setjmp(exhausted)) {
        checker->arena->exhausted = home;
        arena_fail(&worker->keep);
    }
    checker->arena->exhausted = &exhausted;
    check_program(checker);
    find_races(checker);
    checker->arena->exhausted = home;
}

static void close_rings(void *context, Worker *worker, size_t index) {
    (void)index;
    Deadlocks *deadlocks = context;
    hunt_on(&deadlocks->hunt, worker);
    const Rings rings = find_rings(&deadlocks->hunt);
    VEC_COPY(&worker->keep, &deadlocks->rings, &rings);
    for (uint32_t i = 0; i < rings.count; i++)
        VEC_COPY(&worker->keep, &deadlocks->rings.items[i].threads, &rings.items[i].threads);
}

static void report(void *context, Worker *worker, size_t index) {
    (void)index;
    Deadlocks *deadlocks = context;
    hunt_on(&deadlocks->hunt, worker);
    report_rings(&deadlocks->hunt, deadlocks->rings);
}

void audit_program(Checker *checker) {
    Workers *workers = checker->program->workers;
    workers_begin_aside(workers, check_and_find_races, checker);
    Deadlocks deadlocks = {.hunt = hunt_nestings(checker)};
    workers_run(workers, 1, 1, close_rings, &deadlocks);
    workers_finish_aside(workers);
    workers_run(workers, 1, 1, report, &deadlocks);
}
