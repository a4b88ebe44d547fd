/* Follows a field, a parameter or a result back to where its objects are made, within a small budget. What
 * it finds is the evidence that an object of some class gets to a call. */
#include "verifier/infer/deadlocks/deadlocks.h"

enum { MOST_LEADS = 96, MOST_CALLERS = 24, MOST_TARGETS = 3 };

/* Subkeys; an operand's is its number past these. */
enum { OF_FIELD, OF_ELEMENTS, OF_RESULT, OF_FIRST_OPERAND };

typedef struct {
    const MethodFacts *facts;
    ValueId value;
    const Field *stored_in; /* the first field that it is put into */
} Lead;

typedef struct {
    Hunt *hunt;
    Supply *found;
    VEC(Lead) leads;
    bool homes_differ, is_passed_on;
} Trail;

static void add_lead(Trail *trail, Lead lead) {
    if (!lead.facts || trail->leads.count == MOST_LEADS) {
        trail->found->open = true;
        return;
    }
    FOR_EACH (each, trail->leads)
        if (each->facts == lead.facts && each->value == lead.value)
            return;
    if (lead.value != VALUE_NULL)
        VEC_PUSH(trail->hunt->scratch, &trail->leads, lead);
}

static void add_shape(Trail *trail, Shape shape, const Field *home) {
    Supply *found = trail->found;
    trail->homes_differ |= !home || (found->home && found->home != home);
    found->home = home;
    FOR_EACH (each, found->shapes)
        if (each->class == shape.class && each->lambda == shape.lambda && each->exact == shape.exact)
            return;
    VEC_PUSH(trail->hunt->arena, &found->shapes, shape);
}

static void follow_field(Trail *trail, const Field *field) {
    trail->found->open |= !field->info || (field->access & ACC_PUBLIC && !(field->access & ACC_FINAL));
    FOR_EACH (writer, field->writers) {
        const MethodFacts *facts = *writer ? trail->hunt->checker->analysis->facts[(*writer)->id] : NULL;
        trail->found->open |= !*writer; /* a method handle */
        for (uint32_t i = 0; facts && i < facts->facts.count; i++) {
            const Fact *fact = &facts->facts.items[i];
            if (fact->kind == FACT_WRITE && fact->field == field)
                add_lead(trail, (Lead){facts, fact->operands[1].value, field});
        }
    }
}

static void follow_elements(Trail *trail, const Field *field) {
    trail->found->open = true;
    for (uint32_t i = 0; field && i < trail->hunt->fillings[field->id].count; i++) {
        const Site site = trail->hunt->fillings[field->id].items[i];
        const Slot last = site.fact->operands[site.fact->operand_count - 1];
        if (site.fact->kind != FACT_CALL ||
            site.fact->summary->keeps.items[0].kept & operand_itself(site.fact->operand_count - 1U))
            add_lead(trail, (Lead){site.facts, last.value, NULL});
    }
}

static void follow_operand(Trail *trail, const Method *method, unsigned operand, const Field *stored_in) {
    const Sites callers = calls_to(trail->hunt, trail->hunt->scratch, method, MOST_CALLERS);
    trail->found->open |= !callers.count || callers.count == MOST_CALLERS ||
                          (is_offered(method) && method->owner->access & ACC_PUBLIC);
    trail->is_passed_on = true;
    FOR_EACH (call, callers)
        if (operand < call->fact->operand_count)
            add_lead(trail, (Lead){call->facts, call->fact->operands[operand].value, stored_in});
}

static void follow_result(Trail *trail, const Method *method, const Field *stored_in) {
    const MethodFacts *facts = code_to_follow(trail->hunt, method);
    trail->found->open |= !facts;
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        if (facts->facts.items[i].kind == FACT_RETURN && facts->facts.items[i].operand_count)
            add_lead(trail, (Lead){facts, facts->facts.items[i].operands[0].value, stored_in});
}

static void follow_call(Trail *trail, const Fact *call, const Field *stored_in) {
    if (call && call->kind == FACT_CALL && call->target)
        follow_result(trail, call->target, stored_in);
    else if (call && call->kind == FACT_CALL && call->link->dispatch->targets.count <= MOST_TARGETS)
        FOR_EACH (target, call->link->dispatch->targets)
            follow_result(trail, *target, stored_in);
    else
        trail->found->open = true;
}

static void follow(Trail *trail, Lead lead) {
    const Values *values = &lead.facts->values;
    const Value *value = value_at(values, lead.value);
    const Method *method = lead.facts->method;
    if (value_exact_class(value)) {
        add_shape(trail, (Shape){value->class, NULL, true}, lead.stored_in);
    } else if (value->kind == KIND_LAMBDA) {
        add_shape(trail, (Shape){value->lambda->interface, value->lambda, true}, lead.stored_in);
    } else if (value->kind == KIND_PARAMETER && value->class) {
        trail->found->points_back = true;
        add_shape(trail, (Shape){method->owner, NULL, false}, NULL);
    } else if (value->kind == KIND_PARAMETER) {
        follow_operand(trail, method, lead.value - VALUE_FIRST_PARAMETER, lead.stored_in);
    } else if (value->kind == KIND_FIELD || value->kind == KIND_LOAD) {
        trail->is_passed_on = true;
        follow_field(trail, value->field);
    } else if (value->kind == KIND_LOCK_VIEW) {
        add_lead(trail, (Lead){lead.facts, value->base, lead.stored_in});
    } else if (value->kind == KIND_ELEMENT) {
        follow_elements(trail, field_behind(values, value->base));
    } else if (value->kind == KIND_JOIN) {
        FOR_EACH (input, *value->inputs)
            add_lead(trail, (Lead){lead.facts, *input, lead.stored_in});
    } else {
        follow_call(trail, fact_that_made(lead.facts, value), lead.stored_in);
    }
}

static Supply *find_supply(Hunt *hunt, const void *place, unsigned what) {
    Supply *found = ARENA_NEW(hunt->arena, Supply);
    Trail trail = {hunt, .found = found};
    if (what == OF_FIELD)
        follow_field(&trail, place);
    else if (what == OF_ELEMENTS)
        follow_elements(&trail, place);
    else if (what == OF_RESULT)
        follow_result(&trail, place, NULL);
    else
        follow_operand(&trail, place, what - OF_FIRST_OPERAND, NULL);
    for (uint32_t i = 0; i < trail.leads.count; i++)
        follow(&trail, trail.leads.items[i]);
    found->open |= !found->shapes.count;
    found->home = trail.homes_differ ? NULL : found->home;
    found->is_made_there = !found->open && !trail.is_passed_on && !found->points_back;
    return found;
}

static const Supply *supply_of(Hunt *hunt, const void *place, unsigned what) {
    void **slot = map_slot(hunt->arena, &hunt->supplies, place, number_as_key(what));
    return *slot = *slot ? *slot : find_supply(hunt, place, what);
}

const Supply *supply_of_field(Hunt *hunt, const Field *field) {
    const Supply *known = hunt->field_supplies[field->id];
    if (known)
        return known;
    const Supply *found = find_supply(hunt, field, OF_FIELD);
    hunt->field_supplies[field->id] = found;
    return found;
}

const Supply *supply_of_elements(Hunt *hunt, const Field *field) {
    return supply_of(hunt, field, OF_ELEMENTS);
}

const Supply *supply_of_operand(Hunt *hunt, const Method *method, unsigned operand) {
    return supply_of(hunt, method, OF_FIRST_OPERAND + operand);
}

const Supply *supply_of_result(Hunt *hunt, const Method *method) {
    return supply_of(hunt, method, OF_RESULT);
}
