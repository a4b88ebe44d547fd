/* Threads share the methods. Each searches with a hunt of its own, whose lock kinds are its own too. What
 * they find is then taken over in the order of the methods, so the graph does not depend on who searched
 * what. */
#include "verifier/infer/deadlocks/deadlocks.h"

enum { METHODS_PER_TASK = 8 };

/* What the search of one method gave. */
typedef struct {
    VEC(const LockKind *) kinds; /* those that were new to its thread. Their order breaks ties among rings. */
    Sightings sightings;
} Bag;

typedef struct {
    Hunt *hunt;
    Hunt **by_worker;
    const Bag **by_method; /* NULL if it gave nothing */
} Party;

static void prepare(void *context, Worker *worker, size_t index) {
    (void)index;
    Party *party = context;
    hunt_on(party->hunt, worker);
    index_usage(party->hunt);
    party->by_worker = ARENA_ARRAY(&worker->keep, Hunt *, party->hunt->program->workers->count);
    party->by_method = ARENA_ARRAY(&worker->keep, const Bag *, party->hunt->program->methods.count);
}

static void search_method(void *context, Worker *worker, size_t index) {
    const Party *party = context;
    const Method *method = party->hunt->program->methods.items[index];
    const MethodFacts *facts = code_to_follow(party->hunt, method);
    if (!facts || method_trust(method))
        return;
    Hunt **own = &party->by_worker[worker->index];
    Hunt *hunt = *own = *own ? *own : arena_copy(&worker->keep, party->hunt, sizeof *hunt);
    const uint32_t old_kinds = hunt->kinds.count;
    hunt_on(hunt, worker);
    hunt->sightings.count = 0;
    find_nestings(hunt, facts);
    if (!hunt->sightings.count && hunt->kinds.count == old_kinds)
        return;
    Bag *bag = ARENA_NEW(hunt->arena, Bag);
    for (uint32_t id = old_kinds; id < hunt->kinds.count; id++)
        VEC_PUSH(hunt->arena, &bag->kinds, hunt->kinds.items[id]);
    VEC_COPY(hunt->arena, &bag->sightings, &hunt->sightings);
    party->by_method[index] = bag;
}

static void take_over(Hunt *hunt, Claimed *claim) {
    claim->kind = intern_kind(hunt, *claim->kind);
}

static void empty_bag(Hunt *hunt, const Bag *bag) {
    FOR_EACH (kind, bag->kinds)
        intern_kind(hunt, **kind);
    FOR_EACH (each, bag->sightings) {
        take_over(hunt, &(*each)->held);
        take_over(hunt, &(*each)->wanted);
        FOR_EACH (gate, (*each)->gates)
            take_over(hunt, gate);
        keep_nesting(hunt, *each);
    }
}

static void gather(void *context, Worker *worker, size_t index) {
    (void)index;
    const Party *party = context;
    Hunt *hunt = party->hunt;
    hunt_on(hunt, worker);
    for (uint32_t id = 0; id < hunt->program->methods.count; id++)
        if (party->by_method[id])
            empty_bag(hunt, party->by_method[id]);
}

Hunt hunt_nestings(Checker *checker) {
    Hunt hunt = {checker, .program = checker->program};
    Workers *workers = hunt.program->workers;
    Party party = {.hunt = &hunt};
    workers_run(workers, 1, 1, prepare, &party);
    workers_run(workers, hunt.program->methods.count, METHODS_PER_TASK, search_method, &party);
    workers_run(workers, 1, 1, gather, &party);
    return hunt;
}
