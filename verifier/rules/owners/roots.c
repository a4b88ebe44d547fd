#include "verifier/rules/owners/roots.h"

/* Owners may own each other in a circle. */
enum { DEEPEST_OWNERSHIP = 8 };

/* A lock that is made with its holder cannot have owned anything before. */
static Term holder_of_lock(Checker *checker, Term lock) {
    for (; lock.path.root == ROOT_VALUE && lock.path.depth; lock.path.depth--)
        if (!summary_of_field(&checker->analysis->summaries, path_last_step(&lock.path))->fresh)
            return (Term){0};
    return lock;
}

static LockMode mode_for(bool is_explicit, bool writes) {
    return !is_explicit ? MODE_MONITOR : writes ? MODE_EXCLUSIVE : MODE_READ;
}

static const Class *initializer_of(const Term *object) {
    const Field *field =
        object->path.root == ROOT_STATIC && object->path.depth == 1 ? object->path.steps[0] : NULL;
    return field && !(field->decl && field->decl->type.owners.count) ? field->owner : NULL;
}

RootOwner root_of(Checker *checker, const Type *type, Term object, bool writes) {
    static const RootKind KINDS[] = {
        [OWNER_UNKNOWN] = ROOT_IS_UNKNOWN, [OWNER_LOST] = ROOT_IS_UNKNOWN,
        [OWNER_THREAD] = ROOT_IS_THREAD,   [OWNER_READONLY] = ROOT_IS_READONLY,
        [OWNER_WORLD] = ROOT_IS_LOCK,      [OWNER_OBJECT] = ROOT_IS_UNKNOWN,
        [OWNER_LOCK] = ROOT_IS_LOCK,       [OWNER_OF] = ROOT_IS_OWNERS,
        [OWNER_FORMAL] = ROOT_IS_OWNERS,   [OWNER_UNIQUE] = ROOT_IS_GONE,
        [OWNER_REGION] = ROOT_IS_UNIQUE,   [OWNER_GONE] = ROOT_IS_GONE,
        [OWNER_GUARD] = ROOT_IS_THREAD,    [OWNER_VARIABLE] = ROOT_IS_THREAD,
    };
    const Class *statics_of = initializer_of(&object);
    Owner *owner = first_owner(type);
    for (unsigned depth = 0; owner->kind == OWNER_OBJECT && depth < DEEPEST_OWNERSHIP; depth++) {
        object = owner->term;
        type = type_of_term(checker, object);
        owner = first_owner(type);
    }
    RootOwner root = {KINDS[owner->kind],
                      object,
                      writes ? MODE_EXCLUSIVE : MODE_READ,
                      owner,
                      object,
                      statics_of,
                      !writes,
                      0};
    if (owner->kind == OWNER_LOCK || owner->kind == OWNER_REGION)
        root.object = owner->term;
    if (owner->kind == OWNER_LOCK)
        root.unique = holder_of_lock(checker, owner->term);
    if (root.kind == ROOT_IS_LOCK)
        root.mode = mode_for(
            owner->kind == OWNER_LOCK ? owner->is_explicit : type->class->traits & TRAIT_LOCK, writes);
    return root;
}

/* The activation's own name for an object; of unknown root if it has none. */
static Path name_in(Checker *checker, Activation *activation, const Term *term) {
    if (term->in == activation || !term->in)
        return term->path;
    for (unsigned i = 0; activation->bound && i < activation->method->arity; i++) {
        const Term *root = &activation->bound[i];
        const Path operand = path_of_operand(i);
        if (root->in == term->in && path_is_definite(&root->path) &&
            path_starts_with(&term->path, &root->path))
            return path_replace_prefix(&term->path, &root->path, &operand);
    }
    FOR_EACH (field, activation->method->owner->fields) {
        const Path captured = {ROOT_VALUE, 1, .value = VALUE_FIRST_PARAMETER, .steps = {field}};
        const bool captures = activation->bound && field->stable && field->access & ACC_SYNTHETIC &&
                              !field_is_static(field) && !method_is_static(activation->method);
        const Term root = captures ? term_of(checker, activation, captured) : (Term){0};
        if (root.in == term->in && path_starts_with(&term->path, &root.path))
            return path_replace_prefix(&term->path, &root.path, &captured);
    }
    return (Path){0};
}

static bool runs_only_in_sight(const Checker *checker, const Activation *activation) {
    if (activation->made_at->kind == FACT_LAMBDA)
        return true;
    FOR_EACH (method, activation->method->owner->methods)
        if (method->parents.count && !method_rules(checker, method)->inherits)
            return false;
    return true;
}

typedef struct {
    Activation *maker;
    RootOwner root;
} AtRuns;

static bool ask_root_at_run(Search *search, const Asker *asker, Site site, const void *context) {
    const AtRuns *at = context;
    return ask_root(search, asker, (Spot){at->maker, site.fact, {0}}, at->root);
}

/* The lock has no name here, so it can only be held by whoever runs this code. */
static bool ask_parent(Search *search, const Asker *asker, Spot spot, RootOwner root) {
    const Activation *in = spot.in;
    root.marks = 0;
    if (!in->parent || (in->closure && !runs_only_in_sight(search->checker, in)))
        return search_refuse(search, asker);
    if (!in->closure)
        return ask_root(search, asker, (Spot){in->parent, in->made_at, {0}}, root);
    const Caller maker = {in->parent->facts, in->made_at, in->closure};
    return search_runs(search, *asker, &maker, ask_root_at_run, &(AtRuns){in->parent, root});
}

static Need need_of(Checker *checker, Activation *in, const RootOwner *root) {
    Need need = {{name_in(checker, in, &root->object), root->mode},
                 name_in(checker, in, &root->unique),
                 root->statics_of,
                 .of_owners = root->kind == ROOT_IS_OWNERS,
                 .settled = true,
                 .may_be_readonly = root->may_be_readonly};
    if (root->kind == ROOT_IS_READONLY)
        need.lock.path = (Path){0};
    if (need.of_owners)
        need.formal = formal_name(root->owner, name_in(checker, in, &root->owner->term));
    return need;
}

/* A unique field lends its object to whoever holds the field's lock, for as long as they do. */
static bool ask_lender(Search *search, const Asker *asker, Spot spot, const RootOwner *root,
                       const Field *field, Term holder) {
    Checker *checker = search->checker;
    const FieldRules *rules = field_rules(checker, field);
    const bool writes = root->mode == MODE_EXCLUSIVE;
    if (!rules->guards.count && !field_is_static(field))
        return ask_root(search, asker, spot, root_of(checker, type_of_term(checker, holder), holder, writes));
    RootOwner lock = {ROOT_IS_LOCK,
                      {NULL, {.root = ROOT_CLASS, .class_name = field->owner->name}},
                      MODE_MONITOR,
                      .unique = holder};
    if (rules->guards.count) {
        const Lock *guard = &rules->guards.items[0].lock;
        lock.object = guard->path.root == ROOT_VALUE ? term_along(checker, holder, &guard->path)
                                                     : (Term){NULL, guard->path};
        lock.mode = mode_for(guard->mode != MODE_MONITOR, writes);
    }
    return ask_root(search, asker, spot, lock);
}

static unsigned marks_of(const Fact *fact, ValueId value) {
    for (unsigned i = 0; i < fact->operand_count; i++)
        if (fact->operands[i].value == value)
            return fact->operands[i].marks;
    return 0;
}

static bool ask_unique(Search *search, const Asker *asker, Spot spot, const RootOwner *root) {
    Term object = root->object;
    const Field *last = path_last_step(&object.path);
    if (last) {
        object.path.depth--;
        return ask_lender(search, asker, spot, root, last, field_is_static(last) ? (Term){0} : object);
    }
    if (object.in != spot.in)
        return (spot.in->is_moved && object.in == spot.in->parent &&
                hint_for(object.in, object.path.value)->claimed) ||
               ask_parent(search, asker, spot, *root);
    if (!spot.in->facts)
        return true;
    const Value *value = value_at(&spot.in->facts->values, object.path.value);
    const unsigned own = marks_of(spot.fact, object.path.value);
    const unsigned used = own & MARK_BORROWED ? own : value->flags & VALUE_TAKEN ? 0 : root->marks;
    if (own & MARKS_OF_PRIVACY || fact_keeps_private(spot.fact, value))
        return true;
    if (value->kind != KIND_LOAD || (used & (MARK_BORROWED | MARK_STALE)) != MARK_BORROWED)
        return search_refuse(search, asker);
    return ask_lender(search, asker, spot, root, value->field, term_of_value(spot.in, value->base));
}

bool ask_root(Search *search, const Asker *asker, Spot spot, RootOwner root) {
    Checker *checker = search->checker;
    if (root.kind == ROOT_IS_THREAD || (root.kind == ROOT_IS_READONLY && root.may_be_readonly))
        return true;
    if (method_trust(spot.in->method) && spot.in->facts) {
        claim_weaken(checker->arena, asker->claim, STANDING_TRUSTED);
        return true;
    }
    if (root.kind == ROOT_IS_UNIQUE)
        return ask_unique(search, asker, spot, &root);
    if (!checker->strict &&
        (root.kind == ROOT_IS_UNKNOWN || (root.kind == ROOT_IS_OWNERS && root.owner->undeclared))) {
        claim_weaken(checker->arena, asker->claim, STANDING_UNDECLARED);
        return true;
    }
    if (root.kind == ROOT_IS_UNKNOWN || root.kind == ROOT_IS_GONE)
        return search_refuse(search, asker);
    const Term *subject = root.kind == ROOT_IS_OWNERS && !path_is_definite(&root.object.path)
                              ? &root.owner->term
                              : &root.object;
    const bool is_own = subject->in == spot.in || (!subject->in && root.kind != ROOT_IS_OWNERS);
    const Need need = need_of(checker, spot.in, &root);
    const bool has_name = root.kind == ROOT_IS_LOCK && path_is_definite(&need.lock.path);
    const bool outer_owner =
        root.kind == ROOT_IS_OWNERS && spot.in->parent && (!subject->in || root.owner->term.in != spot.in);
    if (!spot.in->facts || (spot.in->parent && !has_name && (!is_own || outer_owner)))
        return ask_parent(search, asker, spot, root);
    return search_at(search, asker, (Site){spot.in->facts, spot.fact}, need);
}

FormalName formal_name(const Owner *owner, Path of) {
    const bool nameless = owner->kind == OWNER_OF && !path_is_definite(&of);
    return (FormalName){!nameless && (owner->kind == OWNER_OF || owner->kind == OWNER_FORMAL),
                        owner->kind == OWNER_OF ? of : (Path){0}, owner->declarer, owner->index};
}

static RootOwner root_for_caller(Checker *checker, Activation *in, const Need *need) {
    const bool writes = need->lock.mode == MODE_EXCLUSIVE;
    const Term object = term_of(checker, in, need->lock.path);
    if (path_is_definite(&object.path))
        return root_of(checker, type_of_term(checker, object), object, writes);
    const Term holder = term_of(checker, in, need->formal.of);
    if (!need->formal.exists || !path_is_definite(&holder.path))
        return (RootOwner){.kind = ROOT_IS_GONE};
    Owner *owner =
        view_as(checker, type_of_term(checker, holder), need->formal.declarer)->owners[need->formal.index];
    return root_of(checker, type_new(checker, checker->program->object, false, owner), (Term){0}, writes);
}

bool ask_owners(Search *search, const Asker *asker, Site site, const Need *need) {
    Checker *checker = search->checker;
    const Activations *activations = &checker->ownership->activations[site.facts->method->id];
    FOR_EACH (activation, *activations) {
        const Term object = term_of(checker, *activation, need->lock.path);
        if (path_is_definite(&object.path) && type_is_immutable(type_of_term(checker, object)) &&
            need->may_be_readonly)
            continue;
        RootOwner root = root_for_caller(checker, *activation, need);
        root.may_be_readonly |= need->may_be_readonly;
        if (!ask_root(search, asker, (Spot){*activation, site.fact, {0}}, root))
            return false;
    }
    return activations->count || search_refuse(search, asker);
}

bool requires_root(const Guards *owned, const Need *need) {
    FOR_EACH (guard, *owned) {
        const FormalName formal =
            guard->formal ? formal_name(guard->formal, guard->formal->term.path) : (FormalName){0};
        const bool enough = guard->lock.mode == MODE_EXCLUSIVE || need->lock.mode == MODE_READ;
        const bool same = guard->formal ? formal.exists && formal_name_equal(&formal, &need->formal)
                                        : path_same_object(&guard->lock.path, &need->lock.path);
        if (same && (need->of_owners ? enough : guard->undeclared && need->lock.mode == MODE_MONITOR))
            return true;
    }
    return false;
}
