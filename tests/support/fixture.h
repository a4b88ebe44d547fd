/* What every unit test starts from: fresh memory, names and workers, freed when the test ends. */
#ifndef TESTS_SUPPORT_FIXTURE_H
#define TESTS_SUPPORT_FIXTURE_H

#include <check.h>

#include "base/names.h"
#include "base/text.h"
#include "base/workers.h"

typedef struct {
    Arena *arena;
    Names *names;
    Workers *workers;
} Fixture;

extern Fixture fixture;

/* Each test program defines this. */
Suite *test_suite(void);

/* A new case in `suite`, with the fixture set up around each of its tests. */
TCase *fixture_case(Suite *suite, const char *name);

/* A path in a folder that is removed when the test ends. */
const char *fixture_path(const char *name);

/* Writes a file at fixture_path(name), and returns that path. */
const char *fixture_file(const char *name, const void *bytes, size_t size);

#endif
