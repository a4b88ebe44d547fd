#include <string.h>

#include "tests/unit/report/samples.h"

static const char *text_of(const Outcome *outcome) {
    return report_as_text(fixture.arena, &(Report){.outcome = outcome});
}

static const char *table_of(const Listings *listings) {
    return report_as_text(fixture.arena, &(Report){.outcome = &(Outcome){0}, .listings = listings});
}

static void assert_says(const char *text, const char *words) {
    ck_assert_msg(strstr(text, words), "'%s' is not in:\n%s", words, text);
}

static void assert_plain_ascii(const char *text) {
    for (const char *byte = text; *byte; byte++)
        ck_assert(*byte == '\n' || (*byte >= ' ' && *byte <= '~'));
    ck_assert_ptr_null(strstr(text, "\n\""));
    assert_says(text, "\\u001b[2J\\u000a\"\\u202e\\ud800\\xff");
}

START_TEST(prints_a_finding_as_a_compiler_would) {
    const Outcome outcome = rejected_outcome();
    ck_assert_str_eq(
        text_of(&outcome),
        "shop/Cart.java:14: error: Cart.total is read without its lock 'this' [unguarded-access]\n"
        "    in Cart.peek, holding no lock\n"
        "    shop/Cart.java:9: note: Cart.add holds it here\n"
        "    fix: make peek synchronized\n"
        "\n"
        "Rejected: 1 finding in 2 classes (7 methods).\n"
        "  proved      1 of 2 fields is touched only as declared\n"
        "  violated    1 field has a finding against its guard\n"
        "Next, see which locks are held at each instruction:\n"
        "  safejvml explain shop.jar --method shop.Cart.peek\n");
}
END_TEST

START_TEST(names_held_locks_and_low_confidence) {
    const Outcome outcome = rejected_outcome();
    outcome.findings.items[0].held = STRINGS("this.a", "Cart.class");
    outcome.findings.items[0].confidence = CONFIDENCE_LOW;
    assert_says(text_of(&outcome), "14: warning: ");
    assert_says(text_of(&outcome), ", low confidence]\n    in Cart.peek, holding this.a, Cart.class\n");
}
END_TEST

START_TEST(gives_method_and_pc_without_a_line) {
    const Outcome outcome = rejected_outcome();
    Place *place = &outcome.findings.items[0].place;
    place->line = 0;
    assert_says(text_of(&outcome), "shop/Cart.java: Cart.peek, pc 1: error: ");
    place->file = place->shown_as = NULL;
    assert_says(text_of(&outcome), "shop.Cart: shop.Cart.peek, pc 1: error: ");
}
END_TEST

START_TEST(gives_the_offset_in_a_malformed_class) {
    Outcome outcome = {.verdict = VERDICT_REJECTED};
    VEC_PUSH(fixture.arena, &outcome.findings, malformed_finding());
    ck_assert_str_eq(text_of(&outcome),
                     "shop.jar!/A.class: byte 10: error: the file ends too early [malformed-class]\n\n"
                     "Nothing was checked: no class could be read.\n");
}
END_TEST

START_TEST(input_without_declarations_is_no_pass) {
    Outcome outcome = clean_outcome();
    outcome.classes = outcome.methods = 1;
    outcome.declarations = 0;
    outcome.fields = (FieldCounts){.total = 1, .undeclared = 1};
    const char *text = text_of(&outcome);
    ck_assert(starts_with(text, "Nothing was proved: no lock is declared in 1 class (1 method).\n"));
    assert_says(text, "undeclared  1 field has no guard");
    assert_says(text, "safejvml verify shop.jar --spec FILE.locks\n");
    ck_assert_ptr_null(strstr(text, "no findings"));
}
END_TEST

START_TEST(a_clean_run_is_still_partial) {
    const Outcome outcome = clean_outcome();
    ck_assert_str_eq(text_of(&outcome),
                     "Partial: no findings in 2 classes (7 methods); only what is declared was checked.\n"
                     "  proved      2 of 2 fields are touched only as declared\n"
                     "Next, ask for a proof that there is no race and no deadlock:\n"
                     "  safejvml verify shop.jar --strict\n");
}
END_TEST

START_TEST(a_proof_lists_all_that_it_trusts) {
    Outcome outcome = clean_outcome();
    outcome.strict = true;
    outcome.verdict = VERDICT_PROVED;
    outcome.trusted_asserts = 1;
    for (int i = 0; i < 4; i++)
        VEC_PUSH(fixture.arena, &outcome.trusted,
                 (TrustedItem){arena_printf(fixture.arena, "A.f%d", i), "benign"});
    const char *text =
        report_as_text(fixture.arena, &(Report){.outcome = &outcome, .classpath = STRINGS("lib.jar")});
    ck_assert(starts_with(
        text, "Proved: no data race, no lock-order deadlock and no breach of encapsulation in 2 "));
    assert_says(text, "  trusted     A.f3: benign\n"
                      "  trusted     1 assert that a lock is held\n"
                      "  trusted     the code in lib.jar, which was read but not checked\n"
                      "  trusted     the JDK, as the built-in stubs describe it\n");
    ck_assert_ptr_null(strstr(text, "Next"));
}
END_TEST

START_TEST(a_strict_run_says_why_it_is_no_proof) {
    Outcome outcome = clean_outcome();
    outcome.strict = true;
    outcome.hidden = 1;
    outcome.unknown_classes = STRINGS("a.A");
    assert_says(text_of(&outcome), "but no proof, because of unknown classes, hidden findings.\n");
    ck_assert(ends_with(text_of(&outcome), "  safejvml verify shop.jar --strict --classpath JAR\n"));
}
END_TEST

static void add_step(Finding *finding, unsigned thread, const char *method, uint32_t line, const char *note) {
    const Place place = {.shown_as = method, .file = "A.java", .line = line};
    VEC_PUSH(fixture.arena, &finding->trace, (TraceStep){place, note, thread});
}

static Outcome deadlock_outcome(void) {
    const Outcome outcome = rejected_outcome();
    Finding *finding = outcome.findings.items;
    add_step(finding, 1, "A.up", 3, "takes a");
    add_step(finding, 1, "A.up", 4, "waits for b");
    add_step(finding, 2, "A.down", 7, "takes b");
    add_step(finding, 2, "A.down", 8, "waits for a");
    return outcome;
}

START_TEST(two_threads_stand_side_by_side) {
    const Outcome outcome = deadlock_outcome();
    assert_says(text_of(&outcome), "note: Cart.add holds it here\n"
                                   "    thread 1            thread 2\n"
                                   "    --------            --------\n"
                                   "    A.up takes a\n"
                                   "      at A.java:3\n"
                                   "                        A.down takes b\n"
                                   "                          at A.java:7\n"
                                   "    A.up waits for b\n"
                                   "      at A.java:4\n"
                                   "                        A.down waits for a\n"
                                   "                          at A.java:8\n"
                                   "    fix: ");
}
END_TEST

START_TEST(a_third_thread_or_a_long_line_stacks_the_chains) {
    const Outcome outcome = deadlock_outcome();
    add_step(outcome.findings.items, _i ? 3 : 2, "A.more", 9,
             _i ? HOSTILE : arena_printf(fixture.arena, "%0100d", 0));
    assert_says(text_of(&outcome), "        at A.java:4\n    thread 2\n      A.down takes b\n");
    ck_assert_ptr_null(strchr(text_of(&outcome), '\033'));
}
END_TEST

START_TEST(tells_every_gap_in_the_proof) {
    Outcome outcome = clean_outcome();
    VEC_PUSH(fixture.arena, &outcome.trusted, (TrustedItem){"shop.Cart.hash", "racy, but idempotent"});
    outcome.trusted_asserts = outcome.hidden = 2;
    outcome.skipped_methods = 1;
    outcome.unknown_classes = STRINGS("a.A", "a.B", "a.C", "a.D", "a.E");
    outcome.errors = STRINGS("lost.jar: no such file");
    const char *text = text_of(&outcome);
    assert_says(text, "trusted     1 declaration is not checked: shop.Cart.hash\n");
    assert_says(text, "trusted     2 asserts that");
    assert_says(text, "5 classes were not found (add with --classpath): a.A, a.B, a.C and 2 more\n");
    assert_says(text, "hidden      2 low-confidence findings (--all shows them)\n");
    assert_says(text, "skipped     1 method is malformed\n");
    assert_says(text, "unread      1 error ");
}
END_TEST

START_TEST(suggests_the_option_that_closes_a_gap) {
    Outcome outcome = clean_outcome();
    outcome.hidden = 1;
    ck_assert(ends_with(text_of(&outcome), "  safejvml verify shop.jar --all\n"));
    outcome.unknown_classes = STRINGS("a.A");
    ck_assert(ends_with(text_of(&outcome), "  safejvml verify shop.jar --classpath JAR\n"));
}
END_TEST

START_TEST(the_next_command_survives_a_shell) {
    Outcome outcome = rejected_outcome();
    outcome.paths = STRINGS("Jo's app.jar", "-x.jar");
    outcome.findings.items[0].place.class_name = "shop.Cart$1";
    const Report report = {.outcome = &outcome, .options = STRINGS("--spec", "a.locks")};
    assert_says(report_as_text(fixture.arena, &report),
                "explain 'Jo'\\''s app.jar' ./-x.jar --spec a.locks --method 'shop.Cart$1.peek'\n");
    for (int i = 0; i < 100; i++)
        VEC_PUSH(fixture.arena, &outcome.paths, "more.jar");
    assert_says(text_of(&outcome), "safejvml explain PATH... --method");
}
END_TEST

START_TEST(colors_on_request) {
    const Outcome outcome = rejected_outcome();
    assert_says(report_as_text(fixture.arena, &(Report){.outcome = &outcome, .color = true}),
                "\033[1;31m error: \033[0m");
}
END_TEST

START_TEST(hostile_names_stay_text) {
    const Outcome outcome = hostile_outcome();
    assert_plain_ascii(text_of(&outcome));

    const Listings listings = sample_listings();
    Listing *listing = &listings.items[0];
    ListingRow *row = &listing->rows.items[0];
    listing->place.file = listing->signature = row->instruction = HOSTILE;
    listing->notes = row->locals = row->stack = row->locks = row->levels = STRINGS(HOSTILE);
    assert_plain_ascii(table_of(&listings));
}
END_TEST

START_TEST(a_few_locals_get_a_column_each) {
    const Listings listings = sample_listings();
    assert_says(table_of(&listings),
                "bank/Account.java:5: void Account.hold()\n"
                "    acquires this\n"
                "\n"
                "pc  line  instruction   local 0    local 1  stack      LS         L_min\n"
                "0   5     aload_0       Account#1  -        -          -          inf\n"
                "1   5     monitorenter  Account#1  -        Account#1  -          inf\n"
                "2   6     return        Account#1  int      -          Account#1  Bank.low\n"
                "3   -     nop           (unreachable)\n");
}
END_TEST

START_TEST(many_locals_are_shown_where_they_change) {
    const Listings listings = sample_listings();
    Strings *locals = &listings.items[0].rows.items[1].locals;
    while (locals->count < 300)
        VEC_PUSH(fixture.arena, locals, NULL);
    VEC_PUSH(fixture.arena, locals, "long");
    assert_says(table_of(&listings), "pc  line  instruction   stack      LS         L_min\n"
                                     "          locals: 0=Account#1\n"
                                     "0   5     aload_0       -          -          inf\n"
                                     "          locals: 300=long\n"
                                     "1   5     monitorenter  Account#1  -          inf\n"
                                     "          locals: 1=int 300=-\n"
                                     "2   6     return        -          Account#1  Bank.low\n");
}
END_TEST

START_TEST(one_long_cell_does_not_widen_the_table) {
    const Listings listings = sample_listings();
    listings.items[0].rows.items[0].instruction = arena_printf(fixture.arena, "%060d", 7);
    assert_says(table_of(&listings),
                "007\n"
                "                        Account#1  -        -          -          inf\n"
                "1   5     monitorenter  Account#1  -        Account#1  -          inf\n");
}
END_TEST

START_TEST(a_method_without_code_has_no_table) {
    const Listings listings = sample_listings();
    listings.items[0].rows.count = 0;
    ck_assert(ends_with(table_of(&listings), "    has no code to show\n\n"));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("text");
    TCase *tests = fixture_case(suite, "text");
    tcase_add_test(tests, prints_a_finding_as_a_compiler_would);
    tcase_add_test(tests, names_held_locks_and_low_confidence);
    tcase_add_test(tests, gives_method_and_pc_without_a_line);
    tcase_add_test(tests, gives_the_offset_in_a_malformed_class);
    tcase_add_test(tests, input_without_declarations_is_no_pass);
    tcase_add_test(tests, a_clean_run_is_still_partial);
    tcase_add_test(tests, a_proof_lists_all_that_it_trusts);
    tcase_add_test(tests, a_strict_run_says_why_it_is_no_proof);
    tcase_add_test(tests, two_threads_stand_side_by_side);
    tcase_add_loop_test(tests, a_third_thread_or_a_long_line_stacks_the_chains, 0, 2);
    tcase_add_test(tests, tells_every_gap_in_the_proof);
    tcase_add_test(tests, suggests_the_option_that_closes_a_gap);
    tcase_add_test(tests, the_next_command_survives_a_shell);
    tcase_add_test(tests, colors_on_request);
    tcase_add_test(tests, hostile_names_stay_text);
    tcase_add_test(tests, a_few_locals_get_a_column_each);
    tcase_add_test(tests, many_locals_are_shown_where_they_change);
    tcase_add_test(tests, one_long_cell_does_not_widen_the_table);
    tcase_add_test(tests, a_method_without_code_has_no_table);
    return suite;
}
