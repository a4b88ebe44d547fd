/* Beyond ASCII, only the blocks that hold most scripts' letters are written as they are. All else is escaped,
 * which is never wrong. */
#include "annotations/spec_words.h"

#include <string.h>

#include "annotations/lock_expression.h"
#include "annotations/spelling.h"
#include "base/saved_text.h"

enum { REPLACEMENT_CHARACTER = 0xfffd };

static const char WORLD[] = "world:";

typedef struct {
    uint32_t value;
    unsigned length; /* in bytes */
    bool is_stray;   /* one byte that is not modified UTF-8 */
} CodeUnit;

static CodeUnit code_unit_at(const char *at) {
    static const CodeUnit STRAY = {REPLACEMENT_CHARACTER, 1, true};
    const uint8_t lead = (uint8_t)*at;
    if (lead < 0x80)
        return (CodeUnit){lead, 1, false};
    const unsigned length = lead < 0xe0 ? 2 : 3;
    for (unsigned i = 1; i < length; i++)
        if (((uint8_t)at[i] & 0xc0) != 0x80)
            return STRAY;
    const uint32_t value = first_code_unit(at);
    const bool is_shortest = length == 2 ? !value || value >= 0x80 : value >= 0x800;
    return lead >= 0xc0 && lead < 0xf0 && is_shortest ? (CodeUnit){value, length, false} : STRAY;
}

static bool is_visible(uint32_t unit) {
    static const uint32_t RANGES[][2] = {{' ', '~'}, {0xc0, 0x05ff}, {0x0620, 0x1fff}, {0x3040, 0xd7a3}};
    for (size_t i = 0; i < COUNT_OF(RANGES); i++)
        if (unit >= RANGES[i][0] && unit <= RANGES[i][1])
            return true;
    return false;
}

/* `quote` is 0 in a comment, where a backslash is only itself. */
static void add_escaped(Text *out, const char *text, size_t length, char quote) {
    for (const char *end = text + length; text < end;) {
        const CodeUnit unit = code_unit_at(text);
        if (quote && (*text == quote || *text == '\\'))
            text_add(out, "\\");
        if (is_visible(unit.value))
            text_add_bytes(out, text, unit.length);
        else
            text_printf(out, "\\u%04x", unit.value);
        text += unit.length;
    }
}

bool can_spell_name(const char *name) {
    for (const char *at = name; *at; at += code_unit_at(at).length)
        if (code_unit_at(at).is_stray)
            return false;
    return *name && !strpbrk(name, ".;[/");
}

const char *spell_quoted(Arena *arena, const char *text, char quote) {
    Text out = {.arena = arena};
    text_add_bytes(&out, &quote, 1);
    add_escaped(&out, text, strlen(text), quote);
    text_add_bytes(&out, &quote, 1);
    return text_string(&out);
}

static bool is_all_visible(const char *text) {
    for (; *text; text += code_unit_at(text).length)
        if (!is_visible(code_unit_at(text).value))
            return false;
    return true;
}

const char *spell_name(Arena *arena, const char *name) {
    const bool is_identifier = *name && !is_digit(*name) && is_all_visible(name) && !name[word_length(name)];
    return is_identifier ? name : spell_quoted(arena, name, '`');
}

static const char *first_bytes(Arena *arena, const char *text, size_t length) {
    return arena_printf(arena, "%.*s", (int)length, text);
}

const char *spell_qualified(Arena *arena, const char *names, char separator) {
    Text out = {.arena = arena};
    for (const char *end = NULL; (end = strchr(names, separator)); names = end + 1)
        text_printf(&out, "%s.", spell_name(arena, first_bytes(arena, names, (size_t)(end - names))));
    text_add(&out, spell_name(arena, names));
    return text_string(&out);
}

static bool is_expression(Arena *arena, const char *text) {
    LockExpression expression;
    text += strspn(text, " \t");
    return !lock_expression_parse(arena, starts_with(text, WORLD) ? text + strlen(WORLD) : text, &expression);
}

/* One name or one other character of a well-formed expression. A spec file allows no spaces in it. */
static const char *add_token(Text *out, const char *at) {
    if (*at == '`') {
        Text name = {.arena = out->arena};
        read_quoted(&at, &name);
        text_add(out, spell_quoted(out->arena, text_string(&name), '`'));
        return at;
    }
    const size_t length = is_digit(*at) ? 0 : word_length(at);
    if (length)
        text_add(out, spell_name(out->arena, first_bytes(out->arena, at, length)));
    else if (*at != ' ' && *at != '\t')
        text_add_bytes(out, at, 1);
    return at + (length ? length : 1);
}

const char *spell_expression(Arena *arena, const char *text) {
    if (!is_expression(arena, text))
        return spell_quoted(arena, *text ? text : " ", '`');
    Text out = {.arena = arena};
    while (*text)
        text = add_token(&out, text);
    return text_string(&out);
}

const char *spell_constraint(Arena *arena, const char *text) {
    static const char SIGN[] = ">=";
    for (const char *sign = strstr(text, SIGN); sign; sign = strstr(sign + 1, SIGN)) {
        const char *outer = first_bytes(arena, text, (size_t)(sign - text));
        if (is_expression(arena, outer))
            return arena_printf(arena, "%s >= %s", spell_expression(arena, outer),
                                spell_expression(arena, sign + strlen(SIGN)));
    }
    return arena_printf(arena, "%s >= this", spell_quoted(arena, *text ? text : " ", '`'));
}

const char *spell_comment(Arena *arena, const char *text, size_t length) {
    Text out = {.arena = arena};
    add_escaped(&out, text, length, 0);
    return text_string(&out);
}
