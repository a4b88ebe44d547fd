/* The current summary of every method, dispatch and stable field. While the analysis runs, each look-up is
 * noted, so that whoever read a summary is analysed again when it changes. */
#ifndef VERIFIER_FLOW_SUMMARIES_H
#define VERIFIER_FLOW_SUMMARIES_H

#include "verifier/flow/summary.h"

/* Methods come first, by id, then dispatches, then fields. */
typedef uint32_t NodeId;
typedef VEC(NodeId) NodeIds;

/* Those that one thread has kept, by their hashes. */
typedef struct {
    const Summary *each[4096];
} RecentSummaries;

struct Summaries {
    const Program *program;
    const void **by_node; /* a Summary or FieldSummary; NULL until it is first computed */
    Arena *arena;         /* for `read`; NULL if look-ups are not noted */
    NodeIds read;
    RecentSummaries *recent; /* NULL if equal summaries are not shared */
};

static inline NodeId node_of_dispatch(const Program *program, const Dispatch *dispatch) {
    return program->methods.count + dispatch->id;
}

static inline NodeId node_of_field(const Program *program, const Field *field) {
    return program->methods.count + program->dispatches.count + field->id;
}

/* Each is NULL if the node is of another kind. */
static inline Method *node_method(const Program *program, NodeId node) {
    return node < program->methods.count ? program->methods.items[node] : NULL;
}

static inline const Dispatch *node_dispatch(const Program *program, NodeId node) {
    const uint32_t id = node - program->methods.count;
    return node >= program->methods.count && id < program->dispatches.count ? program->dispatches.items[id]
                                                                            : NULL;
}

static inline const Field *node_field(const Program *program, NodeId node) {
    const uint32_t first = program->methods.count + program->dispatches.count;
    return node >= first ? program->fields.items[node - first] : NULL;
}

/* Whether anything about locks could follow from how the field is initialised. */
bool field_has_summary(const Field *field);

const Summary *summary_of_method(Summaries *summaries, const Method *method);
const Summary *summary_of_dispatch(Summaries *summaries, const Dispatch *dispatch);
const Summary *summary_of_lambda(Summaries *summaries, const Lambda *lambda);
const FieldSummary *summary_of_field(Summaries *summaries, const Field *field);

/* A lasting copy. Most summaries equal an earlier one, and sharing that keeps it in the processor's cache. */
const Summary *summary_keep(Arena *keep, Summaries *summaries, const Summary *summary);

/* The method or dispatch that a lambda runs. */
NodeId node_of_lambda(const Program *program, const Lambda *lambda);

/* The lambda whose body a call runs, if the receiver is one that the method has made itself. */
const Lambda *lambda_called_by(const Values *values, const MethodLink *link, const Slot *operands,
                               unsigned count);

/* For code of which nothing is known: it may let out all that it is given. */
extern const Summary UNKNOWN_CODE;

#endif
