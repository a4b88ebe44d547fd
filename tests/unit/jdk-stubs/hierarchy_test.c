/* Look-ups in the embedded class hierarchy. */
#include <string.h>

#include "jdk-stubs/embedded.h"
#include "jdk-stubs/stubs.h"
#include "tests/support/fixture.h"
#include "tests/unit/jdk-stubs/installed_jdk.h"

static bool is_known(const char *name) {
    JdkClass found;
    return jdk_class_find(fixture.arena, fixture.names, name, &found);
}

static JdkClass find(const char *name) {
    JdkClass found;
    ck_assert_msg(jdk_class_find(fixture.arena, fixture.names, name, &found), "%s is missing", name);
    return found;
}

static Name intern(const char *text) {
    return names_intern_string(fixture.names, fixture.arena, text);
}

START_TEST(object_has_no_supertype) {
    const JdkClass object = find("java/lang/Object");
    ck_assert_uint_eq(object.access, ACC_PUBLIC);
    ck_assert_ptr_null(object.super_name);
    ck_assert_uint_eq(object.interfaces.count, 0);
}
END_TEST

START_TEST(supertypes_are_interned_names) {
    const JdkClass map = find("java/util/HashMap");
    ck_assert_ptr_eq(map.super_name, intern("java/util/AbstractMap"));
    ck_assert_uint_eq(map.interfaces.count, 3);
    ck_assert_ptr_eq(map.interfaces.items[0], intern("java/util/Map"));
    ck_assert_ptr_eq(map.interfaces.items[2], intern("java/io/Serializable"));
}
END_TEST

START_TEST(access_flags_are_kept) {
    ck_assert_uint_eq(find("java/lang/String").access, ACC_PUBLIC | ACC_FINAL);
    ck_assert_uint_eq(find("java/util/Map$Entry").access, ACC_PUBLIC | ACC_INTERFACE | ACC_ABSTRACT);
    ck_assert_uint_eq(find("java/lang/AbstractStringBuilder").access, ACC_ABSTRACT);
}
END_TEST

START_TEST(old_and_new_releases_are_known) {
    ck_assert(is_known("java/lang/Compiler")); /* removed in 21 */
    ck_assert_str_eq(find("java/util/List").interfaces.items[0], "java/util/SequencedCollection");
}
END_TEST

static const char *const UNKNOWN[] = {
    "",
    "a",
    "zzz",
    "\xff",
    "java/lang/Objec",
    "java/lang/Object ",
    "java/lang/Object 1",
    "java.lang.Object",
    "java/lang/Object\n",
    "java/util/HashMap$Node",
    "jdk/internal/misc/Unsafe",
};

START_TEST(other_names_are_not_found) {
    ck_assert(!is_known(UNKNOWN[_i]));
}
END_TEST

static const struct {
    const char *class, *name, *descriptor;
} FUNCTIONS[] = {
    {"java/lang/Runnable", "run", "()V"},
    {"java/util/Comparator", "compare", "(Ljava/lang/Object;Ljava/lang/Object;)I"}, /* beside equals */
    {"java/util/function/UnaryOperator", "apply", "(Ljava/lang/Object;)Ljava/lang/Object;"}, /* inherited */
    {"java/io/Closeable", "close", "()V"}, /* declared twice */
    {"java/util/Iterator", NULL, NULL},    /* two */
    {"java/io/Serializable", NULL, NULL},  /* none */
    {"java/util/TimerTask", NULL, NULL},   /* a class */
};

START_TEST(an_only_abstract_method_is_named) {
    const JdkClass found = find(FUNCTIONS[_i].class);
    ck_assert_pstr_eq(found.function_name, FUNCTIONS[_i].name);
    ck_assert_pstr_eq(found.function_descriptor, FUNCTIONS[_i].descriptor);
}
END_TEST

static void climb_to_object(const char *name, unsigned steps_left) {
    ck_assert_msg(steps_left, "%s is its own supertype", name);
    const JdkClass found = find(name);
    if (found.super_name)
        climb_to_object(found.super_name, steps_left - 1);
    FOR_EACH (interface, found.interfaces)
        climb_to_object(*interface, steps_left - 1);
}

START_TEST(every_line_and_every_supertype_is_found) {
    enum { DEEPEST = 20 };
    for (const char *line = CLASS_LINES.text; *line; line += strcspn(line, "\n") + 1)
        climb_to_object(names_intern(fixture.names, fixture.arena, line, strcspn(line, " ")), DEEPEST);
}
END_TEST

static bool descends_from(const char *name, Name ancestor) {
    const JdkClass found = find(name);
    bool descends = name == ancestor || (found.super_name && descends_from(found.super_name, ancestor));
    FOR_EACH (interface, found.interfaces)
        descends |= descends_from(*interface, ancestor);
    return descends;
}

/* A newer release may add classes and supertypes, but takes no public one away. */
START_TEST(the_installed_collections_keep_their_supertypes) {
    const InstalledJdk jdk = installed_jdk_load();
    unsigned compared = 0;
    FOR_EACH (file, jdk.loaded.classes) {
        if (!starts_with((*file)->name, "java/util/") || !is_known((*file)->name))
            continue;
        const ClassFiles ancestry = installed_ancestry(&jdk, *file);
        FOR_EACH (ancestor, ancestry)
            if (starts_with((*ancestor)->name, "java/") && (*ancestor)->access & ACC_PUBLIC)
                ck_assert_msg(descends_from((*file)->name, (*ancestor)->name), "%s is no %s", (*file)->name,
                              (*ancestor)->name);
        compared++;
    }
    ck_assert_uint_gt(compared, 300);
}
END_TEST

static const char *listing_of(const char *class, const char *name, const char *descriptor) {
    static const char *const WORDS[] = {[JDK_CONCRETE] = "concrete", [JDK_ABSTRACT] = "abstract"};
    return WORDS[jdk_method_find(find(class).methods, name, descriptor)];
}

static const struct {
    const char *class, *name, *descriptor, *listing;
} METHODS[] = {
    {"java/io/InputStream", "read", "()I", "abstract"},
    {"java/io/InputStream", "read", "([B)I", "concrete"},
    {"java/io/FilterInputStream", "read", "()I", "concrete"},
    {"java/io/BufferedInputStream", "read", "()I", NULL}, /* overrides, and changes nothing */
    {"java/util/AbstractSequentialList", "listIterator", "(I)Ljava/util/ListIterator;", "abstract"},
    {"java/util/Iterator", "remove", "()V", "concrete"},
    {"java/util/Comparator", "equals", "(Ljava/lang/Object;)Z", NULL}, /* Object has code for it */
    {"java/lang/Object", "finalize", "()V", "concrete"},
    {"java/lang/Enum", "compareTo", "(Ljava/lang/Object;)I", "concrete"}, /* a bridge */
    {"java/lang/Thread", "currentThread", "()Ljava/lang/Thread;", NULL},
    {"java/lang/Object", "hash", "()I", NULL},
    {"java/lang/Object", "hashCode", "()", NULL},
    {"java/lang/Object", "hashCode", "()I\n notify()V", NULL},
    {"java/lang/String", "length", "()I", NULL},
    {"java/io/OutputStream", "<init>", "()V", "concrete"},
    {"java/io/Writer", "<init>", "()V", "concrete"},                    /* lock = this */
    {"java/lang/Exception", "<init>", "()V", NULL},                     /* calls fillInStackTrace */
    {"java/util/HashSet", "<init>", "(Ljava/util/Collection;)V", NULL}, /* calls addAll */
};

START_TEST(methods_are_listed_where_they_change) {
    ck_assert_pstr_eq(listing_of(METHODS[_i].class, METHODS[_i].name, METHODS[_i].descriptor),
                      METHODS[_i].listing);
}
END_TEST

START_TEST(every_listed_method_is_found) {
    JdkMethods methods = {0};
    for (const char *line = METHOD_LINES.text; *line; line += strcspn(line, "\n") + 1) {
        const char *word = line + (*line == ' ');
        const size_t length = strcspn(word, " \n");
        Name text = names_intern(fixture.names, fixture.arena, word, length);
        if (word == line)
            methods = find(text).methods;
        else if (jdk_method_find(methods, text, "") != (word[length] == ' ' ? JDK_ABSTRACT : JDK_CONCRETE))
            ck_abort_msg("%s is not found as it is listed", text);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("hierarchy");
    TCase *tests = fixture_case(suite, "look-ups");
    tcase_add_test(tests, object_has_no_supertype);
    tcase_add_test(tests, supertypes_are_interned_names);
    tcase_add_test(tests, access_flags_are_kept);
    tcase_add_test(tests, old_and_new_releases_are_known);
    tcase_add_loop_test(tests, other_names_are_not_found, 0, COUNT_OF(UNKNOWN));
    tcase_add_loop_test(tests, an_only_abstract_method_is_named, 0, COUNT_OF(FUNCTIONS));
    tcase_add_test(tests, every_line_and_every_supertype_is_found);
    tcase_add_test(tests, the_installed_collections_keep_their_supertypes);
    tcase_add_loop_test(tests, methods_are_listed_where_they_change, 0, COUNT_OF(METHODS));
    tcase_add_test(tests, every_listed_method_is_found);
    return suite;
}
