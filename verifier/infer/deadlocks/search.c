/* Runs the calls of a critical section, least doubtful first, and notes each lock that they take. */
#include "verifier/infer/deadlocks/search.h"

#include "classfile/descriptor.h"

enum { MOST_ACTIVATIONS = 400, MOST_UNFOUNDED_ACTIVATIONS = 60, MOST_CONTEXTS = 3 };

/* A call about to be made: by `in` itself, or by a stub that it calls. */
typedef struct {
    const Activation *in;
    const Fact *fact;
    Object *operands;
    unsigned count;
    Doubt doubt;
    bool seeks_peer;
    unsigned detours; /* stubs and method references on the way from the fact */
} Request;

enum { MOST_DETOURS = 2, DOUBT_FLAG = 5, DOUBT_SELECTOR = 9 };

static void dispatch(Search *search, Request call, const Dispatch *choices);

/* A parameter of the first method that may be another object of the holder's class. */
static bool may_be_peer(const Search *search, Object object) {
    const Route *holder = start_of(search->held.route);
    return object.route && object.route->kind == ROUTE_OPERAND && holder->kind == ROUTE_OPERAND &&
           object.route != holder && holder->value == VALUE_FIRST_PARAMETER &&
           !method_is_static(holder->in->facts->method) &&
           class_is_subtype(holder->in->facts->method->owner, object.shape.class);
}

static bool hands_on_peer(const Search *search, const Request *call) {
    const Route *receiver = call->operands[0].route;
    if (receiver->kind != ROUTE_FIELD || receiver->base != start_of(search->held.route))
        return false;
    for (unsigned i = 1; i < call->count; i++)
        if (call->operands[i].shape.class->super && may_be_peer(search, call->operands[i]))
            return true;
    return false;
}

static bool same_operands(const Activation *known, const Object *operands) {
    for (unsigned i = 0; i < known->facts->method->arity; i++)
        if (known->operands[i].route != operands[i].route ||
            known->operands[i].shape.class != operands[i].shape.class)
            return false;
    return true;
}

typedef struct {
    const Activation *each[MOST_CONTEXTS];
    unsigned count;
} Visits;

/* A method runs in a few contexts only; a less doubtful one takes the place of the worst. */
static bool is_news(Search *search, const Activation *activation) {
    Arena *arena = search->world.hunt->scratch;
    void **slot = map_slot(arena, &search->visits, activation->facts, number_as_key(activation->seeks_peer));
    Visits *visits = *slot = *slot ? *slot : ARENA_NEW(arena, Visits);
    unsigned worst = 0;
    for (unsigned i = 0; i < visits->count; i++) {
        if (visits->each[i]->doubt <= activation->doubt &&
            same_operands(visits->each[i], activation->operands))
            return false;
        worst = visits->each[i]->doubt > visits->each[worst]->doubt ? i : worst;
    }
    if (visits->count == MOST_CONTEXTS && visits->each[worst]->doubt <= activation->doubt)
        return false;
    visits->each[visits->count < MOST_CONTEXTS ? visits->count++ : worst] = activation;
    return true;
}

static void enqueue(Search *search, Activation *activation) {
    const Doubt doubt = activation->doubt;
    *(search->last[doubt] ? &search->last[doubt]->queued : &search->first[doubt]) = activation;
    search->last[doubt] = activation;
    search->unfounded += doubt > MOST_LIKELY_DOUBT;
}

static Doubt limit_of(const Search *search) {
    return search->unfounded < MOST_UNFOUNDED_ACTIVATIONS ? MOST_DOUBT : MOST_LIKELY_DOUBT;
}

/* A constant argument tends to choose among the callee's branches: `act(CLOSE)`, `process(event, true)`. */
static Doubt doubt_of_steering(const Request *call, const Method *callee) {
    Doubt doubt = 0;
    for (unsigned i = !method_is_static(callee); !call->detours && i < call->count; i++) {
        const Route *route = call->operands[i].route;
        const ValueId value = call->fact->operands[i].value;
        if (route && route->kind == ROUTE_FIELD && route->field->access & ACC_ENUM)
            return DOUBT_SELECTOR;
        if (value_at(&call->in->facts->values, value)->kind == KIND_LITERAL ||
            ((value == VALUE_ZERO || value == VALUE_NONZERO) && *method_operand_type(callee, i) == 'Z'))
            doubt = DOUBT_FLAG;
    }
    return doubt;
}

/* A call on the holder, or on the object that it is a field of, shows more of that one's class. */
static void learn_receiver(const Search *search, Object *holder, Object receiver) {
    if (receiver.route == holder->route)
        holder->shape = object_as(*holder, receiver.shape.class).shape;
    else if (holder->owner && receiver.route == search->held.route->base)
        holder->owner =
            object_as((Object){.shape = {.class = holder->owner}}, receiver.shape.class).shape.class;
}

static void enter(Search *search, const Request *call, const MethodFacts *facts) {
    Activation callee = {facts,
                         call->operands,
                         call->in,
                         call->fact,
                         call->doubt + doubt_of_call(call->in->facts->method, facts->method),
                         .holder = call->in->holder,
                         .seeks_peer = call->seeks_peer};
    bool has_peer = false;
    for (unsigned i = 0; callee.seeks_peer && i < call->count; i++)
        has_peer |= call->operands[i].route && start_of(call->operands[i].route)->kind == ROUTE_OPERAND &&
                    start_of(call->operands[i].route) != start_of(search->held.route);
    if (callee.doubt > limit_of(search) || call->count != facts->method->arity ||
        has_peer != callee.seeks_peer)
        return;
    if (call->count && call->operands[0].route)
        learn_receiver(search, &callee.holder, call->operands[0]);
    callee.steering = doubt_of_steering(call, facts->method);
    Activation *kept = arena_copy(search->world.hunt->scratch, &callee, sizeof callee);
    if (is_news(search, kept))
        enqueue(search, kept);
}

static void take_stub_locks(Search *search, const Request *call, const Summary *summary) {
    FOR_EACH (effect, summary->effects) {
        const Path *path = &effect->lock.path;
        const unsigned operand = path->value - VALUE_FIRST_PARAMETER;
        if (!effect_blocks(effect) || effect->kind == EFFECT_WAIT || path->root != ROOT_VALUE ||
            operand >= call->count)
            continue;
        Object object = call->operands[operand];
        for (unsigned i = 0; i < path->depth; i++)
            object = object_in_field(&search->world, object, path->steps[i]);
        const Lock lock = call->detours ? (Lock){.mode = effect->lock.mode}
                                        : lock_at_call(search->world.hunt->checker,
                                                       (Site){call->in->facts, call->fact}, &effect->lock);
        note_acquisition(search,
                         &(Acquisition){call->in, call->fact, object, lock, call->doubt, call->seeks_peer});
    }
}

static Request call_on(Search *search, Request call, Object receiver, const Method *method) {
    call.count = method->arity;
    call.operands = ARENA_ARRAY(search->world.hunt->scratch, Object, call.count);
    for (unsigned i = 0; i < call.count; i++)
        call.operands[i] = i ? (Object){.shape = {.class = search->world.hunt->program->object}} : receiver;
    call.detours++;
    return call;
}

/* The JDK reads a collection through those of its methods that take nothing and return its contents. */
static void read_peer(Search *search, const Request *call, Object peer) {
    const Class *class = start_of(search->held.route)->in->facts->method->owner;
    FOR_EACH (method, class->methods) {
        const MethodFacts *facts = code_to_follow(search->world.hunt, method);
        bool is_reader = false;
        FOR_EACH (parent, method->parents)
            is_reader |=
                (*parent)->owner->is_container && class_is_subtype(peer.shape.class, (*parent)->owner);
        if (is_reader && facts && method->arity == 1 &&
            type_is_reference(descriptor_result(method->descriptor))) {
            const Request read = call_on(search, *call, object_as(peer, class), method);
            enter(search, &read, facts);
        }
    }
}

/* Stubs name the method only, and classes that have nothing to do with the object may have one of that name.
 */
static bool may_be_called_back(const Callback *callback, Object object) {
    const Class *receiver = callback->dispatch->receiver;
    return callback->clause->kind != CLAUSE_CALLS_BACK_ELEMENTS &&
           (receiver->access & ACC_INTERFACE || class_is_subtype(object.shape.class, receiver));
}

static void run_stub(Search *search, const Request *call, const Method *stub) {
    const Summary *summary = summary_of_method(&search->world.hunt->checker->analysis->summaries, stub);
    if (!stub->believed || call->count != stub->arity)
        return;
    take_stub_locks(search, call, summary);
    FOR_EACH (callback, stub->callbacks) {
        if (call->doubt > limit_of(search) || call->detours >= MOST_DETOURS)
            break;
        const unsigned operand = method_clause_operand(stub, callback->clause->subject);
        if (operand < call->count && may_be_called_back(callback, call->operands[operand]))
            dispatch(search, call_on(search, *call, call->operands[operand], callback->dispatch->resolved),
                     callback->dispatch);
    }
    for (unsigned i = 1; stub->owner->is_container && i < call->count; i++)
        if (summary->reads & operand_itself(i) && call->operands[i].shape.class->is_container &&
            may_be_peer(search, call->operands[i]))
            read_peer(search, call, call->operands[i]);
}

static void run_method(Search *search, const Request *call, const Method *method) {
    const MethodFacts *facts = code_to_follow(search->world.hunt, method);
    if (facts)
        enter(search, call, facts);
    else
        run_stub(search, call, method);
}

/* The body's operands are the captured values, and then the call's arguments. */
static void run_lambda(Search *search, Request call, const Lambda *lambda) {
    const Request outer = call;
    const Route *route = call.operands[0].route;
    const Fact *made =
        route->kind == ROUTE_MADE
            ? fact_that_made(route->in->facts, value_at(&route->in->facts->values, route->value))
            : NULL;
    const Object unknown = {.shape = {.class = search->world.hunt->program->object}};
    const unsigned first = lambda_first_capture(lambda);
    call = call_on(search, call, unknown, lambda->body->resolved);
    for (unsigned i = 0;
         made && made->kind == FACT_LAMBDA && i < made->operand_count && first + i < call.count; i++)
        call.operands[first + i] = object_at(&search->world, route->in, made->operands[i].value);
    for (unsigned i = 1; i < outer.count && first + lambda->captures + i - 1 < call.count; i++)
        call.operands[first + lambda->captures + i - 1] = outer.operands[i];
    const Dispatch *choices =
        node_dispatch(search->world.hunt->program, node_of_lambda(search->world.hunt->program, lambda));
    if (choices && call.count && call.operands[0].route)
        dispatch(search, call, choices);
    else if (call.detours <= MOST_DETOURS)
        run_method(search, &call, lambda->body->resolved);
}

static void dispatch(Search *search, Request call, const Dispatch *choices) {
    if (!call.count || !call.operands[0].route || call.detours > MOST_DETOURS ||
        call.doubt > limit_of(search))
        return;
    const Object receiver = call.operands[0];
    const bool is_peer = may_be_peer(search, receiver) && (!call.detours || receiver.shape.class->super);
    const Question question = {choices,
                               receiver,
                               is_peer ? start_of(search->held.route)->in->facts->method->owner : NULL,
                               !call.detours && call.fact->operands[0].value == VALUE_FIRST_PARAMETER &&
                                   !method_is_static(call.in->facts->method),
                               hands_on_peer(search, &call),
                               limit_of(search) - call.doubt};
    Targets targets = {0};
    find_targets_of(&search->world, &question, &targets);
    FOR_EACH (target, targets) {
        Request chosen = call;
        chosen.operands = arena_copy(search->world.hunt->scratch, call.operands, call.count * sizeof(Object));
        chosen.operands[0].shape = target->receiver;
        chosen.doubt += target->doubt;
        chosen.seeks_peer |= target->seeks_peer;
        if (target->lambda)
            run_lambda(search, chosen, target->lambda);
        else
            run_method(search, &chosen, target->method);
    }
}

static Object *operands_of(Search *search, const Activation *in, const Fact *call) {
    Object *operands = ARENA_ARRAY(search->world.hunt->scratch, Object, call->operand_count);
    for (unsigned i = 0; i < call->operand_count; i++)
        operands[i] = operand_at(&search->world, in, call, i);
    return operands;
}

Activation *activation_for(Search *search, const Activation *caller, const Fact *call,
                           const MethodFacts *facts) {
    Activation *activation = ARENA_NEW(search->world.hunt->scratch, Activation);
    *activation = (Activation){facts, caller ? operands_of(search, caller, call) : NULL, caller, call,
                               .doubt = caller ? caller->doubt + DOUBT_CALL : 0};
    return activation;
}

static void run_call(Search *search, const Activation *in, const Fact *fact, Doubt doubt) {
    const Request call = {in, fact, operands_of(search, in, fact), fact->operand_count, doubt, in->seeks_peer,
                          0};
    if (is_on_lock(fact))
        run_stub(search, &call, fact->link->resolved);
    else if (fact->target)
        run_method(search, &call, fact->target);
    else
        dispatch(search, call, fact->link->dispatch);
}

static bool is_inside(Search *search, const Activation *in, const Fact *fact) {
    const Section *section = search->section;
    if (in == search->start && section->stub_call)
        return fact == section->stub_call;
    FOR_EACH (hold, *fact->locks) {
        if (in == search->start && hold->pc == section->pc && lock_equal(&hold->lock, &section->lock))
            return hold->state != HOLD_RELEASED;
        if (hold->state == HOLD_RELEASED &&
            object_on_path(&search->world, in, &hold->lock.path).route == search->held.route)
            return false;
    }
    return in != search->start;
}

static void run(Search *search, const Activation *in) {
    World *world = &search->world;
    const Method *method = in->facts->method;
    if (method->access & ACC_SYNCHRONIZED && in != search->start) {
        const Lock lock = method_monitor(method);
        note_acquisition(search, &(Acquisition){in, NULL, object_on_path(world, in, &lock.path), lock,
                                                in->doubt, in->seeks_peer});
    }
    const Fact *judged = NULL; /* runs of facts share their lock set, and so the answer */
    bool inside = false;
    FOR_EACH (point, *waypoints_of(world->hunt, in->facts)) {
        const Fact *fact = point->fact;
        const Doubt doubt = in->doubt + (in->caller ? point->doubt_as_callee : point->doubt_as_first) +
                            (point->is_steered ? in->steering : 0);
        if (point->only_enters && doubt + point->doubt_of_entering > limit_of(search))
            continue;
        if (!judged || fact->locks != judged->locks || in == search->start)
            inside = is_inside(search, in, fact);
        judged = fact;
        if (fact->kind == FACT_CALL && inside)
            run_call(search, in, fact, doubt);
        else if (fact->kind == FACT_ENTER && inside)
            note_acquisition(
                search, &(Acquisition){in,
                                       fact,
                                       operand_at(world, in, fact, 0),
                                       {path_of(&in->facts->values, fact->operands[0].value), MODE_MONITOR},
                                       in->doubt,
                                       in->seeks_peer});
    }
}

void search_section(Search *search, Activation *start) {
    search->start = start;
    search->held = object_on_path(&search->world, start, &search->section->lock.path);
    if (!search->held.route || search->held.is_unique)
        return;
    start->holder = search->held;
    enqueue(search, start);

    for (Doubt doubt = 0; doubt <= MOST_DOUBT; doubt++)
        for (const Activation *next = search->first[doubt]; next && search->runs < MOST_ACTIVATIONS;
             next = next->queued, search->runs++)
            run(search, next);
}
