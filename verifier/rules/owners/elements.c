/* Putting objects into arrays and containers, and taking them out. */
#include "verifier/program/kinship.h"
#include "verifier/rules/owners/typing.h"

/* A container may be among its own elements. */
enum { DEEPEST_READ = 5 };

static Type *add_kind(Activation *activation, Elements *elements, const Class *class, bool is_array,
                      uint16_t order) {
    Type *type = inferred_type(activation, class, is_array, order);
    VEC_PUSH(activation->typing->arena, &elements->kinds, (Kind){class, type});
    return type;
}

/* A kind lives as long as its container, so its variables count as made with that. */
static Type *add_kind_to(Spot spot, const Type *container, const Class *class, bool is_array) {
    Activation *maker = container->made_as.in ? container->made_as.in : spot.in;
    const uint16_t order =
        container->made_as.in ? value_at(&maker->facts->values, container->made_as.path.value)->order : 0;
    return add_kind(maker, elements_of(container), class, is_array, order);
}

/* A thread that has been given to itself can be kept, to be joined, but as nobody's. */
static Type *as_stored(Spot spot, Type *element) {
    const Owner *owner = first_owner(element);
    const bool started = owner->kind == OWNER_REGION && owner->term.in &&
                         is_thread_local(spot.in->typing->checker, element->class) &&
                         hint_for(owner->term.in, owner->term.path.value)->claimed;
    return started ? with_first_owner(spot.in->typing->checker, element,
                                      &spot.in->typing->checker->ownership->gone)
                   : element;
}

void store_element(Spot spot, Type *container, Type *element) {
    Checker *checker = spot.in->typing->checker;
    Elements *elements = elements_of(container);
    bool matched = type_is_immutable(element);
    element = as_stored(spot, element);
    for (uint32_t i = 0, count = elements && !matched ? elements->kinds.count : 0; i < count; i++) {
        Kind *kind = &elements->kinds.items[i];
        if (!kinds_overlap(checker, kind, element->class, element->is_array))
            continue;
        matched = true;
        kind->bound = elements->open ? common_ancestor(kind->bound, element->class) : kind->bound;
        const bool downcast = !class_is_subtype(element->class, kind->type->class) && elements->open;
        flow_into(spot, element,
                  downcast ? with_first_owner(checker, element, kind->type->owners[0]) : kind->type,
                  FOR_GOOD);
        if (downcast && (owner_count(checker, kind->type->class) > 1 || kind->type->elements))
            flow_into(spot, element, kind->type, FOR_GOOD);
    }
    if (matched)
        return;
    if (elements && elements->open)
        flow_into(spot, element, add_kind_to(spot, container, element->class, element->is_array), FOR_GOOD);
    else
        flow_into(spot, element, unknown_type(checker, element->class, element->is_array), FOR_GOOD);
}

/* An element that stays in its container is nobody's to take, even if it is unique there. */
Type *as_seen(Checker *checker, Type *element) {
    return first_owner(element)->kind == OWNER_UNIQUE
               ? with_first_owner(checker, element, &checker->ownership->gone)
               : element;
}

/* A loop may yet add kinds to a new container, so the two lists become one. */
void copy_elements(Spot spot, Type *from, Type *to) {
    Typing *typing = spot.in->typing;
    Checker *checker = typing->checker;
    const Elements *source =
        elements_of(from->elements ? from : unknown_type(checker, checker->program->object, true));
    if (type_is_immutable(from) || (source == elements_of(to) && source->open))
        return;
    spot.slot = (Slot){0};
    note_copied_view(from, to);
    if (source->open && to->elements && !source->of_stream &&
        (!spot.in->facts || spot.in->facts->loops.count)) {
        if (unify_rest(typing, from, to) != FITS)
            unsure(spot, subject_of(spot, from),
                   "elements are copied between containers whose elements have different owners",
                   "declare the same owner on both type arguments");
        return;
    }
    for (uint32_t i = 0; i < source->kinds.count; i++)
        store_element(spot, to, as_seen(checker, source->kinds.items[i].type));
}

void forget_elements(Spot spot, const Type *container) {
    const Elements *elements = elements_of(container);
    spot.slot = (Slot){0};
    for (uint32_t i = 0; elements && i < elements->kinds.count; i++)
        forget(spot, as_seen(spot.in->typing->checker, elements->kinds.items[i].type));
}

static void read_unknown(const Later *read) {
    Checker *checker = read->spot.in->typing->checker;
    add_duty(read->spot, DUTY_CONTAINER, unknown_type(checker, checker->program->object, true), false,
             read->reader);
}

static void read_nested(const Later *read, const Type *container, bool into_arrays, unsigned depth) {
    const Elements *elements = elements_of(container);
    if (container->is_union && depth)
        FOR_EACH (member, container->carries)
            read_nested(read, *member, into_arrays, depth - 1);
    else if (into_arrays && (!depth || (!elements && !container->class->super && !container->is_null)))
        read_unknown(read);
    for (uint32_t i = 0; elements && depth && !container->is_union && i < elements->kinds.count; i++) {
        Type *element = elements->kinds.items[i].type;
        const bool may_be_array = element->is_array || (into_arrays && !element->class->super);
        if (may_be_array ? into_arrays : has_jdk_state(element) && !element->class->is_pipeline)
            add_duty(read->spot, DUTY_CONTAINER, element, false, read->reader);
        if (!may_be_array || into_arrays)
            read_nested(read, element, may_be_array, depth - 1);
    }
}

void settle_read(const Later *read) {
    read_nested(read, read->type, read->kind == LATER_DEEP, DEEPEST_READ);
}

/* It waits, since a loop may yet put more into the container. */
static void read_later(Spot spot, LaterKind kind, Type *container, const Method *reader) {
    spot.slot = (Slot){0};
    VEC_PUSH(spot.in->typing->arena, &spot.in->typing->later,
             (Later){kind, spot, container, .reader = reader});
}

/* Printing or hashing a container reads the containers in it. */
void read_elements(Spot spot, Type *container, const Method *reader) {
    read_later(spot, LATER_READ, container, reader);
}

/* Of the methods that the JDK calls back, all but comparisons reach into containers, and the deep ones into
 * arrays too. */
void read_for_callback(Spot spot, Type *type, const Method *stub, const Clause *callback) {
    if (starts_with(callback->object, "deep"))
        read_later(spot, LATER_DEEP, type, stub);
    else if ((callback->kind == CLAUSE_CALLS_BACK_ELEMENTS || !type->is_array) &&
             !starts_with(callback->object, "compare"))
        read_elements(spot, type, stub);
}

/* The type of an element that is an instance of `class`. A unique one is left for the caller to claim. */
Type *load_element(Spot spot, const Type *container, const Class *class, bool is_array) {
    Checker *checker = spot.in->typing->checker;
    Elements *elements = elements_of(container);
    VEC(Type *) found = {0};
    for (uint32_t i = 0; elements && !class_is_immutable(class) && i < elements->kinds.count; i++) {
        Kind *kind = &elements->kinds.items[i];
        if (kinds_overlap(checker, kind, class, is_array)) {
            kind->bound = elements->open ? common_ancestor(kind->bound, class) : kind->bound;
            VEC_PUSH(checker->arena, &found, view_as(checker, kind->type, is_array ? NULL : class));
        }
    }
    if (found.count)
        return found.count == 1 ? found.items[0] : union_of(checker, class, found.items, found.count);
    if (elements && elements->open && !elements->of_stream && !class_is_immutable(class))
        return add_kind_to(spot, container, class, is_array);
    return unknown_type(checker, class, is_array);
}

Type *type_of_element(Spot spot, ValueId id, const Type *container) {
    Checker *checker = spot.in->typing->checker;
    const Value *value = value_at(&spot.in->facts->values, id);
    bool is_array = false;
    const Class *class = class_of_value(checker, value, &is_array);
    Type *element = load_element(spot, container, class, is_array);
    const bool claimed = value->bit && first_owner(element)->kind == OWNER_UNIQUE;
    return claimed ? as_region(spot.in, id, with_first_owner(checker, element, element->owners[0]))
                   : as_seen(checker, element);
}
