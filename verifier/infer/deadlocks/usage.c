/* One pass over all facts: who calls each method, what fills each container, and which calls can lead to a
 * lock at all. */
#include "base/components.h"
#include "verifier/infer/deadlocks/deadlocks.h"

/* The JDK's own code is better than its stubs, except where those say what a lock or a stream means. */
const MethodFacts *code_to_follow(const Hunt *hunt, const Method *method) {
    const Class *class = method->owner;
    const bool stub_is_better =
        !class->in_jdk || class->traits & TRAIT_LOCK || class->is_condition || class->is_pipeline;
    return method->believed && stub_is_better ? NULL : hunt->checker->analysis->facts[method->id];
}

/* The field that holds the value, or the container that the value is a view of. */
const Field *field_behind(const Values *values, ValueId id) {
    const Value *value = value_at(values, id);
    for (unsigned depth = 0; value->kind == KIND_VIEW && depth < PATH_DEPTH; depth++)
        value = value_at(values, value->base);
    return value->kind == KIND_FIELD || value->kind == KIND_LOAD ? value->field : NULL;
}

/* Whether code that is not in sight may call it. */
bool is_offered(const Method *method) {
    return (method->access & (ACC_PUBLIC | ACC_PROTECTED) && !method->enclosing) || method->handle_escapes;
}

static void add_calls(const Hunt *hunt, Arena *arena, Sites *callers, const Method *named,
                      const Method *method, uint32_t most) {
    FOR_EACH (call, hunt->calls[named->id]) {
        if (callers->count == most)
            return;
        const Class *receiver = call->fact->link->named;
        if (named == method || (!call->fact->target && (receiver->access & ACC_INTERFACE ||
                                                        class_is_subtype(method->owner, receiver))))
            VEC_PUSH(arena, callers, *call);
    }
}

/* A call through a type of the JDK says nothing about which of its many implementations runs. */
Sites calls_to(const Hunt *hunt, Arena *arena, const Method *method, uint32_t most) {
    Sites callers = {0};
    add_calls(hunt, arena, &callers, method, method, most);
    FOR_EACH (parent, method->parents)
        if (!(*parent)->owner->in_jdk || (method->owner->in_jdk && !is_offered(*parent)))
            add_calls(hunt, arena, &callers, *parent, method, most);
    return callers;
}

static bool takes_lock(const Summary *summary) {
    FOR_EACH (effect, summary->effects)
        if (effect_blocks(effect))
            return true;
    return false;
}

static void note_filling(Hunt *hunt, Site site) {
    const Field *field = field_behind(&site.facts->values, site.fact->operands[0].value);
    if (field)
        VEC_PUSH(hunt->arena, &hunt->fillings[field->id], site);
}

static void note_call(Hunt *hunt, Site site, Vertices *users) {
    const Fact *fact = site.fact;
    const Method *named = callee_of(fact);
    const uint32_t caller = site.facts->method->id;
    Vertices *others =
        &users[fact->target ? named->id : node_of_dispatch(hunt->program, fact->link->dispatch)];
    VEC_PUSH(hunt->arena, &hunt->calls[named->id], site);
    if (!others->count || others->items[others->count - 1] != caller)
        VEC_PUSH(hunt->scratch, others, caller);
    if (fact->link->resolved->believed && fact->summary->keeps.count)
        note_filling(hunt, site);
}

static bool note_facts(Hunt *hunt, const MethodFacts *facts, Vertices *users) {
    bool locks = facts->method->access & ACC_SYNCHRONIZED;
    FOR_EACH (fact, facts->facts) {
        locks |= fact->kind == FACT_ENTER;
        if (fact->kind == FACT_CALL)
            note_call(hunt, (Site){facts, fact}, users);
        else if (fact->kind == FACT_ELEMENT_WRITE &&
                 value_is_reference(&facts->values, fact->operands[1].value))
            note_filling(hunt, (Site){facts, fact});
    }
    return locks;
}

static bool stub_may_lock(Hunt *hunt, const Method *stub) {
    const Summary *summary = summary_of_method(&hunt->checker->analysis->summaries, stub);
    return stub->believed && (takes_lock(summary) || stub->callbacks.count ||
                              (stub->owner->is_container && summary->reads & ~operand_itself(0)));
}

static void note_dispatch(Hunt *hunt, const Dispatch *dispatch, Vertices *users) {
    const NodeId node = node_of_dispatch(hunt->program, dispatch);
    VEC_PUSH(hunt->scratch, &users[dispatch->resolved->id], node);
    FOR_EACH (target, dispatch->targets)
        VEC_PUSH(hunt->scratch, &users[(*target)->id], node);
    FOR_EACH (lambda, dispatch->lambdas)
        VEC_PUSH(hunt->scratch, &users[node_of_lambda(hunt->program, *lambda)], node);
}

static void spread_locking(Hunt *hunt, Vertices pending, const Vertices *users) {
    while (pending.count) {
        const uint32_t node = pending.items[--pending.count];
        for (uint32_t i = 0; !hunt->may_lock[node] && i < users[node].count; i++)
            VEC_PUSH(hunt->scratch, &pending, users[node].items[i]);
        hunt->may_lock[node] = true;
    }
}

void index_usage(Hunt *hunt) {
    const Program *program = hunt->program;
    const uint32_t nodes = program->methods.count + program->dispatches.count;
    Vertices *users = ARENA_ARRAY(hunt->scratch, Vertices, nodes);
    Vertices locking = {0};
    hunt->calls = ARENA_ARRAY(hunt->arena, Sites, program->methods.count);
    hunt->fillings = ARENA_ARRAY(hunt->arena, Sites, program->fields.count);
    hunt->field_supplies = ARENA_ARRAY(hunt->arena, _Atomic(const Supply *), program->fields.count);
    hunt->waypoints = ARENA_ARRAY(hunt->arena, _Atomic(const Waypoints *), program->methods.count);
    hunt->may_lock = ARENA_ARRAY(hunt->arena, bool, nodes);
    FOR_EACH (method, program->methods) {
        const MethodFacts *facts = code_to_follow(hunt, *method);
        if (facts ? note_facts(hunt, facts, users) : stub_may_lock(hunt, *method))
            VEC_PUSH(hunt->scratch, &locking, (*method)->id);
    }
    FOR_EACH (dispatch, program->dispatches)
        note_dispatch(hunt, *dispatch, users);
    spread_locking(hunt, locking, users);
}
