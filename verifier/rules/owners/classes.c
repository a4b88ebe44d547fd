/* What a class says of its instances' owners, and one object's owners as seen through another of its types.
 */
#include "verifier/rules/owners/types.h"

static bool has_own_formals(const Class *class) {
    return class->decl && class->decl->owners.formals.count;
}

/* A class that names no formals has those of its nearest declared supertype. */
const Formals *formals_of(Checker *checker, const Class *class) {
    Formals *formals = &checker->ownership->formals[class->id];
    if (formals->ready)
        return formals;
    formals->ready = true;
    FOR_EACH (ancestor, class->ancestors)
        if (!formals->from && has_own_formals(*ancestor)) {
            formals->from = *ancestor;
            formals->names = (*ancestor)->decl->owners.formals;
            formals->constant = fixed_owner_named(checker, *ancestor, formals->names.items[0]);
        }
    return formals;
}

unsigned owner_count(Checker *checker, const Class *class) {
    const Formals *formals = formals_of(checker, class);
    return formals->from ? formals->names.count : 1;
}

bool is_declared(Checker *checker, const Class *class) {
    return formals_of(checker, class)->from;
}

bool is_thread_local(Checker *checker, const Class *class) {
    const Owner *constant = formals_of(checker, class)->constant;
    return constant && constant->kind == OWNER_THREAD;
}

bool type_is_immutable(const Type *type) {
    return type->is_null || class_is_immutable(type->class);
}

static bool has_immutable_subtype(const Class *class) {
    FOR_EACH (subtype, class->subtypes)
        if ((*subtype)->traits & TRAIT_IMMUTABLE)
            return true;
    return false;
}

/* A class of the program that implements one has no state but its own. */
bool is_jdk_interface_with_state(const Class *class) {
    return class->in_jdk && class->access & ACC_INTERFACE && class->traits & TRAIT_UNSYNCHRONIZED;
}

/* Whether it may be an object whose state the program's own code does not guard: an array, or something of
 * the JDK that needs its users to lock for it. One that is only known as a Comparable, say, is checked when
 * it comes to be known as no more than that. */
bool has_jdk_state(const Type *type) {
    const Class *class = type->class;
    if (type->is_array || type->is_threadsafe || type->is_null)
        return type->is_array;
    FOR_EACH (ancestor, class->ancestors)
        if ((*ancestor)->traits & (TRAIT_THREADSAFE | TRAIT_IMMUTABLE | TRAIT_UNSYNCHRONIZED) &&
            (class->in_jdk || !is_jdk_interface_with_state(*ancestor)))
            return (*ancestor)->traits & TRAIT_UNSYNCHRONIZED;
    return class->in_jdk && class->access & (ACC_INTERFACE | ACC_ABSTRACT) && class->specs.count &&
           !has_immutable_subtype(class) && (class->is_container || !class->function_name);
}

Type *type_new(Checker *checker, const Class *class, bool is_array, Owner *owner) {
    Type *type = ARENA_NEW(checker->arena, Type);
    const unsigned count = owner_count(checker, class);
    *type = (Type){class, is_array, .owners = ARENA_ARRAY(checker->arena, Owner *, count)};
    for (unsigned i = 0; i < count; i++)
        type->owners[i] = owner;
    if (formals_of(checker, class)->constant)
        type->owners[0] = formals_of(checker, class)->constant;
    if (class_is_immutable(class))
        type->owners[0] = &checker->ownership->readonly;
    if (is_array || class->is_container)
        type->elements = ARENA_NEW(checker->arena, Elements);
    return type;
}

static void add_unknown_elements(Checker *checker, Type *type) {
    const Class *object = checker->program->object;
    if (type->elements)
        VEC_PUSH(checker->arena, &type->elements->kinds,
                 (Kind){object, type_new(checker, object, false, &checker->ownership->unknown)});
}

/* That a class is thread-local does not show that it is this thread's. */
Type *unknown_type(Checker *checker, const Class *class, bool is_array) {
    Type *type = type_new(checker, class, is_array, &checker->ownership->unknown);
    if (checker->strict && is_thread_local(checker, class))
        type->owners[0] = owner_lost(checker->arena);
    add_unknown_elements(checker, type);
    return type;
}

Type *with_first_owner(Checker *checker, const Type *type, Owner *first) {
    Type *copy = arena_copy(checker->arena, type, sizeof *type);
    copy->owners =
        arena_copy(checker->arena, type->owners, owner_count(checker, type->class) * sizeof(Owner *));
    copy->owners[0] = first;
    return copy;
}

static bool has_owner(Checker *checker, const Type *type, Owner *owner) {
    for (unsigned i = 0; i < owner_count(checker, type->class); i++)
        if (owner_equal(type->owners[i], owner))
            return true;
    return false;
}

/* In its own owners, or in those of its elements or of what it carries. */
bool mentions(Checker *checker, const Type *type, Owner *owner) {
    bool found = has_owner(checker, type, owner);
    const Elements *elements = elements_of(type);
    for (uint32_t i = 0; elements && i < elements->kinds.count; i++)
        found |= has_owner(checker, elements->kinds.items[i].type, owner);
    FOR_EACH (carried, type->carries)
        found |= has_owner(checker, *carried, owner);
    return found;
}

Elements *elements_of(const Type *type) {
    Elements *elements = type->elements;
    while (elements && elements->same)
        elements = elements->same;
    return elements;
}

static const Class *step_towards(const Class *class, const Class *ancestor) {
    if (class->super && class_is_subtype(class->super, ancestor))
        return class->super;
    FOR_EACH (interface, class->interfaces)
        if (class_is_subtype(*interface, ancestor))
            return *interface;
    return ancestor;
}

/* [SUBTYPE C] */
static Type *upcast(Checker *checker, Type *type, const Class *class) {
    const Class *declarer = formals_of(checker, class)->from;
    while (formals_of(checker, type->class)->from != declarer && type->class != class) {
        const Class *next = step_towards(type->class, class);
        Owner **declared = owners_in_supertype(checker, type->class, next);
        Type *above = type_new(checker, next, false, type->owners[0]);
        const Actuals actuals = {&(Term){0}, &type, 1, NULL, NULL};
        above->owners[0] = type->owners[0];
        above->made_as = type->made_as;
        for (unsigned i = 1; i < owner_count(checker, next); i++)
            above->owners[i] = substitute_owner(checker, declared[i], &actuals);
        type = above;
    }
    return type;
}

static void recover_owners(Checker *checker, const Type *type, Type *below) {
    Type *generic = rigid_type(checker, below->class, false, (Term){NULL, path_of_operand(0)});
    const Type *above = upcast(checker, generic, type->class);
    for (unsigned i = 1; i < owner_count(checker, type->class); i++)
        for (unsigned n = 1; n < owner_count(checker, below->class); n++)
            if (owner_equal(above->owners[i], generic->owners[n]))
                below->owners[n] = type->owners[i];
}

/* A cast keeps the owners that its source had. */
static Type *downcast(Checker *checker, Type *type, const Class *class) {
    Owner *first = first_owner(type);
    Type *below =
        type_new(checker, class, false, first->kind == OWNER_UNKNOWN ? first : owner_lost(checker->arena));
    if (!formals_of(checker, class)->constant && !type_is_immutable(below))
        below->owners[0] = first;
    else if (is_thread_local(checker, class) || first->kind == OWNER_REGION || first->kind == OWNER_GONE)
        below->owners[0] = !owner_is_vague(first) ? first
                           : checker->strict      ? owner_lost(checker->arena)
                                                  : below->owners[0];
    if (is_declared(checker, type->class) && class_is_subtype(class, type->class))
        recover_owners(checker, type, below);
    if (below->elements && type->elements)
        below->elements = type->elements;
    else
        add_unknown_elements(checker, below);
    below->is_threadsafe = type->is_threadsafe;
    below->cursor = type->cursor;
    below->is_union = type->is_union;
    below->carries = type->carries;
    below->made_as = type->made_as;
    return below;
}

/* The result's owners are those of `class`. Its class may be a more specific one with the same formals. */
Type *view_as(Checker *checker, Type *type, const Class *class) {
    if (type->is_null || type->is_array || !class)
        return type;
    if (!class_is_subtype(type->class, class))
        return downcast(checker, type, class);
    return is_declared(checker, class) ? upcast(checker, type, class) : type;
}
