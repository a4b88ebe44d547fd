/* Prints what one JDK adds to hierarchy.txt and methods.txt: the public classes of the given packages, and
 * their supertypes. `merge` combines the lines, which read
 *
 *     class VERSION LINE-OF-HIERARCHY.TXT
 *     method CLASS SIGNATURE listed|inherited abstract|concrete
 *     constructor CLASS SIGNATURE quiet|leaks */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "classfile/loader.h"
#include "jdk-stubs/generate/quiet.h"

enum { KEPT_ACCESS = ACC_PUBLIC | ACC_FINAL | ACC_INTERFACE | ACC_ABSTRACT };

static bool same_signature(const MemberInfo *left, const MemberInfo *right) {
    return left->name == right->name && left->descriptor == right->descriptor;
}

static bool declares_public(const ClassFile *file, const MemberInfo *method) {
    const MemberInfo *own = method_in(file, method->name, method->descriptor);
    return own && own->access & ACC_PUBLIC;
}

static bool is_redeclared(const Jdk *jdk, const Classes *family, const ClassFile *owner,
                          const MemberInfo *method) {
    FOR_EACH (other, *family)
        if (declares_public(*other, method) && inherits_from(jdk, *other, owner))
            return true;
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
    printf("class %d %s %x %s %s%s", jdk->object->major, file->name, (unsigned)(file->access & KEPT_ACCESS),
           file->super_name ? file->super_name : "-", function ? function->name : "-",
           function ? function->descriptor : "");
    FOR_EACH (name, file->interfaces)
        printf(" %s", *name);
    putchar('\n');
}

static bool is_exported(const MemberInfo *method) {
    return method->access & (ACC_PUBLIC | ACC_PROTECTED) && !(method->access & ACC_STATIC);
}

/* An interface cannot take away the code that every class has from Object. */
static bool is_inheritable(const Jdk *jdk, const ClassFile *owner, const MemberInfo *method) {
    return method && is_exported(method) && method->name[0] != '<' &&
           !(owner->access & ACC_INTERFACE && declares_public(jdk->object, method));
}

enum { CONCRETE = 1, ABSTRACT = 2 };

static unsigned kind_in(const Jdk *jdk, const ClassFile *owner, const MemberInfo *wanted) {
    const MemberInfo *method = method_in(owner, wanted->name, wanted->descriptor);
    if (!is_inheritable(jdk, owner, method))
        return 0;
    return method->access & ACC_ABSTRACT ? ABSTRACT : CONCRETE;
}

/* The kinds of the declarations that `file` inherits: a superclass's, or else its nearest interfaces'. */
static unsigned inherited_kinds(const Jdk *jdk, const ClassFile *file, const MemberInfo *method) {
    for (const ClassFile *super = superclass_of(jdk, file); super; super = superclass_of(jdk, super))
        if (kind_in(jdk, super, method))
            return kind_in(jdk, super, method);
    Classes above = with_supertypes(jdk, file);
    above = (Classes){above.items + 1, above.count - 1, 0};
    unsigned kinds = 0;
    FOR_EACH (owner, above)
        if (kind_in(jdk, *owner, method) && !is_redeclared(jdk, &above, *owner, method))
            kinds |= kind_in(jdk, *owner, method);
    return kinds;
}

/* Inherited methods are printed too: another JDK may list one as abstract that has code in this one. */
static void print_method(const Jdk *jdk, const ClassFile *file, const MemberInfo *method) {
    const unsigned own = kind_in(jdk, file, method), inherited = inherited_kinds(jdk, file, method);
    printf("method %s %s%s %s %s\n", file->name, method->name, method->descriptor,
           own && own != inherited ? "listed" : "inherited",
           (own ? own : inherited) == ABSTRACT ? "abstract" : "concrete");
}

static void print_members(const Jdk *jdk, const ClassFile *file) {
    const Classes family = with_supertypes(jdk, file);
    FOR_EACH (owner, family)
        FOR_EACH (method, (*owner)->methods)
            if (is_inheritable(jdk, *owner, method))
                print_method(jdk, file, method);
    FOR_EACH (method, file->methods)
        if (is_exported(method) && method->name[0] == '<')
            printf("constructor %s %s%s %s\n", file->name, method->name, method->descriptor,
                   constructor_is_quiet(jdk, file, method) ? "quiet" : "leaks");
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
    FOR_EACH (file, wanted) {
        print_class(&jdk, *file);
        if (!((*file)->access & ACC_FINAL))
            print_members(&jdk, *file);
    }
    if (fflush(stdout) || ferror(stdout))
        fail("standard output", "cannot be written");
    workers_free(&workers);
    arena_free(&arena);
    return EXIT_SUCCESS;
}
