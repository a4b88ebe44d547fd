/* Methods near the 64 KB limit and very deep call chains are checked to their end, on any number of threads.
 */
#include <string.h>

#include "tests/unit/verifier/subject.h"

#define LAST_READ "line 2;" READ_B "return"

/* A body is `start`, `count` times `first`, `middle`, `count` times `second`, then `end`. In the repeated
 * parts `@` stands for a number that counts from 4, and `+` and `~` for the next and the previous one. */
typedef struct {
    const char *name;
    unsigned count;
    const char *start, *first, *middle, *second, *end;
} Shape;

static const Shape SHAPES[] = {
    {"blocks", 7000, ENTER_A, "iload_2; ifeq l@;" READ_A "l@: ", "", "", EXIT_A LAST_READ},
    {"conditions", 6000, "", "aload_0; getfield T.next LT; ifnull l@; nop; l@: ", "", "", LAST_READ},
    {"loops in a row", 5000, ENTER_A, "l@: " READ_A "iinc 2 1; iload_2; ifne l@;", "", "", EXIT_A LAST_READ},
    {"loops in a chain", 5000, ENTER_A "l3: ", "l@: " READ_A "iinc 2 1; iload_2; ifne l~;", "", "",
     EXIT_A LAST_READ},
    {"handlers in a row", 5000, ENTER_A, "f@: " READ_A "goto l@; h@: pop; l@: catch f@ h@ h@ any;", "", "",
     EXIT_A LAST_READ},
    {"handlers of one range", 3000, ENTER_A "from: ", READ_A WORK, "until: goto end;",
     "h@: pop; goto_w end; catch from until h@ E@;", "end: " EXIT_A LAST_READ},
    {"locals", 4500, ENTER_A, "aload_0; astore @;", "", "aload @;" READ, EXIT_A LAST_READ},
    {"locals and blocks", 2000, ENTER_A, "aload_0; astore @;", "",
     "iinc 2 1; iload_2; ifeq l@; aload_1; astore @; l@: ", EXIT_A LAST_READ},
    {"locals that shift in a loop", 500, "", "aload_0; astore @; aload_0; astore +;",
     "top: ", "aload +; astore @;",
     "aload_1; astore 504; iinc 2 1; iload_2; ifne top;" ENTER_A "line 2; aload 4;" READ EXIT_A "return"},
    {"a deep stack", 10000, "stack 10001;" ENTER_A, "aload_0;", "", READ, EXIT_A LAST_READ},
    {"monitors in a row", 7000, "", ENTER_A READ_A EXIT_A, "", "", LAST_READ},
    {"one monitor entered again and again", 1000, "", ENTER_A, "", READ_A EXIT_A, LAST_READ},
    {"nested monitors", 100, "stack 102;", "aload_0; getfield T.next LT; dup; monitorenter;", "",
     "dup;" READ "monitorexit;", LAST_READ},
    {"cases", 4000, ENTER_A "iload_2; tableswitch 0", " l@", " default end;", "l@: " READ_A "goto_w end;",
     "end: " EXIT_A LAST_READ},
    {"calls of a subroutine", 2000, ENTER_A "goto go; sub: astore_3;" READ_A "ret 3; go: ", "jsr_w sub;", "",
     "", EXIT_A LAST_READ},
    {"nested subroutines", 1000, ENTER_A "jsr s4;" EXIT_A LAST_READ ";", "s@: astore @; jsr s+; ret @;", "",
     "", "s1004: astore_3;" READ_A "ret 3"},
};

static void add_repeated(Text *body, const char *pattern, unsigned count) {
    for (unsigned number = 4; number < 4 + count; number++)
        for (const char *c = pattern; *c; c++)
            if (strchr("@+~", *c))
                text_printf(body, "%u", number + (*c == '+') - (*c == '~'));
            else
                text_add_bytes(body, c, 1);
}

static Assembly *class_of_shape(const Shape *shape) {
    Text body = {.arena = fixture.arena};
    text_add(&body, shape->start);
    add_repeated(&body, shape->first, shape->count);
    text_add(&body, shape->middle);
    add_repeated(&body, shape->second, shape->count);
    text_add(&body, shape->end);
    return subject_class(text_string(&body));
}

static void check_on_threads(Assembly *class, const char *name, const char *expected) {
    const Request request = request_for(class);
    for (unsigned jobs = 1; jobs <= 4; jobs += 3) {
        Workers workers;
        workers_init(&workers, fixture.arena, jobs);
        const Outcome outcome = verified(&workers, &request);
        const char *found = findings_text(&outcome);
        ck_assert_msg(strcmp(found, expected) == 0, "%s, %u jobs: found\n%s%s", name, jobs, found,
                      outcome.findings.count ? outcome.findings.items[0].message : "");
        workers_free(&workers);
    }
}

START_TEST(a_large_method_is_checked_to_its_end) {
    check_on_threads(class_of_shape(&SHAPES[_i]), SHAPES[_i].name, UNGUARDED(2));
}
END_TEST

START_TEST(subroutines_that_double_at_each_level_are_refused) {
    const Shape shape = {"doubling", 40, "jsr s4; return;",     "s@: astore @; jsr s+; jsr s+; ret @;",
                         "",         "", "s44: astore_3; ret 3"};
    check_on_threads(class_of_shape(&shape), shape.name, "malformed-class T in run:0\n");
}
END_TEST

#define DESCEND " aload_0; invokespecial T.m0 ()V; "
#define DEEP_FINDING "unguarded-access T.n in last:9\n"

/* `run` has `body`; the private method `last`, 10,000 private calls further down, has `last`. */
static const struct {
    const char *name, *body, *last, *findings;
} CHAINS[] = {
    {"locked", ENTER_A DESCEND EXIT_A "return", READ_A "return", ACCEPTED},
    {"unlocked", ENTER_B DESCEND EXIT_B "return", "line 9;" READ_A "return", DEEP_FINDING},
    {"a locked cycle", ENTER_A DESCEND EXIT_A "return", READ_A DESCEND "return", ACCEPTED},
    {"an unlocked cycle", DESCEND "return", "line 9;" READ_A DESCEND "return", DEEP_FINDING},
};

START_TEST(a_lock_reaches_the_end_of_a_deep_chain) {
    enum { DEPTH = 10000 };
    Assembly *class = subject_class(CHAINS[_i].body);
    for (unsigned i = 0; i < DEPTH; i++) {
        const char *callee = i + 1 < DEPTH ? arena_printf(fixture.arena, "m%u", i + 1) : "last";
        assemble_method(class, ACC_PRIVATE, arena_printf(fixture.arena, "m%u", i), "()V",
                        arena_printf(fixture.arena, "aload_0; invokespecial T.%s ()V; return", callee));
    }
    assemble_method(class, ACC_PRIVATE, "last", "()V", CHAINS[_i].last);
    check_on_threads(class, CHAINS[_i].name, CHAINS[_i].findings);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("large shapes");
    TCase *tests = fixture_case(suite, "large shapes");
    tcase_add_loop_test(tests, a_large_method_is_checked_to_its_end, 0, LENGTH(SHAPES));
    tcase_add_test(tests, subroutines_that_double_at_each_level_are_refused);
    tcase_add_loop_test(tests, a_lock_reaches_the_end_of_a_deep_chain, 0, LENGTH(CHAINS));
    return suite;
}
