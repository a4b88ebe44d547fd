/* A static field is shared by all who use its class, so it can race where no access shows the right guard. */
#include "verifier/infer/race_case.h"
#include "verifier/infer/race_order.h"

static bool has_one_instance(const Survey *survey, const Class *class) {
    FOR_EACH (method, class->methods) {
        const Context *context = &survey->contexts[method->id];
        const bool made_once =
            context->initialises ||
            (context->callers.count == 1 && method_is_static(context->callers.items[0].facts->method));
        if (method_is_constructor(method) && (context->is_entry || !made_once))
            return false;
    }
    return true;
}

/* Each instance has its own lock, so the writers of a static field do not exclude each other. */
static bool holds_only_instance_lock(const Case *on, const Access *access) {
    const Method *method = access->site.facts->method;
    bool holds_own = false;
    FOR_EACH (held, access->held) {
        const Path *path = &held->lock.path;
        if (is_static_lock(held))
            return false;
        holds_own |= !held->is_doubtful && path->root == ROOT_VALUE && path->value == VALUE_FIRST_PARAMETER &&
                     path->depth <= 1;
    }
    return holds_own && !method_is_static(method) && class_is_subtype(method->owner, on->field->owner) &&
           !has_one_instance(on->survey, method->owner);
}

static bool deals_with_threads(const Case *on, const Method *method) {
    const MethodFacts *facts = on->survey->checker->analysis->facts[method->id];
    for (uint32_t i = 0; facts && i < facts->facts.count; i++)
        if (facts->facts.items[i].locks->count || starts_thread(&facts->facts.items[i]))
            return true;
    return on->threads->is_thread_body[method->id];
}

static bool shows_threads(const Case *on, const Class *class) {
    FOR_EACH (field, class->fields)
        if (field->access & ACC_VOLATILE)
            return true;
    FOR_EACH (method, class->methods)
        if (deals_with_threads(on, method))
            return true;
    return false;
}

/* A table may be filled once, while the program starts. A formatter is changed by every use, and a cache by
 * every miss. */
static bool changes_in_ordinary_use(const Case *on, const Access *write) {
    const Fact *call = write->inner;
    if (!call->summary->keeps.count && !ends_with(call->link->resolved->descriptor, ")V"))
        return true;
    FOR_EACH (access, on->compared)
        if ((*access)->site.facts == write->site.facts && !(*access)->writes &&
            (*access)->site.fact < write->site.fact)
            return true;
    return false;
}

static void judge_unlocked_object(const Case *on) {
    FOR_EACH (each, on->writes) {
        const Access *write = *each;
        if (!write->held.count && write->inner->kind == FACT_CALL && write->inner->summary->from_stub &&
            shows_threads(on, write->site.facts->method->owner))
            report_race(on->survey, (Race){RACE_ON_STATIC_OBJECT, on->field, write,
                                           .is_likely = changes_in_ordinary_use(on, write) &&
                                                        !is_outside_threads(on->survey, write->site)});
    }
}

void judge_static(const Case *on, const Candidate *guard) {
    FOR_EACH (write, on->writes)
        if (holds_only_instance_lock(on, *write))
            report_race(on->survey, (Race){RACE_UNDER_INSTANCE_LOCK, on->field, *write, .is_likely = true});
    if (!guard->exists && on->of_content && on->field->type)
        judge_unlocked_object(on);
}
