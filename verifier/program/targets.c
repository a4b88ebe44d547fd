/* Call targets, by the class hierarchy: a virtual call may run what any subtype of its receiver selects, and
 * any lambda made for one of them. The world is closed: it is the classes given and the JDK. */
#include "classfile/descriptor.h"
#include "verifier/program/build.h"
#include "verifier/program/resolve.h"

enum { DISPATCHES_PER_TASK = 64 };

/* By id: the number of the last search that met it. */
typedef VEC(uint32_t) Marks;

/* One thread's searches. */
typedef struct {
    Program *program;
    Arena *arena;
    bool is_alone;       /* so it may make external methods */
    bool wants_external; /* and could not */
    Classes unvisited;
    Methods targets;
    Marks classes, methods;
    uint32_t number;
} Search;

typedef struct {
    Search *searches; /* by worker */
    Dispatch *const *dispatches;
    bool *are_left;
} Round;

Dispatch *dispatch_for(Program *program, Class *receiver, Method *resolved) {
    void **slot = map_slot(program->arena, &receiver->dispatches, resolved->name, resolved->descriptor);
    if (!*slot) {
        Dispatch *dispatch = *slot = ARENA_NEW(program->arena, Dispatch);
        *dispatch = (Dispatch){receiver, resolved, .id = program->dispatches.count};
        VEC_PUSH(program->arena, &program->dispatches, dispatch);
    }
    return *slot;
}

static bool is_first_meeting(Search *search, Marks *marks, uint32_t id) {
    while (marks->count <= id)
        VEC_PUSH(search->arena, marks, 0);
    const bool is_first = marks->items[id] != search->number;
    marks->items[id] = search->number;
    return is_first;
}

static void add_target(Search *search, Method *target) {
    if (target && !(target->info && target->access & ACC_ABSTRACT) &&
        is_first_meeting(search, &search->methods, target->id))
        VEC_PUSH(search->arena, &search->targets, target);
}

static bool inherits_unread_code(const Class *class) {
    FOR_EACH (ancestor, class->ancestors)
        if (!(*ancestor)->file && (*ancestor)->super && !((*ancestor)->access & ACC_INTERFACE))
            return true;
    return false;
}

static void add_selection(Search *search, const Method *resolved, Class *class) {
    Method *selected = select_method(class, resolved);
    add_target(search, selected ? selected : select_default_method(class, resolved));
    /* What the class inherits from an unread one is the resolved method already, unless that was read. */
    if (selected || !resolved->info || !inherits_unread_code(class))
        return;
    Class *unread = class;
    while (unread && unread->file)
        unread = unread->super;
    if (!unread) /* only an interface is unknown */
        return;
    const MemberRef ref = {unread->name, resolved->name, resolved->descriptor};
    if (search->is_alone)
        add_target(search, resolve_method(search->program, unread, ref, false));
    else
        search->wants_external = true;
}

static void add_lambdas(Arena *arena, Dispatch *dispatch, const Class *class) {
    FOR_EACH (lambda, class->lambdas)
        if ((*lambda)->name == dispatch->resolved->name &&
            descriptor_parameter_count((*lambda)->descriptor) + 1 == dispatch->resolved->arity)
            VEC_PUSH(arena, &dispatch->lambdas, *lambda);
}

static void visit(Search *search, Class *class) {
    if (is_first_meeting(search, &search->classes, class->id))
        VEC_PUSH(search->arena, &search->unvisited, class);
}

/* False if it has to be done again, alone. */
static bool fill(Search *search, Dispatch *dispatch) {
    search->number++;
    search->targets.count = search->unvisited.count = dispatch->lambdas.count = 0;
    search->wants_external = false;
    if (!dispatch->resolved->info)
        add_target(search, dispatch->resolved);
    visit(search, dispatch->receiver);
    while (search->unvisited.count && !search->wants_external) {
        Class *class = search->unvisited.items[--search->unvisited.count];
        if (class->file)
            add_selection(search, dispatch->resolved, class);
        add_lambdas(search->arena, dispatch, class);
        FOR_EACH (subtype, class->subtypes)
            visit(search, *subtype);
    }
    VEC_COPY(search->arena, &dispatch->targets, &search->targets);
    return !search->wants_external;
}

static void fill_beside_others(void *context, Worker *worker, size_t index) {
    const Round *round = context;
    Search search = round->searches[worker->index]; /* a copy, since the array's cache lines are shared */
    search.arena = &worker->keep;
    round->are_left[index] = !fill(&search, round->dispatches[index]);
    round->searches[worker->index] = search;
}

/* Targets may be new external methods, whose callbacks may be new dispatches. */
void find_targets(Program *program) {
    Arena *arena = program->arena;
    Map overridden = {0};
    index_overridden(program, &overridden);
    Search alone = {program, arena, .is_alone = true};
    Search *searches = ARENA_ARRAY(arena, Search, program->workers->count);
    for (uint32_t methods_done = 0, done = 0; methods_done < program->methods.count;) {
        for (; methods_done < program->methods.count; methods_done++)
            if (program->methods.items[methods_done]->believed)
                find_callbacks(program, &overridden, program->methods.items[methods_done]);
        const uint32_t count = program->dispatches.count - done;
        if (!count)
            return;
        Round round = {searches, program->dispatches.items + done, ARENA_ARRAY(arena, bool, count)};
        workers_run(program->workers, count, DISPATCHES_PER_TASK, fill_beside_others, &round);
        for (uint32_t i = 0; i < count; i++)
            if (round.are_left[i])
                fill(&alone, round.dispatches[i]);
        done += count;
    }
}
