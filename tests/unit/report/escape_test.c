#include "tests/support/fixture.h"
#include "verifier/report/escape.h"

#define SMILE "\xf0\x9f\x98\x80"
#define RIGHT_TO_LEFT "\xe2\x80\xae" /* NOLINT(misc-misleading-bidirectional) */

static const struct {
    const char *raw, *unicode, *printable;
} EXAMPLES[] = {
    {"", "", ""},
    {"a.B$c<init>\\", "a.B$c<init>\\", "a.B$c<init>\\"},
    {"größe", "größe", "größe"},
    {SMILE, SMILE, SMILE},
    {"\xed\xa0\xbd\xed\xb8\x80", SMILE, SMILE},
    {"\033[2J\n\x7f", "\033[2J\n\x7f", "\\u001b[2J\\u000a\\u007f"},
    {"\xc2\x9b", "\xc2\x9b", "\\u009b"},
    {RIGHT_TO_LEFT, RIGHT_TO_LEFT, "\\u202e"},
    {"\xf3\xa0\x81\x81", "\xf3\xa0\x81\x81", "\\U000e0041"},
    {"x\xc0\x80y", "x\\u0000y", "x\\u0000y"},
    {"\xed\xa0\xbdx", "\\ud83dx", "\\ud83dx"},
    {"\xed\xb8\x80\xed\xa0\xbd", "\\ude00\\ud83d", "\\ude00\\ud83d"},
    {"\x9bx\xff", "\\x9bx\\xff", "\\x9bx\\xff"},
    {"\xc0\x9b", "\\xc0\\x9b", "\\xc0\\x9b"},                             /* an overlong ESC */
    {"\xe2\x80", "\\xe2\\x80", "\\xe2\\x80"},                             /* cut short */
    {"\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80", "\\xf4\\x90\\x80\\x80"}, /* beyond Unicode */
};

START_TEST(spells_out_what_is_no_text) {
    ck_assert_str_eq(as_unicode(fixture.arena, EXAMPLES[_i].raw), EXAMPLES[_i].unicode);
    ck_assert_str_eq(as_printable(fixture.arena, EXAMPLES[_i].raw), EXAMPLES[_i].printable);
}
END_TEST

START_TEST(measures_columns_and_not_bytes) {
    ck_assert_uint_eq(printable_width("größe"), 5);
    ck_assert_uint_eq(printable_width("口座#1"), 6);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("escape");
    TCase *tests = fixture_case(suite, "escape");
    tcase_add_loop_test(tests, spells_out_what_is_no_text, 0, COUNT_OF(EXAMPLES));
    tcase_add_test(tests, measures_columns_and_not_bytes);
    return suite;
}
