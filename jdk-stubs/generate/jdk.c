/* Walks over the supertypes of a loaded JDK's classes. */
#include "jdk-stubs/generate/jdk.h"

#include <stdio.h>
#include <stdlib.h>

_Noreturn void fail(const char *subject, const char *cause) {
    (void)fprintf(stderr, "hierarchy: %s: %s\n", subject, cause);
    exit(EXIT_FAILURE);
}

const ClassFile *class_named(const Jdk *jdk, Name name) {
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

void add_with_supertypes(const Jdk *jdk, const ClassFile *file, Classes *classes) {
    if (contains(classes, file))
        return;
    VEC_PUSH(jdk->arena, classes, file);
    if (file->super_name)
        add_with_supertypes(jdk, class_named(jdk, file->super_name), classes);
    FOR_EACH (name, file->interfaces)
        add_with_supertypes(jdk, class_named(jdk, *name), classes);
}

Classes with_supertypes(const Jdk *jdk, const ClassFile *file) {
    Classes classes = {0};
    add_with_supertypes(jdk, file, &classes);
    return classes;
}

bool inherits_from(const Jdk *jdk, const ClassFile *file, const ClassFile *ancestor) {
    const Classes family = with_supertypes(jdk, file);
    return file != ancestor && contains(&family, ancestor);
}

const ClassFile *superclass_of(const Jdk *jdk, const ClassFile *file) {
    return file->super_name ? class_named(jdk, file->super_name) : NULL;
}

const MemberInfo *method_in(const ClassFile *file, Name name, Name descriptor) {
    FOR_EACH (method, file->methods)
        if (method->name == name && method->descriptor == descriptor)
            return method;
    return NULL;
}
