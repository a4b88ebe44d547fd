#include "verifier/rules/restless.h"

#include "verifier/rules/origins.h"

static bool makes_restless(const Fact *fact) {
    return fact->kind == FACT_CALL && fact->link->resolved->makes_restless &&
           fact->operands[fact->operand_count - 1].value != VALUE_ZERO;
}

/* NULL unless exactly one call constructs it. */
static const Fact *construction_of(const MethodFacts *facts, ValueId object) {
    const Fact *found = NULL;
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_CALL && method_is_constructor(fact->link->resolved) &&
            fact->operands[0].value == object) {
            if (found)
                return NULL;
            found = fact;
        }
    return found;
}

/* A subclass's constructor hands on to another. */
static Temper temper_of_made(const Checker *checker, const MethodFacts *facts, ValueId object) {
    for (unsigned depth = 0; facts && depth < DEEPEST_NESTING; depth++) {
        const Fact *call = construction_of(facts, object);
        if (!call)
            break;
        if (call->link->resolved->believed)
            return makes_restless(call) ? TEMPER_RESTLESS : TEMPER_CALM;
        facts = checker->analysis->facts[call->link->resolved->id];
        object = VALUE_FIRST_PARAMETER;
    }
    return TEMPER_UNKNOWN;
}

static bool may_be_restless(const Program *program, const Class *exact) {
    FOR_EACH (class, program->restless)
        if (!exact || class_is_subtype(exact, *class))
            return true;
    return false;
}

static Temper temper_of(const Checker *checker, const MethodFacts *facts, ValueId id) {
    const Value *value = value_at(&facts->values, id);
    if (value->kind == KIND_JOIN || value->kind == KIND_CONSTANT ||
        !may_be_restless(checker->program, value_exact_class(value)))
        return TEMPER_CALM;
    return value->kind == KIND_NEW ? temper_of_made(checker, facts, id) : TEMPER_UNKNOWN;
}

static void note_store(Checker *checker, const MethodFacts *facts, const Fact *write) {
    FieldRules *rules = field_rules(checker, write->field);
    Origins origins;
    find_origins(&facts->values, write->operands[1].value, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Temper temper = temper_of(checker, facts, origins.values[i]);
        rules->temper = temper > rules->temper ? temper : rules->temper;
    }
}

static bool goes_under_guard(const Checker *checker, const MethodFacts *facts, ValueId object) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_WRITE && fact->operands[1].value == object &&
            field_rules(checker, fact->field)->owns_content)
            return true;
    return false;
}

void find_restless_contents(Checker *checker) {
    const Program *program = checker->program;
    for (uint32_t id = 0; program->restless.count && id < program->methods.count; id++) {
        const MethodFacts *facts = checker->analysis->facts[id];
        for (uint32_t i = 0; facts && i < facts->facts.count; i++) {
            const Fact *fact = &facts->facts.items[i];
            if (fact->kind == FACT_WRITE && field_rules(checker, fact->field)->guards.count)
                note_store(checker, facts, fact);
            const bool may_make_later =
                fact->kind == FACT_LAMBDA && fact->lambda->body->resolved->makes_restless;
            checker->stirring_writes |=
                checker->strict &&
                (may_make_later ||
                 (makes_restless(fact) && !goes_under_guard(checker, facts, fact->operands[0].value)));
        }
    }
}
