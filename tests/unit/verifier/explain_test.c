/* `explain` on the transfer method of the SafeJVML paper's Figure 2 gives the state of its Figure 12. */
#include "tests/unit/verifier/subject.h"

/* The paper numbers an object by the instruction that first copies it, 1 and 5, and draws the stack top
 * first. */
#define FROM "Account#1"
#define TO "Account#2"
#define BOTH FROM ", " TO
#define ARGUMENTS BOTH ", int, "

static const struct {
    const char *instruction, *locals, *stack, *locks;
} FIGURE_12[] = {
    {"aload_0", ARGUMENTS "-, -", "", ""},
    {"astore_3", ARGUMENTS "-, -", FROM, ""},
    {"aload_3", ARGUMENTS FROM ", -", "", ""},
    {"monitorenter", ARGUMENTS FROM ", -", FROM, ""},
    {"aload_1", ARGUMENTS FROM ", -", "", FROM},
    {"astore 4", ARGUMENTS FROM ", -", TO, FROM},
    {"aload 4", ARGUMENTS BOTH, "", FROM},
    {"monitorenter", ARGUMENTS BOTH, TO, FROM},
    {"aload_1", ARGUMENTS BOTH, "", BOTH},
    {"aload_1", ARGUMENTS BOTH, TO, BOTH},
    {"getfield Account.balance I", ARGUMENTS BOTH, TO ", " TO, BOTH},
    {"iload_2", ARGUMENTS BOTH, TO ", int", BOTH},
    {"iadd", ARGUMENTS BOTH, TO ", int, int", BOTH},
    {"putfield Account.balance I", ARGUMENTS BOTH, TO ", int", BOTH},
    {"aload_0", ARGUMENTS BOTH, "", BOTH},
    {"aload_0", ARGUMENTS BOTH, FROM, BOTH},
    {"getfield Account.balance I", ARGUMENTS BOTH, FROM ", " FROM, BOTH},
    {"iload_2", ARGUMENTS BOTH, FROM ", int", BOTH},
    {"isub", ARGUMENTS BOTH, FROM ", int, int", BOTH},
    {"putfield Account.balance I", ARGUMENTS BOTH, FROM ", int", BOTH},
    {"aload 4", ARGUMENTS BOTH, "", BOTH},
    {"monitorexit", ARGUMENTS BOTH, TO, BOTH},
    {"aload_3", ARGUMENTS BOTH, "", FROM},
    {"monitorexit", ARGUMENTS BOTH, FROM, FROM},
    {"return", ARGUMENTS BOTH, "", ""},
};

static Assembly *account_class(void) {
    Text body = {.arena = fixture.arena};
    for (int i = 0; i < LENGTH(FIGURE_12); i++)
        text_printf(&body, "%s; ", FIGURE_12[i].instruction);
    Assembly *class = assemble_class("Account", "java/lang/Object");
    assemble_field(class, ACC_PRIVATE, "balance", "I");
    assemble_annotation(class, "Lsafejvml/GuardedBy;", "this");
    assemble_method(class, ACC_STATIC, "transfer", "(LAccount;LAccount;I)V", text_string(&body));
    return class;
}

START_TEST(transfer_has_the_state_of_figure_12) {
    const Listing listing = explained(account_class(), "Account.transfer");
    ck_assert_uint_eq(listing.rows.count, LENGTH(FIGURE_12));
    for (int i = 0; i < LENGTH(FIGURE_12); i++) {
        const ListingRow *row = &listing.rows.items[i];
        ck_assert_str_eq(joined(&row->locals), FIGURE_12[i].locals);
        ck_assert_str_eq(joined(&row->stack), FIGURE_12[i].stack);
        ck_assert_str_eq(joined(&row->locks), FIGURE_12[i].locks);
    }
}
END_TEST

START_TEST(transfer_is_free_of_races) {
    const Request request = request_for(account_class());
    const Outcome outcome = verified(fixture.workers, &request);
    ck_assert_str_eq(findings_text(&outcome), ACCEPTED);
    ck_assert_uint_eq(outcome.fields.proved, 1);
}
END_TEST

START_TEST(dead_code_has_no_state) {
    const Listing listing = explained(subject_class("goto end; nop; end: return"), "T.run");
    ck_assert_uint_eq(listing.rows.count, 3);
    ck_assert(!listing.rows.items[1].reachable && !listing.rows.items[1].locals.count);
    ck_assert(listing.rows.items[2].reachable);
}
END_TEST

START_TEST(locals_that_are_far_apart_keep_their_numbers) {
    const Listing listing = explained(
        subject_class("lconst_1; lstore 300; aload_0; astore 900; aload 900; pop; return"), "T.run");
    const ListingRow *row = &listing.rows.items[5];
    ck_assert_uint_eq(row->locals.count, 901);
    ck_assert_str_eq(row->locals.items[301], "int");
    ck_assert_ptr_null(row->locals.items[302]);
    ck_assert_str_eq(row->locals.items[900], row->locals.items[0]);
    ck_assert_str_eq(joined(&row->stack), row->locals.items[0]);
}
END_TEST

/* Such a field has a writer that is no method. */
START_TEST(a_field_may_be_written_through_a_handle) {
    check_example(&(Example){"handle", "ldc handle putfield T.next LT; pop; return", ACCEPTED});
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("explain");
    TCase *tests = fixture_case(suite, "explain");
    tcase_add_test(tests, transfer_has_the_state_of_figure_12);
    tcase_add_test(tests, transfer_is_free_of_races);
    tcase_add_test(tests, dead_code_has_no_state);
    tcase_add_test(tests, locals_that_are_far_apart_keep_their_numbers);
    tcase_add_test(tests, a_field_may_be_written_through_a_handle);
    return suite;
}
