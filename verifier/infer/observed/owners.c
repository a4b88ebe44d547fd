/* Generalises the sightings of a class's fields to an owner: `thisThread` if no object left its thread,
 * `readonly` if none was written once it had, a holder's lock if each kept to one lock, `unique` if each was
 * only handed on, and `self` if each was used under its own lock. The middle three go on every field, kept
 * parameter and result that mentions the class. */
#include "verifier/infer/observed/discovery.h"
#include "verifier/program/generics.h"

static const struct {
    const char *formal, *actual, *evidence;
} OWNERS[OWNER_KINDS] = {
    [OWNER_THREAD] = {THIS_THREAD, NULL, "observed: each object stayed with one thread"},
    [OWNER_READONLY] = {OWNER_FORMAL_NAME, "readonly", "observed: no object was written once it was shared"},
    [OWNER_HOLDER] = {OWNER_FORMAL_NAME, OWNER_FORMAL_NAME,
                      "observed: each object was used under one lock of its holder"},
    [OWNER_UNIQUE] = {OWNER_FORMAL_NAME, "unique",
                      "observed: each object was handed on, and never came back"},
    [OWNER_SELF] = {"self", NULL, "observed: shared, and used under its own lock"},
};

static bool holds_own_lock(const Witness *witness) {
    FOR_EACH (lock, witness->locks)
        if (lock->guard.lock.path.root == ROOT_VALUE && !lock->guard.lock.path.depth)
            return true;
    return false;
}

/* No owner would be checked for code outside the input. */
static bool agrees(const Witness *witness, OwnerKind kind) {
    const Sighting *sighting = witness->sighting;
    if (!witness->method && sighting->sharing >= SHARING_HANDED)
        return false;
    switch (kind) {
    case OWNER_THREAD:
        return sighting->sharing == SHARING_ALONE && !holds_own_lock(witness);
    case OWNER_READONLY:
        return sighting->sharing < SHARING_HANDED || !sighting->writes;
    case OWNER_HOLDER:
        return sighting->sharing < SHARING_HANDED || sighting->has_common_lock;
    case OWNER_UNIQUE:
        return sighting->sharing != SHARING_SHARED;
    default:
        return holds_own_lock(witness);
    }
}

/* What the fields of a class and of its subclasses come to. */
typedef struct {
    bool is_possible, is_passed_on, has_guard;
    uint32_t gain;
} Showing;

static void consider_field(const Discovery *discovery, const Field *field, OwnerKind kind, Showing *showing) {
    const SeenField *seen = &discovery->fields[field->id];
    const bool is_open = lacks_protection(discovery, field) && !is_settled_early(discovery, field);
    if (field_is_static(field)) {
        showing->is_possible &= !is_open;
        return;
    }
    const bool has_guard = seen->proposal && seen->proposal->edits.items[0].kind == EDIT_GUARD;
    showing->gain += is_open;
    showing->is_passed_on |= seen->widest >= SHARING_HANDED;
    showing->has_guard |= seen->inferred.guards.count > 0;
    showing->is_possible &= kind == OWNER_SELF || !(has_guard || field->access & ACC_VOLATILE);
    if (kind == OWNER_THREAD || is_open || seen->inferred.guards.count)
        FOR_EACH (witness, seen->witnesses)
            showing->is_possible &= agrees(witness, kind);
}

static void consider_class(const Discovery *discovery, const Class *class, OwnerKind kind, Showing *showing) {
    showing->is_possible &= class->role == ROLE_INPUT && !has_owner(discovery, class) &&
                            !class_has_unknown_ancestor(class) && !(class->access & ACC_ENUM);
    FOR_EACH (field, class->fields)
        consider_field(discovery, field, kind, showing);
    FOR_EACH (method, class->methods)
        showing->is_possible &= kind == OWNER_SELF || !(method->access & ACC_SYNCHRONIZED);
}

static bool has_seen_field(const Discovery *discovery, const Class *class) {
    FOR_EACH (field, class->fields)
        if (!field_is_static(field) && discovery->fields[field->id].is_seen)
            return true;
    return false;
}

/* An owner that proves nothing more only says what the class is for, which is not ours to say of a public
 * one.
 */
static bool is_worth_trying(const Discovery *discovery, const Class *class, OwnerKind kind,
                            const Showing *showing) {
    const bool may_describe = discovery->saw_sharing && !(class->access & ACC_PUBLIC);
    if (kind == OWNER_THREAD)
        return !showing->is_passed_on && !showing->has_guard && (showing->gain || may_describe);
    if (kind == OWNER_SELF)
        return showing->is_passed_on && showing->has_guard && !showing->gain && may_describe;
    return showing->is_passed_on && showing->gain;
}

typedef struct {
    Discovery *discovery;
    Proposal *proposal;
    const Class *class;
    Name owner;
} Seating;

/* Only the JDK's containers have elements with owners. */
static void add_mentions(const Seating *seating, Setting setting, unsigned operand, const Shape *shape,
                         const char *path) {
    Arena *arena = seating->discovery->arena;
    if (shape->class && class_is_subtype(shape->class, seating->class))
        VEC_PUSH(arena, &seating->proposal->edits,
                 (Edit){EDIT_OWNER, setting, seating->owner, discovery_name(seating->discovery, path),
                        .operand = operand});
    const bool has_elements = shape->is_array || (shape->class && shape->class->is_container);
    for (uint32_t i = 0; has_elements && i < shape->parts.count; i++)
        add_mentions(seating, setting, operand, &shape->parts.items[i],
                     shape->is_array ? arena_printf(arena, "%s[", path)
                                     : arena_printf(arena, "%s%u;", path, i));
}

/* A parameter that is only used may have any owner, and a new object takes the one that its caller needs. */
static bool needs_owner(const Discovery *discovery, const Method *method, unsigned operand) {
    const MethodFacts *facts = discovery->checker->analysis->facts[method->id];
    if (!facts || method->parents.count)
        return true;
    return operand == method->arity ? !facts->own->result.fresh
                                    : summary_retains(facts->own) & operand_whole(operand);
}

static void add_seats_of(const Seating *seating, const Class *holder) {
    const Discovery *discovery = seating->discovery;
    const Program *program = discovery->checker->program;
    FOR_EACH (field, holder->fields)
        if (!field->decl && !(field->access & ACC_SYNTHETIC)) {
            const Shape shape = shape_of_field(program, discovery->arena, field);
            add_mentions(seating, (Setting){holder, field, NULL}, 0, &shape, "");
        }
    FOR_EACH (method, holder->methods) {
        if (method->decl || method->access & ACC_SYNTHETIC)
            continue;
        const Shape *shapes = shapes_of_method(program, discovery->arena, method);
        for (unsigned operand = !method_is_static(method); operand <= method->arity; operand++)
            if (needs_owner(discovery, method, operand))
                add_mentions(seating, (Setting){holder, NULL, method}, operand, &shapes[operand], "");
    }
}

static void add_requirements_of(const Seating *seating, const Class *class, OwnerKind kind) {
    Discovery *discovery = seating->discovery;
    FOR_EACH (field, class->fields) {
        const bool changes = content_changes(discovery, field);
        if (!field_is_static(field) && lacks_protection(discovery, field))
            FOR_EACH (touch, discovery->fields[field->id].touches)
                require_owner(discovery, seating->proposal, touch,
                              kind != OWNER_READONLY || changes || touch->site.fact->kind == FACT_WRITE);
    }
}

/* A requirement that only unchecked code has to meet would prove anything. */
static bool has_callers_in_sight(const Discovery *discovery, const Proposal *proposal) {
    FOR_EACH (edit, proposal->edits) {
        const Method *method = edit->setting.method;
        if (edit->kind != EDIT_REQUIRES)
            continue;
        bool is_called = discovery->callers[method->id].count > 0;
        FOR_EACH (parent, method->parents)
            is_called |= discovery->callers[(*parent)->id].count > 0;
        if (!is_called && method_has_run(discovery, method))
            return false;
    }
    return proposal->edits.count > 1;
}

static bool add_actual_owners(const Seating *seating, OwnerKind kind) {
    FOR_EACH (class, seating->discovery->checker->program->classes) {
        if ((*class)->role != ROLE_INPUT)
            continue;
        Seating own = *seating;
        const bool is_kin = class_is_subtype(*class, seating->class);
        if (kind == OWNER_HOLDER && !is_kin)
            own.owner = lock_of_holder(seating->discovery, *class, seating->class);
        if (own.owner)
            add_seats_of(&own, *class);
        if (is_kin)
            add_requirements_of(seating, *class, kind);
    }
    return has_callers_in_sight(seating->discovery, seating->proposal);
}

Proposal *propose_owner(Discovery *discovery, const Class *class, OwnerKind kind) {
    if (class->anonymous || !has_seen_field(discovery, class))
        return NULL;
    Showing showing = {.is_possible = true};
    FOR_EACH (other, discovery->checker->program->classes)
        if ((*other)->file && class_is_subtype(*other, class))
            consider_class(discovery, *other, kind, &showing);
    if (!showing.is_possible || !is_worth_trying(discovery, class, kind, &showing))
        return NULL;
    Proposal *proposal = discovery->owners[class->id] = proposal_new(discovery);
    proposal->gain = showing.gain;
    VEC_PUSH(discovery->arena, &proposal->edits,
             (Edit){EDIT_FORMAL,
                    {class, NULL, NULL},
                    discovery_name(discovery, OWNERS[kind].formal),
                    .evidence = OWNERS[kind].evidence});
    const char *actual = OWNERS[kind].actual;
    return !actual || add_actual_owners(
                          &(Seating){discovery, proposal, class, discovery_name(discovery, actual)}, kind)
               ? proposal
               : NULL;
}
