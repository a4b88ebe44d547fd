/* Which overloads a method's head selects. */
#include "tests/support/fixture.h"
#include "tests/unit/annotations/describe.h"

static const struct {
    const char *head, *descriptor;
    bool matches;
} CASES[] = {
    {"m()", "()V", true},
    {"other()", "()V", false},
    {"m()", "(I)V", false},
    {"m(int)", "()V", false},
    {"m(..)", "()V", true},
    {"m(int, ..)", "(IJ)V", true},
    {"m(int, ..)", "(JI)V", false},
    {"m(byte, char, double, float, int, long, short, boolean)", "(BCDFIJSZ)V", true},
    {"m(int[][])", "([[I)V", true},
    {"m(int[])", "([[I)V", false},
    {"m(int[])", "(I)V", false},
    {"m(Object...)", "([Ljava/lang/Object;)V", true},
    {"m(Object)", "([Ljava/lang/Object;)V", false},
    {"m(Item)", "(LItem;)V", true},
    {"m(List)", "(Ljava/util/List;)V", true},
    {"m(List)", "(Ljava/util/ArrayList;)V", false},
    {"m(java.util.List)", "(Ljava/util/List;)V", true},
    {"m(java.util.List)", "(Ljava/awt/List;)V", false},
    {"m(shop.Item)", "(Lold/shop/Item;)V", false},
    {"m(Entry, Map.Entry, Map$Entry)", "(Ljava/util/Map$Entry;Ljava/util/Map$Entry;Ljava/util/Map$Entry;)V",
     true},
    {"m(java.util.Map.Entry, java.util.Map$Entry)", "(Ljava/util/Map$Entry;Ljava/util/Map$Entry;)V", true},
    {"m(Map)", "(Ljava/util/Map$Entry;)V", false},
    {"m \"(I)J\"", "(I)J", true},
    {"m \"(I)J\"", "(I)V", false},
};

START_TEST(selects_overloads) {
    const ClassDecls classes =
        parsed_spec(arena_printf(fixture.arena, "safejvml-locks 1\nclass C { method %s }", CASES[_i].head));
    const bool matches = method_decl_matches(
        classes.items[0].methods.items, names_intern_string(fixture.names, fixture.arena, "m"),
        names_intern_string(fixture.names, fixture.arena, CASES[_i].descriptor));
    ck_assert_msg(matches == CASES[_i].matches, "%s against %s", CASES[_i].head, CASES[_i].descriptor);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("declarations");
    tcase_add_loop_test(fixture_case(suite, "overloads"), selects_overloads, 0, COUNT_OF(CASES));
    return suite;
}
