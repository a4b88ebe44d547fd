/* Annotation attributes that no compiler writes. */
#include <string.h>

#include "tests/support/assembler.h"
#include "tests/support/fixture.h"
#include "tests/unit/annotations/describe.h"

#define PLAIN "RuntimeInvisibleAnnotations"
#define TYPED "RuntimeInvisibleTypeAnnotations"

/* In an attribute's contents, these letters stand for pool indices. Other bytes stand for themselves. */
static const char *pool_text(char letter) {
    switch (letter) {
    case 'G':
        return "Lsafejvml/GuardedBy;";
    case 'O':
        return "Lsafejvml/Owned;";
    case 'T':
        return "Lsafejvml/Trusted;";
    case 'X':
        return "Lother/Thing;";
    case 'V':
        return "value";
    case 'L':
        return "lock";
    default:
        return NULL;
    }
}

static const char *read_annotations(Assembly *class) {
    Annotated annotated;
    Malformed why;
    if (!annotations_read(fixture.arena, fixture.names, assembled_class(class), &annotated, &why)) {
        ck_assert(!annotated.decl && !annotated.faults.count);
        return why.cause;
    }
    return annotated.faults.count ? describe_faults(&annotated) : describe_class(annotated.decl);
}

static Assembly *class_with_method(void) {
    Assembly *class = assemble_class("C", "java/lang/Object");
    assemble_method(class, ACC_NATIVE, "m", "(Ljava/lang/Object;)V", NULL);
    return class;
}

static Assembly *class_with(const char *attribute, const char *contents, size_t length) {
    Assembly *class = class_with_method();
    Text bytes = {.arena = fixture.arena};
    for (size_t i = 0; i < length; i++) {
        const char *text = pool_text(contents[i]);
        const uint16_t index = text ? assemble_utf8(class, text) : 0;
        text_add_bytes(&bytes, text ? (char[]){(char)(index >> 8), (char)index} : contents + i, text ? 2 : 1);
    }
    assemble_attribute(class, attribute, text_string(&bytes), bytes.length);
    return class;
}

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *attribute, *contents;
    size_t length;
    const char *expected;
} CASES[] = {
    {PLAIN, BYTES("\0\1G\0\1VsL"), "C {m(Ljava/lang/Object;)V guards=lock}"},
    {PLAIN, BYTES("\0\1X\0\1V[\0\1@G\0\1VsL"), "C {m(Ljava/lang/Object;)V guards=lock}"},
    {PLAIN, BYTES("\0\1G\0\1VcX"), "m: @GuardedBy has a value that is not a string"},
    {PLAIN, BYTES("\0\1T\0\0"), "m: @Trusted needs one value"},
    {PLAIN, BYTES("\0\2T\0\1VsLT\0\1VsL"), "m: @Trusted is given twice"},
    {PLAIN, BYTES("\0\1O\0\1VsL"), "m: @Owned does not belong on a method"},
    {PLAIN, BYTES("\0\1G\0\1V?L"), "an annotation's value has an unknown tag"},
    {PLAIN, BYTES("\0\1G\0\1Vs\377\377"), "a constant pool index is out of range"},
    {PLAIN, BYTES("\0\1G\0\0!"), "an attribute is longer than its contents"},
    {PLAIN, BYTES("\0\1X\0\1V?L"), "nothing"},
    {TYPED, BYTES("\0\1\x14\0O\0\1VsL"), "m: @Owned is on a primitive type or void, which has no owner"},
    {TYPED, BYTES("\0\1\x16\1\0O\0\1VsL"), "m: @Owned is on a parameter that the method does not have"},
    {TYPED, BYTES("\0\2\x15\0O\0\1VsL\x15\0O\0\1VsL"),
     "m: @Owned cannot be used: the owners of this type are given twice"},
    {TYPED, BYTES("\0\1\x15\0T\0\1VsL"), "m: @Trusted does not belong on a type"},
    {TYPED, BYTES("\0\1\x13\0O\0\1VsL"), "nothing"},
    {TYPED, BYTES("\0\1\x30\0O\0\1VsL"), "a type annotation has an unknown target"},
    {TYPED, BYTES("\0\1\x15\1\4\0O\0\1VsL"), "a type annotation's path has an unknown step"},
};

START_TEST(reads_or_says_why_not) {
    ck_assert_str_eq(read_annotations(class_with(CASES[_i].attribute, CASES[_i].contents, CASES[_i].length)),
                     CASES[_i].expected);
}

START_TEST(every_cut_attribute_is_refused) {
    static const char WHOLE[] = "\0\2\x40\0\1\0\0\0\0\0\0\0X\0\1VeXL\x16\0\1\3\0G\0\1V[\0\2sLsL";
    for (size_t length = 0; length < sizeof WHOLE; length++) {
        Assembly *class = class_with(TYPED, WHOLE, length);
        assemble_utf8(class, pool_text('G'));
        ck_assert_str_eq(read_annotations(class), length == sizeof WHOLE - 1
                                                      ? "nothing"
                                                      : "an attribute is too short for its contents");
    }
}

START_TEST(nesting_has_a_limit) {
    Text contents = {.arena = fixture.arena};
    text_add_bytes(&contents, BYTES("\0\1G\0\1V"));
    for (int i = 0; i < 1000; i++)
        text_add_bytes(&contents, BYTES("[\0\1@X\0\1V"));
    ck_assert_str_eq(read_annotations(class_with(PLAIN, contents.bytes, contents.length)),
                     "annotation values are nested more than 64 deep");
}

START_TEST(an_expression_has_a_limit) {
    Assembly *class = class_with_method();
    assemble_annotation(class, "LGuardedBy;", arena_printf(fixture.arena, "%1025s", "lock"));
    ck_assert_str_eq(read_annotations(class), "m: @GuardedBy has a value longer than 1024 bytes");
}

Suite *test_suite(void) {
    Suite *suite = suite_create("assembled annotations");
    TCase *tests = fixture_case(suite, "attributes");
    tcase_add_loop_test(tests, reads_or_says_why_not, 0, COUNT_OF(CASES));
    tcase_add_test(tests, every_cut_attribute_is_refused);
    tcase_add_test(tests, nesting_has_a_limit);
    tcase_add_test(tests, an_expression_has_a_limit);
    return suite;
}
