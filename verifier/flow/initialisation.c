#include "verifier/flow/initialisation.h"

static bool writes(const Fact *fact, const Field *field) {
    return fact->kind == FACT_WRITE && fact->field == field;
}

static bool is_on_own_object(const Fact *fact) {
    return field_is_static(fact->field) || fact->operands[0].value == VALUE_FIRST_PARAMETER;
}

static const Fact *last_write(const MethodFacts *facts, const Field *field) {
    for (uint32_t i = facts ? facts->facts.count : 0; i-- > 0;)
        if (writes(&facts->facts.items[i], field))
            return &facts->facts.items[i];
    return NULL;
}

/* Whether `source` has its final content by the time that `field` is given something derived from it. */
static bool is_settled_before(const Analysis *analysis, const Field *source, const Field *field) {
    if (source->access & ACC_FINAL || source->owner != field->owner ||
        field_is_static(source) != field_is_static(field))
        return true;
    FOR_EACH (writer, source->writers) {
        const Fact *own = last_write(analysis->facts[(*writer)->id], source);
        const Fact *derived = last_write(analysis->facts[(*writer)->id], field);
        if ((*writer)->name[0] != '<' || !own || !derived || derived < own)
            return false;
    }
    return true;
}

static bool is_only_write(const MethodFacts *facts, const Fact *write) {
    FOR_EACH (fact, facts->facts)
        if (fact != write && writes(fact, write->field))
            return false;
    return true;
}

static Path path_of_field(const Field *field) {
    Path path = field_is_static(field) ? (Path){.root = ROOT_STATIC} : path_of_operand(0);
    path.steps[path.depth++] = field;
    return path;
}

/* A local or a parameter has a lasting name if it is stored in a stable field too. If only its views are, as
 * in `r = rw.readLock(); w = rw.writeLock();`, the first of these fields lends the lock its name. */
static Path by_way_of_a_field(const MethodFacts *facts, const Path *path, const Field *field) {
    const Fact *best = NULL;
    Path prefix = {0};
    FOR_EACH (fact, facts->facts) {
        if (fact->kind != FACT_WRITE || !fact->field->stable || !is_on_own_object(fact) ||
            field_is_static(fact->field) != field_is_static(field))
            continue;
        const Path stored = path_of(&facts->values, fact->operands[1].value);
        const bool better = !best || stored.depth < prefix.depth || (prefix.view && !stored.view);
        if (better && path_starts_with(path, &stored) &&
            (!stored.view || (path->view && path->depth == stored.depth)) && is_only_write(facts, fact)) {
            best = fact;
            prefix = stored;
        }
    }
    const Path replacement = best ? path_of_field(best->field) : (Path){0};
    return best ? path_replace_prefix(path, &prefix, &replacement) : replacement;
}

/* `path`, seen in an initializer, as it can be named from the field's owner afterwards. */
static Path lasting_name(const Analysis *analysis, const MethodFacts *facts, Path path, const Field *field) {
    const bool from_owner = !field_is_static(field) && path.value == VALUE_FIRST_PARAMETER;
    if (path.root == ROOT_VALUE && !from_owner)
        path = by_way_of_a_field(facts, &path, field);
    if (!path_is_definite(&path) || facts->method->name[0] != '<' ||
        (path.depth && !is_settled_before(analysis, path.steps[0], field)))
        return (Path){0};
    return path;
}

static bool is_made_for(const MethodFacts *facts, const Fact *write) {
    const Slot stored = write->operands[1];
    FOR_EACH (fact, facts->facts)
        if (fact != write && fact->kind == FACT_WRITE && fact->operands[1].value == stored.value)
            return false;
    const ValueKind kind = value_at(&facts->values, stored.value)->kind;
    return stored.marks & MARK_UNIQUE && (kind == KIND_NEW || kind == KIND_RESULT);
}

static FieldSummary summarise_write(Arena *arena, const Analysis *analysis, const MethodFacts *facts,
                                    const Fact *write) {
    const Values *values = &facts->values;
    const ValueId stored = write->operands[1].value;
    FieldSummary summary = {
        is_made_for(facts, write), lasting_name(analysis, facts, path_of(values, stored), write->field), {0}};
    const Path itself = path_of_field(write->field);
    if (path_equal(&summary.definition, &itself))
        summary.definition = (Path){0};
    for (uint32_t at = value_at(values, stored)->bindings; at && stored != VALUE_FIRST_PARAMETER;) {
        const Binding *binding = &values->bindings.items[at - 1];
        const Path path = lasting_name(analysis, facts, binding->path, write->field);
        if (path_is_definite(&path))
            VEC_PUSH(arena, &summary.bindings, (Binding){binding->field, path, 0});
        at = binding->next;
    }
    return summary;
}

static bool has_binding(const FieldSummary *summary, const Binding *wanted) {
    FOR_EACH (binding, summary->bindings)
        if (binding->field == wanted->field && path_equal(&binding->path, &wanted->path))
            return true;
    return false;
}

static void keep_common(FieldSummary *summary, const FieldSummary *other) {
    summary->fresh &= other->fresh;
    if (!path_equal(&summary->definition, &other->definition))
        summary->definition = (Path){0};
    uint32_t kept = 0;
    FOR_EACH (binding, summary->bindings)
        if (has_binding(other, binding))
            summary->bindings.items[kept++] = *binding;
    summary->bindings.count = kept;
}

FieldSummary *summarise_field(Arena *arena, const Analysis *analysis, const Field *field) {
    FieldSummary *summary = ARENA_NEW(arena, FieldSummary);
    bool first = true;
    FOR_EACH (writer, field->writers) {
        const MethodFacts *facts = analysis->facts[(*writer)->id];
        if (!facts)
            return ARENA_NEW(arena, FieldSummary);
        FOR_EACH (fact, facts->facts) {
            if (!writes(fact, field) || fact->operands[1].value == VALUE_NULL)
                continue;
            const FieldSummary own = summarise_write(arena, analysis, facts, fact);
            if (first)
                *summary = own;
            else
                keep_common(summary, &own);
            first = false;
        }
    }
    return summary;
}

static bool has_private_receiver(const MethodFacts *facts, const Fact *fact) {
    return fact->operands[0].value == VALUE_FIRST_PARAMETER &&
           fact_keeps_private(fact, value_at(&facts->values, VALUE_FIRST_PARAMETER));
}

static bool calls_helpers_privately(const Analysis *analysis, const Class *class) {
    FOR_EACH (method, class->methods) {
        const MethodFacts *facts = method->initializer ? analysis->facts[method->id] : NULL;
        for (uint32_t i = 0; facts && i < facts->facts.count; i++) {
            const Fact *fact = &facts->facts.items[i];
            if (fact->kind == FACT_CALL && fact->target && fact->target->initializer &&
                fact->target->name[0] != '<' && !method_is_static(fact->target) &&
                !has_private_receiver(facts, fact))
                return false;
        }
    }
    return true;
}

bool is_written_only_in_initialisation(const Analysis *analysis, const Field *field) {
    bool has_helper = false;
    FOR_EACH (writer, field->writers) {
        const MethodFacts *facts = field_is_static(field) ? NULL : analysis->facts[(*writer)->id];
        for (uint32_t i = 0; facts && i < facts->facts.count; i++) {
            const Fact *fact = &facts->facts.items[i];
            if (writes(fact, field) &&
                !(field->access & ACC_FINAL ? is_on_own_object(fact) : has_private_receiver(facts, fact)))
                return false;
        }
        has_helper |= facts && !method_is_constructor(*writer);
    }
    return !has_helper || calls_helpers_privately(analysis, field->owner);
}
