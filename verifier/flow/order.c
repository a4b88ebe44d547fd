#include "verifier/flow/order.h"

#include "base/components.h"
#include "verifier/flow/contract.h"
#include "verifier/program/resolve.h"

enum { UNSEEN, IN_PROGRESS, FIRST_WAVE };
enum { NODES_PER_TASK = 256 };

typedef struct {
    NodeId node;
    uint32_t first_need, wave;
} Visit;

/* A depth-first walk with a stack of its own, since call chains may be of any length. */
typedef struct {
    const Program *program;
    Arena *arena, *keep;
    uint32_t *state; /* by node: UNSEEN, IN_PROGRESS, or FIRST_WAVE + its wave */
    VEC(Visit) stack;
    NodeIds needs; /* of all the visits on the stack, not yet followed */
    NodeIds finished;
    const uint8_t *chosen; /* NULL if all are */
    Vertices *listed;      /* the needs of every node, if they are known in advance */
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
    else if (field_has_summary(node_field(program, node)))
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
    if (!walk->listed)
        need_for_node(walk, node);
    else
        FOR_EACH (needed, walk->listed[node])
            need(walk, *needed);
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

typedef struct {
    const Program *program;
    Vertices *listed;
    Waves waves;
    const uint8_t *chosen;
} Ordering;

static void list_node(void *context, Worker *worker, size_t node) {
    const Ordering *ordering = context;
    Walk walk = {ordering->program, .arena = &worker->scratch};
    need_for_node(&walk, (NodeId)node);
    VEC_COPY(&worker->keep, &ordering->listed[node], &walk.needs);
}

/* By component. */
static uint32_t *find_tiers(const Walk *walk, const Components *components) {
    uint32_t *tiers = ARENA_ARRAY(walk->arena, uint32_t, components->count);
    bool *is_recursive = ARENA_ARRAY(walk->arena, bool, components->count);
    for (uint32_t i = 0; i < node_count(walk->program); i++) {
        const uint32_t own = components->of[components->sorted[i]];
        FOR_EACH (needed, walk->listed[components->sorted[i]]) {
            const uint32_t other = components->of[*needed];
            if (other == own)
                is_recursive[own] = true;
            else if (tiers[other] + is_recursive[other] > tiers[own])
                tiers[own] = tiers[other] + is_recursive[other];
        }
    }
    return tiers;
}

/* Counts the waves anew within each tier, and then puts the tiers one after the other. */
static Waves part_into_tiers(Walk *walk) {
    const Components components = find_components(walk->arena, walk->listed, node_count(walk->program));
    const uint32_t *tiers = find_tiers(walk, &components);
    Vertices sizes = {0};
    FOR_EACH (node, walk->finished)
        walk->state[*node] = IN_PROGRESS;
    FOR_EACH (node, walk->finished) {
        const uint32_t tier = tiers[components.of[*node]];
        uint32_t state = FIRST_WAVE;
        FOR_EACH (needed, walk->listed[*node])
            if (walk->state[*needed] >= state && tiers[components.of[*needed]] == tier)
                state = walk->state[*needed] + 1;
        walk->state[*node] = state;
        while (sizes.count <= tier)
            VEC_PUSH(walk->arena, &sizes, 0);
        if (sizes.items[tier] <= state - FIRST_WAVE)
            sizes.items[tier] = state - FIRST_WAVE + 1;
    }
    Waves waves = {0};
    uint32_t *first_waves = ARENA_ARRAY(walk->arena, uint32_t, sizes.count);
    for (uint32_t tier = 0; tier < sizes.count; tier++)
        for (first_waves[tier] = waves.count; waves.count < first_waves[tier] + sizes.items[tier];)
            VEC_PUSH(walk->keep, &waves, (Wave){.tier = tier});
    FOR_EACH (node, walk->finished)
        walk->state[*node] += first_waves[tiers[components.of[*node]]];
    return waves;
}

/* By id within a wave, so that one class's methods are read together. */
static Waves sort_into(const Walk *walk, Waves waves) {
    for (NodeId node = 0; node < node_count(walk->program); node++) {
        if (walk->state[node] == UNSEEN)
            continue;
        while (waves.count <= walk->state[node] - FIRST_WAVE)
            VEC_PUSH(walk->keep, &waves, (Wave){0});
        VEC_PUSH(walk->keep, &waves.items[walk->state[node] - FIRST_WAVE].nodes, node);
    }
    return waves;
}

/* A task, for the sake of its scratch memory. */
static void order_listed(void *context, Worker *worker, size_t index) {
    Ordering *ordering = context;
    const Program *program = ordering->program;
    Walk walk = {program, &worker->scratch, &worker->keep,
                 ARENA_ARRAY(&worker->scratch, uint32_t, node_count(program)), .listed = ordering->listed};
    (void)index;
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
    ordering->waves = sort_into(&walk, part_into_tiers(&walk));
}

Waves order_nodes(const Program *program) {
    Ordering ordering = {program, .listed = ARENA_ARRAY(program->arena, Vertices, node_count(program))};
    workers_run(program->workers, node_count(program), NODES_PER_TASK, list_node, &ordering);
    workers_run(program->workers, 1, 1, order_listed, &ordering);
    return ordering.waves;
}

static void order_chosen(void *context, Worker *worker, size_t index) {
    Ordering *ordering = context;
    const Program *program = ordering->program;
    Walk walk = {program, &worker->scratch, &worker->keep,
                 ARENA_ARRAY(&worker->scratch, uint32_t, node_count(program)), .chosen = ordering->chosen};
    (void)index;
    for (NodeId node = 0; node < node_count(program); node++)
        if (walk.chosen[node])
            walk_from(&walk, node);
    ordering->waves = sort_into(&walk, (Waves){0});
}

Waves order_chosen_nodes(const Program *program, const uint8_t *chosen) {
    Ordering ordering = {program, .chosen = chosen};
    workers_run(program->workers, 1, 1, order_chosen, &ordering);
    return ordering.waves;
}
