/* Finds the fields whose objects get other names. A lock that has none is locked only as that field. */
#include "verifier/rules/rules.h"

static void expose(bool *exposed, const MethodFacts *facts, ValueId value) {
    const Path path = path_of(&facts->values, value);
    if (path.depth)
        exposed[path_last_step(&path)->id] = true;
    for (uint32_t i = 0;
         facts->method->initializer && !path.depth && path.root == ROOT_VALUE && i < facts->facts.count;
         i++) {
        const Fact *fact = &facts->facts.items[i];
        if (fact->kind == FACT_WRITE && fact->operands[1].value == path.value)
            exposed[fact->field->id] = true;
    }
}

/* Locking a lock, and keeping it in fields whose summaries say what they hold, gives it no further name. */
static bool keeps_name(Checker *checker, const Fact *fact, unsigned operand) {
    if (fact->kind == FACT_WRITE && operand == 1)
        return fact->operands[1].marks & MARK_UNIQUE ||
               path_is_definite(&summary_of_field(&checker->analysis->summaries, fact->field)->definition);
    return operand == 0 && (fact->kind == FACT_CALL ? fact->summary->from_stub
                                                    : fact->kind != FACT_LAMBDA && fact->kind != FACT_RETURN);
}

static void find_exposed(Checker *checker, bool *exposed, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0; i < fact->operand_count; i++)
            if (!keeps_name(checker, fact, i) && value_is_reference(&facts->values, fact->operands[i].value))
                expose(exposed, facts, fact->operands[i].value);
    FOR_EACH (value, facts->values.table)
        for (uint32_t i = 0; value->kind == KIND_JOIN && i < value->inputs->count; i++)
            expose(exposed, facts, value->inputs->items[i]);
}

static void expose_all_used(bool *exposed, const Method *method) {
    FOR_EACH (use, method->uses)
        if (use_is_of_field(*use))
            exposed[method->owner->links[use->index].field->id] = true;
}

const bool *exposed_fields(Checker *checker) {
    if (checker->exposed)
        return checker->exposed;
    bool *exposed = ARENA_ARRAY(checker->arena, bool, checker->program->fields.count);
    FOR_EACH (method, checker->program->methods)
        if (checker->analysis->facts[(*method)->id])
            find_exposed(checker, exposed, checker->analysis->facts[(*method)->id]);
        else if (checker->analysis->is_partial)
            expose_all_used(exposed, *method);
    return checker->exposed = exposed;
}
