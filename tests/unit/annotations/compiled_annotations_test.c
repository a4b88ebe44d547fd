/* Reads the annotations of the sources in java/, as javac and as ecj compile them. Run from the project's
 * root. */
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "classfile/loader.h"
#include "tests/support/fixture.h"
#include "tests/unit/annotations/describe.h"

#define SOURCES " annotations/java/safejvml/*.java tests/unit/annotations/java/*.java"

enum { JAVAC, ECJ, COMPILERS };

extern char **environ;

static char folder[FILENAME_MAX];

/* The script finds the folder in $1. */
static void run_script(char *script) {
    char *command[] = {"sh", "-c", script, "sh", folder, NULL};
    pid_t child = 0;
    int status = 0;
    ck_assert_int_eq(posix_spawnp(&child, command[0], NULL, NULL, command, environ), 0);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_msg(status == 0, "failed: %s", script);
}

static void compile(void) {
    const char *parent = getenv("TMPDIR");
    ck_assert_int_gt(snprintf(folder, sizeof folder, "%s/safejvml-XXXXXX", parent ? parent : "/tmp"), 0);
    ck_assert_ptr_nonnull(mkdtemp(folder));
    run_script("\"${JAVA_HOME:+$JAVA_HOME/bin/}javac\" -nowarn -d \"$1/0\"" SOURCES);
    run_script("ecj -8 -proc:none -nowarn -d \"$1/1\"" SOURCES);
}

static void remove_classes(void) {
    run_script("rm -r \"$1\"");
}

static Annotated annotations_of(int compiler, const char *name) {
    Loaded loaded = {0};
    load_path(fixture.workers, fixture.names,
              arena_printf(fixture.arena, "%s/%d/%s.class", folder, compiler, name), &loaded);
    ck_assert_uint_eq(loaded.classes.count, 1);
    Annotated annotated;
    Malformed why;
    ck_assert(annotations_read(fixture.arena, fixture.names, loaded.classes.items[0], &annotated, &why));
    return annotated;
}

static const char *declared_by(int compiler, const char *name) {
    const Annotated annotated = annotations_of(compiler, name);
    ck_assert_str_eq(describe_faults(&annotated), "");
    return describe_class(annotated.decl);
}

START_TEST(a_spec_can_say_all_that_annotations_can) {
    const ClassDecls twins = parsed_spec(
        "safejvml-locks 1\n"
        "class Everything<owner, item> where item >= owner {\n"
        "  extends java.util.ArrayList<owner> owned 0 <item>\n"
        "  implements java.lang.Runnable<owner>\n"
        "  level high\n"
        "  level low < high, Other.x > floor\n"
        "  trusted \"old code\"\n"
        "  field count guarded_by this, lock during init trusted \"why\"\n"
        "  field table owned <this> owned 1.0 <self>\n"
        "  field grid owned <this> owned [] <item>\n"
        "  field peer owned <world:low, item>\n"
        "  method new \"(Ljava/lang/Object;)V\" requires #1 owned result <unique> owned #1 <item>\n"
        "  method copy<a, b> \"(JLjava/lang/Object;)Ljava/lang/Object;\" where b >= a {\n"
        "    requires this, read:#2; locks low; guarded_by lock\n"
        "    owned result <b>; owned #2 <a>; lent #2; nowrite this, #2\n"
        "  }\n"
        "  method fill \"([I)V\" locks none during this after init trusted \"why\" lent #1\n"
        "}\n"
        "class Levelled<world:Everything.low, item> { level only }");
    FOR_EACH (twin, twins)
        ck_assert_str_eq(declared_by(_i, twin->name), describe_class(twin));
}

START_TEST(a_class_may_declare_nothing) {
    ck_assert_str_eq(declared_by(_i, "Undeclared"), "nothing");
    ck_assert_str_eq(declared_by(_i, "Hidden"), "nothing");
}

START_TEST(every_dialect_counts) {
    ck_assert_str_eq(declared_by(_i, "org/checkerframework/checker/lock/qual/Dialects"),
                     "org/checkerframework/checker/lock/qual/Dialects {both guards=a,b} {self guards=itself}"
                     " {array guards=lock} {twice guards=lock} {visible guards=this}"
                     " {holding(Ljava/lang/Object;)V guards=a,#1} {result()Ljava/lang/Object; guards=lock}");
}

START_TEST(parameters_are_counted_as_in_the_descriptor) {
    static const char *const CASES[][2] = {
        {"Hidden$Member", "(LHidden;Ljava/lang/Object;LHidden;)V #1=<outer> #2=<#3>}"},
        {"Hidden$Nested", "(LHidden;)V requires=read:#1.lock #1=<o>}"},
        {"Hidden$Choice", "(Ljava/lang/String;ILjava/lang/Object;)V requires=read:#3.lock #3=<o>}"},
        {"Hidden$1Local", "(LHidden;LHidden;I)V #2=<o>}"},
        {"Hidden$1StaticLocal", "(LHidden;LHidden;)V #1=<o>}"},
        {"Lambda", "(JLjava/lang/Object;)Ljava/lang/Object; #2=<o>}"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ck_assert_pstr_eq(strchr(declared_by(_i, CASES[i][0]), '('), CASES[i][1]);
}

START_TEST(owners_in_code_are_at_their_instruction) {
    const Annotated annotated = annotations_of(_i, "InCode");
    Text text = {.arena = fixture.arena};
    FOR_EACH (site, annotated.in_code)
        text_printf(&text, "%s %s at %u %s; ", site->method->name, site->is_cast ? "casts" : "creates",
                    site->pc, describe_type(&site->type));
    ck_assert_str_eq(text_string(&text), "list creates at 0 <self>0;<world:l>; array creates at 3 <this>; "
                                         "grid creates at 4 <this>[[<cell>; cast casts at 1 <self>; ");
    ck_assert_str_eq(describe_faults(&annotated), "");
}

static const char *faults_of(int compiler, const char *name) {
    const Annotated annotated = annotations_of(compiler, name);
    return describe_faults(&annotated);
}

#define ON_ELEMENTS                                                                                          \
    "@Owned is on an array's primitive elements; for the array's owner, put it just before the brackets"

START_TEST(senseless_annotations_are_faults) {
    ck_assert_str_eq(faults_of(_i, "TwoFirstOwners"),
                     "class: @Level gives the class's first owner, and so does @Owners; keep one of them");
    ck_assert_str_eq(faults_of(_i, "OwnedClass"),
                     "class: @Owned does not belong on a class, which declares its owners with @Owners");
    ck_assert_str_eq(faults_of(_i, "Senseless"),
                     "number: @Owned is on a primitive type or void, which has no owner\n"
                     "numbers: " ON_ELEMENTS "\n"
                     "kept: @Lent belongs on a parameter or the receiver itself\n"
                     "nobody: @Owned names no owner\n"
                     "primitive: @NoWrite is on a primitive parameter, which is no object\n"
                     "backwards: @Owners has a 'where' that is not of the form 'a >= b'\n"
                     "elements: " ON_ELEMENTS);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("compiled annotations");
    TCase *tests = fixture_case(suite, "javac and ecj");
    tcase_add_unchecked_fixture(tests, compile, remove_classes);
    tcase_add_loop_test(tests, a_spec_can_say_all_that_annotations_can, JAVAC, COMPILERS);
    tcase_add_loop_test(tests, a_class_may_declare_nothing, JAVAC, COMPILERS);
    tcase_add_loop_test(tests, every_dialect_counts, JAVAC, COMPILERS);
    tcase_add_loop_test(tests, parameters_are_counted_as_in_the_descriptor, JAVAC, COMPILERS);
    tcase_add_loop_test(tests, owners_in_code_are_at_their_instruction, JAVAC, COMPILERS);
    tcase_add_loop_test(tests, senseless_annotations_are_faults, JAVAC, COMPILERS);
    return suite;
}
