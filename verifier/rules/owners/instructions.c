/* The typing rules for getfield, putfield, the array instructions, returnval and athrow (Figure 11). */
#include "verifier/flow/runners.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/owners/typing.h"

static bool is_this(const Owner *owner) {
    const Path *path = &owner->term.path;
    return (owner->kind == OWNER_OBJECT || owner->kind == OWNER_LOCK) && path->root == ROOT_VALUE &&
           path->value == VALUE_FIRST_PARAMETER && !path->depth;
}

bool mentions_this(Checker *checker, const Type *type) {
    bool found = false;
    for (unsigned i = 0; type && i < owner_count(checker, type->class); i++)
        found |= is_this(type->owners[i]);
    for (uint32_t i = 0; type && type->elements && i < type->elements->kinds.count; i++)
        found |= mentions_this(checker, type->elements->kinds.items[i].type);
    return found;
}

static bool is_own_object(const Term *term) {
    const Activation *in = term->in;
    bool own = in && term->path.value == VALUE_FIRST_PARAMETER && !method_is_static(in->method);
    for (unsigned i = 0; i < term->path.depth; i++)
        own &= field_is_outer_instance(term->path.steps[i]);
    return own;
}

/* An anonymous object is named by the value that its maker has for it. */
static bool is_enclosing_closure(const Activation *activation, const Term *term) {
    for (; activation->parent; activation = activation->parent)
        if (term->in == activation->parent && term->path.value == activation->closure && !term->path.depth)
            return true;
    return false;
}

/* E3: a member whose type mentions `this` is reached only through `this`, or from an inner class of it. */
bool check_encapsulation(Spot spot, const Type *declared, const char *member) {
    Checker *checker = spot.in->typing->checker;
    const Term receiver = spot.in->facts ? term_of_value(spot.in, spot.slot.value) : (Term){0};
    if (!mentions_this(checker, declared) || is_own_object(&receiver) ||
        is_enclosing_closure(spot.in, &receiver) || !spot.in->facts)
        return true;
    trouble(spot, RULE_ESCAPE, subject_of(spot, declared),
            arena_printf(checker->arena,
                         "%s is encapsulated in its object, but is reached from outside, through '%s'",
                         member, show_term(checker, &receiver)),
            "call a method of that object instead");
    return false;
}

/* What a compiler captures for a class is checked where the object is made. */
static bool holds_capture(const Field *field) {
    return field->access & ACC_SYNTHETIC && field->access & ACC_FINAL && !field_is_static(field);
}

static void type_store(Spot spot, Term object, Type *object_type) {
    Checker *checker = spot.in->typing->checker;
    const Field *field = spot.fact->field;
    spot.slot = spot.fact->operands[1];
    Type *stored = type_of(spot.in, spot.slot.value);
    if (stored->is_null || holds_capture(field) || field_trust(field))
        return;
    Type *declared = type_of_member(checker, field, object, object_type);
    if (type_of_field(checker, field))
        insist_on_owners(checker, type_of_field(checker, field), declared, (Term){0});
    if (field_is_static(field) && first_owner(declared)->kind == OWNER_UNKNOWN)
        check_later(spot, LATER_SHARE, stored);
    flow_into(spot, stored, declared, FOR_GOOD);
}

static void type_access(Activation *activation, const Fact *fact) {
    Checker *checker = activation->typing->checker;
    const Field *field = fact->field;
    const Spot spot = {activation, fact, fact->operands[0]};
    Type *object = type_as(activation, spot.slot.value, field->owner);
    const bool written = field->decl && field->decl->type.owners.count && !field_is_static(field);
    if (written && !field_trust(field) &&
        !check_encapsulation(spot, type_of_field(checker, field), show_field(checker->arena, field)))
        return;
    if (is_protected_by_owner(checker, field))
        add_duty(spot, DUTY_FIELD,
                 field_is_static(field) ? unknown_type(checker, checker->program->object, false) : object,
                 fact->kind == FACT_WRITE, NULL);
    if (fact->kind == FACT_WRITE)
        type_store(spot, term_of_value(activation, spot.slot.value), object);
    else if (value_is_reference(&activation->facts->values, fact->result))
        type_of(activation, fact->result);
}

static void type_element_access(Activation *activation, const Fact *fact) {
    const Spot spot = {activation, fact, fact->operands[0]};
    Type *array = type_of(activation, spot.slot.value);
    add_duty(spot, DUTY_ELEMENT, array, fact->kind == FACT_ELEMENT_WRITE, NULL);
    if (fact->kind == FACT_ELEMENT_WRITE)
        store_element((Spot){activation, fact, fact->operands[1]}, array,
                      type_of(activation, fact->operands[1].value));
    else if (value_is_reference(&activation->facts->values, fact->result))
        activation->types[fact->result] = type_of_element(spot, fact->result, array);
}

static void type_return(Activation *activation, const Fact *fact) {
    const Spot spot = {activation, fact, fact->operands[0]};
    Type *type = type_of(activation, spot.slot.value);
    check_returned_cursor(spot, type);
    if (activation->result)
        flow_into(spot, type, activation->result, FOR_GOOD);
    else if (activation->sink)
        store_element(spot, activation->sink, type);
    else if (!type->is_null)
        VEC_PUSH(activation->typing->arena, &activation->returned, type);
}

/* Thread's own methods stay callable on a thread that has been started, unless overridden, and never `run`.
 */
static bool only_manages_thread(const Fact *fact, unsigned operand) {
    return fact->kind == FACT_CALL && operand == 0 && fact->summary->from_stub &&
           !method_is_static(fact->link->resolved) &&
           fact->link->resolved->owner->traits & TRAIT_THREADSAFE &&
           !fact->link->resolved->owner->is_container && !may_run_own_code(fact);
}

/* Its interval says when such a field may be read, whoever has been given its object. */
static bool reads_result_of_run(const Checker *checker, const Fact *fact) {
    const Guards *guards = fact->kind == FACT_READ ? &field_rules(checker, fact->field)->guards : NULL;
    return guards && guards->count == 1 && guards->items[0].is_interval && !guards->items[0].lock.path.depth;
}

/* Any use of a unique object, or of something in it, needs the object still to be ours. */
static void check_unique_operands(Activation *activation, const Fact *fact) {
    if (reads_result_of_run(activation->typing->checker, fact))
        return;
    for (unsigned i = 0; i < fact->operand_count; i++) {
        Type *type = type_of(activation, fact->operands[i].value);
        const bool only_kept =
            (fact->kind == FACT_ELEMENT_WRITE && i == 1) ||
            (fact->kind == FACT_CALL && i && fact->summary->from_stub && fact->summary->keeps.count);
        if (!type_is_immutable(type) && !only_manages_thread(fact, i) && !only_kept &&
            fact->kind != FACT_INVOKE &&
            !(fact->kind == FACT_RETURN && activation->parent && !activation->closure))
            add_duty((Spot){activation, fact, fact->operands[i]}, DUTY_UNIQUE, type, false, NULL);
    }
}

static void type_fact(Activation *activation, const Fact *fact) {
    switch (fact->kind) {
    case FACT_READ:
    case FACT_WRITE:
        type_access(activation, fact);
        break;
    case FACT_ELEMENT_READ:
    case FACT_ELEMENT_WRITE:
        type_element_access(activation, fact);
        break;
    case FACT_CALL:
        type_call(activation, fact);
        break;
    case FACT_LAMBDA:
        type_lambda(activation, fact);
        break;
    case FACT_THROW:
        forget((Spot){activation, fact, fact->operands[0]}, type_of(activation, fact->operands[0].value));
        break;
    default:
        if (fact->kind == FACT_RETURN && fact->operand_count)
            type_return(activation, fact);
    }
}

void type_code(Activation *activation) {
    FOR_EACH (fact, activation->facts->facts) {
        type_fact(activation, fact);
        check_unique_operands(activation, fact);
        for (unsigned i = 0; i < fact->operand_count; i++)
            read_source_of_stream(activation, fact, i);
    }
    check_joins(activation);
}
