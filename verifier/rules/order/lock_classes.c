/* Sorts locks into classes, and numbers the events that callers cannot tell apart by name. */
#include "classfile/descriptor.h"
#include "verifier/flow/initialisation.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/order/order.h"

#include "verifier/rules/rules.h"

typedef VEC(LockClass *) Variants;

static LockClass *intern(Order *order, const void *identity, LockClass wanted, bool *is_new) {
    void **slot = map_slot(order->arena, &order->class_index, identity, wanted.level);
    Variants *variants = *slot = *slot ? *slot : ARENA_NEW(order->arena, Variants);
    *is_new = false;
    FOR_EACH (variant, *variants)
        if ((*variant)->is_explicit == wanted.is_explicit)
            return *variant;
    wanted.id = order->classes.count;
    LockClass *class = arena_copy(order->arena, &wanted, sizeof wanted);
    VEC_PUSH(order->arena, variants, class);
    VEC_PUSH(order->arena, &order->classes, class);
    *is_new = true;
    return class;
}

typedef struct {
    Path path;
    LockOwner owner;
} KnownOwner;

typedef VEC(KnownOwner) KnownOwners;

/* Finding a type takes memory, and the same lock is asked about again and again. */
LockOwner owner_of(Order *order, const Method *method, const Path *path) {
    if (!path_is_definite(path) || (!order->checker->strict && !order->checker->program->declares_owners))
        return (LockOwner){NULL, false};
    const void *last = path->depth ? (const void *)path_last_step(path) : number_as_key(path->value);
    void **slot = map_slot(order->arena, &order->owners, method, last);
    KnownOwners *known = *slot = *slot ? *slot : ARENA_NEW(order->arena, KnownOwners);
    FOR_EACH (each, *known)
        if (path_equal(&each->path, path))
            return each->owner;
    const LockOwner owner = owner_of_lock(order->checker, method, path);
    VEC_PUSH(order->arena, known, (KnownOwner){*path, owner});
    return owner;
}

const LockClass *lock_class_of_level(Order *order, const Level *level) {
    bool is_new = false;
    LockClass *class = intern(order, level, (LockClass){.level = level, .is_named = true}, &is_new);
    if (is_new)
        class->name = qualified_name(order->arena, level->owner, level->decl->name);
    return class;
}

static const Field *field_of(const Values *values, const Path *path) {
    const Value *root = values && path->value && !path->depth ? value_at(values, path->value) : NULL;
    const Field *field = root && root->kind == KIND_LOAD ? root->field : path_last_step(path);
    return field && !(field->access & ACC_SYNTHETIC) ? field : NULL;
}

static const Class *static_class(const Program *program, const Method *method, const Values *values,
                                 const Path *path) {
    if (path->root == ROOT_CLASS)
        return program_find_type(program, "Ljava/lang/Class;");
    if (values || path->depth || path->root != ROOT_VALUE)
        return class_of_path(program, values, path);
    return method_operand_class(program, method, path->value - VALUE_FIRST_PARAMETER);
}

static const Class *exact_class_in(const Checker *checker, const Field *field) {
    const Class *exact = NULL;
    FOR_EACH (writer, field->writers) {
        const MethodFacts *facts = checker->analysis->facts[(*writer)->id];
        FOR_EACH (fact, facts->facts) {
            if (fact->kind != FACT_WRITE || fact->field != field || fact->operands[1].value == VALUE_NULL)
                continue;
            const Class *class = value_exact_class(value_at(&facts->values, fact->operands[1].value));
            if (!class || (exact && exact != class))
                return NULL;
            exact = class;
        }
    }
    return exact;
}

static void describe_class(Order *order, LockClass *class, const Values *values, const Path *path) {
    Checker *checker = order->checker;
    const Field *field = class->field;
    class->name = field                      ? qualified_name(order->arena, field->owner, field->name)
                  : path->root == ROOT_CLASS ? lock_class_name(checker, values, path)
                                             : dotted_name(order->arena, class->class->name);
    class->is_fresh =
        path->root == ROOT_CLASS ||
        (field && field->stable && summarise_field(order->arena, checker->analysis, field)->fresh);
    class->exact = path->root == ROOT_CLASS ? class->class
                   : class->is_fresh        ? exact_class_in(checker, field)
                                            : NULL;
    class->is_private = field && class->is_fresh && checker->strict && !exposed_fields(checker)[field->id];
    class->is_named = class->level || (field && field_rules(checker, field)->is_lock) ||
                      (path->root == ROOT_CLASS && is_named_lock(checker, values, path));
    FOR_EACH (ancestor, class->class->ancestors)
        class->is_named |= checker->named_instances[(*ancestor)->id];
}

/* `known` is what a callee made of the lock. The caller may know its field, its level or its class better. */
const LockClass *lock_class_of(Order *order, const Method *method, const Lock *lock, const LockClass *known) {
    Checker *checker = order->checker;
    const MethodFacts *facts = checker->analysis->facts[method->id];
    const Values *values = facts ? &facts->values : NULL;
    const Path *path = &lock->path;
    const Class *class = static_class(checker->program, method, values, path);
    const Level *level = owner_of(order, method, path).level;
    LockClass wanted = {.level = level   ? level
                                 : known ? known->level
                                         : NULL,
                        .class = class ? class : checker->program->object,
                        .field = field_of(values, path),
                        .is_explicit = lock->mode != MODE_MONITOR};
    if (known && !wanted.field && !class_is_subtype(wanted.class, known->class))
        wanted.class = known->class;
    bool is_new = false;
    LockClass *found = intern(order,
                              wanted.field               ? (const void *)wanted.field
                              : path->root == ROOT_CLASS ? (const void *)path->class_name
                                                         : wanted.class,
                              wanted, &is_new);
    if (is_new)
        describe_class(order, found, values, path);
    return found;
}

/* A static lock is the same object for every caller, so its key keeps its path. */
uint32_t key_of_event(Order *order, const Event *event) {
    Event key = {event->class, event->lock, event->waits, event->by_stub, NULL};
    if (key.lock.path.root != ROOT_STATIC && key.lock.path.root != ROOT_CLASS)
        key.lock.path = (Path){0};
    void **slot = map_slot(order->arena, &order->key_index, key.class, NULL);
    Vertices *ids = *slot = *slot ? *slot : ARENA_NEW(order->arena, Vertices);
    FOR_EACH (id, *ids) {
        const Event *other = &order->keys.items[*id];
        if (other->waits == key.waits && other->by_stub == key.by_stub && lock_equal(&other->lock, &key.lock))
            return *id;
    }
    VEC_PUSH(order->arena, ids, order->keys.count);
    VEC_PUSH(order->arena, &order->keys, key);
    return order->keys.count - 1;
}
