/* The stubs against the bytecode that they describe. A test lists all its complaints before it fails. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "classfile/descriptor.h"
#include "jdk-stubs/embedded.h"
#include "jdk-stubs/stubs.h"
#include "tests/support/fixture.h"
#include "tests/unit/jdk-stubs/installed_jdk.h"

static ClassDecls stubs;
static Map stubs_by_name;
static InstalledJdk jdk;
static unsigned complaints;

static void complain(Origin origin, const char *subject, const char *complaint) {
    (void)fprintf(stderr, "%s:%u: %s: %s\n", origin.file, origin.line, subject, complaint);
    complaints++;
}

static void parse_stubs(void) {
    SpecErrors errors = {0};
    stubs = (ClassDecls){0};
    stubs_by_name = (Map){0};
    complaints = 0;
    const bool parsed = stubs_parse(fixture.arena, fixture.names, &stubs, &errors);
    FOR_EACH (error, errors)
        complain(error->origin, "error", error->message);
    ck_assert(parsed);
    FOR_EACH (stub, stubs)
        *map_slot(fixture.arena, &stubs_by_name, stub->name, NULL) = stub;
}

static bool is_inherited(const MemberInfo *method) {
    return !(method->access & ACC_STATIC) && method->name[0] != '<';
}

static const MethodDecl *effective_entry(const ClassFiles *ancestry, const MemberInfo *method) {
    const uint32_t searched = is_inherited(method) ? ancestry->count : 1;
    for (uint32_t i = 0; i < searched; i++) {
        const ClassDecl *stub = map_get(&stubs_by_name, ancestry->items[i]->name, NULL);
        if (stub)
            FOR_EACH (entry, stub->methods)
                if (method_decl_matches(entry, method->name, method->descriptor))
                    return entry;
    }
    return NULL;
}

/* A method that users can call on a class, and the entry that they get for it. */
typedef struct {
    const ClassFile *class;
    const MemberInfo *method;
    const MethodDecl *entry;
} Callable;

typedef VEC(Callable) Callables;

static Callables callables_of(const ClassFile *file) {
    const ClassFiles ancestry = installed_ancestry(&jdk, file);
    Callables callables = {0};
    Map seen = {0};
    FOR_EACH (owner, ancestry)
        FOR_EACH (method, (*owner)->methods) {
            if (!(method->access & (ACC_PUBLIC | ACC_PROTECTED)) || (*owner != file && !is_inherited(method)))
                continue;
            void **overrider = map_slot(fixture.arena, &seen, method->name, method->descriptor);
            if (!*overrider)
                VEC_PUSH(fixture.arena, &callables,
                         (Callable){file, method, effective_entry(&ancestry, method)});
            *overrider = method;
        }
    return callables;
}

static void complain_of(const Callable *callable, Origin origin, const char *complaint) {
    complain(origin,
             arena_printf(fixture.arena, "%s.%s%s", callable->class->name, callable->method->name,
                          callable->method->descriptor),
             complaint);
}

START_TEST(every_file_is_embedded) {
    glob_t files;
    ck_assert_int_eq(glob("jdk-stubs/*.locks", 0, NULL, &files), 0);
    ck_assert_uint_eq(files.gl_pathc, STUB_FILE_COUNT);
    globfree(&files);
}
END_TEST

START_TEST(each_class_has_one_stub) {
    FOR_EACH (stub, stubs)
        if (map_get(&stubs_by_name, stub->name, NULL) != stub)
            complain(stub->origin, stub->name, "has a second stub");
    ck_assert_uint_eq(complaints, 0);
}
END_TEST

static const char *line_at(Origin origin) {
    const EmbeddedFile *file = STUB_FILES;
    while (file->path != origin.file)
        file++;
    const char *line = file->start;
    for (uint32_t number = 1; number < origin.line; number++)
        line += strcspn(line, "\n") + 1;
    return arena_printf(fixture.arena, "%.*s", (int)strcspn(line, "\n"), line);
}

static bool is_newer_than_installed(Origin origin) {
    static const char MARK[] = "// since ";
    const char *mark = strstr(line_at(origin), MARK);
    return mark && strtoul(mark + strlen(MARK), NULL, 10) > jdk.release;
}

static bool is_used(const MethodDecl *entry, const Callables *callables) {
    FOR_EACH (callable, *callables)
        if (callable->entry == entry)
            return true;
    return false;
}

static void check_members_exist(const ClassDecl *stub, const ClassFile *file) {
    const Callables callables = callables_of(file);
    FOR_EACH (entry, stub->methods)
        if (!is_used(entry, &callables) && !is_newer_than_installed(entry->origin))
            complain(entry->origin, entry->name,
                     arena_printf(fixture.arena, "is not in %s, or an earlier entry hides it", stub->name));
}

START_TEST(every_class_and_member_exists) {
    jdk = installed_jdk_load();
    FOR_EACH (stub, stubs) {
        const ClassFile *file = installed_class(&jdk, stub->name);
        JdkClass known;
        if (file)
            check_members_exist(stub, file);
        else if (!is_newer_than_installed(stub->origin) ||
                 !jdk_class_find(fixture.arena, fixture.names, stub->name, &known))
            complain(stub->origin, stub->name, "does not exist");
    }
    ck_assert_uint_eq(complaints, 0);
}
END_TEST

static bool is_own_monitor(const Callable *callable, Name lock) {
    const char *own = callable->method->access & ACC_STATIC
                          ? arena_printf(fixture.arena, "monitor:%s.class",
                                         dotted_name(fixture.arena, callable->class->name))
                          : "monitor:this";
    return lock && strcmp(lock, own) == 0;
}

static bool locks_its_receiver(const MemberInfo *method) {
    return (method->access & (ACC_SYNCHRONIZED | ACC_STATIC)) == ACC_SYNCHRONIZED;
}

static void check_monitor(const Callable *callable) {
    const bool is_synchronized = callable->method->access & ACC_SYNCHRONIZED;
    bool takes = false, calls_under = false;
    FOR_EACH (clause, callable->entry->summary) {
        takes |= clause->kind == CLAUSE_TAKES && is_own_monitor(callable, clause->subject);
        calls_under |= clause->kind == CLAUSE_CALLS && is_own_monitor(callable, clause->object);
    }
    if (is_synchronized && !takes)
        complain_of(callable, callable->entry->origin, "is synchronized, but its entry takes no monitor");
    if (calls_under && !is_synchronized)
        complain_of(callable, callable->entry->origin, "is not synchronized, but its entry relies on that");
}

/* A stream of bytes may lock in some methods, such as mark, and still need its users to lock for the rest. */
static bool is_byte_stream(const ClassFile *file) {
    const ClassFiles ancestry = installed_ancestry(&jdk, file);
    FOR_EACH (ancestor, ancestry)
        if (strcmp((*ancestor)->name, "java/io/InputStream") == 0 ||
            strcmp((*ancestor)->name, "java/io/OutputStream") == 0)
            return true;
    return false;
}

static void check_synchronization(const ClassFile *file) {
    const ClassDecl *stub = map_get(&stubs_by_name, file->name, NULL);
    const Callables callables = callables_of(file);
    FOR_EACH (callable, callables) {
        if (callable->entry)
            check_monitor(callable);
        if (stub && stub->traits & TRAIT_UNSYNCHRONIZED && locks_its_receiver(callable->method) &&
            !is_byte_stream(file))
            complain_of(callable, stub->origin, "is synchronized, but its class is said not to be");
    }
}

/* Every public class is checked, since a class without a stub still inherits entries. */
START_TEST(synchronization_agrees_with_the_bytecode) {
    jdk = installed_jdk_load();
    FOR_EACH (file, jdk.loaded.classes) {
        JdkClass known;
        if ((*file)->access & ACC_PUBLIC &&
            jdk_class_find(fixture.arena, fixture.names, (*file)->name, &known))
            check_synchronization(*file);
    }
    ck_assert_uint_eq(complaints, 0);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("stubs");
    TCase *tests = fixture_case(suite, "against the JDK");
    tcase_add_checked_fixture(tests, parse_stubs, NULL);
    tcase_add_test(tests, every_file_is_embedded);
    tcase_add_test(tests, each_class_has_one_stub);
    tcase_add_test(tests, every_class_and_member_exists);
    tcase_add_test(tests, synchronization_agrees_with_the_bytecode);
    return suite;
}
