/* Plain `verify` follows few methods of a class that declares nothing. It must find there what `audit` does,
 * which follows all. The code is a compiler's `synchronized` blocks, with each piece in turn replaced by each
 * of some others. */
#include <string.h>

#include "tests/unit/verifier/subject.h"
#include "verifier/rules/checker.h"

static const char *const PIECES[] = {
    "aload_0",
    "dup",
    "astore_3",
    "monitorenter",
    "from: iload_2",
    "ifeq out",
    "aload_1",
    "dup",
    "astore 4",
    "monitorenter",
    "in: invokestatic T.work ()V",
    "iinc 2 -1",
    "iload_2",
    "ifne in",
    "aload 4",
    "monitorexit",
    "left: goto out",
    "inner: astore 5",
    "aload 4",
    "monitorexit",
    "done: aload 5",
    "athrow",
    "out: aload_3",
    "monitorexit",
    "until: return",
    "outer: astore 6",
    "aload_3",
    "monitorexit",
    "aload 6",
    "athrow",
    "catch in left inner any",
    "catch inner done inner any",
    "catch from until outer any",
};

static const char *const CHANGES[] = {
    "nop",          "pop",         "dup",      "swap",     "aload_1",           "iload_2",
    "aload 5",      "astore_3",    "istore_3", "astore 4", "aload_1; astore_3", "lconst_0; lstore_2",
    "monitorenter", "monitorexit", "return",   "goto out", "goto in",           "invokestatic T.work ()V",
};

/* A piece's label stays. */
static const char *body_with(int changed, const char *change) {
    Text body = {.arena = fixture.arena};
    for (int i = 0; i < LENGTH(PIECES); i++) {
        const char *colon = strchr(PIECES[i], ':');
        if (i != changed)
            text_printf(&body, "%s; ", PIECES[i]);
        else if (!starts_with(PIECES[i], "catch"))
            text_printf(&body, "%.*s %s; ", colon ? (int)(colon + 1 - PIECES[i]) : 0, PIECES[i], change);
    }
    return text_string(&body);
}

static const char *compare_with_audit(const char *body) {
    Assembly *class = assemble_class("T", "java/lang/Object");
    assemble_method(class, ACC_PUBLIC | ACC_STATIC, "run", "(Ljava/lang/String;LT;I)V", body);
    assemble_method(class, ACC_PUBLIC | ACC_STATIC | ACC_NATIVE, "work", "()V", NULL);
    Request request = request_for(class);
    request.show_all = true;
    Outcome audited = {0};
    ck_assert(pipeline_audit(fixture.workers, &request, &audited));
    Outcome of_verify = {0};
    FOR_EACH (finding, audited.findings)
        if (finding->rule != RULE_DEADLOCK)
            VEC_PUSH(fixture.arena, &of_verify.findings, *finding);
    finish_findings(fixture.arena, &of_verify.findings);
    const Outcome skimmed = verified(fixture.workers, &request);
    const char *found = findings_text(&skimmed);
    ck_assert_msg(strcmp(found, findings_text(&of_verify)) == 0, "%s\ngives\n%sand not\n%s", body, found,
                  findings_text(&of_verify));
    return found;
}

START_TEST(the_compilers_code_has_no_finding) {
    ck_assert_str_eq(compare_with_audit(body_with(-1, NULL)), ACCEPTED);
}
END_TEST

/* Each piece meets a third of the changes, to keep the test short. */
START_TEST(no_change_hides_from_the_screen) {
    for (int change = _i % 3; change < LENGTH(CHANGES); change += 3)
        compare_with_audit(body_with(_i, CHANGES[change]));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("skimming");
    TCase *tests = fixture_case(suite, "skimming");
    tcase_add_test(tests, the_compilers_code_has_no_finding);
    tcase_add_loop_test(tests, no_change_hides_from_the_screen, 0, LENGTH(PIECES));
    return suite;
}
