/* Compiles the generator's small subset of Java to class files, much as javac would, in a fraction of a
 * millisecond. So a generated program is its own listing, and a failing one is a test case as it stands.
 *
 * The subset has classes and interfaces without nesting, generics or overloading; int, boolean and arrays of
 * one dimension; if, while, for, try, throw, return and synchronized; and safejvml's annotations. The source
 * must be right: a mistake that is noticed ends the process. */
#ifndef TESTS_SOUNDNESS_COMPILER_COMPILER_H
#define TESTS_SOUNDNESS_COMPILER_COMPILER_H

#include "base/vec.h"
#include "tests/soundness/oracle/oracle.h"

typedef VEC(ClassBytes) ClassFiles;

ClassFiles compile_java(Arena *arena, const char *source);

#endif
