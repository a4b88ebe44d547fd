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

const Dispatch *lambda_dispatch(const Lambda *lambda) {
    const bool is_virtual = lambda->kind == HANDLE_INVOKE_VIRTUAL || lambda->kind == HANDLE_INVOKE_INTERFACE;
    return is_virtual ? lambda->body->dispatch : NULL;
}

const Summary *summary_of_lambda(Summaries *summaries, const Lambda *lambda) {
    const Dispatch *dispatch = lambda_dispatch(lambda);
    return dispatch ? summary_of_dispatch(summaries, dispatch)
                    : summary_of_method(summaries, lambda->body->resolved);
}

const FieldSummary *summary_of_field(Summaries *summaries, const Field *field) {
    if (!field_has_summary(field))
        return &NOTHING_KNOWN;
    return look_up(summaries, node_of_field(summaries->program, field), &NOTHING_KNOWN);
}
