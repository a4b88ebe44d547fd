/* The class that these tests verify, and its findings as text. `T` has a field `n` that is guarded by `this`.
 * The code under test is the body of `public static void run(T a, T b, int i)`, so local 3 is the first free
 * one. It is on line 1 until it says otherwise, which is how a test points at an instruction. */
#ifndef TESTS_UNIT_VERIFIER_SUBJECT_H
#define TESTS_UNIT_VERIFIER_SUBJECT_H

#include "tests/support/assembler.h"
#include "tests/support/fixture.h"
#include "verifier/pipeline.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

/* Pieces of bodies. READ takes its object from the stack; WORK may throw. */
#define READ " getfield T.n I; pop; "
#define READ_A " aload_0;" READ
#define READ_B " aload_1;" READ
#define ENTER_A " aload_0; monitorenter; "
#define ENTER_B " aload_1; monitorenter; "
#define EXIT_A " aload_0; monitorexit; "
#define EXIT_B " aload_1; monitorexit; "
#define WORK " invokestatic T.work ()V; "

/* Pieces of expected findings. */
#define ACCEPTED ""
#define UNGUARDED(line) "unguarded-access T.n in run:" #line "\n"
#define UNBALANCED(line) "unbalanced-lock T in run:" #line "\n"

typedef struct {
    const char *name, *body, *findings;
} Example;

/* `run` is its first method. */
Assembly *subject_class(const char *body);

Request request_for(Assembly *class);

/* Fails the test on an error or a fault. */
Outcome verified(Workers *workers, const Request *request);
Listing explained(Assembly *class, const char *method);

/* One line for each: `RULE SUBJECT in METHOD:LINE`. */
const char *findings_text(const Outcome *outcome);

/* Besides the findings, checks that `explain` lists the method. */
void check_example(const Example *example);

/* With ", " between them, and "-" for NULL. */
const char *joined(const Strings *cells);

#endif
