#include "verifier/rules/restless.h"

#include "verifier/rules/describe.h"
#include "verifier/rules/origins.h"

OperandSet written_if(const Summary *summary, unsigned tempers) {
    return summary->writes | (tempers & TEMPER_REORDERS ? summary->stirs : 0) |
           (tempers & TEMPER_RESTLESS ? summary->reads : 0);
}

static unsigned tempers_made_by(const Fact *fact) {
    const unsigned makes = fact->kind == FACT_CALL     ? fact->link->resolved->makes
                           : fact->kind == FACT_LAMBDA ? fact->lambda->body->resolved->makes
                                                       : 0;
    const bool says_no = makes && fact->kind == FACT_CALL && fact->operand_count &&
                         fact->operands[fact->operand_count - 1].value == VALUE_ZERO;
    return says_no ? makes & ~(unsigned)TEMPER_REORDERS : makes;
}

/* Behind an interface there may be a view of a restless map, such as its keys. */
static Tempers tempers_of_type(const Checker *checker, const Class *type, bool is_exact) {
    Tempers tempers = {0};
    FOR_EACH (maker, checker->program->temper_makers) {
        const Class *made = (*maker)->owner;
        const bool may_be_it =
            !type || class_is_subtype(type, made) || (!is_exact && class_is_subtype(made, type));
        const bool may_be_view = !is_exact && type && type->access & ACC_INTERFACE;
        tempers.possible |= (*maker)->makes & (may_be_it     ? checker->tempers
                                               : may_be_view ? checker->tempers & TEMPER_RESTLESS
                                                             : 0);
    }
    return tempers;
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

/* `calls[0]` constructs the object, and each further one is made by the constructor before it. */
static Tempers tempers_by_flag(const Fact *const *calls, unsigned last) {
    const uint8_t makes = calls[last]->link->resolved->makes;
    ValueId flag = calls[last]->operands[calls[last]->operand_count - 1].value;
    for (; last && flag - VALUE_FIRST_PARAMETER < calls[last - 1]->operand_count; last--)
        flag = calls[last - 1]->operands[flag - VALUE_FIRST_PARAMETER].value;
    const uint8_t anyway = makes & TEMPER_RESTLESS;
    return (Tempers){flag == VALUE_ZERO ? anyway : makes, flag == VALUE_NONZERO ? makes : anyway};
}

/* A subclass's constructor hands on to another. */
static Tempers tempers_of_new(const Checker *checker, const MethodFacts *facts, ValueId object) {
    const Class *class = value_at(&facts->values, object)->class;
    const Tempers by_type = class ? tempers_of_type(checker, class, true) : (Tempers){0};
    const Fact *calls[DEEPEST_NESTING];
    for (unsigned depth = 0; by_type.possible && facts && depth < DEEPEST_NESTING; depth++) {
        calls[depth] = construction_of(facts, object);
        if (!calls[depth])
            break;
        if (calls[depth]->link->resolved->believed)
            return tempers_by_flag(calls, depth);
        facts = checker->analysis->facts[calls[depth]->link->resolved->id];
        object = VALUE_FIRST_PARAMETER;
    }
    return by_type;
}

static bool clones(const Fact *fact) {
    return fact->kind == FACT_CALL && !fact->link->on_array && fact->operand_count == 1 &&
           strcmp(fact->link->resolved->name, "clone") == 0;
}

/* Any other fresh result of the JDK's, such as `Map.of`, is a calm container. */
static bool is_calm_result(const Fact *call) {
    return call && call->kind == FACT_CALL && call->summary->from_stub && call->summary->result.fresh &&
           !clones(call);
}

/* What a factory returns, if that is only ever an object that it makes itself. */
static bool tempers_of_product(const Checker *checker, const Fact *call, Tempers *tempers) {
    const bool has_code = call && call->kind == FACT_CALL && call->target && !call->target->believed;
    const MethodFacts *factory = has_code ? checker->analysis->facts[call->target->id] : NULL;
    if (!factory || value_at(&factory->values, factory->exit_value)->kind != KIND_NEW)
        return false;
    *tempers = tempers_of_new(checker, factory, factory->exit_value);
    return true;
}

static bool has_writers_in_sight(const Field *field) {
    return field->info && field->access & (ACC_FINAL | ACC_PRIVATE) && !field->owner->unseen_nestmates;
}

static Tempers tempers_of_origin(const Checker *checker, const MethodFacts *facts, ValueId id,
                                 bool knows_fields) {
    const Value *value = value_at(&facts->values, id);
    if (value->kind == KIND_JOIN || value->kind == KIND_VIEW || value->kind == KIND_CONSTANT ||
        (value->kind == KIND_RESULT && is_calm_result(fact_that_made(facts, value))) ||
        (value->type && *value->type == '['))
        return (Tempers){0};
    if (value->kind == KIND_NEW)
        return tempers_of_new(checker, facts, id);
    Tempers tempers;
    if (value->kind == KIND_RESULT && tempers_of_product(checker, fact_that_made(facts, value), &tempers))
        return tempers;
    if (knows_fields && (value->kind == KIND_FIELD || value->kind == KIND_LOAD) &&
        has_writers_in_sight(value->field))
        return field_rules(checker, value->field)->tempers;
    const Path path = path_at(id);
    return value_exact_class(value)
               ? tempers_of_type(checker, value->class, true)
               : tempers_of_type(checker, class_of_path(checker->program, &facts->values, &path), false);
}

static void add_tempers(Tempers *all, Tempers some) {
    all->possible |= some.possible;
    all->certain |= some.certain;
}

static Tempers tempers_of(const Checker *checker, const MethodFacts *facts, ValueId id, bool knows_fields) {
    Origins origins;
    find_origins(&facts->values, id, &origins);
    Tempers tempers = {.possible = origins.count == MOST_ORIGINS ? checker->tempers : 0};
    for (unsigned i = 0; i < origins.count; i++)
        add_tempers(&tempers, tempers_of_origin(checker, facts, origins.values[i], knows_fields));
    return tempers;
}

OperandSet written_at(const Checker *checker, Site site, const Summary *summary) {
    const OperandSet at_worst = written_if(summary, checker->loose_tempers);
    if (at_worst == summary->writes || !site.fact || site.fact->kind != FACT_CALL ||
        site.fact->summary != summary)
        return at_worst;
    OperandSet written = summary->writes;
    for (unsigned i = 0; i < site.fact->operand_count; i++)
        if (at_worst & operand_itself(i))
            written |=
                operand_itself(i) &
                written_if(summary,
                           checker->loose_tempers &
                               tempers_of(checker, site.facts, site.fact->operands[i].value, true).possible);
    return written;
}

static bool goes_under_guard(const Checker *checker, const MethodFacts *facts, const Fact *made) {
    for (uint32_t i = 0; made->kind == FACT_CALL && made->operand_count && i < facts->facts.count; i++) {
        const Fact *fact = &facts->facts.items[i];
        if (fact->kind == FACT_WRITE && fact->operands[1].value == made->operands[0].value &&
            field_rules(checker, fact->field)->owns_content)
            return true;
    }
    return false;
}

static void note_made(Checker *checker, Site site) {
    const unsigned made = tempers_made_by(site.fact);
    checker->tempers |= (uint8_t)made;
    if (made && checker->strict && !goes_under_guard(checker, site.facts, site.fact))
        checker->loose_tempers |= (uint8_t)made;
}

static void note_passed_on(Checker *checker, Site site) {
    const Fact *fact = site.fact;
    if (fact->kind == FACT_WRITE) {
        FieldRules *rules = field_rules(checker, fact->field);
        add_tempers(&rules->tempers, tempers_of(checker, site.facts, fact->operands[1].value, false));
        checker->guards_contents |= rules->tempers.certain && rules->guards.count;
    }
    const Method *named = method_named_by(fact);
    if (checker->strict && named &&
        (clones(fact) || (fact->kind == FACT_LAMBDA && strcmp(named->name, "clone") == 0)))
        checker->loose_tempers |= tempers_of_type(checker, named->owner, false).possible;
}

static void for_each_fact(Checker *checker, void (*note)(Checker *, Site)) {
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        for (uint32_t i = 0; facts && i < facts->facts.count; i++)
            note(checker, (Site){facts, &facts->facts.items[i]});
    }
}

static bool has_guards(const Checker *checker) {
    FOR_EACH (field, checker->program->fields)
        if (field_rules(checker, *field)->guards.count)
            return true;
    return false;
}

void find_restless_contents(Checker *checker) {
    if (checker->program->temper_makers.count && (checker->strict || has_guards(checker)))
        for_each_fact(checker, note_made);
    if (checker->tempers)
        for_each_fact(checker, note_passed_on);
}
