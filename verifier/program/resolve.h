/* Member look-up that changes nothing, for use once the program is built. */
#ifndef VERIFIER_PROGRAM_RESOLVE_H
#define VERIFIER_PROGRAM_RESOLVE_H

#include "verifier/program/program.h"

/* The method that a call of `resolved` runs on an object of exactly this class (JVMS 5.4.6). NULL if that may
 * be a method of a class that was not read, or if there is none. */
Method *select_method(const Class *class, const Method *resolved);

/* The default method that the class inherits from an interface that was read, if any. */
Method *select_default_method(const Class *class, const Method *resolved);

/* What `invokespecial` in `caller` runs: a call of a superclass's method starts from the direct one. */
const Method *special_target(const Class *caller, const MethodLink *link);

/* The stub clause by which the method `name` of this lock returns its read or write lock, if any. */
const Clause *lock_view_named(const Class *class, const char *name);

/* A field by its name alone, declared or inherited. */
Field *field_named(const Class *class, const char *name);

/* An instance or static method without parameters, declared or inherited, that is no bridge. */
Method *accessor_named(const Class *class, const char *name);

#endif
