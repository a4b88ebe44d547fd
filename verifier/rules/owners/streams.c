/* The two ends of a stream: it reads its source until it ends, and may end in a new container. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/rules/origins.h"
#include "verifier/rules/owners/typing.h"

static bool is_stream_call(const Fact *fact) {
    return fact->kind == FACT_CALL && fact->summary->from_stub && fact->link->resolved->owner->is_pipeline &&
           !method_is_static(fact->link->resolved);
}

/* Once a stream has gone elsewhere, nobody knows when it reads. */
void read_source_of_stream(Activation *activation, const Fact *fact, unsigned operand) {
    const Values *values = &activation->facts->values;
    if (!type_of(activation, fact->operands[operand].value)->class->is_pipeline)
        return;
    Origins origins;
    find_origins(values, fact->operands[operand].value, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Value *stream = value_at(values, origins.values[i]);
        Type *source = stream->kind == KIND_RESULT && stream->base ? type_of(activation, stream->base) : NULL;
        const Spot spot = {activation, fact, {stream->base, 0}};
        if (!source || !has_jdk_state(source) || source->class->is_pipeline)
            continue;
        if (operand == 0 && is_stream_call(fact))
            add_duty(spot, DUTY_CONTAINER, source, false,
                     fact_that_made(activation->facts, stream)->link->resolved);
        else
            check_later(spot, LATER_STREAM, source);
    }
}

/* One that is given nothing, such as `toList()`, can only collect the elements themselves. */
static bool is_plain_collector(const MethodFacts *facts, ValueId id) {
    const Value *value = value_at(&facts->values, id);
    const Fact *made = value->kind == KIND_RESULT ? fact_that_made(facts, value) : NULL;
    return made && made->summary->from_stub && made->summary->result.fresh && !made->operand_count;
}

bool gathers_elements(const MethodFacts *facts, const Fact *call) {
    if (!call || !is_stream_call(call) || value_at(&facts->values, call->result)->kind != KIND_ELEMENT)
        return false;
    const char *type = value_at(&facts->values, call->result)->type;
    if (strcmp(descriptor_result(call->link->resolved->descriptor), "Ljava/lang/Object;") != 0)
        return true;
    return type && call->operand_count == 2 && is_plain_collector(facts, call->operands[1].value);
}

bool returns_gathered(const MethodFacts *facts) {
    bool any = false;
    FOR_EACH (fact, facts->facts) {
        if (fact->kind != FACT_RETURN || !fact->operand_count)
            continue;
        if (!gathers_elements(facts,
                              fact_that_made(facts, value_at(&facts->values, fact->operands[0].value))))
            return false;
        any = true;
    }
    return any;
}

Type *type_of_gathered(Spot spot) {
    bool is_array = false;
    const Value *value = value_at(&spot.in->facts->values, spot.fact->result);
    const Class *class = class_of_value(spot.in->typing->checker, value, &is_array);
    return type_of_allocation(spot.in, spot.fact->result, class, is_array);
}

/* Where the function that makes the array puts it, so that the two have one type. */
Type *holder_of_gathered(Checker *checker, Type *array) {
    Type *holder = type_new(checker, checker->program->object, true, &checker->ownership->thread);
    VEC_PUSH(checker->arena, &holder->elements->kinds, (Kind){array->class, array});
    return holder;
}

void gather(Spot spot, Type *stream, Type *gathered) {
    if (type_is_immutable(gathered))
        return;
    copy_elements(spot, stream, gathered);
    if (gathered->is_array && spot.fact->operand_count > 1)
        add_duty((Spot){spot.in, spot.fact, {0}}, DUTY_CONTAINER, gathered, true, spot.fact->link->resolved);
}
