/* Calls into the JDK. A stub has no owners, but it says what is read, written, kept and handed on, and that
 * is enough to follow a container's owner and the owners of its elements. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/flow/promises.h"
#include "verifier/rules/owners/typing.h"
#include "verifier/rules/restless.h"

typedef struct {
    Activation *in;
    const Fact *fact;
    const Method *stub;
    Type *result;
    Type *source; /* whose elements a function is given */
    bool writes, sequential;
    bool is_opaque; /* its result is made by a collector that is not followed */
    bool gathers;   /* it ends a stream, whose elements go into a new container */
} StubCall;

static Spot spot_of(const StubCall *call, unsigned operand) {
    return (Spot){call->in, call->fact, call->fact->operands[operand]};
}

static const Class *declared_class(const StubCall *call, unsigned operand) {
    const char *type = method_operand_type(call->stub, operand);
    return type ? program_find_type(call->in->typing->checker->program, type) : call->fact->link->named;
}

static Type *operand_type(const StubCall *call, unsigned operand) {
    return type_as(call->in, call->fact->operands[operand].value, declared_class(call, operand));
}

static bool is_function(const StubCall *call, unsigned operand) {
    const Class *class = declared_class(call, operand);
    return class && class->function_name && !class->is_container && method_operand_type(call->stub, operand);
}

static void touch(const StubCall *call, Spot spot, Type *type, bool writes) {
    const bool builds = method_is_constructor(call->stub) && spot.slot.value == call->fact->operands[0].value;
    if (needs_protection(call->in->typing->checker, type) && !type->class->is_pipeline && !builds)
        add_duty(spot, DUTY_CONTAINER, type, writes, call->stub);
}

static bool is_changed_by_reading(const StubCall *call, unsigned operand) {
    const Summary *summary = call->fact->summary;
    return written_at(call->in->typing->checker, (Site){call->in->facts, call->fact}, summary) &
           ~summary->writes & operand_itself(operand);
}

/* A function whose code is not in sight may return anything. */
static void store_unseen_result(const StubCall *call, unsigned operand, Type *sink) {
    Checker *checker = call->in->typing->checker;
    const Class *function = declared_class(call, operand);
    const char *returned = function ? function->function_descriptor : NULL;
    if (sink && (!returned || ends_with(returned, ";")))
        store_element((Spot){call->in, call->fact, {0}}, sink,
                      unknown_type(checker, checker->program->object, false));
}

/* What a function returns becomes an element if the call stores it or passes it on. */
static Type *sink_of(const StubCall *call) {
    const Result *result = &call->fact->summary->result;
    if (call->gathers)
        return call->result->is_array ? holder_of_gathered(call->in->typing->checker, call->result) : NULL;
    return call->writes || call->sequential || result->element ? call->source
           : result->fresh                                     ? call->result
                                                               : NULL;
}

static void run_function(StubCall *call, unsigned operand) {
    const Spot spot = spot_of(call, operand);
    Type *sink = sink_of(call);
    if ((call->gathers && !is_function(call, operand)) || run_lambda_on(spot, call->source, sink))
        return;
    if (call->source)
        forget_elements(spot, call->source);
    store_unseen_result(call, operand, sink);
    call->is_opaque |= !is_function(call, operand);
}

static void keep(StubCall *call, const Clause *clause, unsigned operand) {
    const Spot spot = spot_of(call, operand);
    const unsigned holder = method_clause_operand(call->stub, clause->object);
    Type *container = holder < call->stub->arity              ? operand_type(call, holder)
                      : strcmp(clause->object, "result") == 0 ? call->result
                                                              : NULL;
    Type *kept = operand_type(call, operand);
    if (clause->kind == CLAUSE_COPIES && !call->stub->owner->super && !kept->is_array && !kept->class->in_jdk)
        type_clone(spot);
    else if (clause->kind == CLAUSE_COPIES && container)
        copy_elements(spot, kept, container);
    else if (clause->kind == CLAUSE_COPIES)
        forget_elements(spot, kept);
    else if (is_function(call, operand) && call->sequential)
        run_function(call, operand);
    else if (is_function(call, operand) && method_is_constructor(call->stub) &&
             call->stub->owner->traits & TRAIT_THREADSAFE)
        hand_off(spot, kept, declared_class(call, operand));
    else if (container && !is_function(call, operand))
        store_element(spot, container, kept);
    else
        forget(spot, kept);
    if (container && container->elements && is_function(call, operand) && !call->sequential)
        store_unseen_result(call, operand, container);
}

static void spawn(const StubCall *call, unsigned operand) {
    Type *type = operand_type(call, operand);
    if (!has_jdk_state(type))
        hand_off(spot_of(call, operand), type_of(call->in, call->fact->operands[operand].value),
                 declared_class(call, operand));
    else
        forget_elements(spot_of(call, operand), type);
}

static void call_back(const StubCall *call, const Clause *clause, unsigned operand) {
    Type *type = operand_type(call, operand);
    if (clause->kind == CLAUSE_CALLS_BACK && !type->is_array)
        touch(call, spot_of(call, operand), type, false);
    read_for_callback(spot_of(call, operand), type, call->stub, clause);
}

static void apply_clause(StubCall *call, const Clause *clause) {
    if (clause->kind < CLAUSE_KEEPS || !clause->subject || !clause_operand(call->stub, clause->subject))
        return;
    const unsigned operand = method_clause_operand(call->stub, clause->subject);
    Type *type = operand_type(call, operand);
    if (clause->kind == CLAUSE_KEEPS || clause->kind == CLAUSE_COPIES)
        keep(call, clause, operand);
    else if (clause->kind == CLAUSE_SPAWNS)
        spawn(call, operand);
    else if (clause->kind == CLAUSE_LEAKS)
        forget(spot_of(call, operand), type);
    else if (clause->kind == CLAUSE_CALLS && method_operand_type(call->stub, operand))
        run_function(call, operand);
    else if (clause->kind == CLAUSE_CALLS_BACK || clause->kind == CLAUSE_CALLS_BACK_ELEMENTS)
        call_back(call, clause, operand);
    else if (clause->kind != CLAUSE_CALLS)
        touch(call, spot_of(call, operand), type,
              clause->kind == CLAUSE_WRITES || is_changed_by_reading(call, operand));
}

/* A fresh result holds what the stub says it is given; if it says nothing, it may hold anything. */
static Type *fresh_result(const StubCall *call, const Value *value) {
    Checker *checker = call->in->typing->checker;
    bool is_array = false;
    const Class *class = class_of_value(checker, value, &is_array);
    Type *type = type_of_allocation(call->in, call->fact->result, class, is_array);
    bool filled = false;
    FOR_EACH (clause, call->stub->contract->summary)
        filled |= clause->kind == CLAUSE_CALLS || (clause->object && strcmp(clause->object, "result") == 0);
    if (type->elements && !filled && !class->is_pipeline)
        type->elements = is_array && !type_is_reference(value->type + 1)
                             ? type->elements
                             : unknown_type(checker, class, is_array)->elements;
    if (is_declared(checker, class) && call->fact->operand_count)
        type->owners = type_as(call->in, call->fact->operands[0].value, class)->owners;
    return type;
}

/* The program's overriders may keep more than the stub does. */
static void forget_extra(const StubCall *call, const Summary *stub) {
    const OperandSet extra = call->fact->summary->leaks & ~stub->leaks;
    for (unsigned i = 0; extra && i < call->fact->operand_count; i++) {
        Type *type = type_of(call->in, call->fact->operands[i].value);
        if (has_jdk_state(type) && i == 0 && !method_is_static(call->stub))
            continue;
        if (extra & operand_itself(i))
            forget(spot_of(call, i), type);
    }
}

void type_stub_call(Activation *activation, const Fact *fact, const Method *stub) {
    Checker *checker = activation->typing->checker;
    const Summary *summary = summary_of_method(&checker->analysis->summaries, stub);
    const Value *value = value_at(&activation->facts->values, fact->result);
    const bool is_own = fact_that_made(activation->facts, value) == fact && value->flags & VALUE_IS_REFERENCE;
    StubCall call = {activation,
                     fact,
                     stub,
                     .writes = summary->writes & 1,
                     .sequential = summary->sequential,
                     .gathers = is_own && gathers_elements(activation->facts, fact)};
    for (unsigned i = fact->operand_count; i-- > 0;)
        if (operand_type(&call, i)->elements && !is_function(&call, i))
            call.source = operand_type(&call, i);
    if (call.gathers)
        call.result = type_of_gathered(spot_of(&call, 0));
    else if (is_own && value->kind == KIND_RESULT && value->bit)
        call.result = fresh_result(&call, value);
    else if (is_own && value->kind == KIND_VIEW)
        call.result = type_of(activation, fact->result);
    FOR_EACH (clause, stub->contract->summary)
        apply_clause(&call, clause);
    forget_extra(&call, summary);
    if (fact->operand_count)
        check_not_run(spot_of(&call, 0), operand_type(&call, 0), stub);
    if (call.gathers)
        gather(spot_of(&call, 0), operand_type(&call, 0), call.result);
    else if (is_own && value->kind == KIND_ELEMENT && !call.is_opaque)
        activation->types[fact->result] =
            type_of_element(spot_of(&call, 0), fact->result, type_of(activation, value->base));
}
