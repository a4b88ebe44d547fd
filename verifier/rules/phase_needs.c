/* How a need for a phase is met. It travels to callers as a lock does, with the thread in the lock's place.
 */
#include "verifier/flow/runners.h"
#include "verifier/rules/intervals.h"
#include "verifier/rules/rules.h"

static const Timeline *timeline_at(Checker *checker, Site site) {
    return timeline_of(&checker->intervals->chronicle, site.facts->method);
}

const Times *times_at(Checker *checker, Site site) {
    return timeline_at(checker, site)->at[site.fact - site.facts->facts.items];
}

/* Whoever holds the thread uniquely is within its interval. */
Need need_of_interval(Path interval, Path object, Phase phase) {
    const bool is_local = interval.root == ROOT_VALUE && !interval.depth;
    return (Need){{interval, MODE_MONITOR},
                  phase == PHASE_AFTER ? (Path){0}
                  : is_local           ? interval
                                       : object,
                  .phase = (uint8_t)phase};
}

Need need_of_init(const MethodFacts *facts, const Field *field, ValueId object) {
    return field_is_static(field) ? (Need){.statics_of = field->owner, .phase = PHASE_INIT}
                                  : (Need){.object = path_of(&facts->values, object), .phase = PHASE_INIT};
}

/* A closure that gets out with the content alone may read it while its holder is still being set up. */
bool may_read_at_any_time(const Guard *guard, Site site) {
    return guard->is_init && !(site.fact->kind == FACT_LAMBDA &&
                               value_at(&site.facts->values, site.fact->result)->flags & VALUE_GETS_OUT);
}

bool is_init_over_at(Checker *checker, Site site, Path object) {
    return checker->intervals && object.root == ROOT_VALUE &&
           timeline_at(checker, site)->reach[object.value] & times_at(checker, site)->sealed;
}

void adjust_need_to_time(Checker *checker, Site site, Need *need) {
    if (!checker->intervals)
        return;
    const Times *times = times_at(checker, site);
    need->object = times_name(times, need->object);
    if (need->phase != PHASE_INIT)
        return;
    need->object = is_init_over_at(checker, site, need->object) ? (Path){0} : need->object;
    need->statics_of = times->statics_sealed ? NULL : need->statics_of;
}

/* Then the callee may start the thread before it does what needs the thread's interval. */
bool is_let_out_by_call(Checker *checker, Site site, Path object) {
    const Timeline *timeline = timeline_at(checker, site);
    const uint32_t index = (uint32_t)(site.fact - site.facts->facts.items);
    if (site.fact->kind != FACT_CALL || object.root != ROOT_VALUE)
        return false;
    return index >= timeline->lost.count || timeline->lost.items[index] & timeline->reach[object.value];
}

bool has_ended_at(Checker *checker, Site site, const Need *need) {
    return need->phase & PHASE_AFTER && times_reached(times_at(checker, site), STAGE_ENDED, need->lock.path);
}

/* False if no phase at the method's entry will do. */
bool narrow_to_entry(Checker *checker, Site site, Need *need) {
    if (need->phase & PHASE_AFTER && times_at(checker, site)->starts_operand) {
        if (need->phase == PHASE_AFTER)
            return false;
        need->phase = PHASE_WITHIN;
    }
    return path_is_nameable(&site.facts->values, &need->lock.path);
}

static bool is_declared_for(const Checker *checker, const Method *method, const Need *need, Phase phase) {
    const Guard *declared = need->phase & phase ? interval_of_method(checker, method, phase) : NULL;
    return declared && path_same_object(&declared->lock.path, &need->lock.path);
}

bool declares_phase(const Checker *checker, const Method *method, const Need *need) {
    const Path receiver = path_of_operand(0);
    const bool is_own_run = need->phase & PHASE_WITHIN && path_equal(&need->lock.path, &receiver) &&
                            is_runner_body(method) &&
                            is_interval_class(&checker->intervals->chronicle, method->owner);
    return is_own_run || is_declared_for(checker, method, need, PHASE_WITHIN) ||
           is_declared_for(checker, method, need, PHASE_AFTER);
}

static bool is_only_write(const MethodFacts *facts, const Fact *write) {
    FOR_EACH (fact, facts->facts)
        if (fact != write && fact->kind == FACT_WRITE && fact->field == write->field)
            return false;
    return write->field->access & ACC_FINAL && !repeats_without(facts, write->order, 0);
}

/* As in `worker = new Thread(this::work)`, where the closure runs within `worker`. */
static bool is_task_of(Checker *checker, const Caller *maker, const Path *thread) {
    const MethodFacts *facts = maker->facts;
    const Fact *use = sole_use(facts, maker->closure, maker->fact);
    if (!use || use->kind != FACT_CALL || !method_is_constructor(use->link->resolved) ||
        !has_clause(use->link->resolved, CLAUSE_SUBMITS) ||
        repeats_without(facts, use->order, maker->fact->order))
        return false;
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_WRITE && fact->operands[1].value == use->operands[0].value &&
            map_get(&checker->intervals->chronicle.named_fields, fact->field, NULL) &&
            is_only_write(facts, fact)) {
            const Path holder = path_of(&facts->values, fact->operands[0].value);
            const Path field = path_load(scope_of(checker->analysis, facts), &holder, fact->field);
            return path_same_object(&field, thread);
        }
    return false;
}

/* `need` is in the maker's terms. What has really ended stays so, wherever the closure goes. */
bool is_granted_to_closure(Checker *checker, const Caller *maker, const Need *need) {
    const Site site = {maker->facts, maker->fact};
    return (has_ended_at(checker, site, need) &&
            times_reached(times_at(checker, site), STAGE_STARTED, need->lock.path)) ||
           (need->phase & PHASE_WITHIN && maker->fact->kind == FACT_LAMBDA &&
            is_task_of(checker, maker, &need->lock.path));
}

static bool is_first_use(const Fact *made, const Fact *use) {
    for (const Fact *fact = made + 1; fact < use; fact++)
        for (unsigned i = 0; i < fact->operand_count; i++)
            if (fact->operands[i].value == made->result)
                return false;
    return made->order == use->order;
}

/* The container whose elements a call gives to its function, itself or as the first step of a stream. */
static ValueId source_of_arguments(const MethodFacts *facts, const Fact *use) {
    if (!use || use->kind != FACT_CALL || use->operand_count != 2 || !use->summary->from_stub ||
        method_is_static(use->link->resolved) || may_run_own_code(use))
        return VALUE_UNSET;
    if (!use->link->named->is_pipeline)
        return strcmp(use->link->resolved->name, "forEach") == 0 ? use->operands[0].value : VALUE_UNSET;
    const Value *stream = value_at(&facts->values, use->operands[0].value);
    const Fact *made = stream->kind == KIND_RESULT ? fact_that_made(facts, stream) : NULL;
    return made && made->operand_count == 1 && made->summary->from_stub && is_first_use(made, use)
               ? stream->base
               : VALUE_UNSET;
}

/* `need` is in the terms of the lambda's body, and about its one argument. */
bool is_granted_to_argument(Checker *checker, const Caller *maker, const Need *need) {
    const MethodFacts *facts = maker->facts;
    const Lambda *lambda = maker->fact->lambda;
    const Path argument = path_of_operand(lambda->captures);
    if (!(need->phase & PHASE_AFTER) || !path_equal(&need->lock.path, &argument) ||
        lambda_first_capture(lambda) || lambda->body->resolved->arity != lambda->captures + 1 ||
        value_at(&facts->values, maker->closure)->flags & (VALUE_GETS_OUT | VALUE_CARRIED))
        return false;
    const ValueId source = source_of_arguments(facts, sole_use(facts, maker->closure, maker->fact));
    if (!source || value_at(&facts->values, source)->kind == KIND_PARAMETER)
        return false;
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_INVOKE && fact->operands[0].value == maker->closure &&
            !times_has(times_at(checker, (Site){facts, fact}),
                       &(Note){NOTE_ALL, STAGE_ENDED, .subject = path_at(source)}))
            return false;
    return true;
}
