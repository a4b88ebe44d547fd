/* The order and the text of an audit. */
#include <string.h>

#include "tests/unit/report/samples.h"

static const char *text_of(const Outcome *outcome) {
    return report_as_text(fixture.arena, &(Report){.outcome = outcome, .is_audit = true});
}

static void assert_says(const char *text, const char *words) {
    ck_assert_msg(strstr(text, words), "'%s' is not in:\n%s", words, text);
}

static Place in_cart(const char *method, uint32_t line) {
    return (Place){"shop.Cart",      method, "()V", arena_printf(fixture.arena, "Cart.%s", method),
                   "shop/Cart.java", line,   1,     method};
}

static void add_step(Finding *finding, Place place, const char *note) {
    VEC_PUSH(fixture.arena, &finding->trace, (TraceStep){place, note, 0});
}

static Finding *add_race(Outcome *outcome, const char *field, Place place, const char *message) {
    Finding race = {RULE_RACE,
                    CONFIDENCE_HIGH,
                    .subject = field,
                    .place = place,
                    .message = message,
                    .advice = "hold this",
                    .locks = STRINGS("shop.Cart")};
    add_step(&race, in_cart("add", 9), "holds it here");
    VEC_PUSH(fixture.arena, &outcome->findings, race);
    return &outcome->findings.items[outcome->findings.count - 1];
}

static Outcome undeclared_outcome(void) {
    Outcome outcome = clean_outcome();
    outcome.declarations = 0;
    outcome.fields = (FieldCounts){.total = 2, .undeclared = 2};
    return outcome;
}

START_TEST(a_field_has_one_heading) {
    Outcome outcome = undeclared_outcome();
    Finding *race = add_race(&outcome, "shop.Cart.total", in_cart("reset", 20), "written");
    add_step(race, in_cart("clear", 30), "calls it here");
    add_step(race, in_cart("close", 31), "calls it here");
    add_step(race, in_cart("open", 32), "hands it on");
    add_race(&outcome, "shop.Cart.count", in_cart("size", 40), "read")->confidence = CONFIDENCE_LOW;
    add_race(&outcome, "shop.Cart.total", in_cart("peek", 14), "read")->held = STRINGS("other");
    add_race(&outcome, "shop.Cart.total", in_cart("zero", 0), "written")->confidence = CONFIDENCE_LOW;
    ck_assert_str_eq(
        text_of(&outcome),
        "shop/Cart.java:20: error: likely race on shop.Cart.total, in 3 methods [race]\n"
        "    likely guard: shop.Cart\n"
        "    shop/Cart.java:9: note: Cart.add holds it here\n"
        "    written:\n"
        "      shop/Cart.java:20: in Cart.reset\n"
        "          called from Cart.clear:30, from Cart.close:31; Cart.open:32 hands it on\n"
        "      shop/Cart.java: Cart.zero, pc 1: (low confidence)\n"
        "    read:\n"
        "      shop/Cart.java:14: in Cart.peek, holding other\n"
        "    fix: hold this\n"
        "\n"
        "shop/Cart.java:40: warning: possible race on shop.Cart.count, in 1 method [race, low confidence]\n"
        "    likely guard: shop.Cart\n"
        "    shop/Cart.java:9: note: Cart.add holds it here\n"
        "    read:\n"
        "      shop/Cart.java:40: in Cart.size\n"
        "    fix: hold this\n"
        "\n"
        "Audited: 4 findings in 2 classes (7 methods). Nothing here is proved: an audit can miss faults.\n"
        "  races       2 likely races in 1 field\n"
        "  doubtful    2 low-confidence findings\n"
        "  undeclared  2 fields have no guard that could be checked\n"
        "Next, write down the guards that hold, so that verify can prove them:\n"
        "  safejvml infer shop.jar -o FILE.locks\n");
}
END_TEST

START_TEST(a_long_call_path_is_wrapped) {
    Outcome outcome = undeclared_outcome();
    Finding *race = add_race(&outcome, "shop.Cart.total", in_cart("reset", 20), "written");
    for (uint32_t line = 1; line <= 3; line++)
        add_step(race, in_cart(arena_printf(fixture.arena, "%030d", 0), line), "calls it here");
    assert_says(text_of(&outcome), "0:2,\n          from Cart.0");
}
END_TEST

START_TEST(a_clean_audit_is_no_proof) {
    Outcome outcome = undeclared_outcome();
    outcome.over_budget = 2;
    outcome.hidden = 1;
    assert_says(text_of(&outcome), "Audited: no findings in 2 classes (7 methods). Nothing here is proved");
    assert_says(text_of(&outcome), "  over budget 2 inference problems were given up");
    assert_says(text_of(&outcome), "  hidden      1 low-confidence finding");
    assert_says(report_as_json(fixture.arena, &(Report){.outcome = &outcome}), "\"over_budget\": 2");
}
END_TEST

START_TEST(counts_certain_findings_and_deadlocks) {
    Outcome outcome = rejected_outcome();
    add_race(&outcome, "A <-> B", in_cart("move", 3), "a cycle")->rule = RULE_DEADLOCK;
    assert_says(text_of(&outcome), "Only what is declared is proved: an audit can miss faults.\n"
                                   "  certain     1 finding, which verify reports too\n"
                                   "  deadlocks   1 likely deadlock\n"
                                   "  proved      1 of 2 fields");
}
END_TEST

START_TEST(ranks_by_certainty_then_harm_then_place) {
    Outcome outcome = clean_outcome();
    add_race(&outcome, "d", in_cart("m", 2), "")->harm = 1;
    add_race(&outcome, "c", in_cart("m", 1), "")->harm = 1;
    add_race(&outcome, "b", in_cart("m", 3), "")->harm = 2;
    add_race(&outcome, "a", in_cart("m", 4), "")->confidence = CONFIDENCE_CERTAIN;
    rank_findings(&outcome.findings);
    Text order = {.arena = fixture.arena};
    FOR_EACH (finding, outcome.findings)
        text_add(&order, finding->subject);
    ck_assert_str_eq(text_string(&order), "abcd");
}
END_TEST

START_TEST(hostile_names_stay_text) {
    const Outcome outcome = hostile_outcome();
    outcome.findings.items[0].rule = RULE_RACE;
    const char *text = text_of(&outcome);
    assert_says(text, "race on \\u001b[2J\\u000a");
    for (const char *byte = text; *byte; byte++)
        ck_assert(*byte == '\n' || (*byte >= ' ' && *byte <= '~'));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("audit");
    TCase *tests = fixture_case(suite, "audit");
    tcase_add_test(tests, a_field_has_one_heading);
    tcase_add_test(tests, a_long_call_path_is_wrapped);
    tcase_add_test(tests, a_clean_audit_is_no_proof);
    tcase_add_test(tests, counts_certain_findings_and_deadlocks);
    tcase_add_test(tests, ranks_by_certainty_then_harm_then_place);
    tcase_add_test(tests, hostile_names_stay_text);
    return suite;
}
