/* The comments of an inferred spec: why each declaration is there. */
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/describe.h"

enum { MOST_NAMES = 4 };

typedef VEC(const Method *) Citations;

static void cite(Arena *arena, Citations *citations, const Method *method) {
    method = written_in(method);
    FOR_EACH (earlier, *citations)
        if ((*earlier)->name == method->name && (*earlier)->owner == method->owner)
            return;
    VEC_PUSH(arena, citations, method);
}

static const char *listed(Arena *arena, const Citations *citations, const Class *home) {
    Text text = {.arena = arena};
    for (uint32_t i = 0; i < citations->count && i < MOST_NAMES; i++) {
        const Method *method = citations->items[i];
        text_printf(&text, "%s%s", i ? ", " : "",
                    method->owner == home && method->name[0] != '<' ? method->name
                                                                    : show_method(arena, method));
    }
    if (citations->count > MOST_NAMES)
        text_printf(&text, " and %u more", citations->count - MOST_NAMES);
    return text_string(&text);
}

static const char *evidence_for_interval(const Plan *plan, const Field *field) {
    Citations writers = {0};
    bool content_changes = false;
    FOR_EACH (writer, field->writers)
        if (*writer)
            cite(plan->arena, &writers, *writer);
    FOR_EACH (access, plan->survey->fields[field->id].accesses)
        content_changes |= access->of_content && access->writes && !access->is_private;
    if (!writers.count)
        return "never written";
    return arena_printf(plan->arena, "written only by %s%s", listed(plan->arena, &writers, field->owner),
                        content_changes ? "; what it holds does change, and is not covered" : "");
}

const char *evidence_for_field(const Plan *plan, const Field *field) {
    const Option *chosen = plan->fields[field->id].chosen;
    if (!chosen->lock)
        return evidence_for_interval(plan, field);
    Citations users = {0};
    FOR_EACH (access, plan->survey->fields[field->id].accesses)
        if (!access->is_private)
            cite(plan->arena, &users, access->site.facts->method);
    return arena_printf(plan->arena, "held in %s%s", listed(plan->arena, &users, field->owner),
                        chosen->standing == STANDING_UNDECLARED
                            ? "; checked, but not proved, since what it holds gets out"
                            : "");
}

const char *evidence_for_method(const Plan *plan, const Method *method) {
    Citations callers = {0};
    FOR_EACH (caller, plan->survey->contexts[method->id].callers)
        cite(plan->arena, &callers, caller->facts->method);
    if (plan->survey->contexts[method->id].is_offered && plan->users[method->id].count) {
        FOR_EACH (user, plan->users[method->id])
            cite(plan->arena, &callers, *user);
        return arena_printf(plan->arena, "called by %s; other callers must keep to this too",
                            listed(plan->arena, &callers, method->owner));
    }
    if (!callers.count && method_has_code(method))
        return plan->methods[method->id].during ? "run by deserialisation" : "nothing calls it";
    if (!callers.count)
        return "for its overriders";
    return arena_printf(plan->arena, "called only by %s", listed(plan->arena, &callers, method->owner));
}

const char *evidence_for_family(const Plan *plan, const Family *family) {
    return arena_printf(plan->arena, "has no lock of its own, and is used under that of a holder such as %s",
                        class_short_name(plan->arena, family->holder->name));
}

const char *evidence_for_local(const Plan *plan, const Class *class) {
    Citations makers = {0};
    FOR_EACH (method, plan->checker->program->methods)
        if (method_is_constructor(*method) && class_is_subtype((*method)->owner, class))
            FOR_EACH (maker, plan->users[(*method)->id])
                if (!method_is_constructor(*maker) || !class_is_subtype((*maker)->owner, class))
                    cite(plan->arena, &makers, *maker);
    return arena_printf(plan->arena, "made by %s, and never handed to another thread",
                        listed(plan->arena, &makers, NULL));
}

static const Access *unlocked_access(const Plan *plan, const Field *field, bool writes) {
    const Access *found = NULL;
    FOR_EACH (access, plan->survey->fields[field->id].accesses)
        if (!access->is_private && !access->of_content && !access->held.count && access->writes == writes &&
            (!found || plan->survey->contexts[access->site.facts->method->id].is_offered))
            found = access;
    return found;
}

const char *why_undeclared(const Plan *plan, const Field *field) {
    const Access *write = unlocked_access(plan, field, true);
    const Access *access = write ? write : unlocked_access(plan, field, false);
    bool is_changed = false;
    FOR_EACH (each, plan->survey->fields[field->id].accesses)
        is_changed |= each->writes && !each->is_private && !each->of_content;
    if (!is_changed)
        return "left out: its object may have got out before it is set";
    if (!access)
        return "left out: always used under a lock, but not provably one and the same";
    const Method *method = access->site.facts->method;
    return arena_printf(plan->arena, "left out: %s without a lock by %s%s", write ? "written" : "read",
                        plan->survey->contexts[method->id].is_offered ? "the entry point " : "",
                        show_method(plan->arena, method));
}
