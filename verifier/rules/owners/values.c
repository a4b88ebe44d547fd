/* The type of each kind of value. Those that a call returns are set when the call is typed. */
#include "verifier/program/kinship.h"
#include "verifier/rules/owners/typing.h"

/* Types are found in the order of the code, so only a long chain of joins comes near this. */
enum { DEEPEST_DERIVATION = 200 };

Term term_of_value(Activation *activation, ValueId value) {
    return term_of(activation->typing->checker, activation, path_of(&activation->facts->values, value));
}

Owner *variable_new(Activation *activation, uint16_t order) {
    Typing *typing = activation->typing;
    Owner *variable =
        owner_new(typing->arena, (Owner){OWNER_VARIABLE, .order = order, .term = {.in = activation}});
    VEC_PUSH(typing->arena, &typing->variables, variable);
    return variable;
}

Type *inferred_type(Activation *activation, const Class *class, bool is_array, uint16_t order) {
    Checker *checker = activation->typing->checker;
    Type *type = type_new(checker, class, is_array, NULL);
    for (unsigned i = 0; i < owner_count(checker, class); i++)
        type->owners[i] = type->owners[i] ? type->owners[i] : variable_new(activation, order);
    if (type->elements)
        *type->elements = (Elements){.open = true, .of_stream = class->is_pipeline};
    return type;
}

static Owner *region_of(Activation *activation, ValueId value) {
    return owner_new(activation->typing->arena, (Owner){OWNER_REGION, .term = {activation, path_at(value)}});
}

/* `type` is the value's own copy. */
Type *as_region(Activation *activation, ValueId value, Type *type) {
    if (first_owner(type)->kind == OWNER_UNIQUE)
        type->owners[0] = region_of(activation, value);
    return type;
}

/* A join of null and one unique object is that object, if it is anything. */
static ValueId sole_object(const Values *values, ValueId id) {
    const Value *value = value_at(values, id);
    if (value->kind != KIND_JOIN || value->flags & VALUE_CARRIED || value->inputs->count != 2)
        return id;
    const ValueId *inputs = value->inputs->items;
    return inputs[0] == VALUE_NULL ? inputs[1] : inputs[1] == VALUE_NULL ? inputs[0] : id;
}

bool is_own_region(Activation *activation, ValueId value, const Type *type) {
    const Owner *owner = first_owner(type);
    if (owner->kind != OWNER_REGION || !activation->facts || value < VALUE_FIRST_PARAMETER)
        return false;
    const Term term = term_of_value(activation, sole_object(&activation->facts->values, value));
    return term_equal(&owner->term, &term);
}

static const TypeDecl *written_for(const Activation *activation, uint16_t pc) {
    const Method *method = activation->method;
    for (uint32_t i = 0; method->decl && i < method->decl->in_code.count; i++)
        if (method->decl->in_code.items[i].pc == pc) {
            TypeDecl *decl = ARENA_NEW(activation->typing->arena, TypeDecl);
            VEC_PUSH(activation->typing->arena, &decl->owners, method->decl->in_code.items[i].owners);
            return decl;
        }
    FOR_EACH (each, method->owner->annotated.in_code)
        if (each->method == method->info && each->pc == pc && !each->is_cast)
            return &each->type;
    return NULL;
}

/* An annotation in a lambda speaks in the terms of the method around it. */
static void take_written(Activation *activation, const Value *value, Type *type) {
    Checker *checker = activation->typing->checker;
    const TypeDecl *decl = value->kind == KIND_NEW ? written_for(activation, value->pc) : NULL;
    Activation *writer = activation;
    while (writer->parent && writer->method->enclosing)
        writer = writer->parent;
    const Type *written = decl ? type_in_code(checker, writer->method, value->class, decl) : NULL;
    if (!written)
        return;
    const Actuals actuals = own_actuals(writer);
    type->owners = substitute(checker, written, &actuals)->owners;
}

/* [EXP NEW] */
Type *type_of_allocation(Activation *activation, ValueId id, const Class *class, bool is_array) {
    Typing *typing = activation->typing;
    const Value *value = value_at(&activation->facts->values, id);
    Type *type = inferred_type(activation, class, is_array, value->order);
    take_written(activation, value, type);
    if (hint_for(activation, id)->given)
        type->owners[0] = region_of(activation, id);
    type->made_as = (Term){activation, path_at(id)};
    VEC_PUSH(typing->arena, &typing->allocations, type);
    return activation->types[id] = as_region(activation, id, type);
}

const Class *class_of_value(const Checker *checker, const Value *value, bool *is_array) {
    const Class *class =
        value_exact_class(value) ? value->class : program_find_type(checker->program, value->type);
    *is_array = !class && value->type && value->type[0] == '[';
    return class ? class : checker->program->object;
}

Type *union_of(Checker *checker, const Class *class, Type *const *types, uint32_t count) {
    Type *type = unknown_type(checker, class, count && types[0]->is_array);
    for (unsigned i = type->owners[0]->kind == OWNER_WORLD; i < owner_count(checker, class); i++)
        type->owners[i] = owner_lost(checker->arena);
    type->is_union = true;
    for (uint32_t i = 0; i < count; i++)
        VEC_PUSH(checker->arena, &type->carries, types[i]);
    return type;
}

static bool is_typed_by_now(const Activation *activation, const Value *join, ValueId input) {
    const Value *value = value_at(&activation->facts->values, input);
    if (activation->types[input])
        return !activation->types[input]->is_blank && !type_is_immutable(activation->types[input]);
    while (value->kind == KIND_FIELD && value->base)
        value = value_at(&activation->facts->values, value->base);
    return value->kind != KIND_CONSTANT && value->kind != KIND_LITERAL && value->order < join->order;
}

static Type *join_like(Activation *activation, ValueId id, ValueId input, const Class *class) {
    Checker *checker = activation->typing->checker;
    Type *model = type_of(activation, input);
    Type *type = arena_copy(checker->arena, view_as(checker, model, class), sizeof *type);
    type->class = class ? class : type->class;
    type->is_array &= !class;
    type->elements = type->is_array || type->class->is_container ? type->elements : NULL;
    type->is_threadsafe &= !class;
    const bool is_region =
        is_own_region(activation, input, model) && sole_object(&activation->facts->values, id) == id;
    return is_region ? with_first_owner(checker, type, region_of(activation, id)) : type;
}

/* A join takes the type of an input that comes before it. check_joins sees to the others. */
static Type *type_of_join(Activation *activation, ValueId id, const Value *join) {
    Checker *checker = activation->typing->checker;
    const Hint *hint = hint_for(activation, id);
    VEC_PUSH(checker->arena, &activation->joins, id);
    if (hint->conflicts)
        return union_of(checker, hint->class ? hint->class : checker->program->object, NULL, 0);
    FOR_EACH (input, *join->inputs)
        if (is_typed_by_now(activation, join, *input))
            return join_like(activation, id, *input, hint->class);
    Type *type = inferred_type(activation, hint->class ? hint->class : checker->program->object, false,
                               (uint16_t)(join->order - 1));
    type->is_blank = !hint->class;
    return type;
}

static bool fits_join(Activation *activation, ValueId id, ValueId input) {
    Typing *typing = activation->typing;
    Type *type = activation->types[id];
    Type *own = type_of(activation, input);
    const bool regions = is_own_region(activation, id, type) && is_own_region(activation, input, own);
    if (own->is_union || own->carries.count || own->is_array != type->is_array ||
        own->cursor != type->cursor || (type->is_threadsafe && !own->is_threadsafe) ||
        has_jdk_state(own) > has_jdk_state(type))
        return false;
    own = view_as(typing->checker, own, type->class);
    return (regions || unify_owners(own->owners[0], type->owners[0]) == FITS) &&
           unify_rest(typing, own, type) == FITS;
}

/* A loop gives an instruction's id to one object after another, so a type that names it cannot be carried. */
static bool names_passing_object(Activation *activation, const Value *join, ValueId id) {
    const Type *type = activation->types[id];
    for (unsigned i = 0;
         join->flags & VALUE_CARRIED && i < owner_count(activation->typing->checker, type->class); i++) {
        const Owner *owner = resolved(type->owners[i]);
        if (owner->term.in == activation && owner->term.path.root == ROOT_VALUE &&
            !(owner->kind == OWNER_REGION && owner->term.path.value == id) &&
            value_at(&activation->facts->values, owner->term.path.value)->order >= join->order)
            return true;
    }
    return false;
}

static void collect_union(Activation *activation, const Value *join, Type *type) {
    FOR_EACH (input, *join->inputs) {
        Type *own = type_of(activation, *input);
        const bool stale = join->flags & VALUE_CARRIED && first_owner(own)->term.path.root == ROOT_VALUE &&
                           !path_is_nameable(&activation->facts->values, &first_owner(own)->term.path);
        if (stale || own->is_union) {
            let_go(activation->typing, own);
            own = type_new(activation->typing->checker, own->class, own->is_array,
                           owner_lost(activation->typing->arena));
        }
        if (!type_is_immutable(own))
            VEC_PUSH(activation->typing->arena, &type->carries, own);
    }
}

static void check_join(Activation *activation, ValueId id) {
    const Value *join = value_at(&activation->facts->values, id);
    Type *type = activation->types[id];
    Hint *hint = hint_for(activation, id);
    const Class *common = NULL;
    bool fits = true;
    FOR_EACH (input, *join->inputs) {
        const Type *own = type_of(activation, *input);
        if (!own->is_null && !own->is_blank)
            common = common ? common_ancestor(common, own->class) : own->class;
        check_stays_thread(spot_of_value(activation, *input), own, type);
    }
    if (common && (type->is_blank ? common->super != NULL : !class_is_subtype(common, type->class))) {
        hint->class = common;
        activation->typing->retry = true;
    } else if (hint->conflicts) {
        collect_union(activation, join, type);
    } else {
        FOR_EACH (input, *join->inputs)
            fits =
                fits && (type_is_immutable(type_of(activation, *input)) || fits_join(activation, id, *input));
        hint->conflicts = !fits || names_passing_object(activation, join, id);
        hint->class = hint->conflicts ? common : hint->class;
        activation->typing->retry |= hint->conflicts;
    }
}

void check_joins(Activation *activation) {
    for (uint32_t i = 0; i < activation->joins.count; i++)
        check_join(activation, activation->joins.items[i]);
}

static Type *type_of_view(Activation *activation, const Value *value, const Class *class, bool is_array) {
    Checker *checker = activation->typing->checker;
    const Viewed base = {type_of(activation, value->base), term_of_value(activation, value->base)};
    const Fact *made = fact_that_made(activation->facts, value);
    Type *view = view_of_container(checker, base, class, is_array);
    open_cursor(checker, view, base.type, made && made->kind == FACT_CALL && made->summary->from_stub);
    return view;
}

static Type *derive(Activation *activation, ValueId id, const Value *value) {
    Checker *checker = activation->typing->checker;
    bool is_array = false;
    const Class *class = class_of_value(checker, value, &is_array);
    switch (value->kind) {
    case KIND_NEW:
        return type_of_allocation(activation, id, class, is_array);
    case KIND_FIELD:
        return type_of_term(checker, term_of_value(activation, id));
    case KIND_LOAD:
        return as_region(activation, id,
                         type_of_member(checker, value->field, term_of_value(activation, value->base),
                                        type_of(activation, value->base)));
    case KIND_VIEW:
        return type_of_view(activation, value, class, is_array);
    case KIND_FORMER:
        return type_of(activation, value->base);
    case KIND_JOIN:
        return type_of_join(activation, id, value);
    case KIND_LITERAL:
    case KIND_CLASS:
        return type_new(checker, class, false, &checker->ownership->readonly);
    default: {
        Type *type = unknown_type(checker, class, is_array);
        type->is_null = value->kind == KIND_CONSTANT || !(value->flags & VALUE_IS_REFERENCE);
        return type;
    }
    }
}

Type *type_of(Activation *activation, ValueId value) {
    Typing *typing = activation->typing;
    Checker *checker = typing->checker;
    if (activation->types[value])
        return activation->types[value];
    if (!activation->facts || typing->depth >= DEEPEST_DERIVATION)
        return type_new(checker, checker->program->object, false, owner_lost(typing->arena));
    typing->depth++;
    Type *type = derive(activation, value, value_at(&activation->facts->values, value));
    typing->depth--;
    return activation->types[value] = type;
}

Type *type_as(Activation *activation, ValueId value, const Class *class) {
    return view_as(activation->typing->checker, type_of(activation, value), class);
}
