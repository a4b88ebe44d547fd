/* Lists every access to each field, and to the array or container in it. */
#include "verifier/infer/survey.h"
#include "verifier/rules/origins.h"
#include "verifier/rules/rules.h"

static bool is_of_interest(const Field *field) {
    return field->owner->role == ROLE_INPUT && !(field->access & ACC_SYNTHETIC);
}

static void add(Survey *survey, const Field *field, Access access, Slot object) {
    const Context *context = &survey->contexts[access.site.facts->method->id];
    const Values *values = &access.site.facts->values;
    access.object = loose_path(values, path_of(values, object.value));
    access.held = held_at_site(survey, access.site);
    access.is_private |= field_is_static(field) ? context->initialises == field->owner
                                                : is_private_at(survey, access.site, object);
    access.is_private |=
        context->only_builds && !field_is_static(field) && access.object.value == VALUE_FIRST_PARAMETER;
    VEC_PUSH(survey->arena, &survey->fields[field->id].accesses, access);
}

static void add_field_access(Survey *survey, Site site, const Fact *access, Slot object) {
    const Field *field = access->field;
    if (is_of_interest(field) && !(field->access & (ACC_FINAL | ACC_VOLATILE)))
        add(survey, field, (Access){site, access, .writes = access->kind == FACT_WRITE}, object);
}

static void add_content_access(Survey *survey, Site site, Slot operand, bool writes) {
    const Values *values = &site.facts->values;
    Origins origins;
    find_origins(values, operand.value, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Value *load = value_at(values, origins.values[i]);
        if ((load->kind == KIND_LOAD || load->kind == KIND_FIELD) &&
            survey->fields[load->field->id].holds_container) {
            const Value *holder = value_at(values, load->base);
            const bool is_new = holder->kind != KIND_PARAMETER && holder->kind != KIND_ELEMENT &&
                                fact_keeps_private(site.fact, holder);
            add(survey, load->field,
                (Access){site, site.fact, .writes = writes, .of_content = true, .is_private = is_new},
                (Slot){load->base, 0});
        }
    }
}

/* A callee that takes a lock may well take the one that matters. */
static bool touches_at_once(const Survey *survey, const Fact *call) {
    const Method *callee = callee_of(call);
    const MethodFacts *facts = call->summary->from_stub ? NULL : survey->checker->analysis->facts[callee->id];
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        if (facts->facts.items[i].locks->count)
            return false;
    return true;
}

/* The constant in `list.toArray(EMPTY)` is too short to be filled. */
static bool is_type_token(Site call, unsigned operand) {
    const Result *result = &call.fact->summary->result;
    const Value *value = value_at(&call.facts->values, call.fact->operands[operand].value);
    return operand && result->view && result->path.value == VALUE_FIRST_PARAMETER + operand &&
           value->kind == KIND_FIELD && field_is_static(value->field) && !value->field->type;
}

bool is_collection(const Class *class) {
    FOR_EACH (ancestor, class->ancestors)
        if ((*ancestor)->access & ACC_INTERFACE && (*ancestor)->is_container)
            return true;
    return false;
}

/* The program's own helpers often change an object and put it back as it was, a buffer's position say. */
static bool is_clear_use(const Survey *survey, const Fact *call, unsigned operand) {
    const char *type = call->summary->from_stub ? NULL : method_operand_type(call->link->resolved, operand);
    const Class *class = type ? program_find_type(survey->checker->program, type) : NULL;
    return !class || is_collection(class);
}

static bool locks_operand(const Fact *call, unsigned operand) {
    FOR_EACH (effect, call->summary->effects)
        if (effect->kind == EFFECT_TAKE && effect->lock.path.root == ROOT_VALUE &&
            effect->lock.path.value == VALUE_FIRST_PARAMETER + operand)
            return true;
    return false;
}

ContentUse content_use(const Survey *survey, Site site, unsigned operand) {
    const Fact *fact = site.fact;
    if (operand == 0 && (fact->kind == FACT_ELEMENT_READ || fact->kind == FACT_ELEMENT_WRITE))
        return fact->kind == FACT_ELEMENT_WRITE ? CONTENT_CHANGED : CONTENT_READ;
    if (fact->kind != FACT_CALL ||
        !((fact->summary->reads | fact->summary->writes) & operand_itself(operand)) ||
        !touches_at_once(survey, fact) || locks_operand(fact, operand) || is_type_token(site, operand) ||
        !is_clear_use(survey, fact, operand))
        return CONTENT_UNUSED;
    return fact->summary->writes & operand_itself(operand) ? CONTENT_CHANGED : CONTENT_READ;
}

/* A row of a final field's matrix is part of that field's content. */
static Slot whole_array(const Values *values, Slot array) {
    ValueId id = array.value;
    const Value *value = value_at(values, id);
    for (; value->kind == KIND_ELEMENT && value->base < id; value = value_at(values, id))
        id = value->base;
    const bool is_row =
        id != array.value && value->kind == KIND_FIELD && starts_with(value->field->descriptor, "[[");
    return is_row ? (Slot){id, MARK_BORROWED} : array;
}

static void add_content_accesses(Survey *survey, Site site) {
    for (unsigned i = 0; i < site.fact->operand_count; i++) {
        const Slot operand = site.fact->kind == FACT_CALL
                                 ? site.fact->operands[i]
                                 : whole_array(&site.facts->values, site.fact->operands[i]);
        const ContentUse use = operand.marks & MARK_BORROWED ? content_use(survey, site, i) : CONTENT_UNUSED;
        if (use != CONTENT_UNUSED)
            add_content_access(survey, site, operand, use == CONTENT_CHANGED);
    }
}

/* Code in an accessor is reported where the user called it. */
static void add_through_accessor(Survey *survey, Site site, const MethodFacts *accessor) {
    FOR_EACH (fact, accessor->facts) {
        if (fact->kind != FACT_READ && fact->kind != FACT_WRITE)
            continue;
        const unsigned operand = fact->operands[0].value - VALUE_FIRST_PARAMETER;
        add_field_access(survey, site, fact,
                         operand < site.fact->operand_count ? site.fact->operands[operand] : (Slot){0});
    }
}

static void add_accesses_in(Survey *survey, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts) {
        const Site site = {facts, fact};
        if (fact->kind == FACT_READ || fact->kind == FACT_WRITE)
            add_field_access(survey, site, fact, fact->operands[0]);
        else if (fact->kind == FACT_CALL && fact->target && method_is_synthetic_accessor(fact->target) &&
                 survey->checker->analysis->facts[fact->target->id])
            add_through_accessor(survey, site, survey->checker->analysis->facts[fact->target->id]);
        else
            add_content_accesses(survey, site);
    }
}

/* An OutputStream that is handed in may be one that locks; what DateFormat.getInstance makes does not. */
static bool is_made_by_the_jdk(const Checker *checker, const Field *field) {
    FOR_EACH (writer, field->writers) {
        const MethodFacts *facts = *writer ? checker->analysis->facts[(*writer)->id] : NULL;
        for (uint32_t i = 0; facts && i < facts->facts.count; i++) {
            const Fact *fact = &facts->facts.items[i];
            if (fact->kind != FACT_WRITE || fact->field != field || fact->operands[1].value == VALUE_NULL)
                continue;
            const Value *value = value_at(&facts->values, fact->operands[1].value);
            const Fact *made = value->kind == KIND_RESULT ? fact_that_made(facts, value) : NULL;
            if (!made || made->kind != FACT_CALL || !made->summary->from_stub || !made->summary->result.fresh)
                return false;
        }
    }
    return true;
}

static bool holds_container(const Checker *checker, const Field *field) {
    const Class *type = field->type;
    if (!is_of_interest(field) || (type ? !type->in_jdk && !type->is_container : field->descriptor[0] != '['))
        return false;
    return only_holds_fresh_containers(checker, field) ||
           (type && type->traits & TRAIT_UNSYNCHRONIZED &&
            (!(type->access & ACC_ABSTRACT) || is_made_by_the_jdk(checker, field)));
}

void find_accesses(Survey *survey) {
    const Checker *checker = survey->checker;
    FOR_EACH (field, checker->program->fields)
        survey->fields[(*field)->id].holds_container = holds_container(checker, *field);
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        if (facts && survey->contexts[(*method)->id].reached && !method_is_synthetic_accessor(*method) &&
            !method_trust(*method))
            add_accesses_in(survey, facts);
    }
}
