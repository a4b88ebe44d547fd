/* Lambdas and anonymous classes: what they capture keeps its identity and its owners. */
#include "classfile/descriptor.h"
#include "verifier/rules/owners/typing.h"

enum { DEEPEST_COMBINATION = 6 };

bool is_inlined(const Checker *checker, const Method *method) {
    const bool unwritten = method->access & ACC_SYNTHETIC && !method->bridged && !method->parents.count;
    return checker->analysis->facts[method->id] &&
           (method->owner->anonymous && !method_is_static(method)
                ? !method->owner->subtypes.count
                : unwritten && !method->decl && method_rules(checker, method)->inherits);
}

/* A call such as `comparing(f)` or `p.and(q)`, whose result hands its own arguments to its operands. */
static bool combines_functions(const Fact *fact) {
    if (!fact || fact->kind != FACT_CALL || !fact->summary->from_stub || !fact->summary->result.fresh)
        return false;
    const Method *stub = fact->link->resolved;
    const Class *function = stub->owner;
    return function->function_name && !function->is_container &&
           !ends_with(function->function_descriptor, ";") && stub->arity <= (method_is_static(stub) ? 1 : 2);
}

/* The one call of a stub to which a lambda is given, if that is all that is done with it. */
static bool is_only_given_to_stub(const MethodFacts *facts, const Fact *made) {
    const Fact *use = sole_use(facts, made->result, made);
    while (combines_functions(use) && use > made) {
        made = use;
        use = sole_use(facts, made->result, made);
    }
    const Method *stub = use && use->kind == FACT_CALL ? use->link->resolved : NULL;
    if (!stub || !stub->believed || stub->decl)
        return false;
    bool sequential = false;
    bool called = false;
    bool kept = false;
    FOR_EACH (clause, stub->contract->summary) {
        const unsigned operand = clause->subject ? method_clause_operand(stub, clause->subject) : stub->arity;
        const bool about_it = operand < stub->arity && use->operands[operand].value == made->result &&
                              method_operand_type(stub, operand);
        sequential |= clause->kind == CLAUSE_SEQUENTIAL;
        called |= about_it && clause->kind == CLAUSE_CALLS;
        kept |= about_it && clause->kind == CLAUSE_KEEPS;
    }
    return called || (kept && sequential);
}

static void bind_captures(Activation *body, Activation *maker, const Fact *made) {
    Checker *checker = maker->typing->checker;
    const bool carried = value_at(&maker->facts->values, made->result)->flags & VALUE_CARRIED;
    const unsigned first = lambda_first_capture(made->lambda);
    for (unsigned i = 0; i < made->operand_count; i++) {
        const ValueId value = made->operands[i].value;
        Type *type = type_of(maker, value);
        const Term term = term_of_value(maker, value);
        if (body->is_moved && hint_for(maker, value)->claimed)
            body->types[VALUE_FIRST_PARAMETER + first + i] =
                as_region(body, VALUE_FIRST_PARAMETER + first + i,
                          with_first_owner(checker, type, &checker->ownership->unique));
        else
            bind_operand(body, first + i,
                         !carried || term.in != maker || path_is_nameable(&maker->facts->values, &term.path)
                             ? term
                             : (Term){0},
                         type);
    }
}

const Method *function_of(const Lambda *lambda) {
    FOR_EACH (ancestor, lambda->interface->ancestors) {
        const Method *method = class_method(*ancestor, lambda->name, lambda->descriptor);
        if (method)
            return method;
    }
    return NULL;
}

static const Class *class_of_operand(const Checker *checker, const Method *method, unsigned operand,
                                     bool *is_array) {
    const char *type = method_operand_type(method, operand);
    const Class *class = type ? program_find_type(checker->program, type) : method->owner;
    *is_array = type && type[0] == '[';
    return type && !type_is_reference(type) ? NULL : class ? class : checker->program->object;
}

/* A lambda keeps to the signature of its interface's method, and has no other. */
static void take_arguments_by_interface(Activation *body, const Lambda *lambda, Type *closure) {
    Checker *checker = body->typing->checker;
    const Method *function = function_of(lambda);
    const Signature *signature = function ? signature_of(checker, function) : NULL;
    const unsigned first = lambda_first_argument(lambda);
    const unsigned count = body->method->arity - first + 1;
    Term *terms = ARENA_ARRAY(checker->arena, Term, count);
    Type **types = ARENA_ARRAY(checker->arena, Type *, count);
    const Actuals actuals = {terms, types, count, NULL, NULL};
    types[0] = closure;
    for (unsigned i = 1; i < count; i++) {
        bool is_array = false;
        const Class *class = class_of_operand(checker, body->method, first + i - 1, &is_array);
        const Type *declared = signature ? signature->operands[i] : NULL;
        terms[i] = (Term){body, path_of_operand(first + i - 1)};
        types[i] = declared ? rigid_type(checker, declared->class, is_array, terms[i]) : NULL;
        if (declared)
            types[i]->owners[0]->undeclared |= declared->owners[0]->undeclared;
        types[i] = declared ? substitute(checker, declared, &actuals)
                   : class  ? unknown_type(checker, class, is_array)
                            : NULL;
        body->types[terms[i].path.value] = types[i] ? as_region(body, terms[i].path.value, types[i]) : NULL;
    }
    body->result = signature && signature->result ? substitute(checker, signature->result, &actuals)
                                                  : unknown_type(checker, checker->program->object, false);
}

/* What `C::new` makes is unique if it has to be, unless the constructor lets it out. */
static Type *type_of_constructed(Activation *body, const Summary *constructor) {
    Type *type = inferred_type(body, body->method->owner, false, 0);
    if (body->result && first_owner(body->result)->kind == OWNER_UNIQUE &&
        !(summary_retains(constructor) & operand_itself(0)))
        type->owners[0] = body->result->owners[0];
    return as_region(body, VALUE_FIRST_PARAMETER, type);
}

/* A method reference is a call of that method. */
static void type_body(Activation *body, const Lambda *lambda) {
    Checker *checker = body->typing->checker;
    const Spot spot = {body, body->made_at, {0}};
    if (body->facts) {
        type_code(body);
        return;
    }
    const Summary *summary = summary_of_lambda(&checker->analysis->summaries, lambda);
    if (lambda->kind == HANDLE_NEW_INVOKE_SPECIAL)
        body->types[VALUE_FIRST_PARAMETER] = type_of_constructed(body, summary);
    const Actuals actuals = own_actuals(body);
    Type *result = body->method->believed ? type_stub_reference(spot, summary, &actuals)
                                          : apply_signature(spot, body->method, summary, NULL, &actuals);
    result = lambda->kind == HANDLE_NEW_INVOKE_SPECIAL ? actuals.types[0] : result;
    if (!result || *descriptor_result(lambda->descriptor) == 'V')
        return;
    if (body->sink)
        store_element(spot, body->sink, result);
    else
        flow_into(spot, result, body->result, FOR_GOOD);
}

static Activation *start_body(Activation *maker, const Fact *made) {
    const Spot spot = {maker, made, {made->result, 0}};
    Activation *body = activate_within(spot, made->lambda->body->resolved, made->result);
    if (body)
        bind_captures(body, maker, made);
    for (unsigned i = 0; !body && i < made->operand_count; i++)
        forget((Spot){maker, made, made->operands[i]}, type_of(maker, made->operands[i].value));
    return body;
}

void type_lambda(Activation *activation, const Fact *fact) {
    Type *closure = type_of_allocation(activation, fact->result, fact->lambda->interface, false);
    closure->elements = NULL;
    for (unsigned i = 0; i < fact->operand_count; i++) {
        Type *captured = type_of(activation, fact->operands[i].value);
        const bool moved = hint_for(activation, fact->result)->claimed &&
                           hint_for(activation, fact->operands[i].value)->claimed;
        if (!type_is_immutable(captured) && !moved)
            VEC_PUSH(activation->typing->arena, &closure->carries, captured);
    }
    Activation *body = is_only_given_to_stub(activation->facts, fact) ? NULL : start_body(activation, fact);
    if (body) {
        take_arguments_by_interface(body, fact->lambda, closure);
        type_body(body, fact->lambda);
    }
}

static Type *argument_from(Spot spot, const Type *source, const Class *class, bool is_array) {
    Checker *checker = spot.in->typing->checker;
    if (!source)
        return unknown_type(checker, class, is_array);
    if (class->traits & TRAIT_VIEW)
        return view_of_container(
            checker, (Viewed){source, term_of_value(spot.in, spot.fact->operands[0].value)}, class, false);
    return as_seen(checker, load_element(spot, source, class, is_array));
}

static bool run_parts_on(Spot spot, const Fact *combination, const Type *source) {
    bool all = true;
    if (spot.in->typing->depth++ < DEEPEST_COMBINATION)
        for (unsigned i = 0; i < combination->operand_count; i++)
            all &= run_lambda_on((Spot){spot.in, spot.fact, combination->operands[i]}, source, NULL);
    return --spot.in->typing->depth < DEEPEST_COMBINATION && all;
}

/* Types a lambda that a stub calls on the elements of `source`. False if the function is no such lambda. */
bool run_lambda_on(Spot spot, const Type *source, Type *sink) {
    Checker *checker = spot.in->typing->checker;
    const Value *value = value_at(&spot.in->facts->values, spot.slot.value);
    const Fact *made = fact_that_made(spot.in->facts, value);
    if (value->kind == KIND_RESULT && combines_functions(made))
        return run_parts_on(spot, made, source);
    Activation *body = value->kind == KIND_LAMBDA && made && is_only_given_to_stub(spot.in->facts, made)
                           ? start_body(spot.in, made)
                           : NULL;
    if (!body)
        return false;
    for (unsigned i = lambda_first_argument(made->lambda); i < body->method->arity; i++) {
        bool is_array = false;
        const Class *class = class_of_operand(checker, body->method, i, &is_array);
        body->types[VALUE_FIRST_PARAMETER + i] = class ? argument_from(spot, source, class, is_array) : NULL;
    }
    body->sink = sink && sink->elements ? sink : NULL;
    body->result = body->sink ? NULL : unknown_type(checker, checker->program->object, false);
    type_body(body, made->lambda);
    return true;
}

void type_anonymous(Activation *activation, const Fact *construction) {
    const Slot object = construction->operands[0];
    if (value_at(&activation->facts->values, object.value)->kind != KIND_NEW)
        return;
    FOR_EACH (method, construction->link->resolved->owner->methods) {
        if (method_is_static(method) || method_is_constructor(method) ||
            !is_inlined(activation->typing->checker, method))
            continue;
        Activation *body = activate_within((Spot){activation, construction, object}, method, object.value);
        if (!body) {
            forget((Spot){activation, construction, object}, type_of(activation, object.value));
            continue;
        }
        bind_operand(body, 0, term_of_value(activation, object.value), type_of(activation, object.value));
        enter_signature(body, 1);
        type_code(body);
    }
}
