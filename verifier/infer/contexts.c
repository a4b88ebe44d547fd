/* Infers `requires` clauses by propagation: a method that is no entry point starts with the locks that all
 * its callers hold. The constraints are Horn clauses, so the greatest solution is the best one, and no solver
 * is needed. Public and protected methods, and methods without callers, are entry points. */
#include <string.h>

#include "verifier/infer/survey.h"

enum { MOST_INHERITED_LOCKS = 8 };

static bool is_hidden_class(const Survey *survey, const Class *class) {
    FOR_EACH (entry, class->file->inner_classes)
        if (entry->inner == class->name)
            return !entry->outer ||
                   (survey->is_lenient ? !(entry->access & ACC_PUBLIC) : entry->access & ACC_PRIVATE);
    return false;
}

/* A subclass may make a protected method public, but it is still there for its superclass to call. */
static bool is_hook(const Method *method) {
    FOR_EACH (parent, method->parents)
        if ((*parent)->access & ACC_PROTECTED)
            return true;
    return method->access & ACC_PROTECTED;
}

static bool is_open(const Survey *survey, const Method *method) {
    return method->access & (ACC_PUBLIC | ACC_PROTECTED) && !is_hidden_class(survey, method->owner) &&
           !(survey->is_lenient && is_hook(method));
}

/* Callers in sight call it through its parents too, unless one of those is the JDK's or is public. */
static bool is_offered(const Survey *survey, const Method *method) {
    FOR_EACH (parent, method->parents)
        if (!(*parent)->info || is_open(survey, *parent))
            return true;
    return method->handle_escapes || method_is_class_initializer(method) || is_open(survey, method);
}

static void add_caller(Survey *survey, const Method *callee, Caller caller) {
    Context *context = &survey->contexts[callee->id];
    if (context->is_entry)
        return;
    VEC_PUSH(survey->arena, &context->callers, caller);
    Methods *callees = &survey->contexts[caller.facts->method->id].callees;
    if (!callees->count || callees->items[callees->count - 1] != callee)
        VEC_PUSH(survey->arena, callees, survey->checker->program->methods.items[callee->id]);
}

/* The checker has found the callers of the methods that inherit locks by its own rules. */
static void add_callers_in(Survey *survey, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts) {
        const Method *named = fact->kind == FACT_LAMBDA ? fact->lambda->body->resolved : fact->target;
        const Caller caller = {facts, fact, fact->kind == FACT_LAMBDA ? fact->result : VALUE_UNSET};
        if ((fact->kind == FACT_CALL || fact->kind == FACT_LAMBDA) && named &&
            !method_rules(survey->checker, named)->inherits)
            add_caller(survey, named, caller);
        if (fact->kind != FACT_CALL || named || !fact->link->resolved->info ||
            survey->contexts[fact->link->resolved->id].is_offered)
            continue;
        FOR_EACH (target, fact->link->dispatch->targets)
            if (!method_rules(survey->checker, *target)->inherits)
                add_caller(survey, *target, caller);
    }
}

static void index_all_callers(Survey *survey) {
    Checker *checker = survey->checker;
    FOR_EACH (method, checker->program->methods) {
        Context *context = &survey->contexts[(*method)->id];
        context->is_offered = !(*method)->info || is_offered(survey, *method);
        context->is_entry = !checker->analysis->facts[(*method)->id] ||
                            (context->is_offered && !method_rules(checker, *method)->inherits);
    }
    FOR_EACH (method, checker->program->methods) {
        const MethodRules *rules = method_rules(checker, *method);
        for (uint32_t i = 0; rules->inherits && i < rules->callers.count; i++)
            add_caller(survey, *method, rules->callers.items[i]);
        if (checker->analysis->facts[(*method)->id])
            add_callers_in(survey, checker->analysis->facts[(*method)->id]);
    }
}

/* The object that the callee knows as an operand, or as a field that an operand is bound to. */
static bool name_in_callee(const Values *values, const Slot *operands, unsigned count, unsigned first,
                           Path *path) {
    for (unsigned i = 0; i < count; i++) {
        const Path operand = loose_path(values, path_of(values, operands[i].value));
        Path own = path_of_operand(first + i);
        if (path_is_definite(&operand) && !operand.view && path_starts_with(path, &operand)) {
            *path = path_replace_prefix(path, &operand, &own);
            return true;
        }
        for (uint32_t at = value_at(values, operands[i].value)->bindings; at;
             at = values->bindings.items[at - 1].next) {
            const Binding *binding = &values->bindings.items[at - 1];
            own.steps[0] = binding->field;
            own.depth = 1;
            if (path_is_definite(&binding->path) && path_starts_with(path, &binding->path)) {
                *path = path_replace_prefix(path, &binding->path, &own);
                return true;
            }
        }
    }
    return false;
}

static Held in_callee(const Caller *caller, Held held) {
    const Fact *fact = caller->fact;
    const bool is_lambda = fact->kind == FACT_LAMBDA;
    const unsigned count = caller->closure && !is_lambda ? 1 : fact->operand_count;
    if (held.lock.path.root != ROOT_STATIC && held.lock.path.root != ROOT_CLASS &&
        (!path_is_definite(&held.lock.path) ||
         !name_in_callee(&caller->facts->values, fact->operands, count,
                         is_lambda ? lambda_first_capture(fact->lambda) : 0, &held.lock.path)))
        held.lock.path = (Path){0};
    return held;
}

bool is_private_at(const Survey *survey, Site site, Slot object) {
    const Value *value = value_at(&site.facts->values, object.value);
    const Method *method = site.facts->method;
    if (object.marks & MARK_UNIQUE ||
        (object.value == VALUE_FIRST_PARAMETER && method_is_constructor(method)))
        return true;
    return value->kind == KIND_PARAMETER &&
           survey->contexts[method->id].unique & operand_itself(object.value - VALUE_FIRST_PARAMETER);
}

/* What one place from which a method is run offers it. */
typedef struct {
    Helds held;
    OperandSet unique;
    const Method *root;
    const Class *initialises;
    bool builds;
} Offer;

static Offer offer_at(const Survey *survey, const Caller *caller, const Method *callee, const Fact *at) {
    const Context *from = &survey->contexts[caller->facts->method->id];
    const Site site = {caller->facts, at};
    const Helds held = held_at_site(survey, site);
    Offer offer = {.root = from->root, .initialises = from->initialises};
    for (uint32_t i = 0; i < held.count && i < MOST_INHERITED_LOCKS; i++) {
        VEC_PUSH(survey->arena, &offer.held, in_callee(caller, held.items[i]));
        offer.held.items[i].is_doubtful |=
            survey->is_lenient && is_hook(callee) && callee->owner != caller->facts->method->owner;
    }
    const unsigned first = caller->fact->kind == FACT_LAMBDA ? lambda_first_capture(caller->fact->lambda) : 0;
    for (unsigned i = 0; i < caller->fact->operand_count && first + i < FOLLOWED_OPERANDS - 1 &&
                         (!caller->closure || caller->fact->kind == FACT_LAMBDA);
         i++)
        offer.unique |=
            is_private_at(survey, site, caller->fact->operands[i]) ? operand_itself(first + i) : 0;
    offer.builds =
        (!method_is_static(callee) && offer.unique & operand_itself(0) && !method_is_constructor(callee)) ||
        from->only_builds || from->initialises == callee->owner;
    return offer;
}

static bool narrow_locks(Context *context, const Helds *offered) {
    uint32_t kept = 0;
    bool changed = false;
    FOR_EACH (held, context->held) {
        bool named = false;
        bool writable = false;
        bool certain = false;
        FOR_EACH (other, *offered) {
            named |= path_equal(&other->lock.path, &held->lock.path) && same_kind(other, held);
            writable |= same_kind(other, held) && other->lock.mode != MODE_READ;
            certain |= same_kind(other, held) && !other->is_doubtful;
        }
        Held narrowed = *held;
        narrowed.lock.path = named ? held->lock.path : (Path){0};
        narrowed.lock.mode = writable || held->lock.mode == MODE_MONITOR ? held->lock.mode : MODE_READ;
        narrowed.is_doubtful |= !certain;
        changed |= !lock_equal(&narrowed.lock, &held->lock) || narrowed.is_doubtful != held->is_doubtful;
        if (holds_kind(offered, held, false))
            context->held.items[kept++] = narrowed;
    }
    changed |= kept != context->held.count;
    context->held.count = kept;
    return changed;
}

/* A call that only builds the object needs no lock, so it takes none away from the others. */
static bool accept(const Survey *survey, Context *context, const Offer *offer) {
    const Context before = *context;
    context->unique = before.reached ? context->unique & offer->unique : offer->unique;
    context->initialises =
        !before.reached || context->initialises == offer->initialises ? offer->initialises : NULL;
    context->reached = true;
    bool changed = !before.reached;
    if (!before.reached || (context->only_builds && !offer->builds)) {
        VEC_COPY(survey->arena, &context->held, &offer->held);
        context->root = offer->root;
        context->only_builds = offer->builds;
        changed = true;
    } else if (!offer->builds) {
        changed = narrow_locks(context, &offer->held);
        context->root = context->root == offer->root ? offer->root : NULL;
    }
    return changed || context->unique != before.unique || context->initialises != before.initialises ||
           context->root != before.root;
}

static bool accept_caller(const Survey *survey, const Method *callee, const Caller *caller) {
    Context *context = &survey->contexts[callee->id];
    if (!caller->closure) {
        const Offer offer = offer_at(survey, caller, callee, caller->fact);
        return accept(survey, context, &offer);
    }
    if (value_at(&caller->facts->values, caller->closure)->flags & VALUE_GETS_OUT)
        return accept(survey, context, &(Offer){.root = callee});
    bool changed = false;
    FOR_EACH (fact, caller->facts->facts)
        if (fact->kind == FACT_INVOKE && fact->operands[0].value == caller->closure) {
            const Offer offer = offer_at(survey, caller, callee, fact);
            changed |= accept(survey, context, &offer);
        }
    return changed;
}

/* The JVM calls these on an object that it has just made. */
static bool is_deserialiser(const Method *method) {
    return !method_is_static(method) &&
           (starts_with(method->descriptor, "(Ljava/io/ObjectInput") ||
            !strcmp(method->name, "readResolve") || !strcmp(method->name, "finalize"));
}

static void enter(Survey *survey, const Method *method) {
    Context *context = &survey->contexts[method->id];
    const MethodFacts *facts = survey->checker->analysis->facts[method->id];
    context->is_entry = context->reached = true;
    context->root = method;
    context->initialises = method_is_class_initializer(method) ? method->owner : NULL;
    context->unique = is_deserialiser(method) ? operand_itself(0) : 0;
    FOR_EACH (guard, method_rules(survey->checker, method)->required)
        if (facts)
            VEC_PUSH(survey->arena, &context->held, held_from(survey->checker, &facts->values, &guard->lock));
}

static void propagate(Survey *survey, const Method *start) {
    Methods pending = {0};
    for (const Method *method = start; method;
         method = pending.count ? pending.items[--pending.count] : NULL) {
        survey->contexts[method->id].queued = false;
        FOR_EACH (callee, survey->contexts[method->id].callees) {
            Context *context = &survey->contexts[(*callee)->id];
            bool changed = false;
            FOR_EACH (caller, context->callers)
                changed |= !context->is_entry && caller->facts->method == method &&
                           accept_caller(survey, *callee, caller);
            if (changed && !context->queued)
                VEC_PUSH(survey->arena, &pending, *callee);
            context->queued |= changed;
        }
    }
}

void find_contexts(Survey *survey) {
    const Program *program = survey->checker->program;
    index_all_callers(survey);
    FOR_EACH (method, program->methods)
        if (survey->contexts[(*method)->id].is_entry || !survey->contexts[(*method)->id].callers.count ||
            method_rules(survey->checker, *method)->required.count)
            enter(survey, *method);
    FOR_EACH (method, program->methods)
        if (survey->contexts[(*method)->id].is_entry)
            propagate(survey, *method);
}
