#include "verifier/flow/stakes.h"

#include "base/components.h"
#include "verifier/flow/contract.h"
#include "verifier/flow/order.h"

/* In bytes. It is enough for an accessor, or for a constructor that stores its arguments. */
enum { LONGEST_SHORT_METHOD = 48 };

/* How far a node's needs are followed. Between ITSELF and CALLEES, each short method takes one step. */
typedef enum { DEPTH_NONE, DEPTH_ITSELF, DEPTH_SHORT_CALLEES = 3, DEPTH_CALLEES, DEPTH_ALL } Depth;

struct Stakes {
    const Program *program;
    uint8_t *depths; /* by node */
    bool *spreads;   /* by node: its callers are followed */

    NodeIds pending, needs;
    bool has_declarations;
};

static bool is_short(const Method *method) {
    return !method->info || method->believed || method->info->code.length <= LONGEST_SHORT_METHOD;
}

static void want(Stakes *stakes, NodeId node, Depth depth) {
    if (stakes->depths[node] >= depth)
        return;
    stakes->depths[node] = (uint8_t)depth;
    VEC_PUSH(stakes->program->arena, &stakes->pending, node);
}

/* A dispatch and a field only stand between a method and what it needs. */
static void want_need(Stakes *stakes, NodeId need, Depth asker) {
    enum { MOST_TARGETS_OF_AN_ACCESSOR = 3 };
    const Method *method = node_method(stakes->program, need);
    const Dispatch *dispatch = node_dispatch(stakes->program, need);
    if (method && asker != DEPTH_ALL) {
        if (asker == DEPTH_CALLEES || is_short(method))
            want(stakes, need, asker - 1);
    } else if (asker >= DEPTH_CALLEES || !dispatch || dispatch->targets.count <= MOST_TARGETS_OF_AN_ACCESSOR)
        want(stakes, need, asker);
}

/* Whether a field is stable depends on the code that writes it. */
static void want_writers(Stakes *stakes, const Method *method, Depth depth) {
    FOR_EACH (use, method->uses) {
        const Field *field = use_is_of_field(*use) ? method->owner->links[use->index].field : NULL;
        if (field && field->stable && !(field->access & ACC_FINAL) && field->type)
            want(stakes, node_of_field(stakes->program, field), depth);
    }
}

static void follow_pending(Stakes *stakes) {
    while (stakes->pending.count) {
        const NodeId node = stakes->pending.items[--stakes->pending.count];
        const Depth depth = stakes->depths[node];
        stakes->needs.count = 0;
        if (depth > DEPTH_ITSELF)
            list_needs(stakes->program, node, &stakes->needs);
        FOR_EACH (need, stakes->needs)
            want_need(stakes, *need, depth);
        if (depth >= DEPTH_CALLEES && node_method(stakes->program, node))
            want_writers(stakes, node_method(stakes->program, node), depth);
    }
}

static bool binds_all_code(const Program *program) {
    FOR_EACH (field, program->fields)
        if ((*field)->decl && field_binds_far((*field)->decl))
            return true;
    FOR_EACH (method, program->methods)
        if ((*method)->decl && method_binds_far((*method)->decl))
            return true;
    return program->declares_owners;
}

static const Class *class_used(const Method *method, Use use) {
    const Link link = method->owner->links[use.index];
    if (use_is_of_field(use))
        return link.field->owner;
    if (use.action == ACTION_INVOKE_DYNAMIC)
        return link.site->lambda ? link.site->lambda->body->named : NULL;
    if (use_is_call(use))
        return link.method->named;
    return use.action == ACTION_CONSTANT ? NULL : link.class;
}

static void add_user(Arena *arena, Vertices *users, const Class *used, const Class *user) {
    Vertices *list = used ? &users[used->id] : NULL;
    if (list && (!list->count || list->items[list->count - 1] != user->id))
        VEC_PUSH(arena, list, user->id);
}

/* By class id. A nest counts as one. */
static Vertices *find_users(const Program *program) {
    Arena *arena = program->arena;
    Vertices *users = ARENA_ARRAY(arena, Vertices, program->classes.count);
    FOR_EACH (each, program->classes) {
        const Class *class = *each;
        add_user(arena, users, class->outer, class);
        if (class->outer)
            add_user(arena, users, class, class->outer);
        FOR_EACH (ancestor, class->ancestors)
            add_user(arena, users, *ancestor, class);
        FOR_EACH (method, class->methods)
            FOR_EACH (use, method->uses)
                add_user(arena, users, class_used(method, *use), class);
    }
    return users;
}

/* A declaration may name the lock of any object that its class holds. */
static void add_declaring(Arena *arena, const Class *class, Vertices *reached) {
    VEC_PUSH(arena, reached, class->id);
    FOR_EACH (field, class->fields)
        if (field->type && field->type->file && !field->type->in_jdk)
            VEC_PUSH(arena, reached, field->type->id);
}

static void want_what_leads_to_declarations(Stakes *stakes) {
    const Program *program = stakes->program;
    Vertices reached = {0};
    FOR_EACH (class, program->classes)
        if ((*class)->decl || (*class)->user_specs)
            add_declaring(program->arena, *class, &reached);
    stakes->has_declarations = reached.count;
    const Vertices *users = reached.count ? find_users(program) : NULL;
    bool *is_seen = ARENA_ARRAY(program->arena, bool, program->classes.count);
    while (reached.count) {
        const Class *class = program->classes.items[reached.items[--reached.count]];
        if (is_seen[class->id])
            continue;
        is_seen[class->id] = true;
        FOR_EACH (user, users[class->id])
            VEC_PUSH(program->arena, &reached, *user);
        stakes->needs.count = 0;
        list_class_nodes(program, class, &stakes->needs);
        FOR_EACH (node, stakes->needs)
            want(stakes, *node, DEPTH_ALL);
    }
}

static bool handles_lock(const MethodDecl *contract) {
    FOR_EACH (clause, contract->summary)
        if (clause->kind >= CLAUSE_ACQUIRES && clause->kind <= CLAUSE_TESTS && clause->kind != CLAUSE_TAKES)
            return true;
    return false;
}

static bool goes_through(const Method *method, const MethodLink *call) {
    FOR_EACH (use, method->uses) {
        const Link link = method->owner->links[use->index];
        if (use->action == ACTION_INVOKE_DYNAMIC ? link.site->lambda && link.site->lambda->body == call
                                                 : link.method == call)
            return true;
    }
    return false;
}

/* `dispatch` is NULL for the calls that name the method itself. */
static void want_callers(Stakes *stakes, const Method *resolved, const Dispatch *dispatch) {
    for (const MethodLink *link = resolved->links; link; link = link->older) {
        if (dispatch && link->dispatch != dispatch)
            continue;
        FOR_EACH (method, stakes->program->classes.items[link->user]->methods)
            if (goes_through(method, link))
                want(stakes, method->id, DEPTH_CALLEES);
    }
}

/* The calls that may run an overrider resolve to it or to one of its parents. */
static void want_dispatches_to(Stakes *stakes, const Method *target, const Method *resolved) {
    for (const MethodLink *link = resolved->links; link; link = link->older)
        for (uint32_t i = 0;
             link->dispatch && !dispatch_is_wide(link->dispatch) && i < link->dispatch->targets.count; i++)
            if (link->dispatch->targets.items[i] == target)
                want(stakes, node_of_dispatch(stakes->program, link->dispatch), DEPTH_CALLEES);
}

static void spread(Stakes *stakes, NodeId node) {
    const Method *method = node_method(stakes->program, node);
    const Dispatch *dispatch = node_dispatch(stakes->program, node);
    stakes->spreads[node] = true;
    want_callers(stakes, method ? method : dispatch->resolved, dispatch);
    for (uint32_t i = 0; method && i < method->parents.count; i++)
        want_dispatches_to(stakes, method, method->parents.items[i]);
}

static void want_own_stakes(Stakes *stakes, const Method *method) {
    if (method->believed && handles_lock(method->contract))
        spread(stakes, method->id);
    if (method->owner->role != ROLE_INPUT || !method_has_code(method))
        return;
    if (method->contract && !method->believed && method->parents.count && contract_only_calls(method))
        want(stakes, method->id, DEPTH_CALLEES);
    else if (!method->is_orderly)
        want(stakes, method->id, DEPTH_ITSELF);
}

Stakes *find_stakes(const Program *program) {
    if (binds_all_code(program))
        return NULL;
    Arena *arena = program->arena;
    Stakes *stakes = ARENA_NEW(arena, Stakes);
    *stakes = (Stakes){program, ARENA_ARRAY(arena, uint8_t, node_count(program)),
                       .spreads = ARENA_ARRAY(arena, bool, node_count(program))};
    want_what_leads_to_declarations(stakes);
    FOR_EACH (method, program->methods)
        want_own_stakes(stakes, *method);
    follow_pending(stakes);
    return stakes;
}

bool sees_declarations(const Stakes *stakes) {
    return stakes->has_declarations;
}

const uint8_t *followed_nodes(const Stakes *stakes) {
    return stakes->depths;
}

/* A wait matters only on a lock that a declaration names, and only followed code can reach those. */
static bool concerns_callers(const Stakes *stakes, NodeId node, const Summary *summary) {
    FOR_EACH (effect, summary->effects)
        if ((effect->kind <= EFFECT_TEST && effect->when != WHEN_MAYBE && !effect->on_throw) ||
            (effect->kind == EFFECT_WAIT && stakes->has_declarations &&
             stakes->depths[node] >= DEPTH_CALLEES))
            return true;
    const Field *returned =
        summary->result.field ? summary->result.field : path_last_step(&summary->result.path);
    return returned && returned->decl;
}

/* Most compilers keep a monitor in a local. Where one loads it twice, what it calls may show that it pairs.
 */
static bool has_loose_monitor(const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_UNPAIRED_EXIT)
            return true;
    for (uint32_t i = 0; facts->exit_locks && i < facts->exit_locks->count; i++)
        if (!facts->exit_locks->items[i].of_method)
            return true;
    return false;
}

bool follow_callers(Stakes *stakes, const Analysis *analysis) {
    const Program *program = stakes->program;
    for (NodeId node = 0; node < program->methods.count + program->dispatches.count; node++) {
        if (!stakes->depths[node] || stakes->spreads[node])
            continue;
        const Method *method = node_method(program, node);
        if (method && !method->is_orderly && analysis->facts[node] &&
            has_loose_monitor(analysis->facts[node]))
            want(stakes, node, DEPTH_CALLEES);
        if (!(method && method->believed) &&
            concerns_callers(stakes, node, analysis->summaries.by_node[node]))
            spread(stakes, node);
    }
    const bool wants_more = stakes->pending.count;
    follow_pending(stakes);
    return wants_more;
}
