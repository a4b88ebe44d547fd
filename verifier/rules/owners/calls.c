/* The typing rule for invokevirtual and its kin: the callee's signature, renamed for the operands. */
#include "verifier/flow/promises.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/owners/typing.h"
#include "verifier/rules/restless.h"

static Actuals actuals_of_call(Activation *activation, const Fact *fact) {
    Arena *arena = activation->typing->arena;
    Term *terms = ARENA_ARRAY(arena, Term, fact->operand_count);
    Type **types = ARENA_ARRAY(arena, Type *, fact->operand_count);
    for (unsigned i = 0; i < fact->operand_count; i++) {
        terms[i] = term_of_value(activation, fact->operands[i].value);
        types[i] = type_of(activation, fact->operands[i].value);
    }
    return (Actuals){terms, types, fact->operand_count, NULL, NULL};
}

static Passing passing_to(Spot spot, const Method *callee, const Summary *summary, unsigned operand,
                          const Type *type) {
    const OperandSet retained = summary_retains(summary);
    const TypeDecl *decl = operand_decl(callee, operand);
    const bool may_leak_itself = summary->invokes & operand_itself(operand) && !type->carries.count;
    Passing passing = {retained & operand_itself(operand) || may_leak_itself,
                       retained & operand_whole(operand),
                       written_at(spot.in->typing->checker, (Site){spot.in->facts, spot.fact}, summary) &
                           operand_itself(operand)};
    FOR_EACH (keep, summary->keeps)
        passing.filled |= keep->holder == operand;
    if (decl && is_declared_unique(decl))
        passing.retained = !decl->lent;
    return passing;
}

static void pass_operand(Spot spot, unsigned operand, const Type *declared, const Actuals *actuals,
                         Passing passing) {
    Checker *checker = spot.in->typing->checker;
    Type *from = actuals->types[operand];
    Type *wanted = substitute(checker, declared, actuals);
    insist_on_owners(checker, declared, wanted, (Term){NULL, path_of_operand(operand)});
    if (declared->owners[0]->undeclared && passing.retained)
        forget(spot, from);
    flow_into(spot, from, wanted, passing);
}

static void require_roots(Spot spot, const Method *callee, const Slot *operands, const Actuals *actuals) {
    Checker *checker = spot.in->typing->checker;
    FOR_EACH (guard, method_rules(checker, callee)->owned) {
        const unsigned operand = guard->lock.path.value - VALUE_FIRST_PARAMETER;
        const bool is_operand = !guard->formal && guard->lock.path.root == ROOT_VALUE;
        Duty duty = {DUTY_REQUIREMENT, spot, .writes = guard->lock.mode == MODE_EXCLUSIVE, .callee = callee};
        duty.spot.slot = is_operand && operands && !guard->lock.path.depth ? operands[operand] : (Slot){0};
        duty.object =
            is_operand ? term_along(checker, actuals->terms[operand], &guard->lock.path) : (Term){0};
        duty.type = is_operand ? type_along(checker, actuals->terms[operand], actuals->types[operand],
                                            &guard->lock.path)
                               : type_new(checker, checker->program->object, false,
                                          substitute_owner(checker, guard->formal, actuals));
        if (!type_is_immutable(duty.type))
            VEC_PUSH(checker->arena, &spot.in->typing->duties, duty);
    }
}

static bool check_signature_is_visible(Spot spot, const Method *callee, const Signature *signature) {
    Checker *checker = spot.in->typing->checker;
    if (method_is_static(callee) || method_is_constructor(callee) || !behind_bridge(callee)->decl)
        return true;
    const char *member =
        arena_printf(checker->arena, "a type in the signature of %s", show_method(checker->arena, callee));
    bool visible = check_encapsulation(spot, signature->result, member);
    for (unsigned i = 1; visible && i < callee->arity; i++)
        visible = check_encapsulation(spot, signature->operands[i], member);
    return visible;
}

/* `operands` may be NULL where no instruction makes the call. Returns the result's type, or NULL. */
Type *apply_signature(Spot spot, const Method *callee, const Summary *summary, const Slot *operands,
                      const Actuals *given) {
    Typing *typing = spot.in->typing;
    Checker *checker = typing->checker;
    const Signature *signature = signature_of(checker, callee);
    Actuals actuals = *given;
    actuals.declaration = method_is_static(callee) ? NULL : callee->owner;
    actuals.formals = ARENA_ARRAY(typing->arena, Owner *, signature->formal_count);
    for (unsigned i = 0; i < signature->formal_count; i++)
        actuals.formals[i] = variable_new(spot.in, spot.fact && spot.in->facts ? spot.fact->order : 0);
    spot.slot = operands && callee->arity ? operands[0] : (Slot){0};
    const bool visible = check_signature_is_visible(spot, callee, signature);
    for (unsigned i = 0; visible && i < callee->arity; i++)
        if (signature->operands[i] && actuals.types[i])
            pass_operand((Spot){spot.in, spot.fact, operands ? operands[i] : (Slot){0}}, i,
                         signature->operands[i], &actuals,
                         passing_to(spot, callee, summary, i, actuals.types[i]));
    FOR_EACH (each, signature->where)
        VEC_PUSH(typing->arena, &typing->later,
                 (Later){LATER_WHERE, spot,
                         .constraint = {substitute_owner(checker, each->greater, &actuals),
                                        substitute_owner(checker, each->lesser, &actuals), each->text}});
    require_roots(spot, callee, operands, &actuals);
    return signature->result ? substitute(checker, signature->result, &actuals) : NULL;
}

/* A result that the flow engine knows by another name has that name's type. */
static void set_result(Activation *activation, const Fact *fact, Type *type) {
    Checker *checker = activation->typing->checker;
    const Value *value = value_at(&activation->facts->values, fact->result);
    if (!type || fact_that_made(activation->facts, value) != fact ||
        (value->kind != KIND_RESULT && value->kind != KIND_ELEMENT))
        return;
    bool is_array = false;
    const Class *class = class_of_value(checker, value, &is_array);
    type = view_as(checker, type, is_array ? NULL : class);
    type = with_first_owner(checker, type, type->owners[0]);
    type->is_array |= is_array;
    if (value->bit && first_owner(type)->kind == OWNER_VARIABLE && !type->made_as.in) {
        type->made_as = (Term){activation, path_at(fact->result)};
        VEC_PUSH(checker->arena, &activation->typing->allocations, type);
        if (hint_for(activation, fact->result)->given)
            unify_owners(type->owners[0],
                         owner_new(checker->arena, (Owner){OWNER_REGION, .term = type->made_as}));
    }
    activation->types[fact->result] = as_region(activation, fact->result, type);
}

static bool inline_accessor(Activation *activation, const Fact *fact, const Actuals *actuals) {
    Checker *checker = activation->typing->checker;
    Activation *inner = activate_within((Spot){activation, fact, {0}}, fact->target, VALUE_UNSET);
    if (!inner)
        return false;
    for (unsigned i = 0; i < actuals->count; i++)
        bind_operand(inner, i, actuals->terms[i], actuals->types[i]);
    type_code(inner);
    if (inner->returned.count)
        set_result(activation, fact,
                   inner->returned.count == 1 ? inner->returned.items[0]
                                              : union_of(checker, checker->program->object,
                                                         inner->returned.items, inner->returned.count));
    return true;
}

/* An inner object carries its outer one, and a local one what it captures. */
static void carry_captures(Activation *activation, const Fact *fact) {
    Type *object = type_of(activation, fact->operands[0].value);
    const Term term = term_of_value(activation, fact->operands[0].value);
    FOR_EACH (binding, fact->summary->bindings) {
        if (!(binding->field->access & ACC_SYNTHETIC) || !term_equal(&object->made_as, &term))
            continue;
        const Slot captured = binding->path.root == ROOT_VALUE && !binding->path.depth
                                  ? fact->operands[binding->path.value - VALUE_FIRST_PARAMETER]
                                  : (Slot){0};
        Type *type = type_of(activation, captured.value);
        if (!object->class->anonymous && !field_is_outer_instance(binding->field))
            forget((Spot){activation, fact, captured}, type);
        else if (!type->is_null)
            VEC_PUSH(activation->typing->arena, &object->carries, type);
    }
}

/* A constructor keeps its outer instance for the object, which carry_captures answers for. */
static const Summary *without_captures(Arena *arena, const Summary *summary) {
    Summary *rest = summary_copy(arena, summary);
    FOR_EACH (binding, summary->bindings)
        FOR_EACH (keep, rest->keeps)
            if (field_is_outer_instance(binding->field) && keep->holder == 0 &&
                binding->path.root == ROOT_VALUE)
                keep->kept &= ~operand_whole(binding->path.value - VALUE_FIRST_PARAMETER);
    return rest;
}

static void hand_off_spawned(Activation *activation, const Fact *fact, const Method *callee) {
    const Signature *signature = signature_of(activation->typing->checker, callee);
    for (unsigned i = 0; fact->summary->spawns && i < fact->operand_count; i++)
        if (fact->summary->spawns & operand_itself(i) && signature->operands[i] &&
            first_owner(signature->operands[i])->kind == OWNER_UNKNOWN)
            check_later((Spot){activation, fact, fact->operands[i]}, LATER_SHARE,
                        type_of(activation, fact->operands[i].value));
}

void type_call(Activation *activation, const Fact *fact) {
    Checker *checker = activation->typing->checker;
    const Method *callee = fact->link->resolved;
    const bool constructs = method_is_constructor(callee);
    if (callee->contract && (callee->believed || !callee->info) && !callee->decl) {
        type_stub_call(activation, fact, callee);
        return;
    }
    const Actuals actuals = actuals_of_call(activation, fact);
    if (constructs)
        carry_captures(activation, fact);
    const bool inlines =
        fact->target && is_inlined(checker, fact->target) && (method_is_static(fact->target) || constructs);
    if (!inlines && !callee->owner->anonymous)
        method_rules(checker, callee)->runs_unseen = true;
    if (!inlines || !inline_accessor(activation, fact, &actuals)) {
        const Summary *summary = constructs && fact->summary->bindings.count
                                     ? without_captures(checker->arena, fact->summary)
                                     : fact->summary;
        hand_off_spawned(activation, fact, callee);
        set_result(activation, fact,
                   apply_signature((Spot){activation, fact, {0}}, callee, summary, fact->operands, &actuals));
    }
    if (constructs && callee->owner->anonymous)
        type_anonymous(activation, fact);
}
