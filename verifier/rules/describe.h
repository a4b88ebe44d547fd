/* Says things in Java's terms: members, places, and objects as the expressions that yield them. */
#ifndef VERIFIER_RULES_DESCRIBE_H
#define VERIFIER_RULES_DESCRIBE_H

#include "verifier/rules/checker.h"

/* `a.b.C.name`, for subjects. */
const char *qualified_name(Arena *arena, const Class *class, const char *member);

/* `C.name`, `new C`, `a lambda in C.name`: for messages. */
const char *show_field(Arena *arena, const Field *field);
const char *show_method(Arena *arena, const Method *method);

Place place_of_class(Arena *arena, const Class *class);
Place place_of_method(Arena *arena, const Method *method); /* its first line */
Place place_of_site(Arena *arena, Site site);
Place place_at_site(Place place, Site site); /* from that of its method */

/* `place`, moved to the spec file if the declaration stands in one. */
Place place_in_spec(Place place, Origin origin);

const char *lock_view_suffix(LockView view);

/* `this`, `other.lock`, `Store.class`. `facts` may be NULL for a path that starts at an operand. */
const char *describe_path(Arena *arena, const Method *method, const MethodFacts *facts, const Path *path);

/* The same, as it is locked: `rw.readLock()`, or `the monitor of lock` for an explicit lock's monitor. */
const char *describe_lock(const Checker *checker, const MethodFacts *facts, const Lock *lock);

/* The locks that are certainly held, the method's declared ones first. */
Strings describe_held(const Checker *checker, Site site);

/* Sorts the names, and joins them with ` <-> `. */
const char *subject_of_locks(Arena *arena, Strings *names);

/* The static type of the object; NULL if it is unknown or an array. */
const Class *class_of_path(const Program *program, const Values *values, const Path *path);

/* `a.b.C`, `a.b.C.lock` or `a.b.C.class`: the name of all the locks like this one. */
const char *lock_class_name(const Checker *checker, const Values *values, const Path *path);

#endif
