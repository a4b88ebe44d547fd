/* jsr and ret: each call of a subroutine keeps its own locks and aliases. */
#include "tests/unit/verifier/subject.h"

/* How javac compiled `synchronized (a) { BODY }` when an early return had to run the exit as a subroutine. */
#define OLD_SYNCHRONIZED(body)                                                                               \
    "aload_0; astore_3; aload_3; monitorenter; from:" body "iload_2; ifeq end; jsr exit; return;"            \
    "end: aload_3; monitorexit; until: goto after; caught: aload_3; monitorexit; athrow;"                    \
    "exit: astore 4; aload_3; monitorexit; ret 4; catch from until caught any; after: "

static const Example SUBROUTINES[] = {
    {"shared by callers with and without the lock",
     "jsr sub;" ENTER_A "jsr sub;" READ_A EXIT_A "return; sub: astore_3;" WORK "ret 3", ACCEPTED},
    {"one caller's lock does not reach another",
     ENTER_A "jsr sub;" EXIT_A "jsr sub; line 2;" READ_A "return; sub: line 3; astore_3; ret 3",
     UNGUARDED(2)},
    {"it needs a lock that one caller lacks",
     ENTER_A "jsr sub;" EXIT_A "jsr sub; return; sub: astore_3; line 2;" READ_A "ret 3", UNGUARDED(2)},
    {"each caller locks its own object",
     ENTER_A "aload_0; jsr sub;" EXIT_A ENTER_B "aload_1; jsr_w sub;" EXIT_B "return; sub: astore_3;" READ
             "ret 3",
     ACCEPTED},
    {"it enters and another exits",
     "jsr in;" READ_A "jsr out; line 2;" READ_A "return; in: astore_3;" ENTER_A "ret 3; out: astore_3;" EXIT_A
     "ret 3",
     UNGUARDED(2)},
    {"it exits once too often", ENTER_A "jsr out; jsr out; return; out: astore_3; line 2;" EXIT_A "ret 3",
     UNBALANCED(2)},
    {"it overwrites an alias",
     ENTER_A "aload_0; jsr sub; line 2;" READ_A
             "monitorexit; return; sub: astore_3; aload_1; astore_0; ret 3",
     UNGUARDED(2)},
    {"a local that it leaves alone has two types",
     "iconst_0; istore 4; jsr sub; iload 4; pop; aload_0; astore 4;" ENTER_A "jsr sub; aload 4;" READ EXIT_A
     "return; sub: astore_3; ret 3",
     ACCEPTED},
    {"nested",
     "jsr outer; return; outer: astore_3; jsr inner;" ENTER_A "jsr inner;" READ_A EXIT_A
     "ret 3; inner: astore 4; ret 4",
     ACCEPTED},
    {"the inner one returns from both",
     ENTER_A "jsr outer;" READ_A EXIT_A "return; outer: astore_3; jsr inner;" READ_B
             "ret 3; inner: astore 4; ret 3",
     ACCEPTED},
    {"left by a goto",
     ENTER_A "jsr sub; after:" READ_A EXIT_A "return; sub: astore_3; iload_2; ifeq after; ret 3", ACCEPTED},
    {"left by a goto without the lock",
     ENTER_A "jsr sub;" EXIT_A "goto after; sub: astore_3; iload_2; ifeq back;" EXIT_A
             "goto after; back: ret 3;"
             "after: line 2;" READ_A "return",
     UNGUARDED(2)},
    {"left by a goto and called again",
     ENTER_A "top: jsr sub;" EXIT_A "return; sub: astore_3;" READ_A "iinc 2 -1; iload_2; ifne top; ret 3",
     ACCEPTED},
    {"it falls into its caller's code",
     ENTER_A "iload_2; ifeq after; jsr sub; goto after; sub: pop; after:" READ_A EXIT_A "return", ACCEPTED},
    {"it never returns, and the code ends with the call", "goto call; sub: pop; return; call: jsr sub",
     ACCEPTED},
    {"left by an exception",
     ENTER_A "from: jsr sub; goto end; sub: astore_3;" WORK "ret 3; until: pop;" READ_A "end:" EXIT_A
             "return; catch from until until any",
     ACCEPTED},
    {"left by an exception without the lock",
     ENTER_A "from: jsr sub; return; sub: astore_3;" EXIT_A WORK "ret 3; until: line 2;" READ_A
             "athrow; catch from until until any",
     UNGUARDED(2)},
    {"it has a handler and a switch of its own",
     ENTER_A "jsr sub; jsr sub;" EXIT_A "return; sub: astore_3; from:" WORK
             "until: iload_2; tableswitch 0 from default end;"
             "caught: pop;" READ_A "end: ret 3; catch from until caught any",
     ACCEPTED},
    {"finally",
     ENTER_A "from:" READ_A WORK "until: jsr sub; return; caught: astore_3; jsr sub; aload_3; athrow;"
             "sub: astore 4;" EXIT_A "ret 4; catch from until caught any",
     ACCEPTED},
    {"a finally within a finally",
     ENTER_A "jsr outer; return; outer: astore_3; from:" WORK
             "until: jsr inner; ret 3; caught: astore 5; jsr inner;"
             "aload 5; athrow; inner: astore 4;" READ_A EXIT_A "ret 4; catch from until caught any",
     ACCEPTED},
    {"old synchronized", OLD_SYNCHRONIZED(READ_A WORK) "return", ACCEPTED},
    {"after old synchronized", OLD_SYNCHRONIZED(READ_A) "line 2;" READ_A "return", UNGUARDED(2)},
    {"a wide return address", ENTER_A "jsr sub;" READ_A EXIT_A "return; sub: astore 300; ret 300", ACCEPTED},
};

START_TEST(subroutines_keep_their_callers_apart) {
    check_example(&SUBROUTINES[_i]);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("subroutines");
    TCase *tests = fixture_case(suite, "subroutines");
    tcase_add_loop_test(tests, subroutines_keep_their_callers_apart, 0, LENGTH(SUBROUTINES));
    return suite;
}
