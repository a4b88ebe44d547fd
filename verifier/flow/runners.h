/* Threads and tasks, as the stubs describe them: the objects whose one run can be an interval. */
#ifndef VERIFIER_FLOW_RUNNERS_H
#define VERIFIER_FLOW_RUNNERS_H

#include "verifier/flow/facts.h"

/* Whether it is the JDK's own class of threads. */
bool starts_itself(const Class *class);

/* The method that a thread of this class runs; NULL if it is no thread. */
Name runner_of(const Class *class);

/* Whether it is a thread, or implements an interface that the stubs call a task. */
bool is_runner(const Class *class);

/* Whether it is the method that a thread or a task is run by, or overrides that. */
bool is_runner_body(const Method *method);

/* The class of an object, or of an array's innermost elements, whatever it is cast to at once; or NULL. */
const Class *class_before_cast(const Program *program, const MethodFacts *facts, const Value *value);

bool has_clause(const Method *method, ClauseKind kind);

/* Whether the call may reach code of the program. */
bool may_run_own_code(const Fact *call);

/* Whether the call certainly runs this operand as a task, once at most. */
bool submits_operand(const Fact *call, unsigned operand);

#endif
