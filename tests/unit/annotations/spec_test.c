/* What well-formed spec files declare. */
#include <string.h>

#include "tests/support/fixture.h"
#include "tests/unit/annotations/describe.h"

static const char *with_version(const char *text) {
    return arena_printf(fixture.arena, "safejvml-locks 1\n%s", text);
}

static const char *const CASES[][2] = {
    {"", ""},
    {"/* a\n b */ interface a.b.C$D { } // end", "a/b/C$D"},
    {"class A, B<o> { immutable; threadsafe }", "A traits=24\nB traits=24 formals=o"},
    {"class A { lock nonreentrant }\nclass A\n{\n unsynchronized\n}", "A traits=3\nA traits=4"},
    {"class A<world:B.l, i> where i>=this, self >= i {}", "A formals=world:B.l,i where=i >= this,self >= i"},
    {"class A extends p.B<o> owned 0 <self> { implements I<o>, J }",
     "A super=p/B<o>0;<self> super=I<o> super=J"},
    {"class A { level a\n level b < a, B.x > c }", "A level=a level=b<a,B.x>c"},
    {"class A { trusted \"a \\\"b\\\" // c\" }", "A trusted=a \"b\" // c"},
    {"class A { field x,\n y guarded_by this, A.class; field x during init }",
     "A {x guards=this,A.class} {y guards=this,A.class} {x during=init}"},
    {"class A { field x {\n owned <a, b>; owned [] <c> owned 1.0[][] <d>\n owned [].2 <world:l> } }",
     "A {x type=<a,b>1;0;[[<d>[<c>[2;<world:l>}"},
    {"class A { field field guarded_by owned trusted \"t\" }", "A {field guards=owned trusted=t}"},
    {"class A { method f(int, p.Item[]) requires this, read:#2 locks l guarded_by lock() }",
     "A {f(int,p.Item[]) guards=lock() requires=this,read:#2 locks=l}"},
    {"class A { method f() locks none; method g() locks this.none }", "A {f() locks=} {g() locks=this.none}"},
    {"class A { method new(), <init><o>(..), <clinit>(), `new`() }",
     "A {<init>()} {<init>(..) formals=o} {<clinit>()} {new()}"},
    {"class A { method f<a, b>(..) where b >= a { owned #2 0 <a>; owned result <b>; owned this <self> } }",
     "A {f(..) formals=a,b where=b >= a this=<self> #2=0;<a> result=<b>}"},
    {"class A { method f(X, Y) lent this, #2 nowrite #2 during t after init trusted \"t\" }",
     "A {f(X,Y) this=!e #2=!e!w during=t after=init trusted=t}"},
    {"class A { method f() owned pc 7 <self> owned pc 7 0 <this> }", "A {f() pc7=<self> pc7=0;<this>}"},
    {"class A { method f(), f(X) { reads #1 } }", "A {f() clauses=1} {f(X) clauses=1}"},
    {"class a.`b-c` { method lambda$x$0 \"(I)V\", `is it?`(a.`b-c`) guarded_by this.`the lock` }",
     "a/b-c {lambda$x$0(I)V guards=this.`the lock`} {is it?(a.b-c) guards=this.`the lock`}"},
    {"class A { field `a\\u001b\\u0000` }", "A {a\x1b\xc0\x80}"},
};

START_TEST(declares) {
    const char *text = with_version(CASES[_i][0]);
    ck_assert_str_eq(describe_spec(text, strlen(text)), CASES[_i][1]);
}

static const struct {
    const char *text;
    ClauseKind kind;
    const char *subject, *object;
} CLAUSES[] = {
    {"pure", CLAUSE_PURE, NULL, NULL},
    {"acquires this.lock", CLAUSE_ACQUIRES, "this.lock", NULL},
    {"acquires read:this if true", CLAUSE_ACQUIRES_IF_TRUE, "read:this", NULL},
    {"tries #1", CLAUSE_TRIES, "#1", NULL},
    {"converts read:this", CLAUSE_CONVERTS, "read:this", NULL},
    {"releases any:this", CLAUSE_RELEASES, "any:this", NULL},
    {"takes A.class", CLAUSE_TAKES, "A.class", NULL},
    {"tests this", CLAUSE_TESTS, "this", NULL},
    {"waits monitor:this", CLAUSE_WAITS, "monitor:this", NULL},
    {"signals this", CLAUSE_SIGNALS, "this", NULL},
    {"returns #1", CLAUSE_RETURNS, "#1", NULL},
    {"returns view", CLAUSE_RETURNS, "view", NULL},
    {"returns fresh.lock", CLAUSE_RETURNS, "fresh.lock", NULL},
    {"returns fresh", CLAUSE_RETURNS_FRESH, NULL, NULL},
    {"returns readlock of this", CLAUSE_RETURNS_READ_LOCK, "this", NULL},
    {"returns writelock of rw", CLAUSE_RETURNS_WRITE_LOCK, "rw", NULL},
    {"returns condition of this", CLAUSE_RETURNS_CONDITION, "this", NULL},
    {"returns view of this", CLAUSE_RETURNS_VIEW, "this", NULL},
    {"returns element of #12", CLAUSE_RETURNS_ELEMENT, "#12", NULL},
    {"keeps #1 in result", CLAUSE_KEEPS, "#1", "result"},
    {"keeps #1 in this.f", CLAUSE_KEEPS, "#1", "this.f"},
    {"copies this to #2", CLAUSE_COPIES, "this", "#2"},
    {"leaks #1", CLAUSE_LEAKS, "#1", NULL},
    {"spawns this", CLAUSE_SPAWNS, "this", NULL},
    {"calls #1", CLAUSE_CALLS, "#1", NULL},
    {"calls #1 under this.mutex", CLAUSE_CALLS, "#1", "this.mutex"},
    {"calls hashCode of #1", CLAUSE_CALLS_BACK, "#1", "hashCode"},
    {"calls equals of elements of this", CLAUSE_CALLS_BACK_ELEMENTS, "this", "equals"},
    {"reads this", CLAUSE_READS, "this", NULL},
    {"writes #1", CLAUSE_WRITES, "#1", NULL},
    {"sequential", CLAUSE_SEQUENTIAL, NULL, NULL},
    {"nothrow", CLAUSE_NEVER_THROWS, NULL, NULL},
    {"awaits", CLAUSE_AWAITS, NULL, NULL},
    {"joins", CLAUSE_JOINS, NULL, NULL},
    {"submits", CLAUSE_SUBMITS, NULL, NULL},
    {"reorders", CLAUSE_REORDERS, NULL, NULL},
    {"restless", CLAUSE_RESTLESS, NULL, NULL},
};

START_TEST(summarises) {
    const ClassDecls classes = parsed_spec(
        with_version(arena_printf(fixture.arena, "class A { method f(..) { %s } }", CLAUSES[_i].text)));
    const MethodDecl *method = classes.items[0].methods.items;
    ck_assert_uint_eq(method->summary.count, 1);
    ck_assert_int_eq(method->summary.items[0].kind, CLAUSES[_i].kind);
    ck_assert_pstr_eq(method->summary.items[0].subject, CLAUSES[_i].subject);
    ck_assert_pstr_eq(method->summary.items[0].object, CLAUSES[_i].object);
}

static const char *place(Origin origin) {
    return arena_printf(fixture.arena, "%s:%u:%u", origin.file, origin.line, origin.column);
}

START_TEST(knows_where_each_declaration_is) {
    const ClassDecls classes =
        parsed_spec(with_version("class A {\n\tlevel l\n  field é𝒳, x\n  method f() {\n    pure\n  }\n}"));
    const ClassDecl *decl = classes.items;
    ck_assert_str_eq(place(decl->origin), "a.locks:2:7");
    ck_assert_str_eq(place(decl->levels.items[0].origin), "a.locks:3:8");
    ck_assert_str_eq(place(decl->fields.items[1].origin), "a.locks:4:13");
    ck_assert_str_eq(place(decl->methods.items[0].origin), "a.locks:5:10");
    ck_assert_str_eq(place(decl->methods.items[0].summary.items[0].origin), "a.locks:6:5");
}

START_TEST(heads_that_share_a_body_grow_apart) {
    const ClassDecls classes = parsed_spec(with_version("class A { field x, y guarded_by this }"));
    FieldDecl *fields = classes.items[0].fields.items;
    VEC_PUSH(fixture.arena, &fields[0].guards, "a");
    VEC_PUSH(fixture.arena, &fields[1].guards, "b");
    ck_assert_str_eq(describe_class(classes.items), "A {x guards=this,a} {y guards=this,b}");
}

#define BYTES(literal) literal, sizeof(literal) - 1

/* The field's name is é and U+1D4B3, which a class file spells as two surrogates. */
static const char SAVED_RESULT[] = "A {\xc3\xa9\xed\xa0\xb5\xed\xb2\xb3 guards=this}";

static const struct {
    const char *bytes;
    size_t length;
} SAVED[] = {
    {BYTES("\xef\xbb\xbfsafejvml-locks 1\r\nclass A {\r\n\tfield é𝒳\tguarded_by this\r\n}\r\n")},
    {BYTES("// old Mac\rsafejvml-locks 1\rclass A {\rfield é𝒳 guarded_by this\r}")},
    {BYTES("\n// caf\xe9 in Latin-1\nsafejvml-locks 1\nclass A { field é𝒳\xc2\xa0guarded_by this }")},
};

START_TEST(reads_utf8_as_people_save_it) {
    ck_assert_str_eq(describe_spec(SAVED[_i].bytes, SAVED[_i].length), SAVED_RESULT);
}

START_TEST(reads_utf16_in_both_byte_orders) {
    static const uint16_t UNITS[] = u"\ufeffsafejvml-locks 1\r\nclass A { field é𝒳 guarded_by this }";
    char bytes[sizeof UNITS];
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        bytes[2 * i + (size_t)_i] = (char)(UNITS[i] & 0xff);
        bytes[2 * i + !_i] = (char)(UNITS[i] >> 8);
    }
    ck_assert_str_eq(describe_spec(bytes, sizeof bytes - 2), SAVED_RESULT);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("spec files");
    TCase *tests = fixture_case(suite, "declarations");
    tcase_add_loop_test(tests, declares, 0, COUNT_OF(CASES));
    tcase_add_loop_test(tests, summarises, 0, COUNT_OF(CLAUSES));
    tcase_add_test(tests, knows_where_each_declaration_is);
    tcase_add_test(tests, heads_that_share_a_body_grow_apart);
    tcase_add_loop_test(tests, reads_utf8_as_people_save_it, 0, COUNT_OF(SAVED));
    tcase_add_loop_test(tests, reads_utf16_in_both_byte_orders, 0, 2);
    return suite;
}
