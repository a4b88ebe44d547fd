#define _XOPEN_SOURCE 700 /* NOLINT: nftw */

#include "tests/support/fixture.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

enum { GENEROUS_TIMEOUT = 120, OPEN_FOLDERS = 16 };

Fixture fixture;

static Arena arena;
static Workers workers;
static char *folder;

static void set_up(void) {
    workers_init(&workers, &arena, 2);
    fixture = (Fixture){&arena, names_new(&arena), &workers};
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void tear_down(void) {
    if (folder)
        nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    folder = NULL;
    workers_free(&workers);
    arena_free(&arena);
}

TCase *fixture_case(Suite *suite, const char *name) {
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_set_timeout(tests, GENEROUS_TIMEOUT);
    suite_add_tcase(suite, tests);
    return tests;
}

const char *fixture_path(const char *name) {
    if (!folder) {
        const char *parent = getenv("TMPDIR");
        folder = mkdtemp(arena_printf(&arena, "%s/safejvml-XXXXXX", parent ? parent : "/tmp"));
        ck_assert_ptr_nonnull(folder);
    }
    return arena_printf(&arena, "%s/%s", folder, name);
}

const char *fixture_file(const char *name, const void *bytes, size_t size) {
    const char *path = fixture_path(name);
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

int main(void) {
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
