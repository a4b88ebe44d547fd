#include "verifier/flow/contract.h"

#include <string.h>

#include "classfile/descriptor.h"

/* A stub with an open parameter list speaks of this many parameters at most. */
enum { DESCRIBED_OPERANDS = 8 };

static const Values NO_VALUES;

typedef struct {
    Arena *arena;
    Summaries *summaries;
    const Method *method;
    Summary *summary;
    unsigned sources; /* clauses that say what the result is */
    OperandSet kept_in_result;
} Reading;

static Path accessor_path(Scope scope, const Path *object, const Method *accessor) {
    const Dispatch *dispatch = map_get(&accessor->owner->dispatches, accessor->name, accessor->descriptor);
    const Result *result = dispatch ? &summary_of_dispatch(scope.summaries, dispatch)->result
                                    : &summary_of_method(scope.summaries, accessor)->result;
    if (result->field || result->view || result->element || result->lazy)
        return (Path){0};
    return result->path.root == ROOT_VALUE ? path_rebase(scope, &result->path, object) : result->path;
}

Path path_of_expression(Summaries *summaries, const Expression *expression, const Step **culprit) {
    const Scope scope = {&NO_VALUES, summaries};
    Path path = expression->start == START_CLASS
                    ? (Path){.root = ROOT_CLASS, .class_name = expression->class->name}
                    : path_of_operand(expression->operand);
    FOR_EACH (step, expression->steps) {
        if (step->view)
            path.view = step->view->kind == CLAUSE_RETURNS_READ_LOCK ? VIEW_READ : VIEW_WRITE;
        else if (step->accessor)
            path = accessor_path(scope, &path, step->accessor);
        else
            path = step->field->stable ? path_load(scope, &path, step->field) : (Path){0};
        *culprit = step;
        if (!path_is_definite(&path))
            break;
    }
    return path;
}

static Lock lock_of(const Reading *reading, const char *text) {
    const Method *method = reading->method;
    const Expression expression = expression_resolve(reading->summaries->program, reading->arena,
                                                     (Setting){method->owner, NULL, method}, text);
    const Step *culprit = NULL;
    const Path path =
        expression.problem ? (Path){0} : path_of_expression(reading->summaries, &expression, &culprit);
    static const LockMode MODES[] = {[PREFIX_NONE] = MODE_EXCLUSIVE,
                                     [PREFIX_READ] = MODE_READ,
                                     [PREFIX_ANY] = MODE_EITHER,
                                     [PREFIX_MONITOR] = MODE_MONITOR};
    return (Lock){path, MODES[expression.prefix]};
}

static OperandSet contents(OperandSet operands) {
    return operands << FOLLOWED_OPERANDS;
}

static void read_lock_clause(Reading *reading, const Clause *clause) {
    static const Effect EFFECTS[] = {
        [CLAUSE_ACQUIRES] = {.kind = EFFECT_ACQUIRE},
        [CLAUSE_ACQUIRES_IF_TRUE] = {.kind = EFFECT_ACQUIRE, .when = WHEN_TRUE},
        [CLAUSE_TRIES] = {.kind = EFFECT_ACQUIRE, .when = WHEN_TRUE, .tries = true},
        [CLAUSE_CONVERTS] = {.kind = EFFECT_CONVERT, .when = WHEN_TRUE, .tries = true},
        [CLAUSE_RELEASES] = {.kind = EFFECT_RELEASE},
        [CLAUSE_TAKES] = {.kind = EFFECT_TAKE},
        [CLAUSE_TESTS] = {.kind = EFFECT_TEST, .when = WHEN_TRUE},
        [CLAUSE_WAITS] = {.kind = EFFECT_WAIT},
        [CLAUSE_SIGNALS] = {.kind = EFFECT_SIGNAL},
    };
    Effect effect = EFFECTS[clause->kind];
    effect.lock = lock_of(reading, clause->subject);
    summary_add_effect(reading->arena, reading->summary, effect);
}

static void read_result_clause(Reading *reading, const Clause *clause) {
    Result *result = &reading->summary->result;
    const Path path =
        clause->kind == CLAUSE_RETURNS_FRESH ? (Path){0} : lock_of(reading, clause->subject).path;
    const OperandSet source =
        path.root == ROOT_VALUE ? operand_itself(path.value - VALUE_FIRST_PARAMETER) : 0;
    const bool element = clause->kind == CLAUSE_RETURNS_ELEMENT;
    *result = (Result){.reach = result->reach | contents(source) | (element ? 0 : source)};
    if (reading->sources++)
        return;
    result->path = path;
    result->fresh = clause->kind == CLAUSE_RETURNS_FRESH;
    result->view = clause->kind == CLAUSE_RETURNS_VIEW;
    result->element = element;
    if (clause->kind >= CLAUSE_RETURNS_READ_LOCK && clause->kind <= CLAUSE_RETURNS_CONDITION)
        result->path.view = (uint8_t)(VIEW_READ + clause->kind - CLAUSE_RETURNS_READ_LOCK);
}

static void read_keep(Reading *reading, const Clause *clause, OperandSet kept) {
    const Method *method = reading->method;
    if (strcmp(clause->object, "result") == 0) {
        reading->kept_in_result |= kept;
        return;
    }
    const bool in_field = starts_with(clause->object, "this.");
    const unsigned holder = in_field ? 0 : method_clause_operand(method, clause->object);
    if (holder < method->arity)
        summary_add_keep(reading->arena, reading->summary, (Keep){holder, kept});
    const Path field = in_field ? lock_of(reading, clause->object).path : (Path){0};
    if (kept && field.root == ROOT_VALUE && field.depth == 1 && method_is_constructor(method))
        VEC_PUSH(
            reading->arena, &reading->summary->bindings,
            (Binding){field.steps[0], path_of_operand(method_clause_operand(method, clause->subject)), 0});
}

static void read_operand_clause(Reading *reading, const Clause *clause) {
    Summary *summary = reading->summary;
    const OperandSet subject = clause_operand(reading->method, clause->subject);
    switch (clause->kind) {
    case CLAUSE_KEEPS:
    case CLAUSE_COPIES:
        read_keep(reading, clause, clause->kind == CLAUSE_KEEPS ? subject : contents(subject));
        break;
    case CLAUSE_SPAWNS:
    case CLAUSE_LEAKS:
        summary->spawns |= clause->kind == CLAUSE_SPAWNS ? subject : 0;
        summary->leaks |= subject;
        break;
    case CLAUSE_CALLS:
        summary->invokes |= subject;
        if (clause->object && subject)
            VEC_PUSH(reading->arena, &summary->shelters,
                     (Shelter){subject, lock_of(reading, clause->object)});
        break;
    default:
        summary->reads |= clause->kind == CLAUSE_READS ? subject : 0;
        summary->writes |= clause->kind == CLAUSE_WRITES ? subject : 0;
        summary->dispatches |= clause->kind == CLAUSE_CALLS_BACK_ELEMENTS ? contents(subject) : subject;
    }
}

static void read_clause(Reading *reading, const Clause *clause) {
    if (clause->kind >= CLAUSE_ACQUIRES && clause->kind <= CLAUSE_SIGNALS)
        read_lock_clause(reading, clause);
    else if (clause->kind >= CLAUSE_RETURNS && clause->kind <= CLAUSE_RETURNS_ELEMENT)
        read_result_clause(reading, clause);
    else if (clause->subject)
        read_operand_clause(reading, clause);
    reading->summary->sequential |= clause->kind == CLAUSE_SEQUENTIAL;
    reading->summary->never_throws |= clause->kind == CLAUSE_NEVER_THROWS;
}

/* A function that is called may be handed the other arguments and the receiver's elements. A stream keeps its
 * own functions where its elements are, so there the elements count as handed on when they enter the stream.
 */
static void hand_to_functions(Reading *reading) {
    Summary *summary = reading->summary;
    const Method *method = reading->method;
    const OperandSet receiver = method_is_static(method) ? 0 : operand_itself(0);
    const Class *type = program_find_type(reading->summaries->program, descriptor_result(method->descriptor));
    if (summary->invokes & ~receiver) {
        summary->leaks |= ((1U << FOLLOWED_OPERANDS) - 1) & ~summary->invokes & ~receiver;
        summary->leaks |= summary->sequential ? 0 : contents(receiver);
    }
    const bool holds_them = (summary->result.fresh || summary->result.view) && !(type && type->is_pipeline);
    *(holds_them ? &summary->result.reach : &summary->leaks) |= reading->kept_in_result;
    if (summary->sequential && summary->result.element)
        summary->result.reach = 0;
    if (summary->result.fresh && type && type->is_pipeline && summary->reads) {
        summary->result.lazy = true;
        summary->result.path = path_of_operand((unsigned)__builtin_ctz(summary->reads));
    }
    summary->result.removed =
        summary->result.element && summary->writes & receiver && !summary->keeps.count && !summary->invokes;
    summary->reads |= summary->sequential ? summary->invokes & receiver : 0;
}

static void add_callbacks(Reading *reading) {
    FOR_EACH (callback, reading->method->callbacks) {
        const OperandSet subject = clause_operand(reading->method, callback->clause->subject);
        if (callback->clause->kind < CLAUSE_CALLS_BACK || !subject)
            continue;
        const Summary *called = summary_of_dispatch(reading->summaries, callback->dispatch);
        if ((called->leaks | called->invokes) & operand_itself(0))
            reading->summary->invokes |=
                callback->clause->kind == CLAUSE_CALLS_BACK ? subject : contents(subject);
    }
}

Summary *summarise_contract(Arena *arena, Summaries *summaries, const Method *method) {
    Reading reading = {arena, summaries, method, ARENA_NEW(arena, Summary), 0, 0};
    reading.summary->from_stub = true;
    reading.summary->stirs = method->stirs;
    FOR_EACH (clause, method->contract->summary)
        read_clause(&reading, clause);
    hand_to_functions(&reading);
    for (unsigned i = DESCRIBED_OPERANDS; method->contract->more_parameters && i < method->arity; i++)
        reading.summary->leaks |= operand_itself(i);
    add_callbacks(&reading);
    return reading.summary;
}
