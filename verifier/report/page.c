#include "verifier/report/page.h"

#include "verifier/report/escape.h"

static const char *const SGR_PARAMETERS[] = {
    [INK_STRONG] = "1",      [INK_FAINT] = "2",   [INK_BAD] = "1;31",
    [INK_DOUBTFUL] = "1;33", [INK_GOOD] = "1;32", [INK_NOTE] = "1;36",
};

static const char *const HTML_CLASSES[] = {
    [INK_PLAIN] = "plain",       [INK_STRONG] = "strong", [INK_FAINT] = "faint", [INK_BAD] = "bad",
    [INK_DOUBTFUL] = "doubtful", [INK_GOOD] = "good",     [INK_NOTE] = "note",
};

static void add_span(Text *text, Ink ink, const char *printable) {
    const bool starts_line = !text->length || text->bytes[text->length - 1] == '\n';
    text_printf(text, "%s<span class=\"%s\">%s</span>", starts_line ? "<p>" : "", HTML_CLASSES[ink],
                as_html(text->arena, printable));
}

void page_write(Page *page, Ink ink, const char *format, ...) {
    Text raw = {.arena = page->text.arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&raw, format, arguments);
    va_end(arguments);
    const char *printable = as_printable(raw.arena, text_string(&raw));
    if (page->is_html)
        add_span(&page->text, ink, printable);
    else if (page->color && ink != INK_PLAIN)
        text_printf(&page->text, "\033[%sm%s\033[0m", SGR_PARAMETERS[ink], printable);
    else
        text_add(&page->text, printable);
}

void page_end_line(Page *page) {
    text_add(&page->text, "\n");
}

const char *comma_separated(Arena *arena, const Strings *strings) {
    Text text = {.arena = arena};
    FOR_EACH (string, *strings) {
        if (string != strings->items)
            text_add(&text, ", ");
        text_add(&text, *string);
    }
    return text_string(&text);
}

const char *place_name(Arena *arena, const Place *place) {
    if (place->shown_as)
        return place->shown_as;
    if (place->class_name && place->method)
        return arena_printf(arena, "%s.%s", place->class_name, place->method);
    return place->class_name;
}
