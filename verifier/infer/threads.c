/* Follows each started thread or task a few calls deep, keeping track of which of its starter's objects it
 * works on. What the starter does before `start`, or after a call that awaits other threads, is ordered by
 * those. */
#include "verifier/infer/threads.h"

#include "verifier/infer/race_order.h"
#include "verifier/rules/describe.h"

enum {
    DEEPEST_CALL = 5,
    MOST_METHODS_PER_THREAD = 200,
    MOST_SIGHTINGS_PER_THREAD = 400,
    MOST_THREADS_PER_METHOD = 16
};

typedef struct {
    const Field *field;
    const Access *access;
} Touch;

typedef VEC(Touch) Touches;

typedef struct {
    const Survey *survey;
    Touches *touches; /* by method id */
    Threads result;
    unsigned runs_of_starter;
} Finder;

/* The following of one thread. */
typedef struct {
    const Finder *finder;
    const MethodFacts *starter;
    ReachedList reached;
    unsigned methods;
} Walk;

/* One method on a thread's way, with its operands as the starter names them. */
typedef struct {
    const MethodFacts *facts;
    const Path *operands; /* NULL in the starter itself */
    bool locked;
    unsigned depth;
} Visit;

static Path in_starter(const Walk *walk, const Visit *visit, Path path) {
    if (!visit->operands || path.root != ROOT_VALUE)
        return path;
    const unsigned operand = path.value - VALUE_FIRST_PARAMETER;
    if (operand >= visit->facts->method->arity)
        return (Path){0};
    return path_rebase(scope_of(walk->finder->survey->checker->analysis, walk->starter), &path,
                       &visit->operands[operand]);
}

static Path operand_in_starter(const Walk *walk, const Visit *visit, Slot operand) {
    const Values *values = &visit->facts->values;
    return in_starter(walk, visit, loose_path(values, path_of(values, operand.value)));
}

static void follow(Walk *walk, const Visit *visit, const Fact *from, const Fact *until);

static void follow_method(Walk *walk, const Visit *visit) {
    const Fact *first = visit->facts->facts.items;
    if (first)
        follow(walk, visit, first, first_wait(walk->finder->survey, visit->facts, first));
}

static void follow_call(Walk *walk, const Visit *visit, const Fact *fact) {
    const Survey *survey = walk->finder->survey;
    const Method *callee = sole_target(fact);
    const MethodFacts *facts =
        callee && !callee->believed ? survey->checker->analysis->facts[callee->id] : NULL;
    if (!facts || visit->depth == DEEPEST_CALL || walk->methods++ >= MOST_METHODS_PER_THREAD)
        return;
    Path *operands = ARENA_ARRAY(survey->arena, Path, callee->arity + 1U);
    for (unsigned i = 0; i < fact->operand_count && i < callee->arity; i++)
        operands[i] = operand_in_starter(walk, visit, fact->operands[i]);
    follow_method(walk, &(Visit){facts, operands, visit->locked || fact->locks->count, visit->depth + 1});
}

static void note(Walk *walk, Reached reached) {
    if (walk->reached.count < MOST_SIGHTINGS_PER_THREAD)
        VEC_PUSH(walk->finder->survey->arena, &walk->reached, reached);
}

static bool is_local_container(const MethodFacts *starter, const Path *path) {
    const Value *value =
        path->root == ROOT_VALUE && !path->depth ? value_at(&starter->values, path->value) : NULL;
    return value && value->kind == KIND_NEW && (!value->class || value->class->traits & TRAIT_UNSYNCHRONIZED);
}

/* What the threads have captured may be in no field at all. */
static void note_local_containers(Walk *walk, const Visit *visit, const Fact *fact) {
    const Survey *survey = walk->finder->survey;
    const Site site = {visit->facts, fact};
    for (unsigned i = 0; i < fact->operand_count; i++) {
        const ContentUse use = fact->kind == FACT_CALL && !fact->summary->from_stub
                                   ? CONTENT_UNUSED
                                   : content_use(survey, site, i);
        const Path object =
            use == CONTENT_UNUSED ? (Path){0} : operand_in_starter(walk, visit, fact->operands[i]);
        const Value *value = value_at(&visit->facts->values, fact->operands[i].value);
        if (!is_local_container(walk->starter, &object) ||
            (value->kind == KIND_FIELD && survey->fields[value->field->id].holds_container))
            continue;
        Access *access = ARENA_NEW(survey->arena, Access);
        *access = (Access){site, fact, .held = held_at_site(survey, site), .writes = use == CONTENT_CHANGED,
                           .of_content = true};
        note(walk, (Reached){NULL, access, object, visit->locked});
    }
}

static void follow(Walk *walk, const Visit *visit, const Fact *from, const Fact *until) {
    FOR_EACH (touch, walk->finder->touches[visit->facts->method->id]) {
        const Fact *at = touch->access->site.fact;
        const Path object = in_starter(walk, visit, touch->access->object);
        if (at >= from && at < until && (field_is_static(touch->field) || path_is_definite(&object)))
            note(walk, (Reached){touch->field, touch->access, object, visit->locked});
    }
    for (const Fact *fact = from; fact < until; fact++) {
        note_local_containers(walk, visit, fact);
        if (fact->kind == FACT_CALL)
            follow_call(walk, visit, fact);
    }
}

/* A thread runs the function of the one interface that it has for that; a task, that of its parameter's type.
 */
static const Method *body_of(const Class *class, const Class *as) {
    for (uint32_t i = 0; class && as && i < as->ancestors.count; i++) {
        const Class *interface = as->ancestors.items[i];
        if (!interface->function_name || interface->is_container)
            continue;
        FOR_EACH (ancestor, class->ancestors) {
            const Method *method =
                class_method(*ancestor, interface->function_name, interface->function_descriptor);
            if (method && !(*ancestor)->in_jdk && method_has_code(method))
                return method;
        }
    }
    return NULL;
}

static bool is_numbered(const Method *body) {
    for (unsigned i = 0; i < body->arity; i++) {
        const char *type = method_operand_type(body, i);
        if (type && (*type == 'I' || *type == 'J'))
            return true;
    }
    FOR_EACH (field, body->owner->fields)
        if (!method_is_static(body) && !field_is_static(field) && field->descriptor[0] == 'I')
            return true;
    return false;
}

static void add_run(Finder *finder, Site start, const Method *body, const Path *operands) {
    const MethodFacts *facts = finder->survey->checker->analysis->facts[body->id];
    if (!facts || finder->runs_of_starter++ >= MOST_THREADS_PER_METHOD)
        return;
    const Fact *until = wait_for_thread(finder->survey, start);
    const bool waits_each_time =
        until < end_of_facts(start.facts) && !repeats_without(start.facts, start.fact->order, until->order);
    const bool repeats = repeats_without(start.facts, start.fact->order, 0) && !waits_each_time;
    Walk thread = {.finder = finder, .starter = start.facts};
    Walk starter = thread;
    follow_method(&thread, &(Visit){facts, operands, false, 0});
    follow(&starter, &(Visit){start.facts, NULL, false, 0}, start.fact + 1, until);
    finder->result.is_thread_body[body->id] = true;
    VEC_PUSH(finder->survey->arena, &finder->result.runs,
             (Run){start, body, until, repeats, is_numbered(body), thread.reached, starter.reached});
}

static void add_runs_of(Finder *finder, Site start, ValueId id, const Class *as, bool look_inside) {
    const Survey *survey = finder->survey;
    const Values *values = &start.facts->values;
    const Value *value = value_at(values, id);
    const Path object = loose_path(values, path_of(values, id));
    const Fact *made = value->kind == KIND_LAMBDA ? fact_that_made(start.facts, value) : NULL;
    const Method *body = made ? value->lambda->body->resolved
                              : body_of(class_of_path(survey->checker->program, values, &object), as);
    if (body) {
        Path *operands = ARENA_ARRAY(survey->arena, Path, body->arity + 1U);
        operands[0] = made ? (Path){0} : object;
        for (unsigned i = 0; made && i < made->operand_count && i < body->arity; i++)
            operands[lambda_first_capture(value->lambda) + i] =
                loose_path(values, path_of(values, made->operands[i].value));
        add_run(finder, start, body, operands);
        return;
    }
    const Fact *call = look_inside && value->kind == KIND_NEW ? constructor_call(start.facts, id) : NULL;
    for (unsigned i = 1; call && i < call->operand_count; i++)
        add_runs_of(finder, start, call->operands[i].value,
                    program_find_type(survey->checker->program, method_operand_type(call->link->resolved, i)),
                    false);
}

/* `thread = new Thread(this); thread.start();` starts what was just stored. */
static ValueId stored_before(const MethodFacts *facts, const Fact *use, ValueId id) {
    const Value *load = value_at(&facts->values, id);
    const bool from_field = load->kind == KIND_LOAD || load->kind == KIND_FIELD;
    const Fact *latest = NULL;
    FOR_EACH (fact, facts->facts) {
        const bool stores = from_field ? fact->kind == FACT_WRITE && fact->field == load->field
                                       : load->kind == KIND_ELEMENT && fact->kind == FACT_ELEMENT_WRITE &&
                                             fact->operands[0].value == load->base;
        latest = stores && fact->pc < use->pc && (!latest || fact->pc > latest->pc) ? fact : latest;
    }
    return latest ? latest->operands[1].value : id;
}

static void add_runs_started_in(Finder *finder, const MethodFacts *facts) {
    finder->runs_of_starter = 0;
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0; starts_thread(fact) && i < fact->operand_count; i++) {
            const Method *stub = fact->link->resolved;
            const Class *as = method_operand_class(finder->survey->checker->program, stub, i);
            if (fact->summary->spawns & operand_itself(i) && as &&
                !(as->function_descriptor && as->function_descriptor[1] != ')'))
                add_runs_of(finder, (Site){facts, fact}, stored_before(facts, fact, fact->operands[i].value),
                            as, true);
        }
}

Threads find_threads(const Survey *survey) {
    const Program *program = survey->checker->program;
    Finder finder = {survey,
                     ARENA_ARRAY(survey->arena, Touches, program->methods.count),
                     {.is_thread_body = ARENA_ARRAY(survey->arena, bool, program->methods.count)},
                     0};
    FOR_EACH (field, program->fields)
        FOR_EACH (access, survey->fields[(*field)->id].accesses)
            if (!access->is_private)
                VEC_PUSH(survey->arena, &finder.touches[access->site.facts->method->id],
                         (Touch){*field, access});
    FOR_EACH (method, program->methods) {
        const MethodFacts *facts =
            (*method)->owner->role == ROLE_INPUT ? survey->checker->analysis->facts[(*method)->id] : NULL;
        if (facts)
            add_runs_started_in(&finder, facts);
    }
    return finder.result;
}
