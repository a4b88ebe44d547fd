/* The search for deadlocks reads nothing that the rules or the search for races write, so it runs beside
 * them. */
#include "verifier/infer/audit.h"

#include "verifier/infer/deadlocks/deadlocks.h"
#include "verifier/rules/rules.h"

typedef struct {
    Checker *checker;
    Hunt hunt;
    Rings rings;
} Audit;

/* One task does it all, since what is learnt of fields and callers is shared between the sections. */
static void hunt_deadlocks(Audit *audit, Worker *worker) {
    audit->hunt = hunt_nestings(audit->checker, worker);
    const Rings rings = find_rings(&audit->hunt);
    VEC_COPY(&worker->keep, &audit->rings, &rings);
    for (uint32_t i = 0; i < rings.count; i++)
        VEC_COPY(&worker->keep, &audit->rings.items[i].threads, &rings.items[i].threads);
}

/* The checker's arena belongs to the calling thread, and may not jump there from this one. */
static void check_and_find_races(Checker *checker, Worker *worker) {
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

static void search(void *context, Worker *worker, size_t index) {
    Audit *audit = context;
    if (index == 0)
        hunt_deadlocks(audit, worker);
    else
        check_and_find_races(audit->checker, worker);
}

static void report(void *context, Worker *worker, size_t index) {
    Audit *audit = context;
    (void)index;
    audit->hunt.arena = &worker->keep;
    audit->hunt.scratch = &worker->scratch;
    report_rings(&audit->hunt, audit->rings);
}

void audit_program(Checker *checker) {
    Audit audit = {.checker = checker};
    workers_run(checker->program->workers, 2, 1, search, &audit);
    workers_run(checker->program->workers, 1, 1, report, &audit);
}
