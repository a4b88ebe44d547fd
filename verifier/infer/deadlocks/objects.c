#include "verifier/infer/deadlocks/objects.h"

#include "verifier/rules/describe.h"

/* Values refer to other values, and to those of callers. Past this many steps an object is just some object.
 */
enum { DEEPEST_LOOK = 8 };

static Object evaluate(World *world, const Activation *in, ValueId id, unsigned depth);

static const Route *intern(World *world, const void *key, const void *subkey, Route route) {
    void **slot = map_slot(world->hunt->scratch, &world->routes, key, subkey);
    if (!*slot)
        *slot = arena_copy(world->hunt->scratch, &route, sizeof route);
    return *slot;
}

static const Route *local_route(World *world, const Activation *in, ValueId id, Route route) {
    route.in = in;
    route.value = id;
    return intern(world, in, number_as_key(id), route);
}

static Shape bounded_by(const World *world, const Class *class) {
    return (Shape){class ? class : world->hunt->program->object, NULL, class && class->access & ACC_FINAL};
}

/* Of two unrelated types, a class tells more than an interface. */
Object object_as(Object object, const Class *type) {
    const Class *known = object.shape.class;
    if (!type || type == known || object.shape.exact || class_is_subtype(known, type))
        return object;
    if (!(type->access & ACC_INTERFACE) || known->access & ACC_INTERFACE || !known->super)
        object.shape = (Shape){type, NULL, type->access & ACC_FINAL};
    return object;
}

const Route *start_of(const Route *route) {
    while (route->base)
        route = route->base;
    return route;
}

static Object on_path(World *world, const Activation *in, const Path *path, unsigned depth);

static Object field_of(World *world, Object holder, const Field *field, unsigned depth) {
    const Route *base = field_is_static(field) ? NULL : holder.route;
    if (!base && !field_is_static(field))
        return (Object){.shape = bounded_by(world, field->type)};
    if (base && base->kind == ROUTE_MADE && depth) {
        const Values *values = &base->in->facts->values;
        for (uint32_t at = value_at(values, base->value)->bindings; at;
             at = values->bindings.items[at - 1].next) {
            const Binding *binding = &values->bindings.items[at - 1];
            if (binding->field == field && path_is_definite(&binding->path))
                return object_as(on_path(world, base->in, &binding->path, depth - 1), field->type);
        }
    }
    const Supply *supply = supply_of_field(world->hunt, field);
    const Object object = {intern(world, field, base, (Route){ROUTE_FIELD, base, .field = field}),
                           !supply->open && supply->shapes.count == 1 ? supply->shapes.items[0]
                                                                      : bounded_by(world, field->type),
                           base && holder.is_unique && supply->is_made_there,
                           base ? object_as(holder, field->owner).shape.class : NULL};
    return object_as(object, field->type);
}

static Object class_object(World *world, Name name) {
    return (Object){intern(world, name, NULL, (Route){ROUTE_CLASS, .class_name = name}),
                    .shape = bounded_by(world, program_find_type(world->hunt->program, "Ljava/lang/Class;"))};
}

static Object on_path(World *world, const Activation *in, const Path *path, unsigned depth) {
    if (path->root == ROOT_CLASS)
        return class_object(world, path->class_name);
    Object object = {.shape = bounded_by(world, NULL)};
    if (path->root == ROOT_VALUE)
        object = evaluate(world, in, path->value, depth);
    else if (path->root != ROOT_STATIC)
        object.route = local_route(world, in, VALUE_UNSET, (Route){.kind = ROUTE_OTHER});
    for (unsigned i = 0; i < path->depth; i++)
        object = field_of(world, object, path->steps[i], depth);
    return object;
}

/* `x` or null is `x`. */
static ValueId only_input(const Value *join, ValueId id) {
    ValueId only = VALUE_UNSET;
    FOR_EACH (input, *join->inputs) {
        if (*input == VALUE_NULL || *input == id || *input == only)
            continue;
        if (only)
            return VALUE_UNSET;
        only = *input;
    }
    return only;
}

/* A method without parameters is taken to be a getter. */
static const Route *route_of_result(World *world, const Activation *in, ValueId id, unsigned depth) {
    const Fact *call = fact_that_made(in->facts, value_at(&in->facts->values, id));
    if (!call || call->kind != FACT_CALL)
        return local_route(world, in, id, (Route){.kind = ROUTE_OTHER});
    const Method *method = callee_of(call);
    const Route *base =
        method_is_static(method) ? NULL : evaluate(world, in, call->operands[0].value, depth).route;
    const Route route = {ROUTE_RESULT, base, .method = method};
    return *(method->descriptor + 1) == ')' && !method->believed ? intern(world, method, base, route)
                                                                 : local_route(world, in, id, route);
}

static const Class *class_of_type(Hunt *hunt, const char *type) {
    void **slot = map_slot(hunt->arena, &hunt->types, type, NULL);
    return *slot = *slot ? *slot : program_find_type(hunt->program, type);
}

static Shape declared_shape(const World *world, const Activation *in, ValueId id) {
    const Value *value = value_at(&in->facts->values, id);
    if (value->kind == KIND_LAMBDA)
        return (Shape){value->lambda->interface, value->lambda, true};
    if (value_exact_class(value))
        return (Shape){value->class, NULL, true};
    if (value->kind != KIND_JOIN && value->type)
        return bounded_by(world, class_of_type(world->hunt, value->type));
    const Path path = path_at(id);
    return bounded_by(world, class_of_path(world->hunt->program, &in->facts->values, &path));
}

static Object parameter(World *world, const Activation *in, ValueId id) {
    const Shape shape = declared_shape(world, in, id);
    const Object *given = in->operands ? &in->operands[id - VALUE_FIRST_PARAMETER] : NULL;
    if (given && given->route)
        return object_as(*given, shape.class);
    return (Object){local_route(world, in, id, (Route){.kind = in->caller ? ROUTE_OTHER : ROUTE_OPERAND}),
                    .shape = shape};
}

static Object evaluate(World *world, const Activation *in, ValueId id, unsigned depth) {
    const Value *value = value_at(&in->facts->values, id);
    Route route = {.kind = ROUTE_OTHER};
    if (value->kind == KIND_CONSTANT || !(value->flags & VALUE_IS_REFERENCE))
        return (Object){.shape = bounded_by(world, NULL)};
    if (value->kind == KIND_PARAMETER)
        return parameter(world, in, id);
    if (value->kind == KIND_CLASS)
        return class_object(world, value->name);
    if (value->kind == KIND_NEW || value->kind == KIND_LAMBDA || value_exact_class(value))
        route.kind = ROUTE_MADE;
    else if (depth-- == 0)
        route.kind = ROUTE_OTHER;
    else if (value->kind == KIND_FIELD || value->kind == KIND_LOAD)
        return field_of(world, evaluate(world, in, value->base, depth), value->field, depth);
    else if (value->kind == KIND_LOCK_VIEW)
        return evaluate(world, in, value->base, depth);
    else if (value->kind == KIND_JOIN && only_input(value, id))
        return evaluate(world, in, only_input(value, id), depth);
    else if (value->kind == KIND_RESULT)
        return (Object){route_of_result(world, in, id, depth), .shape = declared_shape(world, in, id)};
    else if (value->kind == KIND_ELEMENT || value->kind == KIND_VIEW)
        route = (Route){ROUTE_ELEMENT, .base = evaluate(world, in, value->base, depth).route};
    return (Object){local_route(world, in, id, route), .shape = declared_shape(world, in, id)};
}

Object object_at(World *world, const Activation *in, ValueId value) {
    return evaluate(world, in, value, DEEPEST_LOOK);
}

Object operand_at(World *world, const Activation *in, const Fact *fact, unsigned operand) {
    Object object = object_at(world, in, fact->operands[operand].value);
    object.is_unique |= (fact->operands[operand].marks & MARK_UNIQUE) != 0;
    return object;
}

Object object_on_path(World *world, const Activation *in, const Path *path) {
    return on_path(world, in, path, DEEPEST_LOOK);
}

Object object_in_field(World *world, Object holder, const Field *field) {
    return field_of(world, holder, field, DEEPEST_LOOK);
}

const Supply *supply_of_object(World *world, Object object) {
    const Route *route = object.route;
    if (route->kind == ROUTE_FIELD)
        return supply_of_field(world->hunt, route->field);
    if (route->kind == ROUTE_RESULT)
        return supply_of_result(world->hunt, route->method);
    if (route->kind == ROUTE_OPERAND &&
        (route->value > VALUE_FIRST_PARAMETER || method_is_static(route->in->facts->method)))
        return supply_of_operand(world->hunt, route->in->facts->method, route->value - VALUE_FIRST_PARAMETER);
    if (route->kind != ROUTE_ELEMENT || value_at(&route->in->facts->values, route->value)->kind == KIND_VIEW)
        return NULL;
    while (route && route->kind == ROUTE_ELEMENT)
        route = route->base;
    return route && route->kind == ROUTE_FIELD ? supply_of_elements(world->hunt, route->field) : NULL;
}

/* A lock that is handed from field to field goes by the one that it was made for. */
static const Field *home_of(World *world, const Route *route) {
    if (route->kind != ROUTE_FIELD || route->field->access & ACC_SYNTHETIC)
        return NULL;
    const Field *home = supply_of_field(world->hunt, route->field)->home;
    return home ? home : route->field;
}

Claimed claim_on(World *world, const Activation *in, Object object, const Lock *lock) {
    LockKind kind = {.shape = object.shape, .is_explicit = lock->mode != MODE_MONITOR};
    if (object.route->kind == ROUTE_CLASS) {
        kind.class_object = object.route->class_name;
        return (Claimed){intern_kind(world->hunt, kind), lock->mode};
    }
    const Class *written = class_of_path(world->hunt->program, &in->facts->values, &lock->path);
    const Field *own_field =
        lock->path.depth ? path_last_step(&lock->path) : field_behind(&in->facts->values, lock->path.value);
    kind.field = home_of(world, object.route);
    const Route *holder = object.route->base;
    if (kind.field && holder && supply_of_field(world->hunt, object.route->field)->is_made_there) {
        kind.owner = object.owner;
        kind.within =
            holder->kind == ROUTE_FIELD && supply_of_field(world->hunt, holder->field)->is_made_there
                ? holder->field
                : NULL;
    }
    const bool is_shared = kind.field && written && written->file && !written->in_jdk &&
                           !supply_of_field(world->hunt, kind.field)->is_made_there;
    if (!kind.field || !own_field || own_field->access & ACC_SYNTHETIC || is_shared)
        kind.declarer = written && written->super ? written : object.shape.class;
    if (kind.field && kind.declarer &&
        (!kind.declarer->file || !kind.declarer->super || (kind.is_explicit && kind.declarer->in_jdk)))
        kind.declarer = NULL;
    return (Claimed){intern_kind(world->hunt, kind), lock->mode};
}
