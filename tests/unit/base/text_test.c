/* Building and comparing strings. */
#include <limits.h>

#include "tests/support/fixture.h"

START_TEST(pieces_are_joined) {
    Text text = {.arena = fixture.arena};
    ck_assert_str_eq(text_string(&text), "");
    text_add(&text, "a");
    text_add_bytes(&text, "bcd", 2);
    text_printf(&text, "%d%s", 12, "");
    ck_assert_str_eq(text_string(&text), "abc12");
    ck_assert_uint_eq(text.length, 5);
    ck_assert_str_eq(arena_printf(fixture.arena, "%s", ""), "");
}
END_TEST

START_TEST(text_grows_without_limit) {
    Text text = {.arena = fixture.arena};
    for (int i = 0; i < 10000; i++)
        text_printf(&text, "%04d", i);
    ck_assert_uint_eq(text.length, 40000);
    ck_assert(starts_with(text_string(&text), "00000001") && ends_with(text_string(&text), "99989999"));
}
END_TEST

START_TEST(an_affix_longer_than_the_string_does_not_match) {
    ck_assert(starts_with("ab", "") && starts_with("ab", "ab") && !starts_with("ab", "abc"));
    ck_assert(ends_with("ab", "") && ends_with("ab", "ab") && !ends_with("ab", "cab"));
}
END_TEST

START_TEST(each_kind_of_typo_costs_one) {
    ck_assert_uint_eq(edit_distance("lock", "lock"), 0);
    ck_assert_uint_eq(edit_distance("lock", "lck"), 1);
    ck_assert_uint_eq(edit_distance("lock", "locks"), 1);
    ck_assert_uint_eq(edit_distance("lock", "look"), 1);
    ck_assert_uint_eq(edit_distance("lock", "lcok"), 1);
    ck_assert_uint_eq(edit_distance("", "lock"), 4);
    ck_assert_uint_eq(edit_distance(arena_printf(fixture.arena, "%65s", ""), "lock"), UINT_MAX);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("text");
    TCase *tests = fixture_case(suite, "text");
    tcase_add_test(tests, pieces_are_joined);
    tcase_add_test(tests, text_grows_without_limit);
    tcase_add_test(tests, an_affix_longer_than_the_string_does_not_match);
    tcase_add_test(tests, each_kind_of_typo_costs_one);
    return suite;
}
