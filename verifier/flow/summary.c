#include "verifier/flow/summary.h"

/* Recursion and wide dispatch would otherwise let the uncertain effects grow without bound. */
enum { MOST_UNCERTAIN_EFFECTS_OF_A_KIND = 4 };

static bool same_happening(const Effect *left, const Effect *right) {
    return left->kind == right->kind && left->on_throw == right->on_throw &&
           lock_equal(&left->lock, &right->lock);
}

static bool effect_equal(const Effect *left, const Effect *right) {
    return same_happening(left, right) && left->when == right->when && left->tries == right->tries;
}

static bool binding_equal(const Binding *left, const Binding *right) {
    return left->field == right->field && path_equal(&left->path, &right->path);
}

static bool keep_equal(const Keep *left, const Keep *right) {
    return left->holder == right->holder && left->kept == right->kept;
}

static bool shelter_equal(const Shelter *left, const Shelter *right) {
    return left->called == right->called && lock_equal(&left->lock, &right->lock);
}

static bool same_source(const Result *left, const Result *right) {
    return left->view == right->view && left->lazy == right->lazy && left->element == right->element &&
           left->field == right->field && path_equal(&left->path, &right->path);
}

static bool result_equal(const Result *left, const Result *right) {
    return left->fresh == right->fresh && left->linear == right->linear && left->removed == right->removed &&
           left->holds_itself == right->holds_itself && left->class == right->class &&
           left->reach == right->reach && same_source(left, right);
}

static bool bindings_equal(const Bindings *left, const Bindings *right) {
    bool equal = left->count == right->count;
    for (uint32_t i = 0; equal && i < left->count; i++)
        equal = binding_equal(&left->items[i], &right->items[i]);
    return equal;
}

bool summary_equal(const Summary *left, const Summary *right) {
    bool equal =
        left->leaks == right->leaks && left->spawns == right->spawns && left->invokes == right->invokes &&
        left->dispatches == right->dispatches && left->presumed == right->presumed &&
        left->reads == right->reads && left->writes == right->writes && left->stirs == right->stirs &&
        left->ensures == right->ensures && left->consumes == right->consumes && left->takes == right->takes &&
        left->from_stub == right->from_stub && left->sequential == right->sequential &&
        left->never_throws == right->never_throws && left->incomplete == right->incomplete &&
        result_equal(&left->result, &right->result) && left->effects.count == right->effects.count &&
        left->keeps.count == right->keeps.count && left->shelters.count == right->shelters.count &&
        bindings_equal(&left->bindings, &right->bindings);
    for (uint32_t i = 0; equal && i < left->effects.count; i++)
        equal = effect_equal(&left->effects.items[i], &right->effects.items[i]);
    for (uint32_t i = 0; equal && i < left->keeps.count; i++)
        equal = keep_equal(&left->keeps.items[i], &right->keeps.items[i]);
    for (uint32_t i = 0; equal && i < left->shelters.count; i++)
        equal = shelter_equal(&left->shelters.items[i], &right->shelters.items[i]);
    return equal;
}

bool field_summary_equal(const FieldSummary *left, const FieldSummary *right) {
    return left->fresh == right->fresh && path_equal(&left->definition, &right->definition) &&
           bindings_equal(&left->bindings, &right->bindings);
}

Summary *summary_copy(Arena *arena, const Summary *summary) {
    Summary *copy = arena_copy(arena, summary, sizeof *summary);
    VEC_COPY(arena, &copy->effects, &summary->effects);
    VEC_COPY(arena, &copy->keeps, &summary->keeps);
    VEC_COPY(arena, &copy->shelters, &summary->shelters);
    VEC_COPY(arena, &copy->bindings, &summary->bindings);
    return copy;
}

static bool is_uncertain(const Effect *effect) {
    return effect->when == WHEN_MAYBE;
}

static bool already_says(const Summary *summary, const Effect *effect, unsigned *alike) {
    FOR_EACH (each, summary->effects) {
        if (is_uncertain(each) && same_happening(each, effect))
            return true;
        *alike += is_uncertain(each) && each->kind == effect->kind && each->on_throw == effect->on_throw;
    }
    return false;
}

bool summary_add_effect(Arena *arena, Summary *summary, Effect effect) {
    unsigned alike = 0;
    if (is_uncertain(&effect) && already_says(summary, &effect, &alike))
        return true;
    if (alike >= MOST_UNCERTAIN_EFFECTS_OF_A_KIND || !path_is_definite(&effect.lock.path) ||
        (is_uncertain(&effect) && effect.lock.path.root != ROOT_VALUE))
        return false;
    VEC_PUSH(arena, &summary->effects, effect);
    Effect *items = summary->effects.items;
    uint32_t at = summary->effects.count - 1;
    for (; at && items[at - 1].kind > effect.kind; at--)
        items[at] = items[at - 1];
    items[at] = effect;
    return true;
}

void summary_add_keep(Arena *arena, Summary *summary, Keep keep) {
    FOR_EACH (each, summary->keeps)
        if (each->holder == keep.holder) {
            each->kept |= keep.kept;
            return;
        }
    if (keep.kept)
        VEC_PUSH(arena, &summary->keeps, keep);
}

static void add_as_possible(Arena *arena, Summary *summary, Effect effect) {
    if (effect.kind == EFFECT_TEST || effect.kind >= EFFECT_SIGNAL)
        return;
    effect.kind = effect.kind == EFFECT_CONVERT ? EFFECT_RELEASE : effect.kind;
    effect.when = WHEN_MAYBE;
    effect.tries = false;
    summary->incomplete |= !summary_add_effect(arena, summary, effect);
}

void summary_add_lock_harm(Arena *arena, Summary *summary, const Summary *other) {
    FOR_EACH (effect, other->effects)
        add_as_possible(arena, summary, *effect);
}

/* An exception that never happens agrees with whatever is said of it. */
static void merge_effects(Arena *arena, Summary *summary, const Summary *other) {
    const Effects own = summary->effects;
    bool *shared = ARENA_ARRAY(arena, bool, other->effects.count);
    summary->effects = (Effects){0};
    FOR_EACH (effect, own) {
        uint32_t at = 0;
        while (at < other->effects.count && (shared[at] || !effect_equal(effect, &other->effects.items[at])))
            at++;
        if (at < other->effects.count)
            shared[at] = true;
        if (at < other->effects.count || (effect->on_throw && other->never_throws))
            summary_add_effect(arena, summary, *effect);
        else
            add_as_possible(arena, summary, *effect);
    }
    for (uint32_t i = 0; i < other->effects.count; i++)
        if (!shared[i])
            add_as_possible(arena, summary, other->effects.items[i]);
}

static OperandSet called_by(const Summary *summary) {
    return summary->invokes | summary->dispatches;
}

static void merge_shelters(Summary *summary, const Summary *other) {
    uint32_t kept = 0;
    FOR_EACH (shelter, summary->shelters) {
        OperandSet sheltered = ~called_by(other);
        FOR_EACH (theirs, other->shelters)
            sheltered |= lock_equal(&theirs->lock, &shelter->lock) ? theirs->called : 0;
        if (shelter->called & sheltered)
            summary->shelters.items[kept++] = (Shelter){shelter->called & sheltered, shelter->lock};
    }
    summary->shelters.count = kept;
}

static void merge_results(Result *result, const Result *other) {
    const Result merged = {.fresh = result->fresh && other->fresh,
                           .linear = result->linear && other->linear,
                           .holds_itself = result->holds_itself || other->holds_itself,
                           .class = result->class == other->class ? result->class : NULL,
                           .reach = result->reach | other->reach};
    const Result source = same_source(result, other) ? *result : (Result){0};
    *result = merged;
    result->view = source.view;
    result->lazy = source.lazy;
    result->element = source.element;
    result->path = source.path;
    result->field = source.field;
}

void summary_merge(Arena *arena, Summary *summary, const Summary *other) {
    if (summary->effects.count || other->effects.count)
        merge_effects(arena, summary, other);
    merge_shelters(summary, other);
    merge_results(&summary->result, &other->result);
    FOR_EACH (keep, other->keeps)
        summary_add_keep(arena, summary, *keep);
    if (!bindings_equal(&summary->bindings, &other->bindings))
        summary->bindings.count = 0;
    summary->leaks |= other->leaks;
    summary->spawns &= other->spawns;
    summary->invokes |= other->invokes;
    summary->dispatches |= other->dispatches;
    summary->presumed |= other->presumed;
    summary->consumes |= other->consumes;
    summary->takes |= other->takes;
    summary->reads |= other->reads;
    summary->writes |= other->writes;
    summary->stirs |= other->stirs;
    summary->ensures &= other->ensures;
    summary->from_stub &= other->from_stub;
    summary->sequential |= other->sequential;
    summary->incomplete |= other->incomplete;
    summary->never_throws &= other->never_throws;
}

OperandSet summary_retains(const Summary *summary) {
    OperandSet retained = summary->leaks | summary->result.reach;
    FOR_EACH (keep, summary->keeps)
        retained |= keep->kept;
    return retained;
}

void summary_confine(Summary *summary, OperandSet called) {
    const OperandSet whole = called | called << FOLLOWED_OPERANDS;
    summary->leaks &= ~whole;
    summary->spawns &= ~whole;
    summary->result.reach &= ~whole;
    summary->invokes |= called;
    FOR_EACH (keep, summary->keeps)
        keep->kept &= ~whole;
}
