/* Finds a method's critical sections. One whose locks are parameters is searched again from each caller, who
 * knows which objects they are. */
#include "verifier/infer/deadlocks/search.h"

enum { MOST_LIFTS = 3, MOST_CALLERS = 8, MOST_SEARCHES = 24, MOST_SECTIONS = 256 };

typedef VEC(Section) Sections;

/* The calls that lead to the section's method, the outermost first. */
typedef struct {
    Site calls[MOST_LIFTS];
    unsigned count;
} Approach;

static bool search_from(Hunt *hunt, const Section *section, const Approach *approach) {
    arena_reset(hunt->scratch);
    Search search = {{hunt, {0}}, .section = section};
    Activation *activation = NULL;
    for (unsigned i = 0; i <= approach->count; i++)
        activation = activation_for(&search, activation, i ? approach->calls[i - 1].fact : NULL,
                                    i < approach->count ? approach->calls[i].facts : section->facts);
    search_section(&search, activation);
    return search.needs_callers;
}

static void search_all_ways(Hunt *hunt, const Section *section) {
    Approach approaches[MOST_SEARCHES];
    unsigned count = 1;
    approaches[0].count = 0;
    for (unsigned i = 0; i < count; i++) {
        const Approach inner = approaches[i];
        if (!search_from(hunt, section, &inner) || inner.count == MOST_LIFTS)
            continue;
        const Method *outermost = (inner.count ? inner.calls[0].facts : section->facts)->method;
        const Sites callers = calls_to(hunt, hunt->scratch, outermost, MOST_CALLERS);
        for (uint32_t n = 0; n < callers.count && count < MOST_SEARCHES; n++) {
            if (callers.items[n].fact->operand_count != outermost->arity)
                continue;
            Approach *outer = &approaches[count++];
            *outer = (Approach){{callers.items[n]}, inner.count + 1};
            memcpy(outer->calls + 1, inner.calls, inner.count * sizeof(Site));
        }
    }
}

static void add_section(Hunt *hunt, Sections *sections, Section section) {
    FOR_EACH (each, *sections)
        if (each->pc == section.pc && lock_equal(&each->lock, &section.lock))
            return;
    if (sections->count < MOST_SECTIONS)
        VEC_PUSH(hunt->arena, sections, section);
}

static void add_stub_sections(Hunt *hunt, Sections *sections, Site site) {
    const Method *stub = site.fact->link->resolved;
    if (!stub->callbacks.count || code_to_follow(hunt, stub))
        return;
    FOR_EACH (shelter, site.fact->summary->shelters)
        add_section(hunt, sections,
                    (Section){site.facts, lock_at_call(hunt->checker, site, &shelter->lock), site.fact->pc,
                              site.fact});
}

/* Nobody else can want the lock of an object that is still being made. */
static bool is_on_unique_object(const Fact *fact, const Hold *hold) {
    for (unsigned i = 0; i < fact->operand_count; i++)
        if (fact->operands[i].marks & MARK_UNIQUE && fact->operands[i].value == hold->lock.path.value &&
            !hold->lock.path.depth)
            return true;
    return false;
}

/* What a callee only may have left held is mostly a release that the flow engine could not match. */
static bool is_credible(const MethodFacts *facts, const Hold *hold) {
    if (hold->state == HOLD_RELEASED || hold->doubtful || !path_is_definite(&hold->lock.path))
        return false;
    if (hold->when.value != SOMETIMES.value)
        return true;
    FOR_EACH (fact, facts->facts)
        if (fact->pc == hold->pc && fact->kind == FACT_CALL)
            return fact->summary->from_stub;
    return true;
}

void find_nestings(Hunt *hunt, const MethodFacts *facts) {
    Sections sections = {0};
    FOR_EACH (fact, facts->facts) {
        if (fact->kind != FACT_CALL && fact->kind != FACT_ENTER)
            continue;
        FOR_EACH (hold, *fact->locks)
            if (is_credible(facts, hold) && !hold->alias && !is_on_unique_object(fact, hold))
                add_section(hunt, &sections, (Section){facts, hold->lock, hold->pc, NULL});
        if (fact->kind == FACT_CALL)
            add_stub_sections(hunt, &sections, (Site){facts, fact});
    }
    FOR_EACH (section, sections)
        search_all_ways(hunt, section);
}
