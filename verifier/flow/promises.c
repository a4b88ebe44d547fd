#include "verifier/flow/promises.h"

#include <string.h>

#include "classfile/descriptor.h"

const TypeDecl *operand_decl(const Method *method, unsigned operand) {
    const MethodDecl *decl = behind_bridge(method)->decl;
    if (decl && !method_is_static(method) && operand-- == 0)
        return &decl->receiver;
    return decl && operand < decl->parameters.count ? &decl->parameters.items[operand] : NULL;
}

bool is_declared_unique(const TypeDecl *type) {
    for (uint32_t i = 0; type && i < type->owners.count; i++) {
        const OwnersAt *at = &type->owners.items[i];
        if (!at->path[0] && at->owners.count && strcmp(at->owners.items[0], "unique") == 0)
            return true;
    }
    return false;
}

bool field_is_unique(const Field *field) {
    return field->decl && is_declared_unique(&field->decl->type) && type_is_reference(field->descriptor);
}

OperandSet clause_operand(const Method *method, const char *text) {
    const unsigned operand = method_clause_operand(method, text);
    const char *type = method_operand_type(method, operand);
    return operand < method->arity && (!type || type_is_reference(type)) ? operand_itself(operand) : 0;
}

OperandSet contract_only_calls(const Method *method) {
    OperandSet called = 0;
    OperandSet excused = method_is_static(method) ? 0 : operand_itself(0);
    FOR_EACH (clause, method->contract->summary) {
        called |= clause->kind == CLAUSE_CALLS ? clause_operand(method, clause->subject) : 0;
        if (clause->kind == CLAUSE_LEAKS || clause->kind == CLAUSE_SPAWNS || clause->kind == CLAUSE_KEEPS)
            excused |= clause_operand(method, clause->subject);
        if (clause->kind == CLAUSE_SEQUENTIAL)
            return 0;
    }
    return called & ~excused;
}

static void keep_lent(Summary *summary, OperandSet operand) {
    summary->leaks &= ~operand;
    summary->spawns &= ~operand;
    summary->result.reach &= ~operand;
    summary->dispatches |= summary->invokes & operand;
    summary->invokes &= ~operand;
    FOR_EACH (keep, summary->keeps)
        keep->kept &= ~operand;
}

static void keep_declarations(Summary *summary, const Method *method) {
    for (unsigned i = 0; i < method->arity; i++) {
        const TypeDecl *type = operand_decl(method, i);
        if (type && type->lent && i < FOLLOWED_OPERANDS - 1)
            keep_lent(summary, operand_itself(i));
        else if (type && is_declared_unique(type) && !(i == 0 && method_is_constructor(method)))
            summary->leaks |= operand_itself(i);
        else if (type && type->owners.count)
            summary->consumes |= operand_itself(i);
    }
    if (is_declared_unique(&method->decl->result))
        summary->result =
            (Result){.fresh = true, .linear = true, .reach = summary->result.reach & ~summary->leaks};
}

void keep_promises(Summary *summary, const Method *method) {
    if (method->decl)
        keep_declarations(summary, method);
    const OperandSet promised = method->contract ? contract_only_calls(method) : 0;
    const OperandSet retained = summary_retains(summary);
    const OperandSet broken = promised & (retained | retained >> FOLLOWED_OPERANDS);
    summary_confine(summary, broken);
    summary->presumed |= broken;
}

void survey_declarations(Program *program) {
    FOR_EACH (class, program->classes)
        program->declares_owners |=
            (*class)->annotated.in_code.count || ((*class)->decl && class_speaks_of_owners((*class)->decl));
    FOR_EACH (field, program->fields) {
        program->declares_owners |= (*field)->decl && type_speaks_of_owners(&(*field)->decl->type);
        program->unique_fields |= field_is_unique(*field) ? field_bit(*field) : 0;
    }
    FOR_EACH (method, program->methods)
        program->declares_owners |= (*method)->decl && method_speaks_of_owners((*method)->decl);
}
