#include "verifier/infer/proposals/seats.h"

#include "verifier/program/generics.h"
#include "verifier/rules/origins.h"

Family *ownable_family(const Plan *plan, const Class *class) {
    Family *family = class ? plan->family_of[class->id] : NULL;
    return family && family->may_be_owned ? family : NULL;
}

/* Only the JDK's containers have elements with owners. */
static void find_mentions(const Plan *plan, const Shape *shape, const char *path, Mentions *mentions) {
    if (ownable_family(plan, shape->class))
        VEC_PUSH(plan->arena, mentions, (Mention){path, ownable_family(plan, shape->class)});
    for (uint32_t i = 0;
         (shape->is_array || (shape->class && shape->class->is_container)) && i < shape->parts.count; i++)
        find_mentions(plan, &shape->parts.items[i],
                      shape->is_array ? arena_printf(plan->arena, "%s[", path)
                                      : arena_printf(plan->arena, "%s%u;", path, i),
                      mentions);
}

static void add_seat(Seats *seats, Setting setting, unsigned operand, const Shape *shape) {
    Arena *arena = seats->plan->arena;
    Seat seat = {setting, operand, .mentions = {0}};
    find_mentions(seats->plan, shape, "", &seat.mentions);
    if (!seat.mentions.count)
        return;
    VEC_PUSH(arena, &seats->all, arena_copy(arena, &seat, sizeof seat));
    *map_slot(arena, &seats->index, setting.field ? (const void *)setting.field : setting.method,
              number_as_key(operand)) = seats->all.items[seats->all.count - 1];
}

/* A parameter that is only used may stay polymorphic, if the method can leave its lock to its callers. */
static bool needs_seat(const Plan *plan, const Method *method, unsigned operand) {
    const MethodFacts *facts = plan->checker->analysis->facts[method->id];
    if (operand == method->arity)
        return !facts || !facts->own->result.fresh;
    return !facts || summary_retains(facts->own) & operand_whole(operand) ||
           plan->survey->contexts[method->id].is_offered ||
           (!method_is_static(method) && ownable_family(plan, method->owner));
}

Seats find_seats(Plan *plan) {
    const Program *program = plan->checker->program;
    Seats seats = {.plan = plan};
    FOR_EACH (field, program->fields)
        if ((*field)->owner->role == ROLE_INPUT && (*field)->info && !((*field)->access & ACC_SYNTHETIC)) {
            const Shape shape = shape_of_field(program, plan->arena, *field);
            add_seat(&seats, (Setting){(*field)->owner, *field, NULL}, 0, &shape);
        }
    FOR_EACH (each, program->methods) {
        const Method *method = *each;
        if (method->owner->role != ROLE_INPUT || !method->info || method->access & ACC_SYNTHETIC ||
            method->owner->anonymous)
            continue;
        const Shape *shapes = shapes_of_method(program, plan->arena, method);
        for (unsigned operand = !method_is_static(method); operand <= method->arity; operand++)
            if (needs_seat(plan, method, operand))
                add_seat(&seats, (Setting){method->owner, NULL, method}, operand, &shapes[operand]);
    }
    return seats;
}

Seat *seat_of(const Seats *seats, const void *member, unsigned operand) {
    return map_get(&seats->index, member, number_as_key(operand));
}

bool passes_owner_on(const Plan *plan, const Seat *seat) {
    const Setting setting = seat->setting;
    return ownable_family(plan, setting.class) && setting_has_this(setting);
}

typedef struct {
    const Seats *seats;
    const MethodFacts *facts;
    ValueIds pending;
    Provenance found;
} Tracer;

static void look_at(Tracer *tracer, ValueId id) {
    FOR_EACH (seen, tracer->pending)
        if (*seen == id)
            return;
    if (tracer->pending.count < MOST_ORIGINS)
        VEC_PUSH(tracer->seats->plan->arena, &tracer->pending, id);
}

static void arrive(Tracer *tracer, Seat *seat, ValueId holder) {
    const Values *values = &tracer->facts->values;
    if (seat && !passes_owner_on(tracer->seats->plan, seat))
        VEC_PUSH(tracer->seats->plan->arena, &tracer->found,
                 (Source){seat, loose_path(values, path_of(values, holder))});
    else
        look_at(tracer, holder);
}

static void trace_parameter(Tracer *tracer, ValueId id) {
    const Method *method = tracer->facts->method;
    Seat *seat = seat_of(tracer->seats, method, id - VALUE_FIRST_PARAMETER);
    if (seat)
        arrive(tracer, seat, method_is_static(method) ? VALUE_UNSET : VALUE_FIRST_PARAMETER);
    else
        VEC_PUSH(tracer->seats->plan->arena, &tracer->found, (Source){NULL, path_at(id)});
}

static void trace(Tracer *tracer, ValueId id) {
    const Value *value = value_at(&tracer->facts->values, id);
    const Fact *call = value->kind == KIND_RESULT ? fact_that_made(tracer->facts, value) : NULL;
    if (value->kind == KIND_JOIN) {
        FOR_EACH (input, *value->inputs)
            look_at(tracer, *input);
    } else if (value->kind == KIND_PARAMETER) {
        trace_parameter(tracer, id);
    } else if (value->kind == KIND_LOAD || value->kind == KIND_FIELD) {
        arrive(tracer, seat_of(tracer->seats, value->field, 0), value->base);
    } else if (call && call->kind == FACT_CALL) {
        const Method *callee = call->link->resolved;
        arrive(tracer, seat_of(tracer->seats, callee, callee->arity),
               method_is_static(callee) ? VALUE_UNSET : call->operands[0].value);
    } else if (value->kind == KIND_ELEMENT || value->kind == KIND_VIEW || value->kind == KIND_FORMER) {
        look_at(tracer, value->base);
    }
}

Provenance sources_of(const Seats *seats, const MethodFacts *facts, ValueId value) {
    Tracer tracer = {seats, facts, {0}, {0}};
    look_at(&tracer, value);
    for (uint32_t i = 0; i < tracer.pending.count; i++)
        trace(&tracer, tracer.pending.items[i]);
    return tracer.found;
}

Path lock_at_source(const Source *source, const Choice *choice) {
    const Path object = path_of_operand(0);
    if (choice->lock.root != ROOT_VALUE)
        return choice->lock;
    return source->holder.root == ROOT_VALUE || source->holder.root == ROOT_STATIC
               ? path_replace_prefix(&choice->lock, &object, &source->holder)
               : (Path){0};
}
