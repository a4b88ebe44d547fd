/* The syntax of lock expressions. */
#include "annotations/lock_expression.h"
#include "tests/support/fixture.h"

static const char *parsed(const char *text) {
    static const char *const PREFIXES[] = {"", "READ ", "ANY ", "MONITOR "};
    static const char *const KINDS[] = {"name", "call", "this", "class", "itself", "parameter"};
    LockExpression expression;
    const char *fault = lock_expression_parse(fixture.arena, text, &expression);
    if (fault)
        return fault;
    Text result = {.arena = fixture.arena};
    text_add(&result, PREFIXES[expression.prefix]);
    FOR_EACH (word, expression.words)
        text_printf(&result, "[%s %s]", KINDS[word->kind], word->text);
    return text_string(&result);
}

static const char *const CASES[][2] = {
    {"this", "[this this]"},
    {"itself", "[itself itself]"},
    {"this.itself", "[this this][name itself]"},
    {"Outer.this.lock", "[name Outer][this this][name lock]"},
    {"a.C$1.class", "[name a][name C$1][class class]"},
    {"#12.rw.readLock()", "[parameter #12][name rw][call readLock]"},
    {" read : this . lock ( ) ", "READ [this this][call lock]"},
    {"any:#1", "ANY [parameter #1]"},
    {"monitor:read", "MONITOR [name read]"},
    {"this$0.größe", "[name this$0][name größe]"},
    {"this.`my-lock`.`class`()", "[this this][name my-lock][call class]"},
    {"`a\\`b\\u0041`", "[name a`bA]"},
    {" ", "it is empty"},
    {"a.", "a name must follow '.'"},
    {"a.#1", "a name must follow '.'"},
    {".a", "it must start with a name, 'this' or a parameter such as #1"},
    {"1a", "a name cannot start with a digit"},
    {"#0", "a parameter's number, from 1 to 255, must follow '#'"},
    {"#4294967297", "a parameter's number, from 1 to 255, must follow '#'"},
    {"write:a", "only 'read', 'any' or 'monitor' may stand before ':'"},
    {"read:", "a lock must follow ':'"},
    {"class", "a class name must stand before '.class'"},
    {"a().class", "a class name must stand before '.class'"},
    {"this.a.this", "only a class name may stand before '.this'"},
    {"itself.a", "nothing may follow 'itself'"},
    {"get(1)", "')' must follow '(': only methods without arguments can be named"},
    {"locks[0]", "only '.' may follow a name"},
    {"this()", "only '.' may follow a name"},
    {"a b", "only '.' may follow a name"},
    {"``", "a name must stand between the backticks"},
    {"`a", "the closing backtick is missing"},
    {"`a\\u00", "a backslash must start one of \\\\ \\\" \\` \\n \\t \\uXXXX"},
};

START_TEST(parses_or_says_why_not) {
    ck_assert_str_eq(parsed(CASES[_i][0]), CASES[_i][1]);
}

START_TEST(a_parameter_has_its_number) {
    LockExpression expression;
    ck_assert_ptr_null(lock_expression_parse(fixture.arena, "#255.lock", &expression));
    ck_assert_uint_eq(expression.words.items[0].number, 255);
}

START_TEST(a_path_has_a_limit) {
    Text text = {.arena = fixture.arena};
    for (int i = 0; i < 64; i++)
        text_add(&text, "a.");
    text_add(&text, "a");
    ck_assert_str_eq(parsed(text.bytes), "it has more than 64 parts");
}

Suite *test_suite(void) {
    Suite *suite = suite_create("lock expressions");
    TCase *tests = fixture_case(suite, "syntax");
    tcase_add_loop_test(tests, parses_or_says_why_not, 0, COUNT_OF(CASES));
    tcase_add_test(tests, a_parameter_has_its_number);
    tcase_add_test(tests, a_path_has_a_limit);
    return suite;
}
