/* Monitors and control flow that are not block structured, as no Java compiler leaves them. */
#include "tests/unit/verifier/subject.h"

#define NEXT_OF_3 " aload_3; getfield T.next LT; astore_3; "

static const Example MONITORS[] = {
    {"released out of order", ENTER_A ENTER_B READ_A EXIT_A READ_B EXIT_B "return", ACCEPTED},
    {"the first is gone", ENTER_A ENTER_B EXIT_A "line 2;" READ_A EXIT_B "return", UNGUARDED(2)},
    {"across gotos", "goto in; out:" EXIT_A "return; body:" READ_A "goto out; in:" ENTER_A "goto body",
     ACCEPTED},
    {"a goto past the exit", "goto in; late: line 2;" READ_A "return; in: line 3;" ENTER_A EXIT_A "goto late",
     UNGUARDED(2)},
    {"two entries, one exit",
     "iload_2; ifeq other;" ENTER_A "goto both; other:" ENTER_A "both:" READ_A EXIT_A "return", ACCEPTED},
    {"one entry, two exits", ENTER_A "iload_2; ifeq other;" EXIT_A "return; other:" READ_A EXIT_A "return",
     ACCEPTED},
    {"entered in either order",
     "iload_2; ifeq other;" ENTER_A ENTER_B "goto both; other:" ENTER_B ENTER_A
     "both:" READ_A READ_B EXIT_A EXIT_B "return",
     ACCEPTED},
    {"entered twice", ENTER_A ENTER_A EXIT_A READ_A EXIT_A "line 2;" READ_A "return", UNGUARDED(2)},
    {"kept on the stack", "aload_0; dup; dup; monitorenter;" READ "monitorexit; return", ACCEPTED},
    {"its local is overwritten",
     "aload_0; dup; monitorenter; aload_1; astore_0; line 2;" READ_A "monitorexit; return", UNGUARDED(2)},
    {"an unpaired exit", "nop; line 2;" EXIT_A "line 3; return", UNBALANCED(2)},
    {"an exit too many", ENTER_A EXIT_A "line 2;" EXIT_A "line 3; return", UNBALANCED(2)},
    {"the exit of another object", ENTER_A "line 2;" EXIT_B "line 3; return", UNBALANCED(2)},
    {"left held", ENTER_A READ_A "line 2; return", UNBALANCED(2)},
    {"left held once", ENTER_A ENTER_A EXIT_A "line 2; return", UNBALANCED(2)},
    {"left held on one path", ENTER_A "iload_2; ifeq end;" EXIT_A "end: line 2; return", UNBALANCED(2)},
    {"entered on one path", "iload_2; ifeq both;" ENTER_A "both: line 2;" READ_A "line 3; return",
     UNGUARDED(2) UNBALANCED(3)},
    {"entered in each round", "top:" ENTER_A "iinc 2 -1; iload_2; ifne top;" EXIT_A "line 2; return",
     UNBALANCED(2)},
    {"a handler before the entry",
     "from:" WORK ENTER_A WORK "until:" EXIT_A "return; caught: line 2;" READ_A
     "athrow; catch from until caught any",
     UNGUARDED(2)},
};

/* The irreducible loops are entered at `left` and at `right`. */
static const Example LOOPS[] = {
    {"irreducible, under a lock",
     ENTER_A "iload_2; ifeq right; left:" READ_A "iinc 2 1; right:" READ_A "iload_2; ifne left;" EXIT_A
             "return",
     ACCEPTED},
    {"irreducible, locked in one half",
     "iload_2; ifeq left;" ENTER_A "goto right; left:" ENTER_A "iinc 2 1; right:" READ_A EXIT_A
     "iload_2; ifne left; return",
     ACCEPTED},
    {"irreducible, the object varies",
     ENTER_A "aload_0; astore_3; iload_2; ifeq right; left: line 2; aload_3;" READ
             "line 3; iinc 2 1; right:" NEXT_OF_3 "iload_2; ifne left;" EXIT_A "return",
     UNGUARDED(2)},
    {"irreducible, the object varies in the other half",
     ENTER_A "aload_0; astore_3; iload_2; ifeq right; left:" NEXT_OF_3
             "iinc 2 1; right: line 2; aload_3;" READ "line 3; iload_2; ifne left;" EXIT_A "return",
     UNGUARDED(2)},
    {"irreducible, each object under its own lock",
     "aload_0; astore_3; iload_2; ifeq right; left:" NEXT_OF_3
     "iinc 2 1; right: aload_3; monitorenter; aload_3;" READ
     "aload_3; monitorexit; iload_2; ifne left; return",
     ACCEPTED},
    {"irreducible, the lock of the round before",
     "aload_0; astore_3; aload_0; astore 4; iload_2; ifeq right; left: aload_3; astore 4;" NEXT_OF_3
     "iinc 2 1;"
     "right: aload 4; monitorenter; line 2; aload_3;" READ
     "line 3; aload 4; monitorexit; iload_2; ifne left; return",
     UNGUARDED(2)},
    {"irreducible, two objects trade places",
     ENTER_A "aload_0; aload_1; iload_2; ifeq right; left: swap; iinc 2 1; right: iload_2; ifne left;"
             "pop; line 2;" READ EXIT_A "return",
     UNGUARDED(2)},
    {"one instruction makes another object in each round",
     "aload_0; astore_3; top: aload_3; astore 4; aload_1; getfield T.next LT; astore_3;"
     "aload_3; monitorenter; line 2; aload 4;" READ "line 3; aload_3; monitorexit; goto top",
     UNGUARDED(2)},
    {"hand over hand",
     "aload_0; astore_3;" ENTER_A "top: aload_3;" READ "aload_3;" NEXT_OF_3
     "aload_3; monitorenter; monitorexit;"
     "iinc 2 -1; iload_2; ifne top; aload_3; monitorexit; return",
     ACCEPTED},
    {"a loop at the first instruction", "top:" ENTER_A READ_A EXIT_A "aload_1; astore_0; goto top", ACCEPTED},
    {"a loop through a handler",
     ENTER_A "aload_0; astore_3; from: line 2; aload_3;" READ "line 3;" WORK "until:" EXIT_A "return;"
             "caught: pop; aload_1; astore_3; goto from; catch from until caught any",
     UNGUARDED(2)},
};

static const Example JUMPS[] = {
    {"dead code breaks no rule", "goto end;" READ_A EXIT_A ENTER_B "end: return", ACCEPTED},
    {"dead code takes no lock", "goto live;" ENTER_A "live: line 2;" READ_A "return", UNGUARDED(2)},
    {"dead code needs no stack and no end", "return; pop; aload_3; nop", ACCEPTED},
    {"a dead handler", "from: nop; until: return; caught:" READ_A "athrow; catch from until caught any",
     ACCEPTED},
    {"a far jump", ENTER_A "goto_w far; near:" EXIT_A "return; far:" READ_A "goto_w near", ACCEPTED},
    {"each case exits",
     ENTER_A "iload_2; tableswitch -1 x y x default z; x:" READ_A "y:" EXIT_A "return; z:" READ_A EXIT_A
             "return",
     ACCEPTED},
    {"a case skips the entry",
     "iload_2; lookupswitch 1 x 9 y default x; x:" ENTER_A EXIT_A "return; y: line 2;" READ_A "return",
     UNGUARDED(2)},
    {"the default skips the exit",
     ENTER_A "iload_2; tableswitch 0 x default z; x:" EXIT_A "return; z: line 2; return", UNBALANCED(2)},
    {"a case falls through after its exit",
     ENTER_A "iload_2; lookupswitch 1 x default y; x:" EXIT_A "y: line 2;" READ_A "aconst_null; athrow",
     UNGUARDED(2)},
    {"no case at all", ENTER_A "iload_2; lookupswitch default x; x:" READ_A EXIT_A "return", ACCEPTED},
    {"a case jumps back",
     ENTER_A "aload_0; top: line 2;" READ
             "line 3; aload_1; iload_2; tableswitch 0 top default end; end:" EXIT_A "return",
     UNGUARDED(2)},
};

START_TEST(monitors_pair_in_any_layout) {
    check_example(&MONITORS[_i]);
}
END_TEST

START_TEST(loops_prove_only_what_holds_in_every_round) {
    check_example(&LOOPS[_i]);
}
END_TEST

START_TEST(jumps_reach_what_they_can) {
    check_example(&JUMPS[_i]);
}
END_TEST

START_TEST(a_monitor_that_only_an_exception_leaks_is_low) {
    Request request = request_for(subject_class(ENTER_A "line 2;" WORK "line 3;" EXIT_A "return"));
    ck_assert_uint_eq(verified(fixture.workers, &request).hidden, 1);
    request.show_all = true;
    const Outcome outcome = verified(fixture.workers, &request);
    ck_assert_str_eq(findings_text(&outcome), UNBALANCED(2));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("control flow");
    TCase *tests = fixture_case(suite, "control flow");
    tcase_add_loop_test(tests, monitors_pair_in_any_layout, 0, LENGTH(MONITORS));
    tcase_add_loop_test(tests, loops_prove_only_what_holds_in_every_round, 0, LENGTH(LOOPS));
    tcase_add_loop_test(tests, jumps_reach_what_they_can, 0, LENGTH(JUMPS));
    tcase_add_test(tests, a_monitor_that_only_an_exception_leaks_is_low);
    return suite;
}
