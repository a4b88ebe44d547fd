/* Writes a baseline: a line for each entry, sorted, without line numbers or anything else that an edit of the
 * code would move. */
#include <inttypes.h>
#include <stdlib.h>

#include "verifier/report/baseline.h"
#include "verifier/report/escape.h"

/* A name may hold the two characters that mean something in an entry. */
static void add_escaped(Text *text, const char *raw, const char *reserved) {
    for (const char *at = as_printable(text->arena, raw); *at; at++)
        if (strchr(reserved, *at))
            text_printf(text, "\\u%04x", *at);
        else
            text_add_bytes(text, at, 1);
}

/* `shop.Cart.peek unguarded-access shop.Cart.total`. A lambda goes by the method that it is written in. */
static const char *words_for(Arena *arena, const Finding *finding) {
    const Place *place = &finding->place;
    Text words = {.arena = arena};
    add_escaped(&words, place->class_name ? place->class_name : "-", "# ");
    if (place->anchor)
        add_escaped(&words, arena_printf(arena, ".%.*s", (int)strcspn(place->anchor, "("), place->anchor),
                    "# ");
    text_printf(&words, " %s ", rule_name(finding->rule));
    add_escaped(&words, finding->subject ? lasting_subject(arena, finding) : "-", "#");
    return text_string(&words);
}

void baseline_add(Arena *arena, Baseline *baseline, const Finding *finding) {
    BaselineLine *line = baseline_put(
        arena, baseline, &(BaselineLine){.entry.fingerprint = finding->fingerprint, .is_low = true});
    line->entry.finding = words_for(arena, finding);
    line->is_low = finding->confidence == CONFIDENCE_LOW;
    line->is_matched = true;
}

static int compare_lines(const void *one, const void *other) {
    const BaselineEntry *left = &(*(const BaselineLine *const *)one)->entry;
    const BaselineEntry *right = &(*(const BaselineLine *const *)other)->entry;
    const int order = strcmp(left->finding, right->finding);
    return order ? order
                 : (left->fingerprint > right->fingerprint) - (left->fingerprint < right->fingerprint);
}

static void add_comments(Text *text, const Strings *comments) {
    FOR_EACH (comment, *comments)
        text_printf(text, "%s\n", as_printable(text->arena, *comment));
}

static void add_entry(Text *text, const BaselineLine *line) {
    add_comments(text, &line->comments);
    text_printf(text, "%s %016" PRIx64 "%s", as_printable(text->arena, line->entry.finding),
                line->entry.fingerprint, line->is_low ? " low" : "");
    if (line->entry.reason)
        text_printf(text, "  # %s", as_printable(text->arena, line->entry.reason));
    text_add(text, "\n");
}

const char *baseline_text(Arena *arena, const Baseline *baseline) {
    VEC(const BaselineLine *) kept = {0};
    FOR_EACH (line, baseline->lines)
        if ((*line)->is_matched)
            VEC_PUSH(arena, &kept, *line);
    if (kept.count)
        qsort(kept.items, kept.count, sizeof(const BaselineLine *), compare_lines);
    Text text = {.arena = arena};
    add_comments(&text, &baseline->opening);
    text_printf(&text, BASELINE_HEADING "%d  # Each line accepts one finding. Give its reason after a '#'.\n",
                BASELINE_VERSION);
    FOR_EACH (line, kept)
        add_entry(&text, *line);
    add_comments(&text, &baseline->closing);
    return text_string(&text);
}
