/* The real classes that the stubs describe: those of the JDK at JAVA_HOME, and Guava's. */
#ifndef TESTS_UNIT_JDK_STUBS_INSTALLED_JDK_H
#define TESTS_UNIT_JDK_STUBS_INSTALLED_JDK_H

#include "base/map.h"
#include "classfile/loader.h"

typedef struct {
    Loaded loaded;
    Map by_name;
    unsigned release;
} InstalledJdk;

typedef VEC(const ClassFile *) ClassFiles;

InstalledJdk installed_jdk_load(void);

/* NULL if there is no such class. */
const ClassFile *installed_class(const InstalledJdk *jdk, Name name);

/* The class and its supertypes, in the order in which stubs are looked up: superclasses, then interfaces with
 * each before those that it extends, then Object. */
ClassFiles installed_ancestry(const InstalledJdk *jdk, const ClassFile *file);

#endif
