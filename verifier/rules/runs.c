/* A thread or task that an interval names is run once, by the thread that is started for it. So nobody else
 * calls its `run`, or comes to know it as a bare task, and a thread gets out only by being started. */
#include "classfile/descriptor.h"
#include "verifier/flow/runners.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/intervals.h"
#include "verifier/rules/origins.h"
#include "verifier/rules/phases.h"
#include "verifier/rules/rules.h"

typedef VEC(const Class *) TaskClasses;
typedef VEC(Place) Places;

typedef struct {
    Checker *checker;
    Chronicle *chronicle;
    bool in_plain_threads; /* a thread of any class may run an interval */
    bool has_batch;        /* some hidden tasks go to an executor */
    bool shows_queue;      /* the program gets at an executor's queue */
    TaskClasses hidden;    /* those whose objects come to be known as no task at all, as in a list */
    TaskClasses pooled;    /* those whose objects go to an executor */
    Places recoveries;     /* where an object of which nothing is known comes to be a task */
    Places hooks;          /* where a task that an executor shows may be run */
} Runs;

static const Class *class_of(const Checker *checker, const Value *value) {
    if ((value->kind == KIND_PARAMETER || value_exact_class(value)) && value->class)
        return value->class;
    return program_find_element_type(checker->program, value->type);
}

static bool is_concerned(const Runs *runs, const Class *class, bool is_exact) {
    if (runs->in_plain_threads && runner_of(class))
        return true;
    return is_exact ? is_interval_class(runs->chronicle, class) : may_be_named(runs->chronicle, class);
}

/* The class of the thread or task that the value, or its elements, may be; NULL if no interval names it. */
static const Class *named_class_of(const Runs *runs, const MethodFacts *facts, ValueId id) {
    Origins origins;
    find_origins(&facts->values, id, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Value *value = value_at(&facts->values, origins.values[i]);
        const Class *class = value->kind == KIND_VIEW ? NULL : class_of(runs->checker, value);
        const Class *uncast =
            value_exact_class(value) ? NULL : class_before_cast(runs->checker->program, facts, value);
        if (class && is_concerned(runs, class, value_exact_class(value)))
            return class;
        if (uncast && is_concerned(runs, uncast, false))
            return uncast;
    }
    return NULL;
}

static void weaken(const Runs *runs, const Class *class, Standing standing) {
    Checker *checker = runs->checker;
    if (!class || class->in_jdk || (runs->in_plain_threads && runner_of(class)))
        claim_weaken(checker->arena, claim_of_runs(checker, NULL), standing);
    FOR_EACH (named, runs->chronicle->named)
        if (class && (class_is_subtype(class, *named) || class_is_subtype(*named, class)))
            claim_weaken(checker->arena, claim_of_runs(checker, *named), standing);
}

static Place place_at(Arena *arena, const Method *method, uint16_t pc) {
    Place place = place_of_method(arena, method);
    place.pc = pc;
    place.line = method_line_at(method->owner->file, method->info, pc);
    return place;
}

typedef struct {
    const char *what, *advice;
} Breach;

static const Breach UNSTARTED = {"gets out before it is started, so that a join() on it may return too early",
                                 "start it first, in the method that makes it"};
static const Breach AS_TASK = {"is used as a task here, and so may be run outside its interval",
                               "keep it under its own type, and only start or submit it"};
static const Breach RUN_DIRECTLY = {"has its run() called directly, outside its interval", "call start()"};
static const Breach RESUBMITTED = {"is handed to a thread, but other code may have it and run it too",
                                   "make a new task for each run, in the method that submits it"};
static const Breach FOREIGN = {"that an interval names is not made here, so it may never have been started",
                               "make it with 'new' for this field"};

static void report(const Runs *runs, const Method *method, uint16_t pc, const Class *class, Breach breach) {
    Checker *checker = runs->checker;
    Arena *arena = checker->arena;
    weaken(runs, class, method_trust(method) ? STANDING_TRUSTED : STANDING_VIOLATED);
    Finding *finding =
        method_trust(method) || method->owner->role != ROLE_INPUT
            ? NULL
            : report_in(checker, RULE_WRONG_PHASE, dotted_name(arena, (class ? class : method->owner)->name),
                        place_at(arena, method, pc));
    if (!finding)
        return;
    finding->message =
        class ? arena_printf(arena, "an instance of %s %s", class_short_name(arena, class->name), breach.what)
              : arena_printf(arena, "a thread or task %s", breach.what);
    finding->advice = breach.advice;
}

static void report_mishap(Runs *runs, const Method *method, const Mishap *mishap) {
    const Breach breaches[] = {
        [MISHAP_UNSTARTED] = UNSTARTED,
        [MISHAP_RESTARTED] = {"is started a second time, which throws", "make a new thread for each run"},
        [MISHAP_RESUBMITTED] = RESUBMITTED,
        [MISHAP_CAST] = AS_TASK,
        [MISHAP_UNFOLLOWED] = {"cannot be followed through a method as large as this", "split the method"}};
    if (mishap->kind != MISHAP_RECOVERED)
        report(runs, method, mishap->pc, mishap->class, breaches[mishap->kind]);
    else if (!method_trust(method))
        VEC_PUSH(runs->checker->arena, &runs->recoveries, place_at(runs->checker->arena, method, mishap->pc));
}

static bool is_bare_task(const Runs *runs, const Class *class) {
    return class && is_runner(class) && !runner_of(class) && !may_be_named(runs->chronicle, class);
}

static void add_once(const Runs *runs, TaskClasses *classes, const Class *class) {
    FOR_EACH (each, *classes)
        if (*each == class)
            return;
    VEC_PUSH(runs->checker->arena, classes, class);
}

static void recover(Runs *runs, Site site) {
    if (!method_trust(site.facts->method))
        VEC_PUSH(runs->checker->arena, &runs->recoveries, place_of_site(runs->checker->arena, site));
}

static const Class *class_of_type(const Runs *runs, const char *type) {
    return program_find_element_type(runs->checker->program, type);
}

/* Bytecode needs no cast to pass an object as an interface. */
static bool is_of_unknown_class(const Runs *runs, const MethodFacts *facts, ValueId id) {
    Origins origins;
    find_origins(&facts->values, id, &origins);
    for (unsigned i = 0; i < origins.count; i++) {
        const Value *value = value_at(&facts->values, origins.values[i]);
        const Class *class = class_of(runs->checker, value);
        class = class ? class : class_before_cast(runs->checker->program, facts, value);
        if (value->kind != KIND_JOIN && value->kind != KIND_CONSTANT && value->kind != KIND_LAMBDA &&
            !(class && is_runner(class)))
            return true;
    }
    return origins.count == MOST_ORIGINS;
}

/* `to` is NULL if nothing is known of the place that the object goes to. */
static void check_destination(Runs *runs, Site site, const Class *named, const Class *to) {
    if (is_bare_task(runs, to))
        report(runs, site.facts->method, site.fact->pc, named, AS_TASK);
    else if (!to || !is_runner(to))
        add_once(runs, &runs->hidden, named);
}

static void check_flow(Runs *runs, Site site, ValueId value, const Class *to) {
    const Class *named = named_class_of(runs, site.facts, value);
    if (named)
        check_destination(runs, site, named, to);
    else if (is_bare_task(runs, to) && is_of_unknown_class(runs, site.facts, value))
        recover(runs, site);
}

static bool is_body_or_parent(const Chronicle *chronicle, const MethodLink *link) {
    if (is_runner_body(link->resolved) && may_be_named(chronicle, link->named))
        return true;
    for (uint32_t i = 0; link->dispatch && !is_runner(link->named) && i < link->dispatch->targets.count;
         i++) {
        const Method *target = link->dispatch->targets.items[i];
        if (is_runner_body(target) && is_interval_class(chronicle, target->owner))
            return true;
    }
    return false;
}

static ValueId receiver_at(Site site) {
    const Method *callee = method_named_by(site.fact);
    return site.fact->operand_count && !method_is_static(callee) && !method_is_constructor(callee)
               ? site.fact->operands[0].value
               : VALUE_UNSET;
}

static const MethodLink *link_at(Site site) {
    return site.fact->kind == FACT_CALL ? site.fact->link : site.fact->lambda->body;
}

/* A body may go on in the one that it overrides: whatever runs it has been checked. */
static bool continues_body(Site site) {
    return site.fact->kind == FACT_CALL && site.fact->target && receiver_at(site) == VALUE_FIRST_PARAMETER &&
           is_runner_body(site.facts->method) && site.fact->target->name == site.facts->method->name &&
           site.fact->target->owner != site.facts->method->owner;
}

static bool runs_named(const Runs *runs, Site site) {
    const MethodLink *link = link_at(site);
    const Value *receiver = value_at(&site.facts->values, receiver_at(site));
    const Class *exact = value_exact_class(receiver);
    if (continues_body(site) || (exact && !is_concerned(runs, exact, true)))
        return false;
    return is_body_or_parent(runs->chronicle, link) ||
           (is_runner_body(link->resolved) &&
            (is_concerned(runs, link->named, false) || named_class_of(runs, site.facts, receiver_at(site))));
}

/* A task may be run directly by whoever is within its interval; a thread may not. */
static const Class *thread_run_at(const Runs *runs, Site site) {
    const Class *known = named_class_of(runs, site.facts, receiver_at(site));
    const Class *class = known ? known : link_at(site)->named;
    return runner_of(class) && runs_named(runs, site) ? class : NULL;
}

bool runs_named_task(Checker *checker, Site site) {
    const Runs runs = {checker, &checker->intervals->chronicle, .in_plain_threads = false};
    return link_at(site)->resolved->arity == 1 && checker->intervals->names_runs && runs_named(&runs, site) &&
           !thread_run_at(&runs, site);
}

/* The timeline has seen to a task that this method has made or been handed. */
static void check_submitted(Runs *runs, Site site, ValueId task, const Class *named) {
    const Path name = times_name(times_at(runs->checker, site), path_of(&site.facts->values, task));
    const Value *value =
        value_at(&site.facts->values, name.root == ROOT_VALUE && !name.depth ? name.value : task);
    const Class *own = class_of(runs->checker, value);
    if (!method_is_constructor(site.fact->link->resolved))
        add_once(runs, &runs->pooled, named);
    if (!may_be_named(runs->chronicle, own) ||
        (value->kind != KIND_NEW && value->kind != KIND_RESULT && value->kind != KIND_PARAMETER))
        report(runs, site.facts->method, site.fact->pc, named, RESUBMITTED);
}

static void check_operand(Runs *runs, Site site, unsigned operand) {
    const Fact *fact = site.fact;
    const Method *callee = method_named_by(fact);
    const ValueId value = fact->operands[operand].value;
    const bool is_call = fact->kind == FACT_CALL;
    const char *type =
        method_operand_type(callee, operand + (is_call ? 0 : lambda_first_capture(fact->lambda)));
    const Class *to = type ? class_of_type(runs, type) : callee->owner;
    const Class *named = named_class_of(runs, site.facts, value);
    const bool only_looks = is_call && fact->summary->from_stub && !is_bare_task(runs, to) &&
                            !(summary_retains(fact->summary) & operand_whole(operand));
    if (named && !runner_of(named) && is_call && submits_operand(fact, operand))
        check_submitted(runs, site, value, named);
    else if (!only_looks && (type || !named || !(is_runner_body(callee) || callee->keeps_receiver)))
        check_flow(runs, site, value, to);
}

/* A method reference returns what its method does, under its interface's type. */
static void check_reference(Runs *runs, Site site) {
    const Lambda *lambda = site.fact->lambda;
    const Method *body = lambda->body->resolved;
    const Class *result =
        lambda_first_capture(lambda) ? body->owner : class_of_type(runs, descriptor_result(body->descriptor));
    const char *returned = descriptor_result(lambda->descriptor);
    if (result && is_concerned(runs, result, lambda_first_capture(lambda)) && *returned != 'V')
        check_destination(runs, site, result, class_of_type(runs, returned));
}

/* Where its interface asks for a task too, the caller is the one that has taken the object for one. */
static bool casts_argument_to_task(const Runs *runs, const Lambda *lambda) {
    const Method *body = lambda->body->resolved;
    unsigned operand = lambda_first_argument(lambda);
    for (const char *type = lambda->descriptor + 1; *type != ')' && operand < body->arity;
         type = type_end(type))
        if (is_bare_task(runs, method_operand_class(runs->checker->program, body, operand++)) &&
            !is_bare_task(runs, program_find_type(runs->checker->program, type)))
            return true;
    return false;
}

/* No cast shows where a method reference, or the JDK, takes the elements of a container for tasks. */
static bool takes_elements_for_tasks(const Runs *runs, const Fact *fact) {
    if (fact->kind == FACT_LAMBDA)
        return casts_argument_to_task(runs, fact->lambda);
    for (unsigned i = 0; fact->summary->from_stub && i < fact->link->resolved->arity; i++) {
        const Class *class = method_operand_class(runs->checker->program, fact->link->resolved, i);
        if (class && class->is_container && fact->summary->spawns & operand_itself(i))
            return true;
    }
    return false;
}

static bool runs_batch(const Runs *runs, Site site) {
    return site.fact->kind == FACT_CALL && batch_run_by(&site.facts->values, site.facts->facts.items,
                                                        site.fact, times_at(runs->checker, site));
}

static void note_hook(Runs *runs, const Method *method, Place place) {
    if (!method_trust(method))
        VEC_PUSH(runs->checker->arena, &runs->hooks, place);
}

static void check_pool(Runs *runs, Site site) {
    Checker *checker = runs->checker;
    if (site.fact->kind == FACT_CALL)
        runs->shows_queue |= shows_queue(checker->program, site.fact);
    else if (lambda_runs_shown_task(checker, site.fact->lambda))
        note_hook(runs, site.facts->method, place_of_site(checker->arena, site));
    if (runs_batch(runs, site))
        runs->has_batch = true;
    else if (takes_elements_for_tasks(runs, site.fact))
        recover(runs, site);
}

static void check_call(Runs *runs, Site site) {
    const Class *thread = link_at(site)->resolved->arity == 1 ? thread_run_at(runs, site) : NULL;
    if (thread)
        report(runs, site.facts->method, site.fact->pc, thread, RUN_DIRECTLY);
    for (unsigned i = 0; i < site.fact->operand_count; i++)
        check_operand(runs, site, i);
    if (site.fact->kind == FACT_LAMBDA)
        check_reference(runs, site);
    check_pool(runs, site);
}

static void check_store(Runs *runs, Site site) {
    const Field *field = site.fact->field;
    const Slot stored = site.fact->operands[1];
    check_flow(runs, site, stored.value, class_of_type(runs, field->descriptor));
    if (map_get(&runs->chronicle->named_fields, field, NULL) && stored.value != VALUE_NULL &&
        value_at(&site.facts->values, stored.value)->kind != KIND_NEW)
        report(runs, site.facts->method, site.fact->pc, field->type, FOREIGN);
}

static void check_fact(Runs *runs, Site site) {
    const Fact *fact = site.fact;
    if (method_named_by(fact))
        check_call(runs, site);
    else if (fact->kind == FACT_WRITE)
        check_store(runs, site);
    else if (fact->kind == FACT_ELEMENT_WRITE)
        check_flow(runs, site, fact->operands[1].value,
                   class_before_cast(runs->checker->program, site.facts,
                                     value_at(&site.facts->values, fact->operands[0].value)));
    else if (fact->kind == FACT_RETURN && fact->operand_count)
        check_flow(runs, site, fact->operands[0].value,
                   class_of_type(runs, descriptor_result(site.facts->method->descriptor)));
}

static bool gives_task_to_thread(const Runs *runs, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        for (unsigned i = 1; fact->kind == FACT_CALL && i < fact->operand_count; i++) {
            const bool gives = method_is_constructor(fact->link->resolved) && submits_operand(fact, i);
            const Class *task = gives ? named_class_of(runs, facts, fact->operands[i].value) : NULL;
            if (task && !runner_of(task))
                return true;
        }
    return false;
}

/* Neither step is a fault by itself, and nothing shows that they concern the same object. */
static void weigh_recoveries(const Runs *runs, const TaskClasses *classes, const Places *places) {
    Checker *checker = runs->checker;
    Arena *arena = checker->arena;
    if (!places->count || !classes->count)
        return;
    FOR_EACH (class, *classes)
        weaken(runs, *class, STANDING_UNDECLARED);
    const Class *hidden = classes->items[0];
    FOR_EACH (place, *places) {
        Finding *finding = checker->strict
                               ? report_in(checker, RULE_UNDECLARED, dotted_name(arena, hidden->name), *place)
                               : NULL;
        if (!finding)
            continue;
        finding->message = arena_printf(arena,
                                        "an object of unknown class is taken for a task, and may be an "
                                        "instance of %s, which must run only once",
                                        class_short_name(arena, hidden->name));
        finding->advice = "keep these tasks under a class of their own, or mark the method @Trusted";
    }
}

static void weigh_all_recoveries(const Runs *runs) {
    weigh_recoveries(runs, &runs->hidden, &runs->recoveries);
    weigh_recoveries(runs, &runs->pooled, &runs->hooks);
    if (runs->shows_queue)
        weigh_recoveries(runs, &runs->pooled, &runs->recoveries);
    if (runs->has_batch)
        weigh_recoveries(runs, &runs->hidden, &runs->hooks);
}

void check_runs(Checker *checker) {
    if (!checker->intervals || !checker->intervals->names_runs)
        return;
    const MethodFacts *const *all = checker->analysis->facts;
    const uint32_t count = checker->program->methods.count;
    Runs runs = {checker, &checker->intervals->chronicle, .in_plain_threads = false};
    bool in_plain_threads = runs.chronicle->named_fields.count;
    for (uint32_t id = 0; id < count && !in_plain_threads; id++)
        in_plain_threads = all[id] && gives_task_to_thread(&runs, all[id]);
    runs.in_plain_threads = in_plain_threads;
    for (uint32_t id = 0; id < count; id++) {
        if (!all[id] || all[id]->method->owner->role != ROLE_INPUT)
            continue;
        FOR_EACH (mishap, timeline_of(runs.chronicle, all[id]->method)->mishaps)
            report_mishap(&runs, all[id]->method, mishap);
        FOR_EACH (fact, all[id]->facts)
            check_fact(&runs, (Site){all[id], fact});
        if (method_runs_shown_task(checker, all[id]))
            note_hook(&runs, all[id]->method, place_of_method(checker->arena, all[id]->method));
    }
    weigh_all_recoveries(&runs);
}
