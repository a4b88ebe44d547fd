/* `Map.get` only reads most maps, but reorders an LRU map. In a program that may make one, such a look-up is
 * said to stir the map. */
#include "verifier/program/build.h"

/* Of a clause with a subject, only one about `subject` counts. */
static bool says(const Method *stub, ClauseKind kind, const char *subject) {
    FOR_EACH (clause, stub->contract->summary)
        if (clause->kind == kind && (!clause->subject || strcmp(clause->subject, subject) == 0))
            return true;
    return false;
}

/* One map is compared with another by looking its keys up there. */
static void note_stirring(Method *stub) {
    if (says(stub, CLAUSE_READS, "this") && says(stub, CLAUSE_RETURNS_ELEMENT, "this"))
        stub->stirs |= 1U << 0;
    if (says(stub, CLAUSE_READS, "this") && says(stub, CLAUSE_READS, "#1") && !method_is_static(stub))
        stub->stirs |= 1U << 1;
}

void find_stirring(Program *program) {
    FOR_EACH (each, program->methods) {
        Method *method = *each;
        if (!method->believed || !method->links)
            continue;
        method->makes = (says(method, CLAUSE_REORDERS, "") ? TEMPER_REORDERS : 0) |
                        (says(method, CLAUSE_RESTLESS, "") ? TEMPER_RESTLESS : 0);
        if (method->makes)
            VEC_PUSH(program->arena, &program->temper_makers, method);
    }
    FOR_EACH (maker, program->temper_makers)
        for (uint32_t id = 0; (*maker)->makes & TEMPER_REORDERS && id < program->methods.count; id++) {
            Method *method = program->methods.items[id];
            if (method->believed && class_is_subtype((*maker)->owner, method->owner))
                note_stirring(method);
        }
}
