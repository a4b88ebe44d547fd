/* Judges one acquisition below a critical section: whether it can wait at all, and how its object is related
 * to the one that is held. */
#include "verifier/infer/deadlocks/search.h"

enum {
    DOUBT_CALLERS_HOLD_IT = 8,
    DOUBT_MADE_HERE = 8,
    DOUBT_LOCK_BETWEEN = 3,

    FEW_RUNS = 24,
    MOST_GATES = 8
};

static const Activation *outermost(const Activation *in) {
    while (in->caller)
        in = in->caller;
    return in;
}

static bool is_same_lock(Object object, const Lock *lock, const Acquisition *wanted) {
    return object.route == wanted->object.route &&
           (lock->mode == MODE_MONITOR) == (wanted->lock.mode == MODE_MONITOR);
}

/* The other locks that the chain holds. False if the wanted one is among them. */
static bool collect_gates(Search *search, const Acquisition *wanted, bool are_peers, Claims *gates) {
    World *world = &search->world;
    const Fact *fact = wanted->fact;
    for (const Activation *in = wanted->in; in; fact = in->call, in = in->caller)
        for (uint32_t i = 0; fact && i < fact->locks->count; i++) {
            const Hold *hold = &fact->locks->items[i];
            const Object object = object_on_path(world, in, &hold->lock.path);
            if (hold->state == HOLD_RELEASED || !object.route)
                continue;
            if (is_same_lock(object, &hold->lock, wanted))
                return false;
            const Route *start = start_of(object.route);
            const bool is_swapped_too =
                are_peers && start->kind == ROUTE_OPERAND &&
                (start == start_of(search->held.route) || start == start_of(wanted->object.route));
            if (object.route != search->held.route && !is_swapped_too && hold_is_certain(hold) &&
                gates->count < MOST_GATES)
                VEC_PUSH(world->hunt->scratch, gates, claim_on(world, in, object, &hold->lock));
        }
    return true;
}

static bool keeps_operand(const Fact *fact, unsigned operand) {
    if (fact->kind != FACT_CALL)
        return operand == 1 && (fact->kind == FACT_WRITE || fact->kind == FACT_ELEMENT_WRITE);
    FOR_EACH (keep, fact->summary->keeps)
        if (keep->holder != operand && keep->kept & operand_itself(operand) &&
            !method_is_constructor(fact->link->resolved))
            return true;
    return false;
}

/* `parent.add(child)` is not also called the other way round. */
static bool is_adopted(const Route *operand) {
    FOR_EACH (fact, operand->in->facts->facts)
        for (unsigned i = 0; i < fact->operand_count; i++)
            if (fact->operands[i].value == operand->value && keeps_operand(fact, i))
                return true;
    return false;
}

static bool passes_swapped(const Fact *call, const Fact *other) {
    unsigned swaps = 0;
    for (unsigned i = 0; i < call->operand_count; i++)
        for (unsigned n = 0; n < i; n++)
            swaps += call->operands[i].value != call->operands[n].value &&
                     call->operands[n].value >= VALUE_FIRST_PARAMETER &&
                     call->operands[i].value == other->operands[n].value &&
                     call->operands[n].value == other->operands[i].value;
    return swaps;
}

static bool takes_value(const Fact *fact, ValueId value) {
    if (fact->kind == FACT_ENTER)
        return fact->operands[0].value == value;
    return fact->locks->count && fact->locks->items[fact->locks->count - 1].lock.path.value == value;
}

static bool holds_value(const Fact *fact, ValueId value) {
    for (uint32_t i = 0; i + (fact->kind != FACT_ENTER) < fact->locks->count; i++)
        if (fact->locks->items[i].lock.path.value == value)
            return true;
    return false;
}

/* A method that takes two objects in both orders chooses between them, by their ids, say. */
static bool chooses_order(const Activation *in, ValueId first, ValueId second) {
    FOR_EACH (fact, in->facts->facts)
        if (holds_value(fact, second) && takes_value(fact, first))
            return true;
    return false;
}

static bool caller_chooses_order(const Activation *start) {
    for (const Activation *in = start; in->caller; in = in->caller)
        FOR_EACH (fact, in->caller->facts->facts)
            if (fact->kind == FACT_CALL && fact->link == in->call->link && passes_swapped(in->call, fact))
                return true;
    return false;
}

static bool have_related_types(World *world, const Route *one, const Route *other) {
    const Class *left = object_at(world, one->in, one->value).shape.class;
    const Class *right = object_at(world, other->in, other->value).shape.class;
    return class_is_subtype(left, right) || class_is_subtype(right, left);
}

static bool are_swappable(Search *search, const Route *held, const Route *wanted) {
    while (held->kind == ROUTE_FIELD && wanted->kind == ROUTE_FIELD && held->field == wanted->field &&
           held->base) {
        held = held->base;
        wanted = wanted->base;
    }
    if (held->kind != wanted->kind || held == wanted || !held->in || held->in != wanted->in ||
        chooses_order(held->in, held->value, wanted->value) || caller_chooses_order(search->start))
        return false;
    if (held->kind == ROUTE_ELEMENT || held->kind == ROUTE_RESULT)
        return held->base == wanted->base && held->method == wanted->method;
    if (held->kind != ROUTE_OPERAND || !have_related_types(&search->world, held, wanted) ||
        is_adopted(held) || is_adopted(wanted))
        return false;
    Hunt *hunt = search->world.hunt;
    const Method *method = held->in->facts->method;
    const bool is_entry = is_offered(method) || !calls_to(hunt, hunt->scratch, method, 1).count;
    search->needs_callers |= !is_entry;
    return is_entry && !method_is_constructor(method);
}

/* A plain lock in a field stands for the object that has the field. */
static const Route *bearer_of(Object lock) {
    const Route *route = lock.route;
    return route->kind == ROUTE_FIELD && route->base && lock.shape.class->in_jdk &&
                   (!lock.shape.class->super || lock.shape.class->traits & TRAIT_LOCK ||
                    !lock.shape.class->file)
               ? route->base
               : route;
}

/* Whether the wanted object is older than the holder, or one of its parts. */
static bool is_inner(Search *search, Object wanted) {
    const Route *holder = bearer_of(search->held);
    const Route *route = bearer_of(wanted);
    if (route == holder)
        return false;
    for (; route != holder && route->kind == ROUTE_FIELD && route->base; route = route->base) {
        const Supply *supply = supply_of_field(search->world.hunt, route->field);
        if (supply->points_back || !(route->field->stable || supply->is_made_there))
            return false;
    }
    return route == holder;
}

static bool may_be_among(Hunt *hunt, const Claims *claims, const LockKind *kind) {
    FOR_EACH (claim, *claims)
        if (may_be_one_lock(hunt, claim->kind, kind))
            return true;
    return false;
}

/* A lock of a kind that is held already is most often that very lock, reached through a back pointer. */
static Doubt doubt_of_reentry(Search *search, const Nesting *nesting) {
    Hunt *hunt = search->world.hunt;
    const LockKind *kind = nesting->wanted.kind;
    const Cover *cover = cover_of(hunt, outermost(search->start)->facts->method);
    if (may_be_among(hunt, &cover->always, kind) || may_be_among(hunt, &nesting->gates, kind))
        return kind_is_static(kind) ? MOST_DOUBT + 1 : DOUBT_UNFOUNDED;
    if (may_be_one_lock(hunt, nesting->held.kind, kind))
        return DOUBT_UNFOUNDED;
    return may_be_among(hunt, &cover->usually, kind) ? DOUBT_CALLERS_HOLD_IT : 0;
}

/* Among very many chains, some lead to any lock by chance. */
static Doubt doubt_of_breadth(const Search *search) {
    Doubt doubt = 0;
    for (uint32_t runs = FEW_RUNS; runs <= search->runs; runs *= 2)
        doubt++;
    return doubt;
}

/* What speaks against an acquisition of anything but a peer, besides its chain's guesses. */
static Doubt doubt_of_stranger(Search *search, const Acquisition *wanted, const Nesting *nesting) {
    const bool is_new = start_of(wanted->object.route)->kind == ROUTE_MADE && !search->start->caller;
    const uint32_t between = wanted->in == search->start ? 0 : nesting->gates.count;
    return doubt_of_reentry(search, nesting) + doubt_of_breadth(search) + between * DOUBT_LOCK_BETWEEN +
           (wanted->seeks_peer ? DOUBT_UNFOUNDED : 0) + (is_new ? DOUBT_MADE_HERE : 0);
}

static void add_chain(Search *search, const Acquisition *wanted, Nesting *nesting) {
    uint32_t count = 0;
    for (const Activation *in = wanted->in; in; in = in->caller)
        count++;
    nesting->chain = (Sites){ARENA_ARRAY(search->world.hunt->scratch, Site, count), count, count};
    const Fact *fact = wanted->fact;
    for (const Activation *in = wanted->in; in; fact = in->call, in = in->caller) {
        nesting->chain.items[--count] = (Site){in->facts, fact};
        nesting->section = in == search->start ? count : nesting->section;
    }
}

static bool is_nameless(Object object, const LockKind *kind) {
    return object.route->kind == ROUTE_OPERAND && !kind->shape.class->file;
}

void note_acquisition(Search *search, const Acquisition *wanted) {
    World *world = &search->world;
    const Lock *lock = &search->section->lock;
    Nesting nesting = {.doubt = wanted->doubt, .held_pc = search->section->pc};
    if (!wanted->object.route || wanted->object.is_unique || is_same_lock(search->held, lock, wanted))
        return;
    nesting.held = claim_on(world, search->start, wanted->in->holder, lock);
    nesting.wanted = claim_on(world, wanted->in, wanted->object, &wanted->lock);
    search->needs_callers |= is_nameless(search->held, nesting.held.kind) ||
                             (is_nameless(wanted->object, nesting.wanted.kind) &&
                              nesting.doubt <= search->start->doubt + DOUBT_FEW_TARGETS);
    const bool are_alike = nesting.held.kind == nesting.wanted.kind ||
                           may_be_one_lock(world->hunt, nesting.held.kind, nesting.wanted.kind);
    nesting.way = are_alike && are_swappable(search, search->held.route, wanted->object.route) ? WAY_PEER
                  : is_inner(search, wanted->object)                                           ? WAY_INNER
                                                                                               : WAY_OTHER;
    if (!collect_gates(search, wanted, nesting.way == WAY_PEER, &nesting.gates))
        return;
    if (nesting.way != WAY_PEER)
        nesting.doubt += doubt_of_stranger(search, wanted, &nesting);
    if (nesting.doubt > MOST_DOUBT)
        return;
    nesting.via = wanted->object.route->kind == ROUTE_FIELD ? wanted->object.route->field : NULL;
    add_chain(search, wanted, &nesting);
    note_sighting(world->hunt, &nesting);
}
