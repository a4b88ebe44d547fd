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

static void count_visit_aside(void *context, Worker *worker, size_t index) {
    count_visit((int *)context + TASKS, worker, index);
}

START_TEST(a_task_aside_runs_once_whatever_runs_beside_it) {
    int visits[TASKS + 1] = {0};
    Workers workers;
    workers_init(&workers, fixture.arena, (unsigned)_i);
    workers_begin_aside(&workers, count_visit_aside, visits);
    workers_run(&workers, TASKS, 1, count_visit, visits);
    workers_finish_aside(&workers);
    for (size_t i = 0; i <= TASKS; i++)
        ck_assert_int_eq(visits[i], 1);
    workers_free(&workers);
}
END_TEST

static void fail_at_once(void *context, Worker *worker, size_t index) {
    ask_too_much(context, worker, index + TASKS / 2);
}

START_TEST(a_task_aside_out_of_memory_reaches_the_caller) {
    jmp_buf exhausted;
    workers_begin_aside(fixture.workers, fail_at_once, NULL);
    fixture.arena->exhausted = &exhausted;
    if (!setjmp(exhausted)) {
        workers_finish_aside(fixture.workers);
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
    tcase_add_loop_test(tests, a_task_aside_runs_once_whatever_runs_beside_it, 1, 5);
    tcase_add_test(tests, a_task_aside_out_of_memory_reaches_the_caller);
    return suite;
}
