/* Two threads take turns so that the page reads as the interleaving that hangs: each runs up to its last
 * step, and then both last steps wait. More threads, or lines too long for a terminal, are listed one after
 * another. */
#include "verifier/report/chains.h"

#include <string.h>

#include "verifier/report/escape.h"

enum { INDENT = 4, GAP = 4, WIDEST_PAGE = 120 };

/* A step takes two lines: what happens, and where. */
typedef struct {
    const char *deed, *where;
} Cell;

typedef VEC(Cell) Chain;

static Cell cell_of(Arena *arena, const TraceStep *step) {
    const Place *place = &step->place;
    const char *name = place_name(arena, place);
    const char *source = place->file ? place->file : place->class_name;
    Text where = {.arena = arena};
    text_printf(&where, "  at %s", source ? source : "an unknown place");
    if (place->line)
        text_printf(&where, ":%u", place->line);
    else if (place->method && place->pc != NO_PC)
        text_printf(&where, ", pc %d", place->pc);
    return (Cell){name ? arena_printf(arena, "%s %s", name, step->note) : step->note, text_string(&where)};
}

static Chain chain_of(Arena *arena, const Finding *finding, unsigned thread) {
    Chain chain = {0};
    FOR_EACH (step, finding->trace)
        if (step->thread == thread)
            VEC_PUSH(arena, &chain, cell_of(arena, step));
    return chain;
}

static size_t wider(Arena *arena, size_t width, const char *text) {
    const size_t own = printable_width(as_printable(arena, text));
    return own > width ? own : width;
}

static size_t width_of(Arena *arena, const Chain *chain) {
    size_t width = strlen("thread 1");
    FOR_EACH (cell, *chain)
        width = wider(arena, wider(arena, width, cell->deed), cell->where);
    return width;
}

static void write_line(Page *page, int indent, Ink ink, const char *text) {
    page_write(page, INK_PLAIN, "%*s", indent, "");
    page_write(page, ink, "%s", text);
    page_end_line(page);
}

static void write_cells(Page *page, int indent, const Chain *chain, uint32_t first, uint32_t end) {
    for (uint32_t i = first; i < end; i++) {
        write_line(page, indent, INK_PLAIN, chain->items[i].deed);
        write_line(page, indent, INK_FAINT, chain->items[i].where);
    }
}

/* False, with nothing written, if they do not fit. */
static bool write_side_by_side(Page *page, Chain left, Chain right) {
    const size_t second = INDENT + width_of(page->text.arena, &left) + GAP;
    if (!left.count || !right.count || second + width_of(page->text.arena, &right) > WIDEST_PAGE)
        return false;
    const int column = (int)second - INDENT;
    write_line(page, INDENT, INK_NOTE, arena_printf(page->text.arena, "%-*sthread 2", column, "thread 1"));
    write_line(page, INDENT, INK_NOTE, arena_printf(page->text.arena, "%-*s--------", column, "--------"));
    write_cells(page, INDENT, &left, 0, left.count - 1);
    write_cells(page, (int)second, &right, 0, right.count - 1);
    write_cells(page, INDENT, &left, left.count - 1, left.count);
    write_cells(page, (int)second, &right, right.count - 1, right.count);
    return true;
}

static void write_stacked(Page *page, unsigned thread, Chain chain) {
    if (chain.count)
        write_line(page, INDENT, INK_NOTE, arena_printf(page->text.arena, "thread %u", thread));
    write_cells(page, INDENT + 2, &chain, 0, chain.count);
}

void write_chains(Page *page, const Finding *finding) {
    Arena *arena = page->text.arena;
    unsigned threads = 0;
    FOR_EACH (step, finding->trace)
        threads = step->thread > threads ? step->thread : threads;
    if (threads == 2 && write_side_by_side(page, chain_of(arena, finding, 1), chain_of(arena, finding, 2)))
        return;
    for (unsigned i = 0; i < threads; i++)
        write_stacked(page, i + 1, chain_of(arena, finding, i + 1));
}
