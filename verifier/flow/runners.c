#include "verifier/flow/runners.h"

#include <string.h>

#include "classfile/descriptor.h"
#include "classfile/reader.h"

enum { OPCODE_NEWARRAY = 0xbc, DEEPEST_ARRAY = 4 };

bool starts_itself(const Class *class) {
    FOR_EACH (spec, class->specs)
        FOR_EACH (method, (*spec)->methods)
            FOR_EACH (clause, method->summary)
                if (clause->kind == CLAUSE_SPAWNS && strcmp(clause->subject, "this") == 0)
                    return class->traits & TRAIT_THREADSAFE;
    return false;
}

Name runner_of(const Class *class) {
    while (class && !starts_itself(class))
        class = class->super;
    for (uint32_t i = 0; class && i < class->interfaces.count; i++)
        if (class->interfaces.items[i]->function_name)
            return class->interfaces.items[i]->function_name;
    return NULL;
}

bool is_runner(const Class *class) {
    FOR_EACH (ancestor, class->ancestors)
        if ((*ancestor)->traits & TRAIT_TASK)
            return true;
    return false;
}

bool is_runner_body(const Method *method) {
    if (method->arity != 1 || method->access & (ACC_STATIC | ACC_PRIVATE))
        return false;
    FOR_EACH (ancestor, method->owner->ancestors)
        if ((*ancestor)->traits & TRAIT_TASK && (*ancestor)->function_name == method->name) {
            Name runner = runner_of(method->owner);
            const bool runs_it = (*ancestor)->function_descriptor == method->descriptor ||
                                 (ends_with((*ancestor)->function_descriptor, ";") && !runner);
            return runs_it && (!runner || runner == method->name);
        }
    return false;
}

/* The engine does not follow the types of new arrays. */
static const Class *class_of_new_array(const Program *program, const Method *method, uint16_t pc) {
    const ClassFile *file = method->owner->file;
    const uint8_t *code = file->bytes + method->info->code.offset + pc;
    Name name = code[0] == OPCODE_NEWARRAY ? "[" : file->pool.items[u2_at(code + 1)].name;
    return name[0] == '[' ? program_find_element_type(program, name)
                          : program_find(program, name, strlen(name));
}

const Class *class_before_cast(const Program *program, const MethodFacts *facts, const Value *value) {
    for (unsigned depth = 0; value->kind == KIND_ELEMENT && depth < DEEPEST_ARRAY; depth++) {
        const Fact *load = fact_that_made(facts, value);
        if (!load || load->kind != FACT_ELEMENT_READ)
            return NULL;
        value = value_at(&facts->values, value->base);
    }
    if (value->kind == KIND_NEW)
        return value->class ? value->class : class_of_new_array(program, facts->method, value->pc);
    const Fact *call = value->kind == KIND_RESULT ? fact_that_made(facts, value) : NULL;
    return program_find_element_type(program, call && call->kind == FACT_CALL
                                                  ? descriptor_result(call->link->resolved->descriptor)
                                                  : value->type);
}

bool has_clause(const Method *method, ClauseKind kind) {
    for (uint32_t i = 0; method->believed && i < method->contract->summary.count; i++)
        if (method->contract->summary.items[i].kind == kind)
            return true;
    return false;
}

bool may_run_own_code(const Fact *call) {
    if (call->target)
        return call->target->info && !call->target->believed;
    FOR_EACH (target, call->link->dispatch->targets)
        if ((*target)->info && !(*target)->believed)
            return true;
    return call->link->dispatch->lambdas.count;
}

bool submits_operand(const Fact *call, unsigned operand) {
    const Method *stub = call->link->resolved;
    const bool is_taken = method_is_constructor(stub) || call->summary->spawns & operand_itself(operand);
    return method_operand_type(stub, operand) && is_taken && has_clause(stub, CLAUSE_SUBMITS) &&
           !may_run_own_code(call);
}
