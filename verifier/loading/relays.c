/* A class that leads to no declaration may still carry a call from a lock's holder to another lock's taker:
 * the one calls it through a supertype, and it calls the other through a second. So the types that are called
 * under a lock are remembered, and whoever implements one takes part in the reviews of order. */
#include "classfile/descriptor.h"
#include "verifier/flow/call_graph.h"
#include "verifier/loading/loading.h"
#include "verifier/rules/checker.h"

static bool is_called_under_lock(Known *user, Name type) {
    Known *known = loader_find(user->loader, type);
    const Knowns lineage = known ? known_lineage(known) : (Knowns){0};
    FOR_EACH (ancestor, lineage)
        if (map_get(&user->loader->loading->called_under_lock, (*ancestor)->file->name, NULL))
            return true;
    return false;
}

static bool makes_relaying_lambda(Known *known, uint16_t index) {
    const Names *names = known->loader->loading->names;
    const char *type = descriptor_result(classfile_member_ref(known->file, index).descriptor);
    Name name = *type == 'L' ? names_find(names, type + 1, strcspn(type + 1, ";")) : NULL;
    return name && is_called_under_lock(known, name);
}

bool may_relay(Known *known) {
    if (!known->loader->loading->called_under_lock.count)
        return false;
    known_mentions(known); /* interns the types of its lambdas */
    for (uint16_t index = 1; index < known->file->pool.count; index++)
        if (known->file->pool.items[index].tag == CONSTANT_INVOKE_DYNAMIC &&
            makes_relaying_lambda(known, index))
            return true;
    return is_called_under_lock(known, known->file->name);
}

/* The call graph, with each edge turned round. */
static CallGraph graph_of_callees(Arena *arena, const CallGraph *graph) {
    CallGraph turned = {graph->count, ARENA_ARRAY(arena, NodeIds, graph->count)};
    for (NodeId node = 0; node < graph->count; node++)
        FOR_EACH (caller, graph->callers[node])
            VEC_PUSH(arena, &turned.callers[*caller], node);
    return turned;
}

static const bool *nodes_under_lock(Arena *arena, Checker *checker) {
    const Program *program = checker->program;
    const CallGraph callees = graph_of_callees(arena, call_graph_of(checker));
    bool *marked = ARENA_ARRAY(arena, bool, callees.count);
    FOR_EACH (method, program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        marked[(*method)->id] |= (*method)->decl && method_binds_far((*method)->decl);
        for (uint32_t i = 0; facts && i < facts->facts.count; i++)
            if (facts->facts.items[i].kind == FACT_CALL && facts->facts.items[i].locks->count)
                marked[node_called(program, facts, &facts->facts.items[i])] = true;
    }
    call_graph_mark_callers(arena, &callees, marked);
    return marked;
}

static bool has_left_out_relay(Loading *loading) {
    const Program *program = loading->review.checker->program;
    for (Loader *loader = loading->newest; loader; loader = loader->older)
        FOR_EACH (known, loader->loaded) {
            const Class *class = program_find(program, (*known)->file->name, strlen((*known)->file->name));
            if ((*known)->is_loaded && !(class && class->file) && may_relay(*known))
                return true;
        }
    return false;
}

bool learn_relays(Loading *loading) {
    const Review *review = &loading->review;
    if (!review->has_orders || loading->request->strict)
        return false;
    const Program *program = review->checker->program;
    const bool *is_under_lock = nodes_under_lock(&loading->review.arena, review->checker);
    const uint32_t before = loading->called_under_lock.count;
    FOR_EACH (dispatch, program->dispatches) {
        const Known *type = known_in_review(review, (*dispatch)->receiver);
        if (type && is_under_lock[node_of_dispatch(program, *dispatch)])
            *map_slot(loading->arena, &loading->called_under_lock, type->file->name, NULL) = loading;
    }
    return loading->called_under_lock.count > before && has_left_out_relay(loading);
}
