/* Reading files and pipes. */
#include "base/file.h"

#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/fixture.h"

enum { PIPED = 300 * 1000 };

static const uint8_t *bytes;
static size_t size;

static const char *read_up_to(size_t limit, const char *path) {
    return file_read(fixture.arena, path, limit, &bytes, &size);
}

START_TEST(a_file_may_reach_the_limit_but_not_pass_it) {
    const char *path = fixture_file("five", "ab\0de", 5);
    ck_assert_pstr_eq(read_up_to(5, path), NULL);
    ck_assert_uint_eq(size, 5);
    ck_assert_mem_eq(bytes, "ab\0de", 5);
    ck_assert_pstr_eq(read_up_to(4, path), "larger than the limit of 4 bytes");
}
END_TEST

START_TEST(failures_have_causes) {
    ck_assert_pstr_eq(read_up_to(9, fixture_path("absent")), "no such file or directory");
    ck_assert_pstr_eq(read_up_to(9, fixture_path("")), "is a directory");
}
END_TEST

START_TEST(a_pipe_without_a_writer_is_empty) {
    ck_assert_int_eq(mkfifo(fixture_path("pipe"), S_IRUSR | S_IWUSR), 0);
    ck_assert_pstr_eq(read_up_to(9, fixture_path("pipe")), NULL);
    ck_assert_uint_eq(size, 0);
}
END_TEST

static uint8_t sent[PIPED];

static void *send_all(void *pipe_end) {
    const bool is_sent = write(*(int *)pipe_end, sent, PIPED) == PIPED;
    close(*(int *)pipe_end);
    return is_sent ? sent : NULL;
}

static const char *read_pipe_up_to(size_t limit) {
    for (size_t i = 0; i < PIPED; i++)
        sent[i] = (uint8_t)(i % 251);
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    pthread_t writer;
    ck_assert_int_eq(pthread_create(&writer, NULL, send_all, &ends[1]), 0);
    const char *cause = read_up_to(limit, arena_printf(fixture.arena, "/dev/fd/%d", ends[0]));
    pthread_join(writer, NULL);
    close(ends[0]);
    return cause;
}

START_TEST(a_pipe_is_read_to_its_end) {
    ck_assert_pstr_eq(read_pipe_up_to(PIPED), NULL);
    ck_assert_uint_eq(size, PIPED);
    ck_assert_mem_eq(bytes, sent, PIPED);
    ck_assert_pstr_eq(read_pipe_up_to(PIPED - 1), "larger than the limit of 299999 bytes");
}
END_TEST

START_TEST(peeking_takes_no_more_than_there_is) {
    const char *path = fixture_file("three", "abc", 3);
    uint8_t head[4] = {0};
    size = 2;
    ck_assert_pstr_eq(file_peek(fixture.arena, path, head, &size), NULL);
    ck_assert_mem_eq(head, "ab\0", 4);
    size = 4;
    ck_assert_pstr_eq(file_peek(fixture.arena, path, head, &size), NULL);
    ck_assert_uint_eq(size, 3);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("file");
    TCase *tests = fixture_case(suite, "file");
    tcase_add_test(tests, a_file_may_reach_the_limit_but_not_pass_it);
    tcase_add_test(tests, failures_have_causes);
    tcase_add_test(tests, a_pipe_without_a_writer_is_empty);
    tcase_add_test(tests, a_pipe_is_read_to_its_end);
    tcase_add_test(tests, peeking_takes_no_more_than_there_is);
    return suite;
}
