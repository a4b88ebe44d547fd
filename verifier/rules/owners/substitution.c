/* t[o1/f1]...[on/fn][e/this]: a declared type as it is for the objects at hand. */
#include "verifier/rules/owners/typing.h"

static Scope scope_in(Checker *checker, const Activation *activation) {
    static const Values NO_VALUES;
    return (Scope){activation && activation->facts ? &activation->facts->values : &NO_VALUES,
                   &checker->analysis->summaries};
}

/* An inlined method's parameters are its caller's objects, and go by the caller's names. */
Term term_of(Checker *checker, Activation *activation, Path path) {
    while (activation && path.root == ROOT_VALUE && activation->bound) {
        const unsigned operand = path.value - VALUE_FIRST_PARAMETER;
        if (operand >= activation->method->arity || !path_is_definite(&activation->bound[operand].path))
            break;
        const Term root = activation->bound[operand];
        path = path_rebase(scope_in(checker, root.in), &path, &root.path);
        activation = root.in;
    }
    return (Term){path.root == ROOT_VALUE ? activation : NULL, path};
}

Term term_along(Checker *checker, Term root, const Path *path) {
    return term_of(checker, root.in, path_rebase(scope_in(checker, root.in), path, &root.path));
}

/* The type of an object of which only the class is known: its owners are whatever they are. */
Type *rigid_type(Checker *checker, const Class *class, bool is_array, Term term) {
    Type *type = type_new(checker, class, is_array, NULL);
    for (unsigned i = 0; i < owner_count(checker, class); i++)
        if (!type->owners[i])
            type->owners[i] =
                owner_new(checker->arena, (Owner){OWNER_OF, .index = i, .term = term,
                                                  .declarer = i ? formals_of(checker, class)->from : NULL,
                                                  .link = i ? type->owners[0] : NULL});
    return type;
}

static Type *type_of_outer(Checker *checker, const Field *field, Term outer, const Type *inner) {
    if (inner->carries.count && !inner->is_union &&
        class_is_subtype(inner->carries.items[0]->class, field->type))
        return inner->carries.items[0];
    const bool named = is_declared(checker, field->type) && path_is_definite(&outer.path);
    return named ? rigid_type(checker, field->type, false, outer) : unknown_type(checker, field->type, false);
}

Type *type_of_member(Checker *checker, const Field *field, Term object, Type *object_type) {
    if (field_is_outer_instance(field)) {
        Path step = path_of_operand(0);
        step.steps[step.depth++] = field;
        return type_of_outer(checker, field, term_along(checker, object, &step), object_type);
    }
    const Actuals actuals = {&object, &object_type, !field_is_static(field), NULL, field->owner};
    const Type *declared = type_of_field(checker, field);
    return declared ? substitute(checker, declared, &actuals)
                    : unknown_type(checker, checker->program->object, false);
}

Type *type_along(Checker *checker, Term term, Type *type, const Path *path) {
    for (unsigned i = 0; i < path->depth; i++) {
        Path step = path_of_operand(0);
        step.steps[step.depth++] = path->steps[i];
        type = type_of_member(checker, path->steps[i], term, type);
        term = field_is_static(path->steps[i]) ? (Term){NULL, {ROOT_STATIC, 1, .steps = {path->steps[i]}}}
                                               : term_along(checker, term, &step);
        if (first_owner(type)->kind == OWNER_UNIQUE)
            type->owners[0] = owner_new(checker->arena, (Owner){OWNER_REGION, .term = term});
    }
    return type;
}

Type *type_of_term(Checker *checker, Term term) {
    const bool rooted = term.path.root == ROOT_VALUE && term.in;
    Type *root =
        rooted ? type_of(term.in, term.path.value) : unknown_type(checker, checker->program->object, false);
    if (term.path.view)
        return unknown_type(checker, checker->program->object, false);
    return type_along(checker, (Term){term.in, rooted ? path_at(term.path.value) : (Path){0}}, root,
                      &term.path);
}

/* What is thread-local in a thread-local class goes wherever its instance goes (PRFJ's Figure 9). */
static Owner *substitute_thread(Checker *checker, Owner *owner, const Actuals *actuals) {
    if (!actuals->declaration || !actuals->count || !actuals->types[0] || actuals->types[0]->is_null)
        return owner;
    Owner *holder = first_owner(actuals->types[0]);
    const bool moves = holder->kind == OWNER_REGION || holder->kind == OWNER_GONE;
    return moves || (is_thread_local(checker, actuals->declaration) && !owner_is_vague(holder)) ? holder
                                                                                                : owner;
}

static Owner *substitute_object(Checker *checker, Owner *owner, const Actuals *actuals, unsigned operand) {
    Owner actual = *owner;
    actual.term = term_along(checker, actuals->terms[operand], &owner->term.path);
    return path_is_definite(&actual.term.path) ? owner_new(checker->arena, actual)
                                               : owner_lost(checker->arena);
}

static Owner *substitute_formal(Checker *checker, Owner *owner, const Actuals *actuals, unsigned operand) {
    Type *type = type_along(checker, actuals->terms[operand], actuals->types[operand], &owner->term.path);
    if (type->is_null)
        return &checker->ownership->readonly;
    return view_as(checker, type, owner->declarer)->owners[owner->index];
}

Owner *substitute_owner(Checker *checker, Owner *owner, const Actuals *actuals) {
    const unsigned operand = owner->term.path.value - VALUE_FIRST_PARAMETER;
    if (owner->kind == OWNER_THREAD)
        return substitute_thread(checker, owner, actuals);
    if (owner->kind == OWNER_FORMAL)
        return actuals->formals ? actuals->formals[owner->index] : owner;
    if (owner->term.path.root != ROOT_VALUE)
        return owner;
    if (operand >= actuals->count || !actuals->types[operand])
        return owner_lost(checker->arena);
    return (owner->kind == OWNER_OF ? substitute_formal : substitute_object)(checker, owner, actuals,
                                                                             operand);
}

/* A formal stands for one owner. Not knowing which does not mean that any will do. */
void insist_on_owners(Checker *checker, const Type *declared, Type *actual, Term except) {
    for (unsigned i = 0; checker->strict && i < owner_count(checker, declared->class); i++) {
        const Owner *formal = declared->owners[i];
        const bool is_own = formal->kind == OWNER_OF && term_equal(&formal->term, &except);
        if (formal->kind != OWNER_UNKNOWN && !is_own && resolved(actual->owners[i])->kind == OWNER_UNKNOWN)
            actual->owners[i] = owner_lost(checker->arena);
    }
}

Type *substitute(Checker *checker, const Type *type, const Actuals *actuals) {
    Type *actual = type_new(checker, type->class, type->is_array, NULL);
    actual->is_threadsafe = type->is_threadsafe;
    for (unsigned i = 0; i < owner_count(checker, type->class); i++)
        actual->owners[i] = substitute_owner(checker, type->owners[i], actuals);
    for (uint32_t i = 0; type->elements && i < type->elements->kinds.count; i++) {
        const Kind *kind = &type->elements->kinds.items[i];
        const Kind substituted = {kind->bound, substitute(checker, kind->type, actuals)};
        insist_on_owners(checker, kind->type, substituted.type, (Term){0});
        VEC_PUSH(checker->arena, &actual->elements->kinds, substituted);
    }
    return actual;
}
