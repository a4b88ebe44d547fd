#include "verifier/report/races.h"

#include "base/map.h"
#include "base/names.h"
#include "verifier/report/diagnostics.h"
#include "verifier/report/escape.h"

enum { TRACE_INDENT = 10, WIDEST_PAGE = 120 };

typedef struct {
    Arena *arena;
    Names *texts;
    Map fields;   /* by subject */
    Map messages; /* by field and message */
} Grouping;

static RacyField *field_of(Grouping *grouping, const Finding *race) {
    Arena *arena = grouping->arena;
    Name subject = names_intern_string(grouping->texts, arena, race->subject);
    void **slot = map_slot(arena, &grouping->fields, subject, NULL);
    return *slot = *slot ? *slot : arena_copy(arena, &(RacyField){.first = race}, sizeof(RacyField));
}

static void add_race(Grouping *grouping, RacyField *field, const Finding *race) {
    Arena *arena = grouping->arena;
    Name message = names_intern_string(grouping->texts, arena, race->message);
    void **slot = map_slot(arena, &grouping->messages, field, message);
    FindingList *alike = *slot = *slot ? *slot : ARENA_NEW(arena, FindingList);
    if (!alike->count)
        VEC_PUSH(arena, &field->by_message, alike);
    VEC_PUSH(arena, alike, race);
    if (!field->with_guard && race->locks.count)
        field->with_guard = race;
    field->places++;
    field->likely_places += race->confidence != CONFIDENCE_LOW;
}

RacyField **racy_fields(Arena *arena, const Findings *findings) {
    RacyField **fields = ARENA_ARRAY(arena, RacyField *, findings->count);
    Grouping grouping = {.arena = arena};
    FOR_EACH (finding, *findings) {
        if (finding->rule != RULE_RACE)
            continue;
        grouping.texts = grouping.texts ? grouping.texts : names_new(arena);
        RacyField *field = field_of(&grouping, finding);
        add_race(&grouping, field, finding);
        if (field->first == finding)
            fields[finding - findings->items] = field;
    }
    return fields;
}

static void write_heading(Page *page, const RacyField *field) {
    Finding heading = *field->first;
    heading.confidence = field->likely_places ? CONFIDENCE_HIGH : CONFIDENCE_LOW;
    heading.message = arena_printf(page->text.arena, "%s race on %s, in %u %s",
                                   field->likely_places ? "likely" : "possible", heading.subject,
                                   field->places, field->places == 1 ? "method" : "methods");
    write_headline(page, &heading);
}

static bool is_evidence(const TraceStep *step) {
    return starts_with(step->note, "holds");
}

static void write_guard(Page *page, const Finding *race) {
    page_write(page, INK_PLAIN, "    likely guard: %s", comma_separated(page->text.arena, &race->locks));
    page_end_line(page);
    FOR_EACH (step, race->trace)
        if (is_evidence(step))
            write_step(page, step);
}

/* `Cart.add:14`. The method's name says which file it is. */
static const char *brief_place(Arena *arena, const Place *place) {
    const char *name = place_name(arena, place);
    name = name ? name : "an unknown place";
    return place->line ? arena_printf(arena, "%s:%u", name, place->line) : name;
}

static bool is_call(const TraceStep *step) {
    return starts_with(step->note, "calls");
}

static const char *phrase_of(Arena *arena, const TraceStep *step, const TraceStep *previous) {
    const char *place = brief_place(arena, &step->place);
    if (!is_call(step))
        return arena_printf(arena, "%s %s", place, step->note);
    return arena_printf(arena, "%s %s", previous && is_call(previous) ? "from" : "called from", place);
}

/* As one sentence, in as few lines as will hold it. */
static void write_trace(Page *page, const Finding *race) {
    Arena *arena = page->text.arena;
    const TraceStep *previous = NULL;
    size_t column = 0;
    FOR_EACH (step, race->trace) {
        if (is_evidence(step))
            continue;
        const char *phrase = phrase_of(arena, step, previous);
        const size_t width = printable_width(as_printable(arena, phrase)) + strlen(", ");
        if (previous)
            page_write(page, INK_FAINT, is_call(previous) && is_call(step) ? "," : ";");
        if (previous && column + width > WIDEST_PAGE) {
            page_end_line(page);
            column = 0;
        }
        page_write(page, INK_FAINT, "%*s%s", column ? 1 : TRACE_INDENT, "", phrase);
        column = (column ? column : TRACE_INDENT) + width;
        previous = step;
    }
    if (previous)
        page_end_line(page);
}

static void write_race(Page *page, const RacyField *field, const Finding *race) {
    const char *name = place_name(page->text.arena, &race->place);
    page_write(page, INK_PLAIN, "      ");
    write_place(page, &race->place);
    if (name && race->place.line)
        page_write(page, INK_PLAIN, " in %s", name);
    if (race->held.count)
        page_write(page, INK_PLAIN, "%s holding %s", race->place.line ? "," : "",
                   comma_separated(page->text.arena, &race->held));
    if (field->likely_places && race->confidence == CONFIDENCE_LOW)
        page_write(page, INK_DOUBTFUL, " (low confidence)");
    page_end_line(page);
    write_quote(page, TRACE_INDENT, &race->place);
    write_trace(page, race);
}

void write_races(Page *page, const RacyField *field) {
    write_heading(page, field);
    if (field->with_guard)
        write_guard(page, field->with_guard);
    FOR_EACH (alike, field->by_message) {
        page_write(page, INK_PLAIN, "    %s:", (*alike)->items[0]->message);
        page_end_line(page);
        FOR_EACH (race, **alike)
            write_race(page, field, *race);
    }
    write_advice(page, field->first);
    page_end_line(page);
}
