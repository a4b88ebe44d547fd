/* Call targets, by the class hierarchy: a virtual call may run what any subtype of its receiver selects, and
 * any lambda made for one of them. The world is closed: it is the classes given and the JDK. */
#include "classfile/descriptor.h"
#include "verifier/program/build.h"
#include "verifier/program/resolve.h"

typedef struct {
    Program *program;
    Classes unvisited;
    Map overridden;
    VEC(uint32_t) seen_by; /* for each method, 1 + the id of the last dispatch that listed it */
} Search;

Dispatch *dispatch_for(Program *program, Class *receiver, Method *resolved) {
    void **slot = map_slot(program->arena, &receiver->dispatches, resolved->name, resolved->descriptor);
    if (!*slot) {
        Dispatch *dispatch = *slot = ARENA_NEW(program->arena, Dispatch);
        *dispatch = (Dispatch){receiver, resolved, .id = program->dispatches.count};
        VEC_PUSH(program->arena, &program->dispatches, dispatch);
    }
    return *slot;
}

static void add_target(Search *search, Dispatch *dispatch, Method *target) {
    if (!target || (target->info && target->access & ACC_ABSTRACT))
        return;
    while (search->seen_by.count <= target->id)
        VEC_PUSH(search->program->arena, &search->seen_by, 0);
    if (search->seen_by.items[target->id] != dispatch->id + 1)
        VEC_PUSH(search->program->arena, &dispatch->targets, target);
    search->seen_by.items[target->id] = dispatch->id + 1;
}

static bool inherits_unread_code(const Class *class) {
    FOR_EACH (ancestor, class->ancestors)
        if (!(*ancestor)->file && (*ancestor)->super && !((*ancestor)->access & ACC_INTERFACE))
            return true;
    return false;
}

static void add_selection(Search *search, Dispatch *dispatch, Class *class) {
    const Method *resolved = dispatch->resolved;
    Method *selected = select_method(class, resolved);
    add_target(search, dispatch, selected ? selected : select_default_method(class, resolved));
    /* What the class inherits from an unread one is the resolved method already, unless that was read. */
    if (!selected && resolved->info && inherits_unread_code(class)) {
        Class *unread = class;
        while (unread && unread->file)
            unread = unread->super;
        if (!unread) /* only an interface is unknown */
            return;
        const MemberRef ref = {unread->name, resolved->name, resolved->descriptor};
        add_target(search, dispatch, resolve_method(search->program, unread, ref, false));
    }
}

static void add_lambdas(Program *program, Dispatch *dispatch, const Class *class) {
    FOR_EACH (lambda, class->lambdas)
        if ((*lambda)->name == dispatch->resolved->name &&
            descriptor_parameter_count((*lambda)->descriptor) + 1 == dispatch->resolved->arity)
            VEC_PUSH(program->arena, &dispatch->lambdas, *lambda);
}

static void fill(Search *search, Dispatch *dispatch) {
    Program *program = search->program;
    if (!dispatch->resolved->info)
        add_target(search, dispatch, dispatch->resolved);
    dispatch->receiver->visit = ++program->last_visit;
    VEC_PUSH(program->arena, &search->unvisited, dispatch->receiver);
    while (search->unvisited.count) {
        Class *class = search->unvisited.items[--search->unvisited.count];
        if (class->file)
            add_selection(search, dispatch, class);
        add_lambdas(program, dispatch, class);
        FOR_EACH (subtype, class->subtypes)
            if ((*subtype)->visit != program->last_visit) {
                (*subtype)->visit = program->last_visit;
                VEC_PUSH(program->arena, &search->unvisited, *subtype);
            }
    }
}

/* The call that a stub's `calls #n` stands for: the one abstract method of that parameter's type. */
static Dispatch *function_of(Program *program, const Method *method, const Clause *clause) {
    const unsigned operand = method_clause_operand(method, clause->subject);
    const char *type = method_operand_type(method, operand);
    Class *interface = type ? program_class_of_type(program, type) : NULL;
    if (!interface || !interface->function_name)
        return NULL;
    const MemberRef ref = {interface->name, interface->function_name, interface->function_descriptor};
    return dispatch_for(program, interface, resolve_method(program, interface, ref, false));
}

/* The methods of the JDK, or of a stubbed library, that the program overrides: name -> Methods. */
static void index_overridden(Search *search) {
    Program *program = search->program;
    FOR_EACH (method, program->methods)
        FOR_EACH (parent, (*method)->parents) {
            if (!(*parent)->owner->in_jdk && !(*parent)->owner->specs.count)
                continue;
            void **listed = map_slot(program->arena, &search->overridden, *parent, NULL);
            if (*listed)
                continue;
            *listed = *parent;
            void **slot = map_slot(program->arena, &search->overridden, (*parent)->name, NULL);
            Methods *parents = *slot = *slot ? *slot : ARENA_NEW(program->arena, Methods);
            VEC_PUSH(program->arena, parents, *parent);
        }
}

static bool has_parent_among(const Method *method, const Methods *methods) {
    FOR_EACH (parent, method->parents)
        FOR_EACH (other, *methods)
            if (*parent == *other)
                return true;
    return false;
}

static void add_callbacks_by_name(Search *search, Method *method, const Clause *clause) {
    const Methods *parents = map_get(&search->overridden, clause->object, NULL);
    for (uint32_t i = 0; parents && i < parents->count; i++) {
        Method *parent = parents->items[i];
        if (!has_parent_among(parent, parents))
            VEC_PUSH(search->program->arena, &method->callbacks,
                     (Callback){clause, dispatch_for(search->program, parent->owner, parent)});
    }
}

static void find_callbacks(Search *search, Method *method) {
    FOR_EACH (clause, method->contract->summary) {
        const bool runs_later_on = clause->kind == CLAUSE_KEEPS && method->owner->is_pipeline;
        Dispatch *dispatch = clause->kind == CLAUSE_CALLS || runs_later_on
                                 ? function_of(search->program, method, clause)
                                 : NULL;
        if (dispatch)
            VEC_PUSH(search->program->arena, &method->callbacks, (Callback){clause, dispatch});
        if (clause->kind == CLAUSE_CALLS_BACK || clause->kind == CLAUSE_CALLS_BACK_ELEMENTS)
            add_callbacks_by_name(search, method, clause);
    }
}

/* Targets may be new external methods, whose callbacks may be new dispatches. */
void find_targets(Program *program) {
    Search search = {.program = program};
    index_overridden(&search);
    uint32_t methods_done = 0;
    uint32_t dispatches_done = 0;
    while (methods_done < program->methods.count || dispatches_done < program->dispatches.count) {
        for (; methods_done < program->methods.count; methods_done++)
            if (program->methods.items[methods_done]->believed)
                find_callbacks(&search, program->methods.items[methods_done]);
        for (; dispatches_done < program->dispatches.count; dispatches_done++)
            fill(&search, program->dispatches.items[dispatches_done]);
    }
}
