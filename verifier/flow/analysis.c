/* Computes every summary, wave by wave, and goes round again for whatever read one that has changed since.
 * A wave's results are published only when it is over, so nothing depends on the number of threads. */
#include "verifier/flow/analysis.h"

#include "verifier/flow/contract.h"
#include "verifier/flow/initialisation.h"
#include "verifier/flow/order.h"
#include "verifier/flow/stakes.h"

enum { NODES_PER_TASK = 4, CHANGES_BEFORE_WIDENING = 8 };

static const Summary QUIET_CONSTRUCTOR = {.leaks = ALL_OPERANDS & ~(1U | 1U << FOLLOWED_OPERANDS)};

typedef struct {
    NodeIds read;
    MethodFacts *facts;
    uint32_t computed_at; /* on the schedule's clock; 0 if it is due anyway */
    uint32_t changes;
} Node;

typedef struct {
    NodeId node;
    const void *summary; /* NULL if unchanged */
    MethodFacts *facts;
    Malformed why;
} Job;

typedef struct {
    Analysis *analysis;
    Node *nodes;
    uint32_t *changed_at; /* by node; apart, because it is read so often */
    VEC(Job) jobs;
    uint32_t clock;
} Schedule;

static const Summary *summarise_method(Worker *worker, Summaries *summaries, const Method *method, Job *job) {
    if (method_has_code(method)) {
        job->facts = job->facts
                         ? job->facts
                         : arena_copy(&worker->keep, &(MethodFacts){.method = method}, sizeof *job->facts);
        if (!analyse_method(&worker->keep, &worker->scratch, summaries, job->facts, NULL, &job->why))
            job->facts = NULL;
    }
    if (method->believed)
        return summarise_contract(&worker->scratch, summaries, method);
    const Summary *own = job->facts               ? job->facts->own
                         : method->keeps_receiver ? &QUIET_CONSTRUCTOR
                                                  : &UNKNOWN_CODE;
    if (!method->contract && !method->decl)
        return own;
    Summary *promised = summary_copy(&worker->scratch, own);
    keep_promises(promised, method);
    return promised;
}

/* What helps a proof may come and go round a recursion. Merging with the past leaves only what stays. */
static void offer_summary(Worker *worker, Job *job, const Node *node, const Summary *old,
                          const Summary *new) {
    if (old && node->changes >= CHANGES_BEFORE_WIDENING) {
        Summary *widened = summary_copy(&worker->scratch, old);
        summary_merge(&worker->scratch, widened, new);
        new = widened;
    }
    if (!old || !summary_equal(old, new))
        job->summary = new == &UNKNOWN_CODE || (job->facts && new == job->facts->own)
                           ? new
                           : summary_copy(&worker->keep, new);
}

static void offer_field(Worker *worker, Job *job, const Node *node, const FieldSummary *old,
                        FieldSummary *new) {
    if (node->changes >= CHANGES_BEFORE_WIDENING)
        *new = (FieldSummary){0};
    if (field_summary_equal(old ? old : &(FieldSummary){0}, new))
        return;
    FieldSummary *kept = arena_copy(&worker->keep, new, sizeof *new);
    VEC_COPY(&worker->keep, &kept->bindings, &new->bindings);
    job->summary = kept;
}

static void prefetch(const Method *method) {
    if (method && method->info)
        __builtin_prefetch(method->owner->file->bytes + method->info->code.offset);
}

static void run_job(void *context, Worker *worker, size_t index) {
    const Schedule *schedule = context;
    const Analysis *analysis = schedule->analysis;
    const Program *program = analysis->program;
    Job *job = &schedule->jobs.items[index];
    Node *node = &schedule->nodes[job->node];
    const void *old = analysis->summaries.by_node[job->node];
    Summaries summaries = {program, analysis->summaries.by_node, &worker->scratch, {0}};
    if (index + 1 < schedule->jobs.count)
        prefetch(node_method(program, schedule->jobs.items[index + 1].node));
    if (node_method(program, job->node))
        offer_summary(worker, job, node, old,
                      summarise_method(worker, &summaries, node_method(program, job->node), job));
    else if (node_dispatch(program, job->node))
        offer_summary(worker, job, node, old,
                      summarise_dispatch(&worker->scratch, &summaries, node_dispatch(program, job->node)));
    else
        offer_field(worker, job, node, old,
                    summarise_field(&worker->scratch, analysis, node_field(program, job->node)));
    VEC_ASSIGN(&worker->keep, &node->read, &summaries.read);
}

/* A field's summary is read off its writers' facts, which may change although their summaries do not. */
static bool is_due(const Schedule *schedule, NodeId id) {
    const Node *node = &schedule->nodes[id];
    const Field *field = node_field(schedule->analysis->program, id);
    bool due = !node->computed_at;
    for (uint32_t i = 0; !due && i < node->read.count; i++)
        due = schedule->changed_at[node->read.items[i]] >= node->computed_at;
    for (uint32_t i = 0; field && !due && i < field->writers.count; i++)
        due = schedule->nodes[field->writers.items[i]->id].computed_at >= node->computed_at;
    return due;
}

static void publish(Schedule *schedule, const Job *job) {
    Analysis *analysis = schedule->analysis;
    Node *node = &schedule->nodes[job->node];
    Method *method = node_method(analysis->program, job->node);
    node->computed_at = schedule->clock;
    if (job->summary) {
        analysis->summaries.by_node[job->node] = job->summary;
        schedule->changed_at[job->node] = schedule->clock;
        node->changes++;
    }
    if (method)
        analysis->facts[method->id] = node->facts = job->facts;
    if (method && job->why.cause) {
        method->malformed = true;
        VEC_PUSH(analysis->program->arena, &analysis->program->defects,
                 (Defect){method->owner, method, job->why});
    }
}

/* A method's facts are overwritten in place, so the fields, which read them, take their turn apart. */
static bool run_wave(Schedule *schedule, const NodeIds *wave, bool fields) {
    const Program *program = schedule->analysis->program;
    schedule->jobs.count = 0;
    FOR_EACH (node, *wave)
        if ((node_field(program, *node) != NULL) == fields && is_due(schedule, *node))
            VEC_PUSH(program->arena, &schedule->jobs,
                     (Job){.node = *node, .facts = schedule->nodes[*node].facts});
    schedule->clock++;
    if (schedule->jobs.count)
        workers_run(program->workers, schedule->jobs.count, NODES_PER_TASK, run_job, schedule);
    FOR_EACH (job, schedule->jobs)
        publish(schedule, job);
    return schedule->jobs.count;
}

static void settle(Schedule *schedule, const Waves *waves) {
    for (bool busy = true; busy;) {
        busy = false;
        FOR_EACH (wave, *waves) {
            busy |= run_wave(schedule, wave, true);
            busy |= run_wave(schedule, wave, false);
        }
    }
}

static bool uses_any(const Method *method, const bool *withdrawn) {
    FOR_EACH (use, method->uses)
        if (use_is_of_field(*use) && withdrawn[method->owner->links[use->index].field->id])
            return true;
    return false;
}

static bool withdraw_stability(Schedule *schedule) {
    const Program *program = schedule->analysis->program;
    bool *withdrawn = ARENA_ARRAY(program->arena, bool, program->fields.count);
    bool any = false;
    FOR_EACH (field, program->fields)
        if ((*field)->stable && !is_written_only_in_initialisation(schedule->analysis, *field)) {
            (*field)->stable = false;
            any = withdrawn[(*field)->id] = true;
        }
    FOR_EACH (method, program->methods)
        if (any && uses_any(*method, withdrawn))
            schedule->nodes[(*method)->id].computed_at = 0;
    return any;
}

static void settle_stability(Schedule *schedule, Waves waves) {
    do
        settle(schedule, &waves);
    while (withdraw_stability(schedule));
}

/* A node that is followed from the start begins as any recursion does, with no summary. */
static void settle_stakes(Schedule *schedule, Stakes *stakes) {
    Analysis *analysis = schedule->analysis;
    const Program *program = analysis->program;
    const uint8_t *followed = followed_nodes(stakes);
    for (NodeId node = 0; node < program->methods.count + program->dispatches.count; node++)
        analysis->summaries.by_node[node] = followed[node] ? NULL : &UNKNOWN_CODE;
    do
        settle_stability(schedule, order_chosen_nodes(program, followed));
    while (follow_callers(stakes, analysis));
}

Analysis *analyse_program(Program *program) {
    Arena *arena = program->arena;
    Analysis *analysis = ARENA_NEW(arena, Analysis);
    *analysis =
        (Analysis){program,
                   {.program = program, .by_node = ARENA_ARRAY(arena, const void *, node_count(program))},
                   .facts = ARENA_ARRAY(arena, const MethodFacts *, program->methods.count)};
    Schedule schedule = {analysis, .nodes = ARENA_ARRAY(arena, Node, node_count(program)),
                         .changed_at = ARENA_ARRAY(arena, uint32_t, node_count(program))};
    survey_declarations(program);
    Stakes *stakes = program->skims ? find_stakes(program) : NULL;
    analysis->is_partial = stakes;
    analysis->is_bare = stakes && !sees_declarations(stakes);
    if (stakes)
        settle_stakes(&schedule, stakes);
    else
        settle_stability(&schedule, order_nodes(program));
    return analysis;
}
