/* What is written reads well, and reads back the same. */
#include "annotations/spec_writer.h"

#include <string.h>

#include "base/saved_text.h"
#include "tests/support/fixture.h"
#include "tests/unit/annotations/describe.h"

static const char VERSION[] = "safejvml-locks 1\n\n";

static Name name_of(const char *text) {
    return names_intern_string(fixture.names, fixture.arena, text);
}

static ClassDecls parsed(const char *text) {
    return parsed_spec(arena_printf(fixture.arena, "%s%s", VERSION, text));
}

static const char *written(const ClassDecls *classes) {
    const char *text = spec_write(fixture.arena, classes, NULL);
    ck_assert(starts_with(text, VERSION));
    return text + strlen(VERSION);
}

/* Each is in the writer's own layout, so whatever it lost or changed would show. */
static const char *const TEXTS[] = {
    "class a.b.C$D {\n}\n\nclass a.`b-c`.`1st` {\n}\n",
    "class A<world:B.l, i> {\n  lock\n  nonreentrant\n  unsynchronized\n  threadsafe\n  immutable\n  view\n"
    "  where i >= this, `a >= b` >= i\n  extends p.B<o> owned 0 <self>\n  extends I owned 1 <o>\n  extends "
    "J\n"
    "  level a\n  level b < a, B.x > c\n  trusted \"a \\\"b\\\" \\\\ // c\"\n}\n",
    "class A {\n  field x\n  field field guarded_by this, A.class, rw.readLock() during init trusted \"\"\n"
    "  field y owned <a, b> owned [] <c> owned 1.10[][] <d> owned [].2 <world:l>\n}\n",
    "class A {\n  method new()\n  method <clinit>()\n  method `new`(..)\n  method f<a, b>(int, p.Item[][], "
    "..)\n"
    "  method lambda$x$0 \"(I)V\" locks none\n  method `is it?`(a.`b-c`[]) guarded_by this.`the lock`\n}\n",
    "class A {\n  method f<a, b>(X, Y) {\n    where b >= a\n    guarded_by lock()\n    requires this, "
    "read:#2\n"
    "    locks l, `none`\n    owned this <self>\n    lent this\n    owned #2 0 <a>\n    lent #2\n    nowrite "
    "#2\n"
    "    owned result <b>\n    owned pc 7 0 <this>\n    during t\n    after init\n    trusted \"t\"\n  "
    "}\n}\n",
    "class A {\n  method f(..) {\n    pure\n    acquires a\n    acquires read:this if true\n    tries #1\n"
    "    converts b\n    releases any:this\n    takes A.class\n    tests c\n    waits monitor:this\n    "
    "signals d\n"
    "    returns #1\n    returns `fresh`\n    returns fresh\n    returns readlock of e\n    returns "
    "writelock of f\n"
    "    returns condition of g\n    returns view of this\n    returns element of #12\n    keeps #1 in "
    "this.f\n"
    "    copies #1 to result\n    leaks #1\n    spawns #2\n    calls #1\n    calls #1 under this\n"
    "    calls hashCode of #1\n    calls `this` of elements of this\n    reads #1\n    writes this\n"
    "    sequential\n    nothrow\n    awaits\n  }\n}\n",
    "class Größe {\n  field 数 guarded_by größe\n  field `\\u001b\\u0000\\u000a\\u202e\\ud800\\`\\\\\"`\n}\n",
};

START_TEST(writes_what_was_read) {
    const ClassDecls classes = parsed(TEXTS[_i]);
    ck_assert_str_eq(written(&classes), TEXTS[_i]);
}
END_TEST

static ClassDecls with_field(FieldDecl field) {
    ClassDecls classes = parsed("class A {}");
    VEC_PUSH(fixture.arena, &classes.items[0].fields, field);
    return classes;
}

START_TEST(every_code_unit_survives_in_a_name_and_a_reason) {
    Text text = {.arena = fixture.arena};
    for (uint32_t unit = 0; unit <= UINT16_MAX; unit++)
        if (unit != '.' && unit != ';' && unit != '[' && unit != '/')
            text_add_code_unit(&text, unit);
    Name all = name_of(text_string(&text));
    const ClassDecls classes = with_field((FieldDecl){all, .trusted = all, .comment = all});
    const ClassDecl again = parsed(written(&classes)).items[0];
    ck_assert_uint_eq(again.fields.count, 1);
    ck_assert(again.fields.items[0].name == all && again.fields.items[0].trusted == all);
}
END_TEST

static const char *const GUARDS[][2] = {
    {" this . lock ( ) ", "this.lock()"},
    {"this.`a\033b`", "this.`a\\u001bb`"},
    {"this.a\xed\xa0\x80", "this.`a\\ud800`"},
    {"x trusted \"all\"", "`x trusted \"all\"`"},
    {"x\n}", "`x\\u000a}`"},
    {"`open", "`\\`open`"},
};

START_TEST(a_guard_stays_one_guard) {
    FieldDecl field = {.name = name_of("f")};
    VEC_PUSH(fixture.arena, &field.guards, name_of(GUARDS[_i][0]));
    const ClassDecls classes = with_field(field);
    ck_assert_str_eq(describe_class(parsed(written(&classes)).items),
                     arena_printf(fixture.arena, "A {f guards=%s}", GUARDS[_i][1]));
}
END_TEST

START_TEST(comments_stay_comments) {
    const ClassDecls classes = parsed("class A { field a, b during init; field c; method m() }");
    ClassDecl *class = classes.items;
    class->comment = "first\n\nthird";
    class->fields.items[0].comment = "short\r} /* \033[2J \xff";
    class->fields.items[1].comment = "two\nfield x trusted \"\"";
    class->fields.items[2].comment = "no guard";
    class->methods.items[0].comment = "an entry point";
    ck_assert_str_eq(written(&classes), "// first\n//\n// third\nclass A {\n"
                                        "  field a during init  // short\\u000d} /* \\u001b[2J \\ufffd\n"
                                        "  // two\n  // field x trusted \"\"\n  field b during init\n"
                                        "  // field c: no guard\n  // method m(): an entry point\n}\n");
    ck_assert_str_eq(describe_class(parsed(written(&classes)).items), "A {a during=init} {b during=init}");
}
END_TEST

START_TEST(a_long_comment_is_wrapped) {
    const char *preface = arena_printf(fixture.arena, "%0100d and %0120d", 1, 2);
    ck_assert_str_eq(spec_write(fixture.arena, &(ClassDecls){0}, preface),
                     arena_printf(fixture.arena, "%s// %0100d and\n// %0120d\n", VERSION, 1, 2));
}
END_TEST

static const char *const ILLEGAL_NAMES[] = {"", "a.b", "a;", "\xff", "\xc1\x81", "a\xe2\x80"};

START_TEST(an_illegal_name_is_left_out) {
    ClassDecls classes = with_field((FieldDecl){name_of(ILLEGAL_NAMES[_i]), .during = name_of("init")});
    VEC_PUSH(fixture.arena, &classes, (ClassDecl){.name = name_of(ILLEGAL_NAMES[_i])});
    ck_assert_ptr_nonnull(strstr(written(&classes), "left out"));
    const ClassDecls again = parsed(written(&classes));
    ck_assert_uint_eq(again.count, 1);
    ck_assert_str_eq(describe_class(again.items), "A");
}
END_TEST

/* A method's descriptor, that of its overload, and its head. */
static const char *const HEADS[][3] = {
    {"()V", "(I)V", "m()"},
    {"(J[[Ljava/util/Map$Entry;)V", "(J)V", "m(long, Map$Entry[][])"},
    {"(Ljava/util/List;)V", "(Ljava/awt/List;)V", "m(java.util.List)"},
    {"(LList;)V", "(Ljava/awt/List;)V", "m \"(LList;)V\""},
    {"()Ljava/lang/String;", "()Ljava/lang/Object;", "m \"()Ljava/lang/String;\""},
};

START_TEST(a_descriptor_is_kept_only_where_types_are_ambiguous) {
    const ClassDecls classes =
        parsed(arena_printf(fixture.arena, "class A { method m \"%s\" }", HEADS[_i][0]));
    Name overloads[] = {name_of(HEADS[_i][0]), name_of(HEADS[_i][1])};
    method_decl_drop_descriptor(fixture.arena, fixture.names, classes.items[0].methods.items,
                                &(NameList){overloads, 2, 2});
    ck_assert_str_eq(written(&classes),
                     arena_printf(fixture.arena, "class A {\n  method %s\n}\n", HEADS[_i][2]));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("spec writer");
    TCase *tests = fixture_case(suite, "spec writer");
    tcase_add_loop_test(tests, writes_what_was_read, 0, COUNT_OF(TEXTS));
    tcase_add_test(tests, every_code_unit_survives_in_a_name_and_a_reason);
    tcase_add_loop_test(tests, a_guard_stays_one_guard, 0, COUNT_OF(GUARDS));
    tcase_add_test(tests, comments_stay_comments);
    tcase_add_test(tests, a_long_comment_is_wrapped);
    tcase_add_loop_test(tests, an_illegal_name_is_left_out, 0, COUNT_OF(ILLEGAL_NAMES));
    tcase_add_loop_test(tests, a_descriptor_is_kept_only_where_types_are_ambiguous, 0, COUNT_OF(HEADS));
    return suite;
}
