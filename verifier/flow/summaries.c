#include "verifier/flow/summaries.h"

const Summary UNKNOWN_CODE = {.leaks = ALL_OPERANDS};

/* Where recursion starts from. The schedule goes on until every summary agrees with those it was made from.
 */
static const Summary NO_EFFECT;
static const FieldSummary NOTHING_KNOWN;

static const void *look_up(Summaries *summaries, NodeId node, const void *initial) {
    if (summaries->arena)
        VEC_PUSH(summaries->arena, &summaries->read, node);
    return summaries->by_node[node] ? summaries->by_node[node] : initial;
}

/* A lock, a monitor of no particular class, or an object of the program that may refer back to its holder. */
bool field_has_summary(const Field *field) {
    const Class *type = field->type;
    return field->stable && type &&
           (type->traits & TRAIT_LOCK || type->is_condition || !type->super || (type->file && !type->in_jdk));
}

const Summary *summary_of_method(Summaries *summaries, const Method *method) {
    return look_up(summaries, method->id, &NO_EFFECT);
}

const Summary *summary_of_dispatch(Summaries *summaries, const Dispatch *dispatch) {
    return look_up(summaries, node_of_dispatch(summaries->program, dispatch), &NO_EFFECT);
}

static uint32_t hash_of(const Summary *summary) {
    const uint32_t parts[] = {summary->leaks,
                              summary->invokes,
                              summary->dispatches,
                              summary->reads,
                              summary->writes,
                              summary->never_throws,
                              summary->from_stub,
                              summary->result.fresh,
                              summary->result.reach,
                              summary->result.path.value,
                              summary->effects.count,
                              summary->bindings.count,
                              (uint32_t)(uintptr_t)summary->result.class,
                              (uint32_t)(uintptr_t)summary->result.field,
                              (uint32_t)(uintptr_t)path_last_step(&summary->result.path)};
    uint32_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        hash = (hash + parts[i]) * 0x9e3779b1U;
    FOR_EACH (keep, summary->keeps)
        hash = (hash + keep->kept) * 0x9e3779b1U;
    return hash >> 16;
}

const Summary *summary_keep(Arena *keep, Summaries *summaries, const Summary *summary) {
    if (!summaries->recent)
        return summary_copy(keep, summary);
    const Summary **recent = &summaries->recent->each[hash_of(summary) % COUNT_OF(summaries->recent->each)];
    if (!*recent || !summary_equal(*recent, summary))
        *recent = summary_copy(keep, summary);
    return *recent;
}

NodeId node_of_lambda(const Program *program, const Lambda *lambda) {
    const bool is_virtual = lambda->kind == HANDLE_INVOKE_VIRTUAL || lambda->kind == HANDLE_INVOKE_INTERFACE;
    const MethodLink *body = lambda->body;
    return is_virtual && body->dispatch ? node_of_dispatch(program, body->dispatch) : body->resolved->id;
}

const Summary *summary_of_lambda(Summaries *summaries, const Lambda *lambda) {
    return look_up(summaries, node_of_lambda(summaries->program, lambda), &NO_EFFECT);
}

const Lambda *lambda_called_by(const Values *values, const MethodLink *link, const Slot *operands,
                               unsigned count) {
    const Method *method = link->resolved;
    const Value *receiver =
        value_at(values, count && !method_is_static(method) ? operands[0].value : VALUE_UNSET);
    const bool runs_body = receiver->kind == KIND_LAMBDA && receiver->lambda->name == method->name &&
                           receiver->lambda->descriptor == method->descriptor;
    return runs_body ? receiver->lambda : NULL;
}

const FieldSummary *summary_of_field(Summaries *summaries, const Field *field) {
    if (!field_has_summary(field))
        return &NOTHING_KNOWN;
    return look_up(summaries, node_of_field(summaries->program, field), &NOTHING_KNOWN);
}
