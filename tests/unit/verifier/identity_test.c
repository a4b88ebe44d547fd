/* An object keeps its identity through every way of moving it, and nothing else gains it. */
#include <string.h>

#include "tests/unit/verifier/subject.h"

/* With the lock of `a` held, the code leaves an object on the stack, which is then read. */
#define LOCKED_READ(code) ENTER_A code "; line 2;" READ EXIT_A "return"

static const Example SLOTS[] = {
    {"a wide local", LOCKED_READ("aload_0; astore 300; aload 300"), ACCEPTED},
    {"the last local", LOCKED_READ("aload_0; astore 65534; aload 65534"), ACCEPTED},
    {"a needless wide", LOCKED_READ("aload_0; wide astore 3; aload_3"), ACCEPTED},
    {"local 256 is not local 0", LOCKED_READ("aload_1; astore 256; aload 256"), UNGUARDED(2)},
    {"a wide increment", LOCKED_READ("iload_2; istore 256; iinc 256 1000; aload_0"), ACCEPTED},
    {"between a long and a double",
     LOCKED_READ(
         "aload_0; astore 5; lconst_1; lstore_3; dconst_1; dstore 6; lload_3; dload 6; pop2; pop2; aload 5"),
     ACCEPTED},
    {"under arithmetic", LOCKED_READ("aload_0; lconst_1; iconst_1; lshl; l2d; ldc2_w 0.5; dmul; d2i; pop"),
     ACCEPTED},
    {"over a long", LOCKED_READ("lconst_1; aload_0; dup_x2; pop; pop2"), ACCEPTED},
    {"under a copied long", LOCKED_READ("aload_1; aload_0; dconst_1; dup2_x1; pop2"), ACCEPTED},
    {"under a call with wide operands",
     LOCKED_READ("aload_0; lconst_1; lconst_0; invokestatic java/lang/Math.max (JJ)J; pop2"), ACCEPTED},
    {"under a new array", LOCKED_READ("aload_0; iconst_1; iconst_1; multianewarray [[[J 2; pop"), ACCEPTED},
    {"a cast", LOCKED_READ("aload_0; checkcast T"), ACCEPTED},
    {"the same on both ways", LOCKED_READ("iload_2; ifeq x; aload_0; goto y; x: aload_0; y: nop"), ACCEPTED},
    {"another on one way", LOCKED_READ("iload_2; ifeq x; aload_0; goto y; x: aload_1; y: nop"), UNGUARDED(2)},
};

START_TEST(slots_keep_identity) {
    check_example(&SLOTS[_i]);
}
END_TEST

/* From chapter 6 of the JVM specification. The stack starts as 0, 1, 2, 3, with its top last. */
static const struct {
    const char *mnemonic, *after;
} SHUFFLES[] = {
    {"pop", "012"},        {"pop2", "01"},        {"dup", "01233"},
    {"dup_x1", "01323"},   {"dup_x2", "03123"},   {"dup2", "012323"},
    {"dup2_x1", "023123"}, {"dup2_x2", "230123"}, {"swap", "0132"},
};

/* Shuffles four objects of which only number `locked` is locked, and reads the one at `depth`. */
static const char *shuffling_body(const char *mnemonic, int locked, size_t depth) {
    Text body = {.arena = fixture.arena};
    text_add(&body, ENTER_A);
    for (int i = 0; i < 4; i++)
        text_add(&body, i == locked ? "aload_0; " : "aload_1; ");
    text_add(&body, mnemonic);
    for (size_t i = 0; i < depth; i++)
        text_add(&body, "; pop");
    text_add(&body, ";" READ EXIT_A "return");
    return text_string(&body);
}

START_TEST(shuffles_keep_identity) {
    const char *mnemonic = SHUFFLES[_i].mnemonic;
    const char *after = SHUFFLES[_i].after;
    for (size_t depth = 0; depth < strlen(after); depth++) {
        const int there = after[strlen(after) - 1 - depth] - '0';
        check_example(&(Example){mnemonic, shuffling_body(mnemonic, there, depth), ACCEPTED});
        check_example(&(Example){mnemonic, shuffling_body(mnemonic, (there + 1) % 4, depth), UNGUARDED(1)});
    }
}
END_TEST

START_TEST(wide_parameters_take_two_locals) {
    Assembly *class = subject_class("return");
    assemble_method(class, ACC_PUBLIC | ACC_STATIC, "needs", "(JDLT;)V", "aload 4;" READ "return");
    assemble_annotation(class, "Lsafejvml/GuardedBy;", "#3");
    assemble_method(class, ACC_PUBLIC | ACC_STATIC, "calls", "(LT;LT;)V",
                    ENTER_A "line 1; lconst_0; dconst_0; aload_0; invokestatic T.needs (JDLT;)V;"
                            "line 2; lconst_0; dconst_0; aload_1; invokestatic T.needs (JDLT;)V;" EXIT_A
                            "return");
    const Request request = request_for(class);
    const Outcome outcome = verified(fixture.workers, &request);
    ck_assert_str_eq(findings_text(&outcome), "missing-lock T.needs in calls:2\n");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("identity");
    TCase *tests = fixture_case(suite, "identity");
    tcase_add_loop_test(tests, slots_keep_identity, 0, LENGTH(SLOTS));
    tcase_add_loop_test(tests, shuffles_keep_identity, 0, LENGTH(SHUFFLES));
    tcase_add_test(tests, wide_parameters_take_two_locals);
    return suite;
}
