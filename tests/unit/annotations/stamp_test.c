#include <string.h>

#include "annotations/stamping.h"
#include "tests/support/assembler.h"
#include "tests/support/fixture.h"
#include "tests/unit/annotations/describe.h"

#define BODY "new a/Item; pop; new a/Other; pop; new a/Item; pop; return"
#define BYTES(literal) ((Bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

typedef enum { ON_CLASS, ON_FIELD, ON_METHOD } Holder;

/* Attributes as version 1 wrote them. They are in users' jars: never change these bytes. */
/* clang-format off */
static const char CLASS_V1[] =
    "\0\1" "\1"                                                 /* version; annotations said: */
    "\0\2" "\0\1a" "\0\1b" "\0\1" "\0\6b >= a"                  /* formals, where */
    "\0\1" "\0\3a/B" "\0" "\0\1" "\0\0" "\0\1" "\0\1a"          /* supertypes */
    "\0\1" "\0\3low" "\0\1" "\0\2up" "\0\0"                     /* levels */
    "\0" "\0\0"                                                 /* not trusted; no faults */
    "\1" "\0\0" "\0\0" "\0\0" "\0\0" "\1\0\3why" "\0\3";        /* a spec said: trusted, lock, nonreentrant */
static const char FIELD_V1[] =
    "\0\1" "\1" "\0\1" "\0\4this"                               /* guards */
    "\0" "\0\1" "\0\0020;" "\0\1" "\0\4self"                    /* type */
    "\1\0\4init" "\0"                                           /* during, not trusted */
    "\0\1" "\0\3bad" "\0";                                      /* a fault; no spec */
static const char METHOD_V1[] =
    "\0\1" "\1" "\0\0" "\0\1" "\0\2#1" "\1" "\0\1" "\0\3low"    /* guards, requires, locks */
    "\0\0" "\0\0" "\2\0\0" "\0\0\0" "\0\1" "\1\0\0"             /* owners, this, result, parameters */
    "\0" "\1\0\4init" "\0"                                      /* during, after, trusted */
    "\0\1" "\1" "\0\4Item" "\0\1" "\0\2" "\0"                   /* the second of two `new Item` */
    "\0" "\0\1" "\0\0" "\0\1" "\0\4this" "\0\0"                 /* its type; no faults */
    "\1" "\0\0" "\0\0" "\0" "\0\0" "\0\0" "\0\0\0" "\0\0\0" "\0\0" "\0" "\0" "\0"
    "\0\1" "\1" "\0\5Other" "\0\0" "\0\1" "\0\0" "\0\1" "\0\4self"
    "\0\1" "\21" "\1\0\2#1" "\1\0\6this.f";                     /* keeps #1 in this.f */
/* clang-format on */

static Bytes version_1(Holder holder) {
    return holder == ON_CLASS ? BYTES(CLASS_V1) : holder == ON_FIELD ? BYTES(FIELD_V1) : BYTES(METHOD_V1);
}

static void attach(Assembly *class, Bytes attribute) {
    if (attribute.bytes)
        assemble_attribute(class, STAMP_NAME, attribute.bytes, attribute.size);
}

static const ClassFile *sample(const Bytes attributes[3], const char *guard, const char *body) {
    Assembly *class = assemble_class("a/T", "a/B");
    attach(class, attributes[ON_CLASS]);
    assemble_field(class, 0, "f", "Ljava/util/List;");
    attach(class, attributes[ON_FIELD]);
    if (guard)
        assemble_annotation(class, "Lsafejvml/GuardedBy;", guard);
    assemble_method(class, 0, "m", "(La/T;)V", body);
    attach(class, attributes[ON_METHOD]);
    return assembled_class(class);
}

static const ClassFile *sample_v1(const char *guard, const char *body) {
    return sample((Bytes[]){version_1(ON_CLASS), version_1(ON_FIELD), version_1(ON_METHOD)}, guard, body);
}

static const ClassFile *bare_sample(const char *guard) {
    return sample((Bytes[3]){{0}}, guard, BODY);
}

static Annotated declared(const ClassFile *file) {
    Annotated result;
    Malformed why;
    ck_assert_msg(declarations_read(fixture.arena, fixture.names, file, &result, &why), "%s", why.cause);
    return result;
}

static const char *faults_of(const ClassFile *file) {
    const Annotated result = declared(file);
    return describe_faults(&result);
}

static const ClassDecl *spec_in(const ClassFile *file) {
    return stamped_spec(fixture.arena, fixture.names, file);
}

/* NULL if it is accepted. */
static const char *refusal_of(Holder holder, Bytes attribute) {
    Bytes attributes[3] = {{0}};
    attributes[holder] = attribute;
    Annotated result;
    Malformed why;
    return declarations_read(fixture.arena, fixture.names, sample(attributes, NULL, BODY), &result, &why)
               ? NULL
               : why.cause;
}

static const char *try_to_stamp(const ClassFile *file, const char *spec, StampedClass *result) {
    const ClassDecls decls = parsed_spec(arena_printf(fixture.arena, "safejvml-locks 1\n%s", spec));
    SpecList specs = {0};
    FOR_EACH (decl, decls)
        VEC_PUSH(fixture.arena, &specs, decl);
    return stamp_class(fixture.arena, fixture.names, file, &specs, result);
}

static const ClassFile *stamped(const ClassFile *file, const char *spec) {
    StampedClass result;
    Malformed why;
    ck_assert_pstr_eq(try_to_stamp(file, spec, &result), NULL);
    const ClassFile *again =
        classfile_parse(fixture.arena, fixture.names, "T.class", result.bytes.bytes, result.bytes.size, &why);
    ck_assert_ptr_nonnull(again);
    return again;
}

static void assert_same_bytes(const ClassFile *one, const ClassFile *other) {
    ck_assert(one->size == other->size && memcmp(one->bytes, other->bytes, one->size) == 0);
}

START_TEST(version_1_stays_readable) {
    const ClassFile *file = sample_v1(NULL, BODY);
    const Annotated result = declared(file);
    ck_assert_str_eq(
        describe_class(result.decl),
        "a/T formals=a,b where=b >= a super=a/B<a> level=low<up {f guards=this type=0;<self> during=init}"
        " {m(La/T;)V requires=#1 locks=low this=!w #1=!e after=init}");
    ck_assert_str_eq(describe_faults(&result), "f: bad");
    ck_assert_uint_eq(result.in_code.count, 1);
    ck_assert_uint_eq(result.in_code.items[0].pc, 8);
    ck_assert_str_eq(describe_type(&result.in_code.items[0].type), "<this>");
    ck_assert_str_eq(describe_class(spec_in(file)),
                     "a/T traits=3 trusted=why {m(La/T;)V pc4=<self> clauses=1}");
    const Clause *clause = spec_in(file)->methods.items[0].summary.items;
    ck_assert(clause->kind == CLAUSE_KEEPS && !strcmp(clause->subject, "#1") &&
              !strcmp(clause->object, "this.f"));
    assert_same_bytes(stamped(file, ""), file);
}
END_TEST

START_TEST(every_truncated_prefix_is_refused) {
    const Bytes whole = version_1((Holder)_i);
    for (size_t size = 0; size < whole.size; size++)
        ck_assert_pstr_eq(refusal_of((Holder)_i, (Bytes){whole.bytes, size}),
                          "a SafeJVML attribute is too short for its contents");
    ck_assert_pstr_eq(refusal_of((Holder)_i, (Bytes){whole.bytes, whole.size + 1}),
                      "a SafeJVML attribute has bytes after its contents");
}
END_TEST

START_TEST(no_changed_byte_does_harm) {
    static const uint8_t VALUES[] = {0, 1, 2, 27, '#', 0xe0, 0xff};
    const Bytes whole = version_1((Holder)_i);
    unsigned refused = 0;
    for (size_t at = 0; at < whole.size; at++)
        for (size_t i = 0; i < COUNT_OF(VALUES); i++) {
            uint8_t *bytes = arena_copy(fixture.arena, whole.bytes, whole.size);
            bytes[at] = VALUES[i];
            refused += refusal_of((Holder)_i, (Bytes){bytes, whole.size}) != NULL;
        }
    ck_assert_uint_gt(refused, whole.size * COUNT_OF(VALUES) / 2);
}
END_TEST

START_TEST(a_newer_version_is_named) {
    ck_assert_pstr_eq(refusal_of(ON_FIELD, BYTES("\0\2")),
                      "a SafeJVML attribute has format version 2, and this safejvml reads only version 1; "
                      "use a newer safejvml");
}
END_TEST

START_TEST(a_clause_must_have_its_operands) {
    char *bytes = arena_copy(fixture.arena, METHOD_V1, sizeof METHOD_V1);
    bytes[sizeof METHOD_V1 - sizeof "\21\1\0\2#1\1\0\6this.f"] = 1;
    ck_assert_pstr_eq(refusal_of(ON_METHOD, (Bytes){(uint8_t *)bytes, sizeof METHOD_V1 - 1}),
                      "a SafeJVML attribute has a clause with the wrong operands");
}
END_TEST

START_TEST(a_second_attribute_is_refused) {
    Assembly *class = assemble_class("a/T", "a/B");
    attach(class, version_1(ON_CLASS));
    attach(class, version_1(ON_CLASS));
    Malformed why;
    ck_assert(
        !declarations_read(fixture.arena, fixture.names, assembled_class(class), &(Annotated){0}, &why));
    ck_assert_str_eq(why.cause, "there is a second SafeJVML attribute");
}
END_TEST

static const char EVERYTHING[] =
    "class a.T<world:low, b> where b >= this extends a.B<b> owned 0 <self> trusted \"\\u0000\xc3\xa9\" {\n"
    "  lock nonreentrant unsynchronized threadsafe immutable view; level low < up > down\n"
    "  field f guarded_by this, f owned <b> owned 0.1[] <self> during init trusted \"\"\n"
    "  method m<c> \"(La/T;)V\" { guarded_by f requires read:#1 locks none where c >= b; lent #1 nowrite "
    "this\n"
    "    owned this <b> owned #1 <c> owned result <c> owned pc 8 <c> owned pc 3 <b> during init after f\n"
    "    trusted \"t\" pure; acquires f; acquires f if true; tries f; converts f; releases any:f; takes f\n"
    "    tests f; waits f; signals f; returns f; returns fresh; returns readlock of f; returns writelock of "
    "f\n"
    "    returns condition of f; returns view of this; returns element of #1; keeps #1 in result\n"
    "    copies #1 to this; leaks #1; spawns #1; calls #1 under f; calls equals of #1\n"
    "    calls equals of elements of #1; reads this; writes this; sequential; nothrow } }";

START_TEST(says_all_that_a_spec_can) {
    const ClassDecl *given =
        parsed_spec(arena_printf(fixture.arena, "safejvml-locks 1\n%s", EVERYTHING)).items;
    const ClassFile *file = stamped(bare_sample(NULL), EVERYTHING);
    const ClassDecl *read = spec_in(file);
    ck_assert_str_eq(describe_class(read), describe_class(given));
    const Clause *again = read->methods.items[0].summary.items;
    FOR_EACH (clause, given->methods.items[0].summary) {
        ck_assert(again->kind == clause->kind && again->subject == clause->subject &&
                  again->object == clause->object);
        again++;
    }
    assert_same_bytes(stamped(file, EVERYTHING), file);
}
END_TEST

START_TEST(a_correction_is_no_disagreement) {
    static const char SPEC[] = "class a.T { field f guarded_by itself }";
    const ClassFile *file = stamped(bare_sample("wrong"), SPEC);
    ck_assert_str_eq(faults_of(file), "");
    ck_assert_str_eq(describe_class(declared(file).decl), "a/T {f guards=wrong}");
    ck_assert_str_eq(describe_class(spec_in(file)), "a/T {f guards=itself}");
    assert_same_bytes(stamped(file, SPEC), file);
    assert_same_bytes(stamped(file, ""), file);
}
END_TEST

START_TEST(a_changed_annotation_disagrees_until_it_is_stamped) {
    ck_assert_str_eq(faults_of(sample_v1("this", BODY)), "f: bad");
    const ClassFile *file = sample_v1("other", BODY);
    ck_assert_ptr_nonnull(
        strstr(faults_of(file), "f: its SafeJVML attribute disagrees with the annotations"));
    ck_assert_ptr_nonnull(strstr(describe_class(declared(file).decl), "guards=other"));
    ck_assert_str_eq(faults_of(stamped(file, "")), "f: bad");
}
END_TEST

START_TEST(owners_follow_their_new) {
    const ClassFile *file =
        sample_v1(NULL, "nop; new shaded/Item; pop; new shaded/Item; pop; new a/Other; return");
    ck_assert_str_eq(faults_of(file), "f: bad");
    ck_assert_uint_eq(declared(file).in_code.items[0].pc, 5);
    ck_assert_uint_eq(spec_in(file)->methods.items[0].in_code.items[0].pc, 9);
}
END_TEST

START_TEST(another_new_makes_owners_stale) {
    const ClassFile *file = sample_v1(NULL, "new a/Item; pop; " BODY);
    ck_assert_ptr_nonnull(strstr(faults_of(file), "m: its SafeJVML attribute gives owners to a 'new'"));
    ck_assert_uint_eq(declared(file).in_code.count, 0);
}
END_TEST

START_TEST(owners_need_an_instruction) {
    ck_assert_pstr_eq(
        try_to_stamp(bare_sample(NULL), "class a.T { method m(..) owned pc 1 <self> }", &(StampedClass){0}),
        "on m, a SafeJVML attribute cannot hold owners for pc 1, where no instruction starts");
}
END_TEST

START_TEST(a_class_that_declares_nothing_stays_as_it_is) {
    const ClassFile *file = bare_sample(NULL);
    assert_same_bytes(stamped(file, ""), file);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("stamp");
    TCase *tests = fixture_case(suite, "stamp");
    tcase_add_test(tests, version_1_stays_readable);
    tcase_add_loop_test(tests, every_truncated_prefix_is_refused, ON_CLASS, ON_METHOD + 1);
    tcase_add_loop_test(tests, no_changed_byte_does_harm, ON_CLASS, ON_METHOD + 1);
    tcase_add_test(tests, a_newer_version_is_named);
    tcase_add_test(tests, a_clause_must_have_its_operands);
    tcase_add_test(tests, a_second_attribute_is_refused);
    tcase_add_test(tests, says_all_that_a_spec_can);
    tcase_add_test(tests, a_correction_is_no_disagreement);
    tcase_add_test(tests, a_changed_annotation_disagrees_until_it_is_stamped);
    tcase_add_test(tests, owners_follow_their_new);
    tcase_add_test(tests, another_new_makes_owners_stale);
    tcase_add_test(tests, owners_need_an_instruction);
    tcase_add_test(tests, a_class_that_declares_nothing_stays_as_it_is);
    return suite;
}
