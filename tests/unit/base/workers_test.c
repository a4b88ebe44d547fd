/* Tasks on several threads. */
#include "tests/support/fixture.h"

enum { TASKS = 1001 };

static void count_visit(void *context, Worker *worker, size_t index) {
    (void)worker;
    ((int *)context)[index]++;
}

static const size_t GRAINS[] = {1, 7, TASKS, TASKS + 1};

START_TEST(each_task_runs_once) {
    int visits[TASKS + 1] = {0};
    workers_run(fixture.workers, 0, GRAINS[_i], count_visit, visits);
    workers_run(fixture.workers, TASKS, GRAINS[_i], count_visit, visits);
    for (size_t i = 0; i <= TASKS; i++)
        ck_assert_int_eq(visits[i], i < TASKS);
}
END_TEST

static void ask_too_much(void *context, Worker *worker, size_t index) {
    (void)context;
    arena_alloc_raw(&worker->scratch, index == TASKS / 2 ? SIZE_MAX : 1);
}

START_TEST(a_task_out_of_memory_reaches_the_caller) {
    jmp_buf exhausted;
    fixture.arena->exhausted = &exhausted;
    if (!setjmp(exhausted)) {
        workers_run(fixture.workers, TASKS, 1, ask_too_much, NULL);
        ck_abort_msg("the failure was lost");
    }
    fixture.arena->exhausted = NULL;
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("workers");
    TCase *tests = fixture_case(suite, "workers");
    tcase_add_loop_test(tests, each_task_runs_once, 0, COUNT_OF(GRAINS));
    tcase_add_test(tests, a_task_out_of_memory_reaches_the_caller);
    return suite;
}
