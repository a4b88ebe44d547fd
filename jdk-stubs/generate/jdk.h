/* One JDK, as the generator has loaded it. */
#ifndef JDK_STUBS_GENERATE_JDK_H
#define JDK_STUBS_GENERATE_JDK_H

#include "base/map.h"
#include "classfile/classfile.h"

typedef VEC(const ClassFile *) Classes;

typedef struct {
    Arena *arena;
    Names *names;
    Map by_name;
    const ClassFile *object;
} Jdk;

_Noreturn void fail(const char *subject, const char *cause);

/* Fails if the JDK has no such class. */
const ClassFile *class_named(const Jdk *jdk, Name name);

/* NULL for Object. */
const ClassFile *superclass_of(const Jdk *jdk, const ClassFile *file);

/* Each class is listed once, and `file` before its supertypes. */
void add_with_supertypes(const Jdk *jdk, const ClassFile *file, Classes *classes);
Classes with_supertypes(const Jdk *jdk, const ClassFile *file);

bool inherits_from(const Jdk *jdk, const ClassFile *file, const ClassFile *ancestor);

/* NULL unless the class itself declares it. */
const MemberInfo *method_in(const ClassFile *file, Name name, Name descriptor);

#endif
