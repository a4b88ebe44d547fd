#include "verifier/report/escape.h"

#include <stdint.h>

#include "base/vec.h"

enum {
    FIRST_HIGH_SURROGATE = 0xd800,
    FIRST_LOW_SURROGATE = 0xdc00,
    LAST_SURROGATE = 0xdfff,
    FIRST_SUPPLEMENTARY = 0x10000,
    LAST_CODE_POINT = 0x10ffff,
};

typedef struct {
    uint32_t first, last;
} Range;

static const Range UNPRINTABLE[] = {
    {0x00, 0x1f},       /* C0 controls */
    {0x7f, 0x9f},       /* DEL, C1 controls */
    {0xad, 0xad},       /* soft hyphen */
    {0x061c, 0x061c},   /* Arabic letter mark */
    {0x200b, 0x200f},   /* zero-width characters, direction marks */
    {0x2028, 0x202e},   /* line and paragraph separators, bidi embeddings and overrides */
    {0x2060, 0x206f},   /* invisible operators, bidi isolates */
    {0xfeff, 0xfeff},   /* byte order mark */
    {0xfff9, 0xfffb},   /* annotation marks */
    {0xe0000, 0xe007f}, /* tags */
};

/* The large East Asian blocks and emoji. wcwidth knows more, but depends on the process's locale. */
static const Range DOUBLE_WIDTH[] = {
    {0x2e80, 0xa4cf}, {0xac00, 0xd7a3},   {0xf900, 0xfaff},
    {0xff01, 0xff60}, {0x1f300, 0x1faff}, {0x20000, 0x3fffd},
};

static bool in_ranges(const Range *ranges, size_t count, uint32_t point) {
    for (size_t i = 0; i < count && ranges[i].first <= point; i++)
        if (point <= ranges[i].last)
            return true;
    return false;
}

typedef struct {
    uint32_t point;
    unsigned length; /* in bytes; 0 if no character starts here */
} Character;

static Character decode_sequence(const char *raw) {
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, FIRST_SUPPLEMENTARY};
    const uint8_t lead = (uint8_t)raw[0];
    if (lead < 0x80)
        return (Character){lead, 1};
    if (lead < 0xc0 || lead >= 0xf8)
        return (Character){0};
    const unsigned length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    uint32_t point = lead & (0x7fU >> length);
    for (unsigned i = 1; i < length; i++) {
        if (((uint8_t)raw[i] & 0xc0) != 0x80)
            return (Character){0};
        point = point << 6 | ((uint8_t)raw[i] & 0x3fU);
    }
    const bool is_modified_nul = length == 2 && point == 0;
    if (!is_modified_nul && (point < SMALLEST[length] || point > LAST_CODE_POINT))
        return (Character){0};
    return (Character){point, length};
}

/* Modified UTF-8 writes a supplementary character as its two surrogates. */
static Character decode(const char *raw) {
    const Character high = decode_sequence(raw);
    if (high.point < FIRST_HIGH_SURROGATE || high.point >= FIRST_LOW_SURROGATE)
        return high;
    const Character low = decode_sequence(raw + high.length);
    if (low.point < FIRST_LOW_SURROGATE || low.point > LAST_SURROGATE)
        return high;
    const uint32_t bits = (high.point - FIRST_HIGH_SURROGATE) << 10 | (low.point - FIRST_LOW_SURROGATE);
    return (Character){FIRST_SUPPLEMENTARY + bits, high.length + low.length};
}

static void add_supplementary(Text *out, uint32_t point) {
    const char bytes[] = {(char)(0xf0 | point >> 18), (char)(0x80 | (point >> 12 & 0x3f)),
                          (char)(0x80 | (point >> 6 & 0x3f)), (char)(0x80 | (point & 0x3f))};
    text_add_bytes(out, bytes, sizeof bytes);
}

static bool is_no_text(uint32_t point) {
    return !point || (point >= FIRST_HIGH_SURROGATE && point <= LAST_SURROGATE);
}

static bool is_unprintable(uint32_t point) {
    return is_no_text(point) || in_ranges(UNPRINTABLE, COUNT_OF(UNPRINTABLE), point);
}

static bool is_plain_ascii(const char *raw) {
    while (*raw >= ' ' && *raw <= '~')
        raw++;
    return !*raw;
}

static const char *escape(Arena *arena, const char *raw, bool (*needs_spelling)(uint32_t point)) {
    if (is_plain_ascii(raw))
        return raw;
    Text out = {.arena = arena};
    while (*raw) {
        const Character next = decode(raw);
        if (!next.length)
            text_printf(&out, "\\x%02x", (uint8_t)*raw);
        else if (needs_spelling(next.point))
            text_printf(&out, next.point < FIRST_SUPPLEMENTARY ? "\\u%04x" : "\\U%08x", next.point);
        else if (next.point >= FIRST_SUPPLEMENTARY)
            add_supplementary(&out, next.point);
        else
            text_add_bytes(&out, raw, next.length);
        raw += next.length ? next.length : 1;
    }
    return text_string(&out);
}

const char *as_unicode(Arena *arena, const char *raw) {
    return escape(arena, raw, is_no_text);
}

const char *as_printable(Arena *arena, const char *raw) {
    return escape(arena, raw, is_unprintable);
}

const char *as_html(Arena *arena, const char *printable) {
    Text out = {.arena = arena};
    while (*printable) {
        const size_t plain = strcspn(printable, "<>&\"'");
        text_add_bytes(&out, printable, plain);
        printable += plain;
        if (*printable)
            text_printf(&out, "&#%d;", *printable++);
    }
    return text_string(&out);
}

size_t printable_width(const char *printable) {
    size_t width = 0;
    while (*printable) {
        const Character next = decode(printable);
        width += in_ranges(DOUBLE_WIDTH, COUNT_OF(DOUBLE_WIDTH), next.point) ? 2 : 1;
        printable += next.length ? next.length : 1;
    }
    return width;
}
