#include "verifier/rules/strays.h"

#include "verifier/rules/rules.h"

typedef struct {
    NodeId node;
    const Field *field; /* NULL if the lock may be any that has got out of its field */
} Stray;

struct Strays {
    VEC(Stray) all;
    Map reaching; /* (a field, or this struct; whether nameless strays count) -> bool by node */
};

static bool is_fresh(Checker *checker, const Field *field) {
    return field && summary_of_field(&checker->analysis->summaries, field)->fresh;
}

static void add_releases(Checker *checker, NodeId node, const Effects *effects) {
    FOR_EACH (effect, *effects) {
        const Field *field = path_last_step(&effect->lock.path);
        if (effect->kind == EFFECT_RELEASE && effect->lock.mode != MODE_MONITOR)
            VEC_PUSH(checker->arena, &checker->strays->all,
                     (Stray){node, is_fresh(checker, field) ? field : NULL});
    }
}

static void add_unlisted(Checker *checker, const Dispatch *dispatch) {
    Summaries *summaries = &checker->analysis->summaries;
    const NodeId node = node_of_dispatch(checker->program, dispatch);
    FOR_EACH (lambda, dispatch->lambdas)
        add_releases(checker, node, &summary_of_lambda(summaries, *lambda)->effects);
    FOR_EACH (target, dispatch->targets)
        if (summary_of_dispatch(summaries, dispatch)->incomplete && !(*target)->believed)
            add_releases(checker, node, &summary_of_method(summaries, *target)->effects);
}

static void find_strays(Checker *checker) {
    const Program *program = checker->program;
    checker->strays = ARENA_NEW(checker->arena, Strays);
    FOR_EACH (method, program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        if (facts && !(*method)->believed)
            add_releases(checker, (*method)->id, &facts->strays);
        FOR_EACH (callback, (*method)->callbacks)
            add_releases(checker, (*method)->id,
                         &summary_of_dispatch(&checker->analysis->summaries, callback->dispatch)->effects);
    }
    FOR_EACH (dispatch, program->dispatches)
        add_unlisted(checker, *dispatch);
}

/* The nodes that reach a stray of `field`, or of any field if it is NULL. Locks without strays of their own
 * share an answer. */
static const bool *nodes_reaching(Checker *checker, const Field *field) {
    Strays *strays = checker->strays;
    const bool nameless_count = !field || exposed_fields(checker)[field->id];
    const void *key = field ? (const void *)checker : strays;
    FOR_EACH (stray, strays->all)
        key = field && stray->field == field ? field : key;
    void **slot = map_slot(checker->arena, &strays->reaching, key, number_as_key(nameless_count));
    if (!*slot) {
        bool *marked = *slot = ARENA_ARRAY(checker->arena, bool, call_graph_of(checker)->count);
        FOR_EACH (stray, strays->all)
            marked[stray->node] |= stray->field ? !field || stray->field == field : nameless_count;
        call_graph_mark_callers(checker->arena, call_graph_of(checker), marked);
    }
    return *slot;
}

static bool is_in_force(const Fact *fact, const Hold *hold) {
    FOR_EACH (each, *fact->locks)
        if (each->pc == hold->pc && each->state == hold->state)
            return true;
    return false;
}

const Fact *stray_release_before(Checker *checker, Site site, const Lock *lock, const Hold *hold) {
    if (lock->mode == MODE_MONITOR)
        return NULL;
    if (!checker->strays)
        find_strays(checker);
    if (!checker->strays->all.count)
        return NULL;

    const Field *field = path_last_step(&lock->path);
    const bool *reaching = nodes_reaching(checker, is_fresh(checker, field) ? field : NULL);
    FOR_EACH (fact, site.facts->facts)
        if (fact->kind == FACT_CALL && (fact < site.fact || site.facts->loops.count) &&
            reaching[node_called(checker->program, site.facts, fact)] && (!hold || is_in_force(fact, hold)))
            return fact;
    return NULL;
}
