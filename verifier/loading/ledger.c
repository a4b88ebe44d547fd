/* The outcome of all classes so far. It outlasts the reviews and the loaders, so it keeps copies. */
#include "verifier/loading/loading.h"
#include "verifier/rules/rules.h"

static const char *copy_text(Arena *arena, const char *text) {
    return text ? arena_copy(arena, text, strlen(text) + 1) : NULL;
}

static Strings copy_texts(Arena *arena, const Strings *texts) {
    Strings copy = {0};
    FOR_EACH (text, *texts)
        VEC_PUSH(arena, &copy, copy_text(arena, *text));
    return copy;
}

static Place copy_place(Arena *arena, const Place *place) {
    return (Place){copy_text(arena, place->class_name),
                   copy_text(arena, place->method),
                   copy_text(arena, place->descriptor),
                   copy_text(arena, place->shown_as),
                   copy_text(arena, place->file),
                   place->line,
                   place->pc,
                   copy_text(arena, place->anchor)};
}

Finding finding_copy(Arena *arena, const Finding *finding) {
    Finding copy = {finding->rule,
                    finding->confidence,
                    finding->harm,
                    copy_text(arena, finding->subject),
                    copy_place(arena, &finding->place),
                    copy_text(arena, finding->message),
                    copy_text(arena, finding->advice),
                    copy_texts(arena, &finding->held),
                    copy_texts(arena, &finding->locks),
                    .offset = finding->offset,
                    .fingerprint = finding->fingerprint};
    FOR_EACH (step, finding->trace)
        VEC_PUSH(arena, &copy.trace,
                 (TraceStep){copy_place(arena, &step->place), copy_text(arena, step->note), step->thread});
    return copy;
}

/* Unsigned arithmetic takes a count back out when `times` is -1. */
static void add_fields(FieldCounts *sum, const FieldCounts *counts, uint32_t times) {
    sum->total += times * counts->total;
    sum->proved += times * counts->proved;
    sum->violated += times * counts->violated;
    sum->trusted += times * counts->trusted;
    sum->undeclared += times * counts->undeclared;
}

/* Each review sees only some users of a field, so the worst that any has said stands. */
void revise_stock(Known *known, const Class *class) {
    Loading *loading = known->loader->loading;
    const Selection *selection = &loading->request->selection;
    Outcome taken = {0};
    take_stock_of_class(loading->review.checker, class,
                        !selection->included.count && !selection->excluded.count, &taken);
    Stock *stock = &known->stock;
    if (stock->is_taken && taken.fields.proved >= stock->fields.proved &&
        taken.fields.violated <= stock->fields.violated)
        return;
    if (known->is_counted) {
        add_fields(&loading->outcome->fields, &stock->fields, UINT32_MAX);
        add_fields(&loading->outcome->fields, &taken.fields, 1);
    }
    Arena *arena = &known->loader->arena;
    *stock = (Stock){taken.fields, taken.declarations, taken.trusted_asserts, taken.skipped_methods,
                     .is_taken = true};
    FOR_EACH (item, taken.trusted)
        VEC_PUSH(arena, &stock->trusted,
                 (TrustedItem){copy_text(arena, item->subject), copy_text(arena, item->reason)});
}

void enter_class(Known *known) {
    Arena *arena = known->loader->loading->arena;
    Outcome *outcome = known->loader->loading->outcome;
    if (known->is_counted)
        return;
    known->is_counted = true;
    outcome->excluded += !known->is_selected;
    if (!known->is_selected)
        return;
    Stock *stock = &known->stock;
    for (uint32_t i = 0; !stock->is_taken && i < known->file->fields.count; i++)
        stock->fields.undeclared = stock->fields.total +=
            !(known->file->fields.items[i].access & (ACC_FINAL | ACC_VOLATILE));
    outcome->classes++;
    outcome->methods += known->file->methods.count;
    outcome->declarations += stock->declarations;
    outcome->trusted_asserts += stock->trusted_asserts;
    outcome->skipped_methods += stock->skipped_methods;
    add_fields(&outcome->fields, &stock->fields, 1);
    FOR_EACH (item, stock->trusted)
        VEC_PUSH(arena, &outcome->trusted,
                 (TrustedItem){copy_text(arena, item->subject), copy_text(arena, item->reason)});
}

/* The outcome gets it once, however often the class is tried.
 */
bool enter_finding(Loading *loading, const Finding *finding) {
    Outcome *outcome = loading->outcome;
    void **slot =
        map_slot(loading->arena, &loading->reported, loading, number_as_key((uintptr_t)finding->fingerprint));
    const bool is_new = !*slot;
    *slot = loading;
    if (baseline_accepts(loading->baseline, finding)) {
        outcome->baselined += is_new;
        return false;
    }
    if (finding->confidence == CONFIDENCE_LOW && !loading->request->strict) {
        outcome->hidden += is_new;
        return false;
    }
    if (is_new)
        VEC_PUSH(loading->arena, &outcome->findings, finding_copy(loading->arena, finding));
    outcome->verdict = VERDICT_REJECTED;
    return true;
}
