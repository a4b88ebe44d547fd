/* An executor runs a task once, but may show it to the program meanwhile: in its queue, or to a hook such as
 * a handler of rejected tasks. Whoever gets it there may run it again. */
#include "classfile/descriptor.h"
#include "verifier/rules/intervals.h"

static bool is_container(const Program *program, const char *type) {
    const Class *class = type ? program_find_type(program, type) : NULL;
    return class && class->is_container;
}

/* Of any method, if `name` is NULL. */
static bool has_stub_clause(const Class *class, Name name, ClauseKind kind) {
    FOR_EACH (ancestor, class->ancestors)
        FOR_EACH (spec, (*ancestor)->specs)
            FOR_EACH (method, (*spec)->methods)
                FOR_EACH (clause, method->summary)
                    if (clause->kind == kind && (!name || method->name == name))
                        return true;
    return false;
}

bool shows_queue(const Program *program, const Fact *call) {
    const Method *callee = call->link->resolved;
    bool has_container = is_container(program, descriptor_result(callee->descriptor));
    for (unsigned i = 0; i < callee->arity; i++)
        has_container |= is_container(program, method_operand_type(callee, i));
    return has_container && callee->owner->in_jdk && !call->summary->spawns &&
           has_stub_clause(callee->owner, NULL, CLAUSE_SUBMITS);
}

/* A method of the JDK's, and the program's code for it. */
typedef struct {
    const Class *declarer;
    Name name, descriptor;
    const Summary *summary;
    unsigned first; /* the summary's operand for the first parameter */
} Hook;

/* To override `execute` is seen where the task is submitted. A factory of threads is meant to keep its task.
 */
static bool runs_parameter(const Program *program, Hook hook) {
    const Summary *summary = hook.summary;
    unsigned operand = hook.first;
    for (const char *type = hook.descriptor + 1; *type != ')'; type = type_end(type), operand++) {
        const Class *class = program_find_type(program, type);
        if (!class || !(class->traits & TRAIT_TASK) ||
            has_stub_clause(hook.declarer, hook.name, CLAUSE_SUBMITS))
            continue;
        const OperandSet kept = has_stub_clause(hook.declarer, hook.name, CLAUSE_SPAWNS) ? 0 : summary->leaks;
        if ((kept | summary->spawns | summary->invokes | summary->dispatches) & operand_itself(operand))
            return true;
    }
    return false;
}

bool method_runs_shown_task(Checker *checker, const MethodFacts *facts) {
    const Method *method = facts->method;
    FOR_EACH (parent, method->parents)
        if ((*parent)->owner->in_jdk &&
            runs_parameter(checker->program,
                           (Hook){(*parent)->owner, method->name, method->descriptor, facts->own, 1}))
            return true;
    return false;
}

bool lambda_runs_shown_task(Checker *checker, const Lambda *lambda) {
    FOR_EACH (ancestor, lambda->interface->ancestors)
        if ((*ancestor)->in_jdk && (*ancestor)->function_name == lambda->name)
            return runs_parameter(checker->program,
                                  (Hook){*ancestor, lambda->name, lambda->descriptor,
                                         summary_of_lambda(&checker->analysis->summaries, lambda),
                                         lambda_first_argument(lambda)});
    return false;
}
