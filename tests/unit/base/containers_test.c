/* Vectors, maps and interned names. */
#include "base/map.h"
#include "tests/support/fixture.h"

enum { MANY = 5000 };

typedef VEC(int) Numbers;

START_TEST(a_vector_keeps_its_order_as_it_grows) {
    Numbers numbers = {0};
    FOR_EACH (number, numbers)
        ck_abort_msg("an empty vector has an item");
    for (int i = 0; i < MANY; i++)
        VEC_PUSH(fixture.arena, &numbers, i);
    int expected = 0;
    FOR_EACH (number, numbers)
        ck_assert_int_eq(*number, expected++);
    ck_assert_int_eq(expected, MANY);
}
END_TEST

START_TEST(a_copied_vector_is_independent) {
    Numbers original = {0};
    Numbers copy = {0};
    VEC_PUSH(fixture.arena, &original, 1);
    VEC_COPY(fixture.arena, &copy, &original);
    VEC_PUSH(fixture.arena, &original, 2);
    VEC_PUSH(fixture.arena, &copy, 3);
    ck_assert(original.items[0] == 1 && original.items[1] == 2);
    ck_assert(copy.items[0] == 1 && copy.items[1] == 3);
}
END_TEST

START_TEST(a_map_finds_all_that_it_was_given) {
    static char keys[MANY + 1];
    Map map = {0};
    ck_assert_ptr_null(map_get(&map, keys, NULL));
    for (size_t i = 0; i < MANY; i++)
        *map_slot(fixture.arena, &map, &keys[i], NULL) = &keys[i + 1];
    for (size_t i = 0; i < MANY; i++)
        ck_assert_ptr_eq(map_get(&map, &keys[i], NULL), &keys[i + 1]);
    ck_assert_ptr_null(map_get(&map, &keys[MANY], NULL));
}
END_TEST

START_TEST(a_map_key_is_an_ordered_pair) {
    static char keys[2];
    Map map = {0};
    *map_slot(fixture.arena, &map, &keys[0], &keys[1]) = &map;
    ck_assert_ptr_eq(*map_slot(fixture.arena, &map, &keys[0], &keys[1]), &map);
    ck_assert_ptr_null(map_get(&map, &keys[1], &keys[0]));
    ck_assert_ptr_null(map_get(&map, &keys[0], NULL));
    ck_assert_uint_eq(map.count, 1);
}
END_TEST

START_TEST(equal_names_are_one_pointer) {
    ck_assert_ptr_null(names_find(fixture.names, "lock", 4));
    const Name lock = names_intern(fixture.names, fixture.arena, "locksmith", 4);
    ck_assert_str_eq(lock, "lock");
    ck_assert_ptr_eq(names_intern_string(fixture.names, fixture.arena, "lock"), lock);
    ck_assert_ptr_eq(names_find(fixture.names, "lock", 4), lock);
    ck_assert_ptr_ne(names_intern_string(fixture.names, fixture.arena, "locks"), lock);
    ck_assert_str_eq(names_intern_string(fixture.names, fixture.arena, ""), "");
}
END_TEST

static void intern_half_of_index(void *context, Worker *worker, size_t index) {
    Name *interned = context;
    interned[index] = names_intern_string(fixture.names, &worker->keep,
                                          arena_printf(&worker->scratch, "name %zu", index / 2));
}

START_TEST(threads_agree_on_names) {
    static Name interned[2 * MANY];
    workers_run(fixture.workers, COUNT_OF(interned), 1, intern_half_of_index, interned);
    for (size_t i = 0; i < MANY; i++) {
        ck_assert_ptr_eq(interned[2 * i], interned[2 * i + 1]);
        ck_assert_str_eq(interned[2 * i], arena_printf(fixture.arena, "name %zu", i));
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("containers");
    TCase *tests = fixture_case(suite, "containers");
    tcase_add_test(tests, a_vector_keeps_its_order_as_it_grows);
    tcase_add_test(tests, a_copied_vector_is_independent);
    tcase_add_test(tests, a_map_finds_all_that_it_was_given);
    tcase_add_test(tests, a_map_key_is_an_ordered_pair);
    tcase_add_test(tests, equal_names_are_one_pointer);
    tcase_add_test(tests, threads_agree_on_names);
    return suite;
}
