#include "verifier/flow/order.h"

#include "verifier/flow/contract.h"
#include "verifier/program/resolve.h"

enum { UNSEEN, IN_PROGRESS, FIRST_WAVE };

typedef struct {
    NodeId node;
    uint32_t first_need, wave;
} Visit;

/* A depth-first walk with a stack of its own, since call chains may be of any length. */
typedef struct {
    const Program *program;
    Arena *arena;
    uint32_t *state; /* by node: UNSEEN, IN_PROGRESS, or FIRST_WAVE + its wave */
    VEC(Visit) stack;
    NodeIds needs; /* of all the visits on the stack, not yet followed */
    NodeIds finished;
    const uint8_t *chosen; /* NULL if all are */
} Walk;

static void need(Walk *walk, NodeId node) {
    if (!walk->chosen || walk->chosen[node])
        VEC_PUSH(walk->arena, &walk->needs, node);
}

static void need_anonymous(Walk *walk, const Class *class) {
    FOR_EACH (ancestor, class->ancestors)
        FOR_EACH (method, (*ancestor)->methods)
            if (method->parents.count)
                need(walk, method->id);
}

static void need_use(Walk *walk, const Method *method, Use use) {
    const Link link = method->owner->links[use.index];
    if ((use.action == ACTION_GET_FIELD || use.action == ACTION_GET_STATIC) && field_has_summary(link.field))
        need(walk, node_of_field(walk->program, link.field));
    else if (use.action == ACTION_NEW && link.class->anonymous)
        need_anonymous(walk, link.class);
    else if (use.action == ACTION_INVOKE_DYNAMIC && link.site->lambda)
        need(walk, node_of_lambda(walk->program, link.site->lambda));
    else if (use.action == ACTION_INVOKE_DYNAMIC)
        need(walk, link.site->stand_in.resolved->id);
    else if (use.action == ACTION_INVOKE_SPECIAL)
        need(walk, special_target(method->owner, link.method)->id);
    else if (use.action == ACTION_INVOKE_VIRTUAL && link.method->dispatch)
        need(walk, node_of_dispatch(walk->program, link.method->dispatch));
    else if (use.action == ACTION_INVOKE_VIRTUAL || use.action == ACTION_INVOKE_STATIC)
        need(walk, link.method->resolved->id);
}

static void need_for_method(Walk *walk, const Method *method) {
    FOR_EACH (use, method->uses)
        need_use(walk, method, *use);
    FOR_EACH (callback, method->callbacks)
        if (callback->clause->kind >= CLAUSE_CALLS_BACK)
            need(walk, node_of_dispatch(walk->program, callback->dispatch));
}

static void need_for_dispatch(Walk *walk, const Dispatch *dispatch) {
    need(walk, dispatch->resolved->id);
    for (uint32_t i = 0; !dispatch_is_wide(dispatch) && i < dispatch->targets.count; i++)
        need(walk, dispatch->targets.items[i]->id);
}

static void need_for_node(Walk *walk, NodeId node) {
    const Program *program = walk->program;
    if (node_method(program, node))
        need_for_method(walk, node_method(program, node));
    else if (node_dispatch(program, node))
        need_for_dispatch(walk, node_dispatch(program, node));
    else
        FOR_EACH (writer, node_field(program, node)->writers)
            need(walk, (*writer)->id);
}

void list_needs(const Program *program, NodeId node, NodeIds *nodes) {
    Walk walk = {program, program->arena, .needs = *nodes};
    need_for_node(&walk, node);
    *nodes = walk.needs;
}

static void enter(Walk *walk, NodeId node) {
    walk->state[node] = IN_PROGRESS;
    VEC_PUSH(walk->arena, &walk->stack, (Visit){node, walk->needs.count, 0});
    need_for_node(walk, node);
}

static void leave(Walk *walk) {
    const Visit done = walk->stack.items[--walk->stack.count];
    walk->state[done.node] = FIRST_WAVE + done.wave;
    VEC_PUSH(walk->arena, &walk->finished, done.node);
}

static void walk_from(Walk *walk, NodeId root) {
    if (walk->state[root] == UNSEEN)
        enter(walk, root);
    while (walk->stack.count) {
        Visit *top = &walk->stack.items[walk->stack.count - 1];
        if (walk->needs.count == top->first_need) {
            leave(walk);
            continue;
        }
        const NodeId next = walk->needs.items[walk->needs.count - 1];
        const uint32_t state = walk->state[next];
        if (state == UNSEEN) {
            enter(walk, next);
            continue;
        }
        walk->needs.count--;
        if (state >= FIRST_WAVE + top->wave)
            top->wave = state - FIRST_WAVE + 1;
    }
}

static bool is_wanted(const Class *class) {
    bool declares = false;
    FOR_EACH (ancestor, class->ancestors)
        declares |= (*ancestor)->decl != NULL;
    return class->role == ROLE_INPUT || declares || (class->outer && class->outer->role == ROLE_INPUT);
}

/* Declarations may name accessors and fields that no code uses. */
void list_class_nodes(const Program *program, const Class *class, NodeIds *nodes) {
    if (!is_wanted(class))
        return;
    FOR_EACH (method, class->methods)
        VEC_PUSH(program->arena, nodes, method->id);
    FOR_EACH (field, class->fields)
        if (field_has_summary(field))
            VEC_PUSH(program->arena, nodes, node_of_field(program, field));
}

/* No summary depends on these, but what they do to locks still counts. */
static void walk_unread_targets(Walk *walk) {
    const Program *program = walk->program;
    for (uint32_t i = 0; i < walk->finished.count; i++) {
        const Method *method = node_method(program, walk->finished.items[i]);
        const Dispatch *dispatch = node_dispatch(program, walk->finished.items[i]);
        for (uint32_t n = 0; method && n < method->callbacks.count; n++)
            walk_from(walk, node_of_dispatch(program, method->callbacks.items[n].dispatch));
        for (uint32_t n = 0; dispatch && n < dispatch->targets.count; n++)
            walk_from(walk, dispatch->targets.items[n]->id);
        for (uint32_t n = 0; dispatch && n < dispatch->lambdas.count; n++)
            walk_from(walk, node_of_lambda(program, dispatch->lambdas.items[n]));
    }
}

/* By id within a wave, so that one class's methods are read together. */
static Waves sort_into_waves(const Walk *walk) {
    Waves waves = {0};
    for (NodeId node = 0; node < node_count(walk->program); node++) {
        if (walk->state[node] == UNSEEN)
            continue;
        while (waves.count <= walk->state[node] - FIRST_WAVE)
            VEC_PUSH(walk->arena, &waves, (NodeIds){0});
        VEC_PUSH(walk->arena, &waves.items[walk->state[node] - FIRST_WAVE], node);
    }
    return waves;
}

Waves order_nodes(const Program *program) {
    Walk walk = {program, program->arena,
                 .state = ARENA_ARRAY(program->arena, uint32_t, node_count(program))};
    NodeIds roots = {0};
    FOR_EACH (class, program->classes) {
        roots.count = 0;
        list_class_nodes(program, *class, &roots);
        FOR_EACH (root, roots)
            walk_from(&walk, *root);
    }
    FOR_EACH (dispatch, program->dispatches)
        if ((*dispatch)->receiver->file && is_wanted((*dispatch)->receiver))
            walk_from(&walk, node_of_dispatch(program, *dispatch));
    walk_unread_targets(&walk);
    return sort_into_waves(&walk);
}

Waves order_chosen_nodes(const Program *program, const uint8_t *chosen) {
    Walk walk = {program, program->arena, .state = ARENA_ARRAY(program->arena, uint32_t, node_count(program)),
                 .chosen = chosen};
    for (NodeId node = 0; node < node_count(program); node++)
        if (chosen[node])
            walk_from(&walk, node);
    return sort_into_waves(&walk);
}
