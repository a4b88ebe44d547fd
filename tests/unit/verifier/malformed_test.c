/* Ill-formed code is refused with its file and offset, and does not keep other classes from being checked. */
#include <string.h>

#include "tests/unit/verifier/subject.h"

#define NEIGHBOUR_FINDING "unguarded-access Neighbour.n in peek:7\n"

static const struct {
    const char *body;
    uint32_t pc;
    const char *cause;
} ILL_FORMED[] = {
    {"nop; goto end; end:", 1, "jump"},
    {"nop; byte 167; byte 0; byte 4; sipush 1; return", 1, "jump"},
    {"nop; byte 167; byte 255; byte 0", 1, "jump"},
    {"iload_2; tableswitch 0 end default last; last: return; end:", 1, "jump"},
    {"nop; byte 203", 1, "opcode"},
    {"nop; pop; return", 1, "underflows"},
    {"aload_0; dup2; return", 1, "underflows"},
    {"nop; monitorenter; return", 1, "underflows"},
    {"nop; getfield T.n I; return", 1, "underflows"},
    {"iconst_0; invokestatic T.other (J)V; return", 1, "underflows"},
    {"stack 1; aload_0; dup; return", 1, "max_stack"},
    {"stack 1; nop; lconst_0; return", 1, "max_stack"},
    {"stack 0; nop; from:" WORK "until: return; catch from until until any", 1, "max_stack"},
    {"iload_2; ifeq end; aload_0; end: return", 4, "different depths"},
    {"nop; top: aload_0; goto top", 2, "different depths"},
    {"nop; nop", 1, "off the end"},
    {"top: iload_2; ifeq top", 1, "off the end"},
    {"nop; aload_3; return", 1, "a local is read"},
    {"iload_2; ifeq end; aload_0; astore_3; end: aload_3; return", 6, "a local is read"},
    {"nop; aload_2; return", 1, "a local is read"},
    {"lconst_0; lstore_0; aload_1; return", 2, "a local is read"},
    {"locals 3; aload_0; astore_3; return", 1, "max_locals"},
    {"locals 3; lconst_0; lstore_2; return", 1, "max_locals"},
    {"nop; ret 2", 1, "return address"},
    {"jsr sub; return; sub: astore_3; ret 2", 5, "return address"},
    {"jsr sub; return; sub: astore_3; aload_0; astore_3; ret 3", 7, "return address"},
    {"jsr sub; ret 3; sub: astore_3; ret 3", 3, "return address"},
    {"jsr sub; return; sub: astore_3; jsr sub; ret 3", 5, "already running"},
    {"jsr x; return; x: astore_3; jsr y; ret 3; y: astore 4; jsr x; ret 4", 12, "already running"},
    {"goto call; sub: astore_3; ret 3; call: jsr sub", 4, "off the end"},
};

static Outcome verified_with_neighbour(Request *request) {
    Assembly *class = assemble_class("Neighbour", "java/lang/Object");
    assemble_field(class, 0, "n", "I");
    assemble_annotation(class, "Lsafejvml/GuardedBy;", "this");
    assemble_method(class, ACC_PUBLIC, "peek", "()I", "line 7; aload_0; getfield Neighbour.n I; ireturn");
    VEC_PUSH(fixture.arena, &request->paths, assembled_file(class));
    return verified(fixture.workers, request);
}

static const Finding *malformed_in(const Outcome *outcome, const char *file) {
    FOR_EACH (finding, outcome->findings)
        if (finding->rule == RULE_MALFORMED_CLASS && strcmp(finding->place.file, file) == 0)
            return finding;
    ck_abort_msg("%s is not refused", file);
    return NULL;
}

START_TEST(ill_formed_code_is_refused_where_it_is) {
    Assembly *class = subject_class(ILL_FORMED[_i].body);
    Request request = request_for(class);
    const Outcome outcome = verified_with_neighbour(&request);
    const Finding *finding = malformed_in(&outcome, request.paths.items[0]);
    ck_assert_msg(strstr(finding->message, ILL_FORMED[_i].cause), "%s", finding->message);
    ck_assert_int_eq(finding->offset - assembled_class(class)->methods.items[0].code.offset,
                     ILL_FORMED[_i].pc);
    ck_assert_str_eq(findings_text(&outcome), "malformed-class T in run:0\n" NEIGHBOUR_FINDING);
    ck_assert_uint_eq(outcome.skipped_methods, 1);
}
END_TEST

START_TEST(ill_formed_code_is_not_explained) {
    const Request request = request_for(subject_class(ILL_FORMED[_i].body));
    Outcome outcome = {0};
    Listings listings = {0};
    ck_assert(pipeline_explain(fixture.workers, &request, "T.run", &outcome, &listings));
    ck_assert_uint_eq(listings.count, 0);
    ck_assert_str_eq(findings_text(&outcome), "malformed-class T in run:0\n");
}
END_TEST

START_TEST(a_skipped_method_leaves_no_field_proved) {
    const Request request = request_for(subject_class(READ_A "pop; return"));
    ck_assert_uint_eq(verified(fixture.workers, &request).fields.proved, 0);
}
END_TEST

static const struct {
    unsigned length;
    bool of_interfaces;
} CYCLES[] = {{1, false}, {2, false}, {3, false}, {1, true}, {3, true}};

static Assembly *cycle_member(unsigned number, unsigned length, bool is_interface) {
    const char *next = arena_printf(fixture.arena, "C%u", (number + 1) % length);
    Assembly *class =
        assemble_class(arena_printf(fixture.arena, "C%u", number), is_interface ? "java/lang/Object" : next);
    if (is_interface) {
        assemble_access(class, ACC_PUBLIC | ACC_INTERFACE | ACC_ABSTRACT);
        assemble_interface(class, next);
    }
    return class;
}

/* T looks for members that no class of the cycle has. */
START_TEST(a_hierarchy_cycle_is_refused) {
    Request request =
        request_for(subject_class("getstatic C0.absent I; invokestatic C0.absent (I)V; return"));
    for (unsigned i = 0; i < CYCLES[_i].length; i++)
        VEC_PUSH(fixture.arena, &request.paths,
                 assembled_file(cycle_member(i, CYCLES[_i].length, CYCLES[_i].of_interfaces)));
    const Outcome outcome = verified_with_neighbour(&request);
    Text expected = {.arena = fixture.arena};
    for (unsigned i = 0; i < CYCLES[_i].length; i++) {
        const Finding *finding = malformed_in(&outcome, request.paths.items[1 + i]);
        ck_assert_ptr_nonnull(strstr(finding->message, "cycle"));
        ck_assert_int_gt(finding->offset, 0);
        text_printf(&expected, "malformed-class C%u in -:0\n", i);
    }
    text_add(&expected, NEIGHBOUR_FINDING);
    ck_assert_str_eq(findings_text(&outcome), text_string(&expected));
}
END_TEST

START_TEST(a_supertype_of_object_is_refused) {
    Assembly *object = assemble_class("java/lang/Object", _i ? NULL : "Above");
    if (_i)
        assemble_interface(object, "Above");
    Request request = request_for(object);
    const Outcome outcome = verified_with_neighbour(&request);
    ck_assert_ptr_nonnull(strstr(malformed_in(&outcome, request.paths.items[0])->message, "no supertype"));
}
END_TEST

START_TEST(an_unknown_interface_is_no_fault_where_object_is_read) {
    Assembly *base = assemble_class("Base", "java/lang/Object");
    assemble_access(base, ACC_PUBLIC | ACC_INTERFACE | ACC_ABSTRACT);
    assemble_method(base, ACC_PUBLIC | ACC_ABSTRACT, "run", "()V", NULL);
    Assembly *user = assemble_class("User", "java/lang/Object");
    assemble_interface(user, "Base");
    assemble_interface(user, "Unknown");
    assemble_method(user, ACC_PUBLIC, "go", "()V", "aload_0; invokevirtual User.run ()V; return");
    Request request = request_for(assemble_class("java/lang/Object", NULL));
    VEC_PUSH(fixture.arena, &request.paths, assembled_file(base));
    VEC_PUSH(fixture.arena, &request.paths, assembled_file(user));
    const Outcome outcome = verified(fixture.workers, &request);
    ck_assert_str_eq(findings_text(&outcome), ACCEPTED);
    ck_assert_str_eq(joined(&outcome.unknown_classes), "Unknown");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("malformed");
    TCase *tests = fixture_case(suite, "malformed");
    tcase_add_loop_test(tests, ill_formed_code_is_refused_where_it_is, 0, LENGTH(ILL_FORMED));
    tcase_add_loop_test(tests, ill_formed_code_is_not_explained, 0, LENGTH(ILL_FORMED));
    tcase_add_test(tests, a_skipped_method_leaves_no_field_proved);
    tcase_add_loop_test(tests, a_hierarchy_cycle_is_refused, 0, LENGTH(CYCLES));
    tcase_add_loop_test(tests, a_supertype_of_object_is_refused, 0, 2);
    tcase_add_test(tests, an_unknown_interface_is_no_fault_where_object_is_read);
    return suite;
}
