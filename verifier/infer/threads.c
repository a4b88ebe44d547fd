/* Follows each started thread or task a few calls deep, keeping track of which of its starter's objects it
 * works on. What the starter does before `start`, or after a call that awaits other threads, is ordered by
 * those. */
#include "verifier/infer/threads.h"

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

/* An access as the starter would name its object. */
typedef struct {
    Touch touch;
    Path object;
    bool locked; /* by a caller on the way */
} Reached;

typedef struct {
    Site start;
    const Method *body;
    const Fact *until; /* the starter's first wait after it */
    bool repeats;
    VEC(Reached) reached;
    unsigned methods;
} Run;

typedef VEC(Run) Runs;

typedef struct {
    const Survey *survey;
    Touches *touches; /* by method id, in the order of its facts */
    Threads result;
} Finder;

static bool awaits(const Fact *fact) {
    const MethodDecl *contract = fact->kind == FACT_CALL ? fact->link->resolved->contract : NULL;
    for (uint32_t i = 0; contract && i < contract->summary.count; i++)
        if (contract->summary.items[i].kind == CLAUSE_AWAITS)
            return true;
    return false;
}

static bool awaits_within(const Finder *finder, const Fact *fact, unsigned depth) {
    const Method *callee = fact->kind != FACT_CALL ? NULL
                           : fact->target          ? fact->target
                                                   : fact->link->resolved;
    const MethodFacts *facts =
        callee && depth && !callee->believed ? finder->survey->checker->analysis->facts[callee->id] : NULL;
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        if (awaits_within(finder, &facts->facts.items[i], depth - 1))
            return true;
    for (uint32_t i = 0; callee && i < fact->summary->effects.count; i++)
        if (fact->summary->effects.items[i].kind == EFFECT_WAIT)
            return true;
    return awaits(fact);
}

static const Fact *first_wait(const Finder *finder, const MethodFacts *facts, const Fact *from) {
    const Fact *end = facts->facts.items + facts->facts.count;
    while (from < end && !awaits_within(finder, from, 1))
        from++;
    return from;
}

/* One method on a thread's way, with its operands as the starter names them. */
typedef struct {
    const MethodFacts *facts;
    const Path *operands; /* NULL in the starter itself */
    bool locked;
    unsigned depth;
} Visit;

static Path in_starter(const Finder *finder, const Run *run, const Visit *visit, Path path) {
    if (!visit->operands || path.root != ROOT_VALUE)
        return path;
    const unsigned operand = path.value - VALUE_FIRST_PARAMETER;
    if (operand >= visit->facts->method->arity)
        return (Path){0};
    return path_rebase(scope_of(finder->survey->checker->analysis, run->start.facts), &path,
                       &visit->operands[operand]);
}

static const Method *sole_target(const Fact *fact) {
    const Dispatch *dispatch = fact->link->dispatch;
    return fact->target                                               ? fact->target
           : dispatch->targets.count == 1 && !dispatch->lambdas.count ? dispatch->targets.items[0]
                                                                      : NULL;
}

static void follow(const Finder *finder, Run *run, const Visit *visit, const Fact *from, const Fact *until);

static void follow_call(const Finder *finder, Run *run, const Visit *visit, const Fact *fact) {
    const Method *callee = sole_target(fact);
    const MethodFacts *facts =
        callee && !callee->believed ? finder->survey->checker->analysis->facts[callee->id] : NULL;
    if (!facts || visit->depth == DEEPEST_CALL || run->methods++ >= MOST_METHODS_PER_THREAD)
        return;
    const Values *values = &visit->facts->values;
    Path *operands = ARENA_ARRAY(finder->survey->arena, Path, fact->operand_count);
    for (unsigned i = 0; i < fact->operand_count; i++)
        operands[i] =
            in_starter(finder, run, visit, loose_path(values, path_of(values, fact->operands[i].value)));
    const Visit inner = {facts, operands, visit->locked || fact->locks->count, visit->depth + 1};
    follow(finder, run, &inner, facts->facts.items, first_wait(finder, facts, facts->facts.items));
}

static void follow(const Finder *finder, Run *run, const Visit *visit, const Fact *from, const Fact *until) {
    FOR_EACH (touch, finder->touches[visit->facts->method->id]) {
        const Access *access = touch->access;
        const Path object = in_starter(finder, run, visit, access->object);
        if (access->site.fact >= from && access->site.fact < until &&
            run->reached.count < MOST_SIGHTINGS_PER_THREAD &&
            (field_is_static(touch->field) || path_is_definite(&object)))
            VEC_PUSH(finder->survey->arena, &run->reached, (Reached){*touch, object, visit->locked});
    }
    for (const Fact *fact = from; fact < until; fact++)
        if (fact->kind == FACT_CALL)
            follow_call(finder, run, visit, fact);
}

static const Fact *constructor_call(const MethodFacts *facts, ValueId object) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_CALL && method_is_constructor(fact->link->resolved) &&
            fact->operands[0].value == object)
            return fact;
    return NULL;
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
                map_get(&(*ancestor)->members, interface->function_name, interface->function_descriptor);
            if (method && !(*ancestor)->in_jdk && method_has_code(method))
                return method;
        }
    }
    return NULL;
}

static void add_run(Finder *finder, Runs *runs, Site start, const Method *body, const Path *operands) {
    const MethodFacts *facts = finder->survey->checker->analysis->facts[body->id];
    if (!facts || runs->count >= MOST_THREADS_PER_METHOD)
        return;
    Run run = {start, body, first_wait(finder, start.facts, start.fact), .methods = 0};
    const bool waits_each_time = run.until < start.facts->facts.items + start.facts->facts.count &&
                                 !repeats_without(start.facts, start.fact->order, run.until->order);
    run.repeats = repeats_without(start.facts, start.fact->order, 0) && !waits_each_time;
    finder->result.is_thread_body[body->id] = true;
    follow(finder, &run, &(Visit){facts, operands, false, 0}, facts->facts.items,
           first_wait(finder, facts, facts->facts.items));
    VEC_PUSH(finder->survey->arena, runs, run);
}

static void add_runs_of(Finder *finder, Runs *runs, Site start, ValueId id, const Class *as,
                        bool look_inside) {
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
        for (unsigned i = 0; made && i < made->operand_count; i++)
            operands[lambda_first_capture(value->lambda) + i] =
                loose_path(values, path_of(values, made->operands[i].value));
        add_run(finder, runs, start, body, operands);
        return;
    }
    const Fact *call = look_inside && value->kind == KIND_NEW ? constructor_call(start.facts, id) : NULL;
    for (unsigned i = 1; call && i < call->operand_count; i++)
        add_runs_of(finder, runs, start, call->operands[i].value,
                    program_find_type(survey->checker->program, method_operand_type(call->link->resolved, i)),
                    false);
}

/* `thread = new Thread(this); thread.start();` starts what was just stored. */
static ValueId stored_before(const MethodFacts *facts, const Fact *use, ValueId id) {
    const Value *load = value_at(&facts->values, id);
    for (const Fact *fact = use;
         (load->kind == KIND_LOAD || load->kind == KIND_FIELD) && fact-- > facts->facts.items;)
        if (fact->kind == FACT_WRITE && fact->field == load->field)
            return fact->operands[1].value;
    for (const Fact *fact = use; load->kind == KIND_ELEMENT && fact-- > facts->facts.items;)
        if (fact->kind == FACT_ELEMENT_WRITE && fact->operands[0].value == load->base)
            return fact->operands[1].value;
    return id;
}

static Runs runs_started_in(Finder *finder, const MethodFacts *facts) {
    Runs runs = {0};
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 0; fact->kind == FACT_CALL && fact->summary->from_stub && fact->summary->spawns &&
                             i < fact->operand_count;
             i++) {
            const Method *stub = fact->link->resolved;
            const char *type = method_operand_type(stub, i);
            const Class *as = type ? program_find_type(finder->survey->checker->program, type) : stub->owner;
            if (fact->summary->spawns & operand_itself(i) && as &&
                !(as->function_descriptor && as->function_descriptor[1] != ')'))
                add_runs_of(finder, &runs, (Site){facts, fact},
                            stored_before(facts, fact, fact->operands[i].value), as, true);
        }
    return runs;
}

static bool conflict(const Reached *one, const Reached *other) {
    const Access *left = one->touch.access;
    const Access *right = other->touch.access;
    return one->touch.field == other->touch.field && left->of_content == right->of_content &&
           (left->writes || right->writes) && !share_a_lock(left, right) &&
           !((one->locked || left->held.count) && (other->locked || right->held.count) &&
             (one->locked || other->locked));
}

/* Threads that each write their own part of an array are the usual way to divide work. */
static bool is_element_of_array(const Reached *reached) {
    return reached->touch.access->of_content && !reached->touch.field->type;
}

static void compare(Finder *finder, const Run *one, const Run *other, bool same_starter) {
    const MethodFacts *starter = one->start.facts;
    FOR_EACH (left, one->reached)
        FOR_EACH (right, other->reached) {
            if (!conflict(left, right) || is_element_of_array(left))
                continue;
            const uint16_t made =
                left->object.root == ROOT_VALUE ? value_at(&starter->values, left->object.value)->order : 0;
            const bool each_its_own = one == other && !repeats_without(starter, one->start.fact->order, made);
            const bool same_object = (same_starter || left->object.root != ROOT_VALUE) &&
                                     path_same_object(&left->object, &right->object);
            if (field_is_static(left->touch.field) || (same_object && !each_its_own)) {
                VEC_PUSH(
                    finder->survey->arena, &finder->result.clashes,
                    (Clash){{left->touch.field, left->touch.access, one->start},
                            {right->touch.field, right->touch.access, other->body ? other->start : (Site){0}},
                            same_starter});
                break;
            }
        }
}

/* The class starts a thread on its own object, and any caller may meanwhile use its other methods. */
static void compare_with_callers(Finder *finder, const Run *run) {
    const Method *starter = run->start.facts->method;
    FOR_EACH (reached, run->reached) {
        const Field *field = reached->touch.field;
        const Access *own = reached->touch.access;
        const bool on_own_object =
            (reached->object.value == VALUE_FIRST_PARAMETER && !reached->object.depth &&
             !method_is_static(starter)) ||
            (run->body->owner == field->owner && own->object.value == VALUE_FIRST_PARAMETER);
        FOR_EACH (access, finder->survey->fields[field->id].accesses) {
            const Method *method = access->site.facts->method;
            const Context *context = &finder->survey->contexts[method->id];
            const bool is_api = context->is_entry && context->is_offered && method != starter &&
                                method != run->body && method->owner == field->owner;
            if (on_own_object && is_api && !access->is_private && !is_element_of_array(reached) &&
                conflict(reached, &(Reached){{field, access}, {0}, false}) &&
                first_wait(finder, access->site.facts, access->site.facts->facts.items) > access->site.fact)
                VEC_PUSH(finder->survey->arena, &finder->result.clashes,
                         (Clash){{field, own, run->start}, {field, access, {0}}, false});
        }
    }
}

static void compare_runs(Finder *finder, const MethodFacts *starter, const Runs *runs) {
    FOR_EACH (run, *runs) {
        Run rest = {.start = run->start};
        follow(finder, &rest, &(Visit){starter, NULL, false, 0}, run->start.fact + 1, run->until);
        compare(finder, run, &rest, true);
        for (const Run *other = run + !run->repeats;
             other < runs->items + runs->count && other->start.fact < run->until; other++)
            compare(finder, run, other, true);
        compare_with_callers(finder, run);
    }
}

Threads find_threads(const Survey *survey) {
    const Program *program = survey->checker->program;
    Finder finder = {survey,
                     ARENA_ARRAY(survey->arena, Touches, program->methods.count),
                     {.is_thread_body = ARENA_ARRAY(survey->arena, bool, program->methods.count)}};
    FOR_EACH (field, program->fields)
        FOR_EACH (access, survey->fields[(*field)->id].accesses)
            if (!access->is_private)
                VEC_PUSH(survey->arena, &finder.touches[access->site.facts->method->id],
                         (Touch){*field, access});
    FOR_EACH (method, program->methods) {
        const MethodFacts *facts =
            (*method)->owner->role == ROLE_INPUT ? survey->checker->analysis->facts[(*method)->id] : NULL;
        const Runs runs = facts ? runs_started_in(&finder, facts) : (Runs){0};
        compare_runs(&finder, facts, &runs);
    }
    return finder.result;
}
