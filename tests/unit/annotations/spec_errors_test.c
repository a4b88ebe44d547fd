/* What is said of spec files with mistakes. */
#include <string.h>

#include "tests/support/fixture.h"
#include "tests/unit/annotations/describe.h"

static const char *errors_of(const char *text) {
    return describe_spec(text, strlen(text));
}

#define HEAD "safejvml-locks 1\n"

static const char *const FILES[][2] = {
    {"", "1:1: expected the version line 'safejvml-locks 1', found the end of the file"},
    {"class A {}", "1:1: expected the version line 'safejvml-locks 1', found 'class'"},
    {"safejvml-locks 2\nnew syntax",
     "1:16: this file has format version 2, and this safejvml reads only version 1; use a newer safejvml"},
    {"safejvml-locks 0", "1:16: format versions start at 1"},
    {"safejvml-locks 1.5", "1:17: expected the end of the version line, found '.'"},
    {HEAD "# note", "2:1: expected 'class' or 'interface', found '#'; a comment starts with //"},
    {HEAD "clas A {\n field x\n}", "2:1: 'clas' is no keyword here; did you mean 'class'?"},
    {HEAD "class a/B {}", "2:8: write a class's name with dots, as in java.util.Map$Entry"},
    {HEAD "class A<o, world:l> {}", "2:12: only the first owner of a class may be 'world:LEVEL'"},
    {HEAD "class A {\n field x", "2:9: this '{' is never closed"},
    {HEAD "class A\n field x\n}", "2:8: expected '{' here"},
    {HEAD "class A {}}", "2:11: this '}' closes nothing"},
    {HEAD "class A { /* open }", "2:11: this comment is never closed"},
    {HEAD "class A {\n method f() { pure\n method g()\n}",
     "4:2: expected '}' before 'method', to close the '{' of line 3"},
    {HEAD "class A {\n feild x\n method f() { reeds this; pure; leaks }\n}\nclass {}",
     "3:2: 'feild' is no keyword here; did you mean 'field'?\n"
     "4:15: 'reeds' is no keyword here; did you mean 'reads'?\n"
     "4:39: expected 'this' or a parameter such as #1, found '}'\n"
     "6:7: expected the name of a class, found '{'"},
};

START_TEST(a_file_is_refused) {
    ck_assert_str_eq(errors_of(FILES[_i][0]), FILES[_i][1]);
}

static const char *const MEMBERS[][2] = {
    {"field x GuardedBy this", "9: 'GuardedBy' is no keyword here; did you mean 'guarded_by'?"},
    {"field x requires a",
     "9: expected a field's clause (guarded_by, owned, during or trusted), found 'requires'"},
    {"field x guarded_by", "19: expected a lock expression, found the end of the line"},
    {"field x guarded_by \"this\"", "20: expected a lock expression, found text in quotes"},
    {"field x guarded_by a..b", "20: 'a..b' is not a lock expression: a name must follow '.'"},
    {"field x guarded_by `\x1b[2J`.", "20: '`?[2J`.' is not a lock expression: a name must follow '.'"},
    {"field x during a during b", "18: this clause is given twice"},
    {"field x during read:t", "16: 'read:t' is not 'init' or a thread: only a lock has a mode"},
    {"field x owned self", "15: expected owners between '<' and '>', found 'self'"},
    {"field x owned <a> owned <b>", "25: the owners of this type are given twice"},
    {"field x owned 256 <a>", "15: type arguments are numbered from 0 to 255"},
    {"field x owned <world:>", "16: 'world:' is not an owner: it is empty"},
    {"field x trusted “a”", "17: expected a reason in double quotes, found the character U+201C"},
    {"field x trusted \"a", "17: the closing quote is missing"},
    {"field x trusted \"caf\xe9\"", "17: the quoted text is not UTF-8; save the file as UTF-8"},
    {"field \xe9", "7: expected the name of a field, found a byte that is not UTF-8; save the file as UTF-8"},
    {"field `a.b`", "7: backticks hold one name, which cannot be empty or contain . ; [ or /"},
    {"level a < this", "11: 'this' is not a level: a level is written as 'name' or 'Class.name'"},
    {"where a > b", "9: expected '>=', found '>'"},
    {"method f pure", "10: expected parameter types in parentheses, or (..) for any, found 'pure'"},
    {"method f \"(I\"", "10: expected a method descriptor, such as \"(ILjava/lang/String;)V\""},
    {"method f(int n) { pure }",
     "14: give only the parameter's erased type, without type arguments or a name"},
    {"method f(.., int)", "12: expected ')', found ','"},
    {"method f(int) requires #2.lock", "24: this method has no parameter #2"},
    {"method f(), g \"(I)V\" lent #2", "27: none of these methods has a parameter #2"},
    {"method f(..) lent #0", "19: '#0' is not a parameter: parameters are #1 to #255"},
    {"method f() owned <a>", "18: expected 'this', 'result', 'pc' or a parameter such as #1, found '<'"},
    {"method f() owned pc 65535 <a>", "21: no method has an instruction at an offset above 65534"},
    {"method f() reads this.x", "18: expected 'this' or a parameter such as #1, found 'this.x'"},
    {"method f() keeps this to #1", "23: expected 'in', found 'to'"},
    {"method f() keeps this in x",
     "26: expected 'this', 'result', a parameter or a field such as this.f, found 'x'"},
    {"method f() returns veiw of this",
     "20: expected readlock, writelock, condition, view or element before 'of'"},
    {"method f() acquires this if false", "29: expected 'true', found 'false'"},
};

START_TEST(a_member_is_refused) {
    ck_assert_str_eq(errors_of(arena_printf(fixture.arena, HEAD "class A {\n%s\n}", MEMBERS[_i][0])),
                     arena_printf(fixture.arena, "3:%s", MEMBERS[_i][1]));
}

START_TEST(binary_files_are_refused) {
    ck_assert(starts_with(describe_spec("PK\3\4\0\0", 6), "1:1: this file holds NUL bytes"));
    ck_assert(starts_with(describe_spec("\xff\xfe\0\0s\0\0\0", 8), "1:1: this file holds NUL bytes"));
}

START_TEST(earlier_files_survive_an_error) {
    static const char FAULTY[] = HEAD "class B {}\nclass";
    ClassDecls classes = parsed_spec(HEAD "class A {}");
    SpecErrors errors = {0};
    ck_assert(
        !spec_parse(fixture.arena, fixture.names, "b.locks", FAULTY, strlen(FAULTY), &classes, &errors));
    ck_assert_uint_eq(classes.count, 1);
    ck_assert_str_eq(errors.items[0].origin.file, "b.locks");
}

static const char *repeated(const char *start, const char *piece) {
    Text text = {.arena = fixture.arena};
    text_add(&text, start);
    for (int i = 0; i < 100000; i++)
        text_add(&text, piece);
    return text.bytes;
}

START_TEST(errors_and_nesting_have_an_end) {
    ck_assert(ends_with(errors_of(repeated(HEAD, "?\n")),
                        "52:1: too many errors; the rest of the file was not read"));
    ck_assert_str_eq(errors_of(repeated(HEAD, "{")), "2:1: expected 'class' or 'interface', found '{'");
}

/* describe_spec asserts that there are classes or errors, never both. */
START_TEST(survives_every_cut_and_changed_byte) {
    char text[] =
        HEAD "/* é */ class a.`b`<o> where o >= this { level l < m\n"
             "field x owned 0[] <self> trusted \"\\u0041𝒳\"\n"
             "method f<p>(int[], ..), g \"()V\" { calls m of elements of #1; returns view of this } }";
    for (size_t length = strlen(HEAD "/* é */ c"); length < strlen(text); length++)
        ck_assert_msg(!starts_with(describe_spec(text, length), "a/b"), "%zu bytes passed", length);
    for (char *at = text; *at; at++) {
        const char original = *at;
        for (const char *other = "\n\"`\\{}/#,\xf0"; *other; other++) {
            *at = *other;
            errors_of(text);
        }
        *at = original;
    }
    ck_assert(starts_with(errors_of(text), "a/b formals=o"));
}

Suite *test_suite(void) {
    Suite *suite = suite_create("spec errors");
    TCase *tests = fixture_case(suite, "errors");
    tcase_add_loop_test(tests, a_file_is_refused, 0, COUNT_OF(FILES));
    tcase_add_loop_test(tests, a_member_is_refused, 0, COUNT_OF(MEMBERS));
    tcase_add_test(tests, binary_files_are_refused);
    tcase_add_test(tests, earlier_files_survive_an_error);
    tcase_add_test(tests, errors_and_nesting_have_an_end);
    tcase_add_test(tests, survives_every_cut_and_changed_byte);
    return suite;
}
