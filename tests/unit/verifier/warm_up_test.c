/* However far the reading ahead has got, a class gets the same verdict. */
#include <string.h>
#include <unistd.h>

#include "tests/unit/verifier/subject.h"
#include "verifier/safejvml.h"

enum { ALL_STEPS = 4 }; /* the folder, `User`, `T`, and seeing that nothing is left */

static bool has_steps_left(void *steps) {
    return (*(int *)steps)-- > 0;
}

static Assembly *user_class(void) {
    Assembly *user = assemble_class("User", "java/lang/Object");
    assemble_method(user, ACC_PUBLIC | ACC_STATIC, "peek", "(LT;)V", READ_A "return");
    assembled_file(user);
    return user;
}

static safejvml *warmed_up(int steps) {
    safejvml *verifier = safejvml_new();
    ck_assert_int_eq(safejvml_start_loading(verifier, true), SAFEJVML_NO_FINDINGS);
    safejvml_warm_up(verifier, arena_printf(fixture.arena, "/no/such.jar:%s", fixture_path("")), "User",
                     has_steps_left, &steps);
    return verifier;
}

static const char *refusal_of(safejvml *verifier, Assembly *class) {
    safejvml_loader *loader = safejvml_loader_new(verifier, NULL, true);
    safejvml_loader_add_url(verifier, loader, arena_printf(fixture.arena, "file:%s", fixture_path("")));
    size_t size = 0;
    const uint8_t *bytes = assembled_bytes(class, &size);
    const char *message = NULL;
    (void)safejvml_loader_check(verifier, loader, "User", bytes, size, &message);
    return message ? message : "";
}

START_TEST(the_verdict_is_the_same_after_any_number_of_steps) {
    Assembly *user = user_class();
    assembled_file(subject_class("return"));
    safejvml *verifier = warmed_up(_i);
    ck_assert_ptr_nonnull(strstr(refusal_of(verifier, user), "T.n is read without its lock"));
    safejvml_free(verifier);
}
END_TEST

START_TEST(only_the_first_loader_gets_what_was_read) {
    Assembly *user = user_class();
    const char *declaring = assembled_file(subject_class("return"));
    safejvml *verifier = warmed_up(ALL_STEPS);
    ck_assert_int_eq(unlink(declaring), 0);
    ck_assert_ptr_nonnull(strstr(refusal_of(verifier, user), "[unguarded-access]"));
    ck_assert_str_eq(refusal_of(verifier, user), "");
    safejvml_free(verifier);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("warm-up");
    TCase *tests = fixture_case(suite, "verdicts");
    tcase_add_loop_test(tests, the_verdict_is_the_same_after_any_number_of_steps, 0, ALL_STEPS + 1);
    tcase_add_test(tests, only_the_first_loader_gets_what_was_read);
    return suite;
}
