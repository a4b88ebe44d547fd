/* A restless container is changed by some calls that only read any other: `Map.get` reorders an LRU map. Such
 * a call is said to stir its receiver, in a program that makes such a container. */
#include "verifier/program/build.h"

/* Of a clause with a subject, only one about `this` counts. */
static bool says(const MethodDecl *contract, ClauseKind kind) {
    for (uint32_t i = 0; contract && i < contract->summary.count; i++) {
        const Clause *clause = &contract->summary.items[i];
        if (clause->kind == kind && (!clause->subject || strcmp(clause->subject, "this") == 0))
            return true;
    }
    return false;
}

static bool stirs(const Program *program, const Method *stub, const Class *restless) {
    Class *declarer = NULL;
    return class_is_subtype(restless, stub->owner) && says(stub->contract, CLAUSE_READS) &&
           (says(stub->contract, CLAUSE_RETURNS_ELEMENT) ||
            says(find_contract(program, restless, stub->name, stub->descriptor, &declarer), CLAUSE_WRITES));
}

void find_stirring(Program *program) {
    FOR_EACH (each, program->methods) {
        Method *method = *each;
        if (!method->believed || !method->links || !says(method->contract, CLAUSE_RESTLESS))
            continue;
        method->makes_restless = true;
        if (!program->restless.count || program->restless.items[program->restless.count - 1] != method->owner)
            VEC_PUSH(program->arena, &program->restless, method->owner);
    }
    FOR_EACH (class, program->restless)
        FOR_EACH (method, program->methods)
            if ((*method)->believed && stirs(program, *method, *class))
                (*method)->stirs = true;
}
