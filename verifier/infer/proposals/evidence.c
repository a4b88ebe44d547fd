/* The comments of an inferred spec: why each declaration is there. */
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/describe.h"

enum { MOST_NAMES = 4 };

typedef VEC(const Method *) Mentions;

static void mention(Arena *arena, Mentions *mentions, const Method *method) {
    method = written_in(method);
    FOR_EACH (earlier, *mentions)
        if ((*earlier)->name == method->name && (*earlier)->owner == method->owner)
            return;
    VEC_PUSH(arena, mentions, method);
}

static const char *listed(Arena *arena, const Mentions *mentions, const Class *home) {
    Text text = {.arena = arena};
    for (uint32_t i = 0; i < mentions->count && i < MOST_NAMES; i++) {
        const Method *method = mentions->items[i];
        text_printf(&text, "%s%s", i ? ", " : "",
                    method->owner == home && method->name[0] != '<' ? method->name
                                                                    : show_method(arena, method));
    }
    if (mentions->count > MOST_NAMES)
        text_printf(&text, " and %u more", mentions->count - MOST_NAMES);
    return text_string(&text);
}

static const char *evidence_for_init(const Plan *plan, const Field *field) {
    Mentions writers = {0};
    bool content_changes = false;
    FOR_EACH (writer, field->writers)
        if (*writer)
            mention(plan->arena, &writers, *writer);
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
        return evidence_for_init(plan, field);
    Mentions users = {0};
    FOR_EACH (access, plan->survey->fields[field->id].accesses)
        if (!access->is_private)
            mention(plan->arena, &users, access->site.facts->method);
    return arena_printf(plan->arena, "held in %s%s", listed(plan->arena, &users, field->owner),
                        chosen->standing == STANDING_UNDECLARED
                            ? "; checked, but not proved, since what it holds gets out"
                            : "");
}

const char *evidence_for_method(const Plan *plan, const Method *method) {
    Mentions callers = {0};
    FOR_EACH (caller, plan->survey->contexts[method->id].callers)
        mention(plan->arena, &callers, caller->facts->method);
    if (!callers.count)
        return method_has_code(method) && method->access & ACC_PRIVATE ? "run by deserialisation"
                                                                       : "for its overriders";
    return arena_printf(plan->arena, "called only by %s", listed(plan->arena, &callers, method->owner));
}
