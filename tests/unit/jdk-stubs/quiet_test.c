/* The generator's analysis of constructors, on assembled classes. */
#include "jdk-stubs/generate/quiet.h"
#include "tests/support/assembler.h"
#include "tests/support/fixture.h"

#define LEAK " putstatic T.shared LT; "
#define STORE_SELF " aload_0; aload_0; putfield T.self LT; "

static const struct {
    bool quiet;
    const char *body;
} CONSTRUCTORS[] = {
    {true, "aload_0; lconst_1; putfield T.n J; aload_0; getfield T.n J; pop2"},
    {true, "aload_0; dup; astore_2; monitorenter; aload_2; monitorexit"},
    {true, "aload_0; aload_1; dup_x1; putfield T.other LT;" LEAK},
    {true, STORE_SELF "aload_0; getfield T.other LT;" LEAK},
    {true, "aload_0; invokespecial T.hidden ()V; aload_0; invokevirtual T.fixed ()V"},
    {true, "aload_0; astore_2; aload_1; astore_2; aload_2;" LEAK},
    {false, "aload_0;" LEAK},
    {false, "aload_0; checkcast T;" LEAK},
    {false, "aload_1; aload_0; swap; pop;" LEAK},
    {false, "aload_1; aload_0; putfield T.other LT;"},
    {false, "iconst_1; anewarray T; iconst_0; aload_0; aastore"},
    {false, "aload_0; athrow"},
    {false, "aload_0; invokedynamic run (LT;)Ljava/lang/Runnable; ()V invokespecial T.hidden ()V; pop"},
    {false, "aload_1; aload_0; invokevirtual T.equals (Ljava/lang/Object;)Z; pop"},
    {false, "aload_0; invokevirtual T.open ()V"},
    {false, "aload_0; invokespecial T.publish ()V"},
    {false, "aload_0; invokespecial T.foreign ()V"},
    {false, "aload_0; invokespecial T.endless ()V"},
    {false, "aload_0; invokespecial T.me ()LT;" LEAK},
    {false, STORE_SELF "aload_0; getfield T.self LT;" LEAK},
    {false, "top: aload_0; getfield T.self LT;" LEAK STORE_SELF "aload_1; ifnull top"},
    {false, "top: aload_1;" LEAK "aload_0; astore_1; iconst_0; ifeq top"},
    {false, "aload_1; ifnonnull both; aload_0; astore_1; both: aload_1; aload_0; putfield T.self LT;"},
    {false, "iconst_0; tableswitch 0 out default end; out: aload_0;" LEAK "end:"},
    {false, "from: aconst_null; athrow; until: pop; aload_0;" LEAK "catch from until until any"},
};

START_TEST(only_constructors_that_keep_this_are_quiet) {
    Assembly *class = assemble_class("T", "java/lang/Object");
    assemble_method(class, ACC_PUBLIC, "<init>", "(LT;)V",
                    arena_printf(fixture.arena, "%s; return", CONSTRUCTORS[_i].body));
    assemble_method(class, ACC_PRIVATE, "hidden", "()V", "return");
    assemble_method(class, ACC_PUBLIC | ACC_FINAL, "fixed", "()V", "return");
    assemble_method(class, ACC_PUBLIC, "open", "()V", "return");
    assemble_method(class, ACC_PRIVATE, "publish", "()V", "aload_0;" LEAK "return");
    assemble_method(class, ACC_PRIVATE | ACC_NATIVE, "foreign", "()V", NULL);
    assemble_method(class, ACC_PRIVATE, "endless", "()V", "aload_0; invokespecial T.endless ()V; return");
    assemble_method(class, ACC_PRIVATE, "me", "()LT;", "aload_0; areturn");
    const ClassFile *file = assembled_class(class);
    Jdk jdk = {.arena = fixture.arena, .names = fixture.names};
    *map_slot(jdk.arena, &jdk.by_name, file->name, NULL) = (void *)file;
    ck_assert_int_eq(constructor_is_quiet(&jdk, file, &file->methods.items[0]), CONSTRUCTORS[_i].quiet);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("quiet");
    tcase_add_loop_test(fixture_case(suite, "constructors"), only_constructors_that_keep_this_are_quiet, 0,
                        COUNT_OF(CONSTRUCTORS));
    return suite;
}
