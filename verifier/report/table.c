/* A few locals get a column each, as in Figure 12 of the SafeJVML paper. Many would push the locks off the
 * screen, so then a line of its own tells which of them changed. */
#include "verifier/report/table.h"

#include <string.h>

#include "verifier/report/escape.h"

enum {
    MOST_LOCAL_COLUMNS = 8,
    MOST_COLUMNS = MOST_LOCAL_COLUMNS + 7, /* pc, line, instruction; stack, LS, L_min, ended */
    WIDEST_CELL = 48,                      /* after a wider one, the row goes on in the next line */
    WIDEST_LINE = 110,
    GAP = 2,
};

static const char NOTHING[] = "-";

typedef struct {
    const char *cells[MOST_COLUMNS]; /* printable */
    unsigned count;
} Row;

typedef struct {
    Page *page;
    Arena *arena;
    uint32_t slots;
    bool has_local_columns, has_ended_column;
    size_t widths[MOST_COLUMNS];
} Table;

static const char *local_in(const ListingRow *row, uint32_t slot) {
    return row && slot < row->locals.count && row->locals.items[slot] ? row->locals.items[slot] : NOTHING;
}

static const char *list_or(Table *table, const Strings *strings, const char *if_empty) {
    return strings->count ? comma_separated(table->arena, strings) : if_empty;
}

static void add_cell(Table *table, Row *row, const char *raw) {
    const char *cell = as_printable(table->arena, raw);
    const size_t width = printable_width(cell);
    if (width <= WIDEST_CELL && width > table->widths[row->count])
        table->widths[row->count] = width;
    row->cells[row->count++] = cell;
}

static Row heading(Table *table) {
    Row row = {0};
    add_cell(table, &row, "pc");
    add_cell(table, &row, "line");
    add_cell(table, &row, "instruction");
    for (uint32_t slot = 0; table->has_local_columns && slot < table->slots; slot++)
        add_cell(table, &row, arena_printf(table->arena, "local %u", slot));
    add_cell(table, &row, "stack");
    add_cell(table, &row, "LS");
    add_cell(table, &row, "L_min");
    if (table->has_ended_column)
        add_cell(table, &row, "ended");
    return row;
}

static Row row_of(Table *table, const ListingRow *state) {
    Row row = {0};
    add_cell(table, &row, arena_printf(table->arena, "%u", state->pc));
    add_cell(table, &row, state->line ? arena_printf(table->arena, "%u", state->line) : NOTHING);
    add_cell(table, &row, state->instruction);
    if (!state->reachable) {
        row.cells[row.count++] = "(unreachable)";
        return row;
    }
    for (uint32_t slot = 0; table->has_local_columns && slot < table->slots; slot++)
        add_cell(table, &row, local_in(state, slot));
    add_cell(table, &row, list_or(table, &state->stack, NOTHING));
    add_cell(table, &row, list_or(table, &state->locks, NOTHING));
    add_cell(table, &row, list_or(table, &state->levels, "inf"));
    if (table->has_ended_column)
        add_cell(table, &row, list_or(table, &state->ended, NOTHING));
    return row;
}

static void write_row(Table *table, const Row *row, Ink ink) {
    size_t position = 0;
    size_t start = 0;
    for (unsigned column = 0; column < row->count; column++) {
        if (column && position + GAP > start) {
            page_end_line(table->page);
            position = 0;
        }
        page_write(table->page, ink, "%*s%s", (int)(start - position), "", row->cells[column]);
        position = start + printable_width(row->cells[column]);
        start += table->widths[column] + GAP;
    }
    page_end_line(table->page);
}

static void write_changed_locals(Table *table, const ListingRow *before, const ListingRow *now) {
    static const char LABEL[] = "locals:";
    const size_t indent = table->widths[0] + GAP + table->widths[1] + GAP;
    size_t position = 0;
    for (uint32_t slot = 0; slot < table->slots; slot++) {
        if (strcmp(local_in(before, slot), local_in(now, slot)) == 0)
            continue;
        const char *change = arena_printf(table->arena, " %u=%s", slot, local_in(now, slot));
        if (position && position + strlen(change) > WIDEST_LINE) {
            page_end_line(table->page);
            position = 0;
        }
        if (!position) {
            position = indent + strlen(LABEL);
            page_write(table->page, INK_NOTE, "%*s", (int)position, LABEL);
        }
        page_write(table->page, INK_PLAIN, "%s", change);
        position += strlen(change);
    }
    if (position)
        page_end_line(table->page);
}

static void write_table(Page *page, const Listing *listing) {
    Table table = {.page = page, .arena = page->text.arena};
    FOR_EACH (state, listing->rows)
        table.slots = state->locals.count > table.slots ? state->locals.count : table.slots;
    FOR_EACH (state, listing->rows)
        table.has_ended_column |= state->ended.count != 0;
    table.has_local_columns = table.slots <= MOST_LOCAL_COLUMNS;

    const Row head = heading(&table);
    Row *rows = ARENA_ARRAY(table.arena, Row, listing->rows.count);
    for (uint32_t i = 0; i < listing->rows.count; i++)
        rows[i] = row_of(&table, &listing->rows.items[i]);

    write_row(&table, &head, INK_STRONG);
    const ListingRow *before = NULL;
    FOR_EACH (state, listing->rows) {
        if (state->reachable && !table.has_local_columns) {
            write_changed_locals(&table, before, state);
            before = state;
        }
        write_row(&table, rows++, state->reachable ? INK_PLAIN : INK_FAINT);
    }
}

static void write_title(Page *page, const Listing *listing) {
    const Place *place = &listing->place;
    if (place->file && place->line)
        page_write(page, INK_PLAIN, "%s:%u: ", place->file, place->line);
    page_write(page, INK_STRONG, "%s", listing->signature);
    page_end_line(page);
    FOR_EACH (note, listing->notes) {
        page_write(page, INK_PLAIN, "    %s", *note);
        page_end_line(page);
    }
}

static void write_legend(Page *page) {
    page_write(page, INK_FAINT,
               "A row is the state before its instruction. Equal names with a # are one object.");
    page_end_line(page);
    page_write(page, INK_FAINT,
               "The stack's top is last. LS: the locks held. L_min: the lowest level held (inf: none).");
    page_end_line(page);
}

void write_listings(Page *page, const Listings *listings) {
    bool has_tables = false;
    FOR_EACH (listing, *listings) {
        write_title(page, listing);
        if (listing->rows.count) {
            page_end_line(page);
            write_table(page, listing);
            has_tables = true;
        } else {
            page_write(page, INK_PLAIN, "    has no code to show");
            page_end_line(page);
        }
        page_end_line(page);
    }
    if (has_tables)
        write_legend(page);
}
