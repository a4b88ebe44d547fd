#include "verifier/report/page.h"

#include "verifier/report/escape.h"

static const char *const SGR_PARAMETERS[] = {
    [INK_STRONG] = "1",      [INK_FAINT] = "2",   [INK_BAD] = "1;31",
    [INK_DOUBTFUL] = "1;33", [INK_GOOD] = "1;32", [INK_NOTE] = "1;36",
};

void page_write(Page *page, Ink ink, const char *format, ...) {
    Text raw = {.arena = page->text.arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&raw, format, arguments);
    va_end(arguments);
    const char *printable = as_printable(raw.arena, text_string(&raw));
    if (page->color && ink != INK_PLAIN)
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
