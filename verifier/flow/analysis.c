/* Computes every summary, wave by wave, and goes round again for whatever read one that has changed since.
 * A wave's results are published only when it is over, so nothing depends on the number of threads. */
#include "verifier/flow/analysis.h"

#include "verifier/flow/contract.h"
#include "verifier/flow/initialisation.h"
#include "verifier/flow/order.h"
#include "verifier/flow/prefetch.h"
#include "verifier/flow/stakes.h"

enum { TASKS_PER_WAVE = 32, CHANGES_BEFORE_WIDENING = 8 };

static const Summary QUIET_CONSTRUCTOR = {.leaks = ALL_OPERANDS & ~(1U | 1U << FOLLOWED_OPERANDS)};

typedef struct Reader {
    NodeId node;
    const struct Reader *next;
} Reader;

typedef struct {
    NodeIds read;
    MethodFacts *facts;
    const Reader *readers; /* all that have ever read its summary */
    uint32_t computed_at;  /* on the schedule's clock; 0 if it is due anyway */
    uint32_t changed_at, changes;
    uint32_t wave; /* plus 1; 0 if it is in none */
    bool is_queued;
} Node;

typedef struct {
    NodeId node;
    bool reads_others;   /* than it did the last time */
    bool writes_fields;  /* it may, and their summaries may have been read off its earlier facts */
    const void *summary; /* NULL if unchanged */
    MethodFacts *facts;
    Malformed why;
} Job;

typedef struct {
    Analysis *analysis;
    Node **nodes;            /* by id; NULL until there is something to note */
    Waves waves;             /* of the nodes that may be due */
    RecentSummaries *recent; /* by worker */
    VEC(Job) jobs;
    uint32_t clock;
} Schedule;

static Node *node_of(Schedule *schedule, NodeId id) {
    Node **node = &schedule->nodes[id];
    return *node ? *node : (*node = ARENA_NEW(schedule->analysis->program->arena, Node));
}

static const Node *peek(const Schedule *schedule, NodeId id) {
    static const Node UNTOUCHED;
    return schedule->nodes[id] ? schedule->nodes[id] : &UNTOUCHED;
}

static const Summary *summarise_method(Worker *worker, Summaries *summaries, const Method *method, Job *job) {
    if (method_has_code(method)) {
        prefetch_uses(summaries, method);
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
static void offer_summary(Worker *worker, Summaries *summaries, Job *job, const Node *node,
                          const Summary *old, const Summary *new) {
    if (old && node->changes >= CHANGES_BEFORE_WIDENING) {
        Summary *widened = summary_copy(&worker->scratch, old);
        summary_merge(&worker->scratch, widened, new);
        new = widened;
    }
    if (!old || !summary_equal(old, new))
        job->summary = new == &UNKNOWN_CODE || (job->facts && new == job->facts->own)
                           ? new
                           : summary_keep(&worker->keep, summaries, new);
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

/* Each step needs what the one before it has fetched. */
static void look_ahead(const Schedule *schedule, size_t index) {
    for (unsigned step = 0; step < METHOD_PREFETCH_STEPS; step++) {
        const size_t ahead = index + METHOD_PREFETCH_STEPS - step;
        if (ahead < schedule->jobs.count)
            prefetch_method(node_method(schedule->analysis->program, schedule->jobs.items[ahead].node), step);
    }
}

static bool same_nodes(const NodeIds *left, const NodeIds *right) {
    return left->count == right->count &&
           (!left->count || memcmp(left->items, right->items, left->count * sizeof(NodeId)) == 0);
}

static void run_job(void *context, Worker *worker, size_t index) {
    const Schedule *schedule = context;
    const Analysis *analysis = schedule->analysis;
    const Program *program = analysis->program;
    Job *job = &schedule->jobs.items[index];
    Node *node = schedule->nodes[job->node];
    const void *old = analysis->summaries.by_node[job->node];
    Summaries summaries = {program, analysis->summaries.by_node, &worker->scratch,
                           .recent = &schedule->recent[worker->index]};
    look_ahead(schedule, index);
    if (node_method(program, job->node))
        offer_summary(worker, &summaries, job, node, old,
                      summarise_method(worker, &summaries, node_method(program, job->node), job));
    else if (node_dispatch(program, job->node))
        offer_summary(worker, &summaries, job, node, old,
                      summarise_dispatch(&worker->scratch, &summaries, node_dispatch(program, job->node)));
    else
        offer_field(worker, job, node, old,
                    summarise_field(&worker->scratch, analysis, node_field(program, job->node)));
    job->writes_fields = node_method(program, job->node) && node_method(program, job->node)->initializer;
    job->reads_others = !same_nodes(&node->read, &summaries.read);
    if (job->reads_others)
        VEC_ASSIGN(&worker->keep, &node->read, &summaries.read);
}

/* A field's summary is read off its writers' facts, which may change although their summaries do not. */
static bool is_due(const Schedule *schedule, NodeId id) {
    const Node *node = peek(schedule, id);
    const Field *field = node_field(schedule->analysis->program, id);
    bool due = !node->computed_at;
    for (uint32_t i = 0; !due && i < node->read.count; i++)
        due = peek(schedule, node->read.items[i])->changed_at >= node->computed_at;
    for (uint32_t i = 0; field && !due && i < field->writers.count; i++)
        due = peek(schedule, field->writers.items[i]->id)->computed_at >= node->computed_at;
    return due;
}

static void enqueue(Schedule *schedule, NodeId id) {
    Node *node = schedule->nodes[id];
    if (!node || !node->wave || node->is_queued)
        return;
    VEC_PUSH(schedule->analysis->program->arena, &schedule->waves.items[node->wave - 1].nodes, id);
    node->is_queued = true;
}

static void note_reader(Schedule *schedule, NodeId id) {
    FOR_EACH (read, node_of(schedule, id)->read) {
        Node *source = node_of(schedule, *read);
        if (source->readers && source->readers->node == id)
            continue;
        Reader *reader = ARENA_NEW(schedule->analysis->program->arena, Reader);
        *reader = (Reader){id, source->readers};
        source->readers = reader;
    }
}

static void enqueue_written_fields(Schedule *schedule, const Method *method) {
    FOR_EACH (use, method->uses)
        if (use->action == ACTION_PUT_FIELD || use->action == ACTION_PUT_STATIC)
            enqueue(schedule,
                    node_of_field(schedule->analysis->program, method->owner->links[use->index].field));
}

static void publish(Schedule *schedule, const Job *job) {
    Analysis *analysis = schedule->analysis;
    Node *node = node_of(schedule, job->node);
    Method *method = node_method(analysis->program, job->node);
    node->computed_at = schedule->clock;
    if (job->summary) {
        analysis->summaries.by_node[job->node] = job->summary;
        node->changed_at = schedule->clock;
        node->changes++;
        for (const Reader *reader = node->readers; reader; reader = reader->next)
            enqueue(schedule, reader->node);
    }
    if (method)
        analysis->facts[method->id] = node->facts = job->facts;
    if (method && job->writes_fields)
        enqueue_written_fields(schedule, method);
    if (method && job->why.cause) {
        method->malformed = true;
        VEC_PUSH(analysis->program->arena, &analysis->program->defects,
                 (Defect){method->owner, method, job->why});
    }
}

static void take_jobs(Schedule *schedule, NodeIds *queue, bool fields) {
    const Program *program = schedule->analysis->program;
    uint32_t left = 0;
    schedule->jobs.count = 0;
    FOR_EACH (id, *queue) {
        Node *node = node_of(schedule, *id);
        node->is_queued = (node_field(program, *id) != NULL) != fields;
        if (node->is_queued)
            queue->items[left++] = *id;
        else if (is_due(schedule, *id))
            VEC_PUSH(program->arena, &schedule->jobs, (Job){.node = *id, .facts = node->facts});
    }
    queue->count = left;
}

/* A method's facts are overwritten in place, so the fields, which read them, take their turn apart. */
static void run_wave(Schedule *schedule, Wave *wave, bool fields) {
    take_jobs(schedule, &wave->nodes, fields);
    schedule->clock++;
    if (schedule->jobs.count)
        workers_run(schedule->analysis->program->workers, schedule->jobs.count,
                    schedule->jobs.count / TASKS_PER_WAVE + 1, run_job, schedule);
    FOR_EACH (job, schedule->jobs)
        if (job->reads_others)
            note_reader(schedule, job->node);
    FOR_EACH (job, schedule->jobs)
        publish(schedule, job);
}

/* False if nothing was queued. */
static bool sweep(Schedule *schedule, uint32_t first, uint32_t end) {
    bool busy = false;
    for (Wave *wave = schedule->waves.items + first; wave < schedule->waves.items + end; wave++)
        if (wave->nodes.count) {
            run_wave(schedule, wave, true);
            run_wave(schedule, wave, false);
            busy = true;
        }
    return busy;
}

/* The order foresees nearly all that a node reads. The rest may send work back to an earlier tier. */
static void settle(Schedule *schedule) {
    const Waves *waves = &schedule->waves;
    for (bool busy = true; busy;) {
        busy = false;
        for (uint32_t first = 0, end = 0; first < waves->count; first = end) {
            while (end < waves->count && waves->items[end].tier == waves->items[first].tier)
                end++;
            while (sweep(schedule, first, end))
                busy = true;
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
        if (any && peek(schedule, (*method)->id)->wave && uses_any(*method, withdrawn)) {
            node_of(schedule, (*method)->id)->computed_at = 0;
            enqueue(schedule, (*method)->id);
        }
    return any;
}

static void settle_stability(Schedule *schedule, Waves waves) {
    schedule->waves = waves;
    for (uint32_t i = 0; i < waves.count; i++)
        FOR_EACH (id, waves.items[i].nodes) {
            node_of(schedule, *id)->wave = i + 1;
            node_of(schedule, *id)->is_queued = true;
        }
    do
        settle(schedule);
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
    Schedule schedule = {analysis, .nodes = ARENA_ARRAY(arena, Node *, node_count(program)),
                         .recent = ARENA_ARRAY(arena, RecentSummaries, program->workers->count)};
    survey_declarations(program);
    Stakes *stakes = program->skims ? find_stakes(program) : NULL;
    analysis->is_partial = stakes;
    analysis->is_bare = stakes && !sees_declarations(stakes);
    if (analysis->is_bare)
        workers_stay_small(program->workers);
    if (stakes)
        settle_stakes(&schedule, stakes);
    else
        settle_stability(&schedule, order_nodes(program));
    return analysis;
}
