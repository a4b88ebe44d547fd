/* Prints the lines of hierarchy.txt for one JDK: the public classes of the given packages, and their
 * supertypes. Each line starts with the JDK's class-file version, by which `merge` lets the newest JDK win.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/map.h"
#include "classfile/loader.h"

enum { KEPT_ACCESS = ACC_PUBLIC | ACC_FINAL | ACC_INTERFACE | ACC_ABSTRACT };

typedef VEC(const ClassFile *) Classes;

typedef struct {
    Arena *arena;
    Names *names;
    Map by_name;
    const ClassFile *object;
} Jdk;

static _Noreturn void fail(const char *subject, const char *cause) {
    (void)fprintf(stderr, "hierarchy: %s: %s\n", subject, cause);
    exit(EXIT_FAILURE);
}

static const ClassFile *class_named(const Jdk *jdk, Name name) {
    const ClassFile *file = map_get(&jdk->by_name, name, NULL);
    if (!file)
        fail(name, "the JDK lacks this class");
    return file;
}

static bool contains(const Classes *classes, const ClassFile *file) {
    FOR_EACH (each, *classes)
        if (*each == file)
            return true;
    return false;
}

static void add_with_supertypes(const Jdk *jdk, const ClassFile *file, Classes *classes) {
    if (contains(classes, file))
        return;
    VEC_PUSH(jdk->arena, classes, file);
    if (file->super_name)
        add_with_supertypes(jdk, class_named(jdk, file->super_name), classes);
    FOR_EACH (name, file->interfaces)
        add_with_supertypes(jdk, class_named(jdk, *name), classes);
}

static Classes with_supertypes(const Jdk *jdk, const ClassFile *file) {
    Classes classes = {0};
    add_with_supertypes(jdk, file, &classes);
    return classes;
}

static bool same_signature(const MemberInfo *left, const MemberInfo *right) {
    return left->name == right->name && left->descriptor == right->descriptor;
}

static bool declares_public(const ClassFile *file, const MemberInfo *method) {
    FOR_EACH (own, file->methods)
        if (same_signature(own, method) && own->access & ACC_PUBLIC)
            return true;
    return false;
}

static bool is_redeclared(const Jdk *jdk, const Classes *family, const ClassFile *owner,
                          const MemberInfo *method) {
    FOR_EACH (other, *family)
        if (*other != owner && declares_public(*other, method)) {
            const Classes above = with_supertypes(jdk, *other);
            if (contains(&above, owner))
                return true;
        }
    return false;
}

/* As in JLS 9.8: inherited methods count, unless a default replaces them; Object's public methods do not. */
static const MemberInfo *only_abstract_method(const Jdk *jdk, const ClassFile *interface) {
    const Classes family = with_supertypes(jdk, interface);
    const MemberInfo *only = NULL;
    FOR_EACH (owner, family)
        FOR_EACH (method, (*owner)->methods) {
            if (!(method->access & ACC_ABSTRACT) || declares_public(jdk->object, method) ||
                is_redeclared(jdk, &family, *owner, method))
                continue;
            if (only && !same_signature(only, method))
                return NULL;
            only = method;
        }
    return only;
}

static void print_class(const Jdk *jdk, const ClassFile *file) {
    const MemberInfo *function = file->access & ACC_INTERFACE ? only_abstract_method(jdk, file) : NULL;
    printf("%d %s %x %s %s%s", jdk->object->major, file->name, (unsigned)(file->access & KEPT_ACCESS),
           file->super_name ? file->super_name : "-", function ? function->name : "-",
           function ? function->descriptor : "");
    FOR_EACH (name, file->interfaces)
        printf(" %s", *name);
    putchar('\n');
}

static bool is_in_package(const char *name, const char *package) {
    const size_t length = strlen(package);
    return strncmp(name, package, length) == 0 && strrchr(name, '/') == name + length;
}

static Loaded load_jdk(Jdk *jdk, Workers *workers, const char *path) {
    Loaded loaded = {0};
    load_path(workers, jdk->names, path, &loaded);
    FOR_EACH (problem, loaded.problems)
        if (problem->kind != LOAD_WARNING)
            fail(problem->location, problem->cause);
    FOR_EACH (file, loaded.classes)
        *map_slot(jdk->arena, &jdk->by_name, (*file)->name, NULL) = (void *)*file;
    jdk->object = class_named(jdk, names_intern_string(jdk->names, jdk->arena, "java/lang/Object"));
    return loaded;
}

int main(int count, char **arguments) {
    if (count < 3)
        fail("usage", "hierarchy CLASSES PACKAGE...  (packages as java/util)");
    Arena arena = {0};
    Workers workers;
    workers_init(&workers, &arena, 0);
    Jdk jdk = {.arena = &arena, .names = names_new(&arena)};
    const Loaded loaded = load_jdk(&jdk, &workers, arguments[1]);

    Classes wanted = {0};
    FOR_EACH (file, loaded.classes)
        for (int i = 2; i < count; i++)
            if ((*file)->access & ACC_PUBLIC && is_in_package((*file)->name, arguments[i]))
                add_with_supertypes(&jdk, *file, &wanted);
    FOR_EACH (file, wanted)
        print_class(&jdk, *file);
    if (fflush(stdout) || ferror(stdout))
        fail("standard output", "cannot be written");
    workers_free(&workers);
    arena_free(&arena);
    return EXIT_SUCCESS;
}
