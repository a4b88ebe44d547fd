/* Starting a method's run from its signature or from its user's objects. */
#include "classfile/descriptor.h"
#include "verifier/rules/owners/typing.h"

/* Closures nest, and each use of one is typed anew. Past these, one is typed by its signature instead. */
enum { DEEPEST_INLINING = 12, MOST_ACTIVATIONS = 4096 };

Activation *activate(Typing *typing, const Method *method, bool with_code) {
    Activation *activation = ARENA_NEW(typing->arena, Activation);
    const MethodFacts *facts = with_code ? typing->checker->analysis->facts[method->id] : NULL;
    const uint32_t values = facts ? facts->values.table.count : method->arity;
    *activation = (Activation){typing, method, facts,
                               .types = ARENA_ARRAY(typing->arena, Type *, VALUE_FIRST_PARAMETER + values)};
    VEC_PUSH(typing->arena, &typing->activations, activation);
    return activation;
}

/* NULL if it cannot be inlined here. */
Activation *activate_within(Spot spot, const Method *method, ValueId closure) {
    Typing *typing = spot.in->typing;
    unsigned depth = 0;
    for (const Activation *outer = spot.in; outer; outer = outer->parent)
        depth += outer->method == method ? DEEPEST_INLINING : 1;
    if (depth >= DEEPEST_INLINING || typing->activations.count >= MOST_ACTIVATIONS) {
        method_rules(typing->checker, method)->runs_unseen = true;
        return NULL;
    }
    Activation *activation = activate(typing, method, is_inlined(typing->checker, method));
    activation->parent = spot.in;
    activation->made_at = spot.fact;
    activation->closure = closure;
    activation->is_moved = closure && hint_for(spot.in, closure)->claimed;
    activation->bound = ARENA_ARRAY(typing->arena, Term, method->arity);
    return activation;
}

void bind_operand(Activation *activation, unsigned operand, Term term, Type *type) {
    activation->bound[operand] = term;
    activation->types[VALUE_FIRST_PARAMETER + operand] = type;
}

Actuals own_actuals(Activation *activation) {
    const Method *method = activation->method;
    Term *terms = ARENA_ARRAY(activation->typing->arena, Term, method->arity);
    for (unsigned i = 0; i < method->arity; i++)
        terms[i] = term_of(activation->typing->checker, activation, path_of_operand(i));
    return (Actuals){terms, activation->types + VALUE_FIRST_PARAMETER, method->arity, NULL, NULL};
}

static void add_constraints(Typing *typing, const Constraints *declared, const Actuals *actuals) {
    FOR_EACH (each, *declared)
        VEC_PUSH(typing->arena, &typing->given,
                 (Constraint){substitute_owner(typing->checker, each->greater, actuals),
                              substitute_owner(typing->checker, each->lesser, actuals), each->text});
}

/* An object that exists is well formed, so its class's constraints hold, and its owners outlive its first. */
void assume_constraints(Activation *activation, Term object, Type *type) {
    Typing *typing = activation->typing;
    const Constraints own = constraints_of(typing->checker, type->class);
    add_constraints(typing, &own, &(Actuals){&object, &type, 1, NULL, NULL});
    for (unsigned i = 1; i < owner_count(typing->checker, type->class); i++)
        if (type->owners[i]->kind == OWNER_FORMAL)
            VEC_PUSH(typing->arena, &typing->given, (Constraint){type->owners[i], type->owners[0], NULL});
}

/* An inner object can go no further than its outer one. */
static void carry_outer(Activation *activation, Type *receiver, Term term) {
    Checker *checker = activation->typing->checker;
    FOR_EACH (field, receiver->class->fields)
        if (field_is_outer_instance(field)) {
            Type *outer = type_of_member(checker, field, term, receiver);
            VEC_PUSH(checker->arena, &receiver->carries, outer);
        }
}

/* [VERIFICATION]: the operands from `first` on get their declared types. */
void enter_signature(Activation *activation, unsigned first) {
    Checker *checker = activation->typing->checker;
    const Method *method = activation->method;
    const Signature *signature = signature_of(checker, method);
    const Actuals actuals = own_actuals(activation);
    Type **types = activation->types + VALUE_FIRST_PARAMETER;
    for (unsigned i = first; i < method->arity; i++) {
        const Type *declared = signature->operands[i];
        types[i] =
            declared ? rigid_type(checker, declared->class, declared->is_array, actuals.terms[i]) : NULL;
        if (declared && declared->owners[0]->undeclared)
            types[i]->owners[0]->undeclared = true;
    }
    for (unsigned i = first; i < method->arity; i++) {
        if (!types[i])
            continue;
        types[i] = as_region(activation, VALUE_FIRST_PARAMETER + i,
                             substitute(checker, signature->operands[i], &actuals));
        assume_constraints(activation, actuals.terms[i], types[i]);
        if (i == 0 && !method_is_static(method))
            carry_outer(activation, types[0], actuals.terms[0]);
    }
    add_constraints(activation->typing, &signature->where, &actuals);
    activation->result = signature->result ? substitute(checker, signature->result, &actuals) : NULL;
}

Hint *hint_for(const Activation *activation, ValueId value) {
    Typing *typing = activation->typing;
    void **slot = map_slot(typing->arena, typing->hints, activation->method, number_as_key(value));
    return *slot = *slot ? *slot : ARENA_NEW(typing->arena, Hint);
}
