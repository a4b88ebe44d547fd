/* What is known of the JDK without reading it: the .locks files and the class hierarchy of this folder,
 * compiled in. */
#ifndef JDK_STUBS_STUBS_H
#define JDK_STUBS_STUBS_H

#include "annotations/spec.h"

/* False only if a stub has an error, which is a fault of the build. */
bool stubs_parse(Arena *arena, Names *names, ClassDecls *classes, SpecErrors *errors);

/* Of a class that is not final: the public and protected instance methods that it introduces, implements or
 * makes abstract again, and those of its constructors that certainly keep `this` to themselves. */
typedef struct {
    uint32_t first, count;
} JdkMethods;

typedef struct {
    uint16_t access; /* ACC_INTERFACE, ACC_FINAL, ACC_ABSTRACT, ACC_PUBLIC */
    Name super_name; /* NULL for java/lang/Object */
    NameList interfaces;
    Name function_name, function_descriptor; /* an interface's only abstract method, if it has just one */
    JdkMethods methods;
} JdkClass;

/* False if the JDK has no public class, or supertype of one, with that internal name. */
bool jdk_class_find(Arena *arena, Names *names, const char *name, JdkClass *result);

typedef enum { JDK_UNLISTED, JDK_CONCRETE, JDK_ABSTRACT } JdkListing;

JdkListing jdk_method_find(JdkMethods methods, const char *name, const char *descriptor);

#endif
