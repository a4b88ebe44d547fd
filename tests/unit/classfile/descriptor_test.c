/* Checking, walking and printing descriptors. */
#include "classfile/descriptor.h"

#include "tests/support/fixture.h"

static const struct {
    const char *text;
    bool is_field, is_method;
} DESCRIPTORS[] = {
    {"I", true, false},           {"[[J", true, false},    {"La/B$C;", true, false},
    {"La (b) <c>;", true, false}, {"()V", false, true},    {"(I[DLa;)[La;", false, true},
    {"", false, false},           {"V", false, false},     {"[", false, false},
    {"[V", false, false},         {"II", false, false},    {"L;", false, false},
    {"La", false, false},         {"La.b;", false, false}, {"L[I;", false, false},
    {"(", false, false},          {"()", false, false},    {"(V)V", false, false},
    {"()VV", false, false},       {"(La)V", false, false}, {"\xff", false, false},
};

START_TEST(validity_follows_the_grammar) {
    ck_assert_int_eq(field_descriptor_is_valid(DESCRIPTORS[_i].text), DESCRIPTORS[_i].is_field);
    ck_assert_int_eq(method_descriptor_is_valid(DESCRIPTORS[_i].text), DESCRIPTORS[_i].is_method);
}
END_TEST

static const char *repeated(const char *before, const char *piece, int count, const char *after) {
    Text text = {.arena = fixture.arena};
    text_add(&text, before);
    while (count--)
        text_add(&text, piece);
    text_add(&text, after);
    return text_string(&text);
}

START_TEST(dimensions_and_slots_end_at_255) {
    ck_assert(field_descriptor_is_valid(repeated("", "[", 255, "I")));
    ck_assert(!field_descriptor_is_valid(repeated("", "[", 256, "I")));
    ck_assert(method_descriptor_is_valid(repeated("(", "J", 127, "I)V")));
    ck_assert(!method_descriptor_is_valid(repeated("(", "J", 128, ")V")));
}
END_TEST

START_TEST(a_parenthesis_in_a_class_name_ends_nothing) {
    const char *descriptor = "(La)b;J[D)La)c;";
    ck_assert_str_eq(descriptor_result(descriptor), "La)c;");
    ck_assert_uint_eq(descriptor_parameter_count(descriptor), 3);
    ck_assert_uint_eq(descriptor_parameter_slots(descriptor), 4);
}
END_TEST

START_TEST(types_are_spelled_as_in_java) {
    ck_assert_str_eq(type_in_java(fixture.arena, "[Ljava/util/Map$Entry;I)V"), "java.util.Map$Entry[]");
    ck_assert_str_eq(type_in_java(fixture.arena, "[[Z"), "boolean[][]");
    ck_assert_str_eq(type_in_java(fixture.arena, "V"), "void");
    ck_assert_str_eq(dotted_name(fixture.arena, "a/b/C$D"), "a.b.C$D");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("descriptor");
    TCase *tests = fixture_case(suite, "descriptor");
    tcase_add_loop_test(tests, validity_follows_the_grammar, 0, COUNT_OF(DESCRIPTORS));
    tcase_add_test(tests, dimensions_and_slots_end_at_255);
    tcase_add_test(tests, a_parenthesis_in_a_class_name_ends_nothing);
    tcase_add_test(tests, types_are_spelled_as_in_java);
    return suite;
}
