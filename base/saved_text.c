/* Decodes to class files' own encoding, so that a name in a text file equals the same name in a class. */
#include "base/saved_text.h"

#include <string.h>

enum {
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    LAST_SURROGATE = 0xdfff,
    FIRST_SUPPLEMENTARY = 0x10000,
    LAST_CHARACTER = 0x10ffff,
    NO_CHARACTER,
};

typedef struct {
    const uint8_t *at, *end;
    Text text;
    bool after_carriage_return;
} Decoder;

void text_add_code_unit(Text *text, uint32_t unit) {
    const char last = (char)(0x80 | (unit & 0x3f));
    if (unit && unit < 0x80)
        text_add_bytes(text, (char[]){(char)unit}, 1);
    else if (unit < 0x800)
        text_add_bytes(text, (char[]){(char)(0xc0 | unit >> 6), last}, 2);
    else
        text_add_bytes(text, (char[]){(char)(0xe0 | unit >> 12), (char)(0x80 | (unit >> 6 & 0x3f)), last}, 3);
}

uint32_t first_code_unit(const char *text) {
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0xc0 || !bytes[1])
        return bytes[0];
    if (bytes[0] < 0xe0)
        return (bytes[0] & 0x1fU) << 6 | (bytes[1] & 0x3fU);
    return (bytes[0] & 0x0fU) << 12 | (bytes[1] & 0x3fU) << 6 | (bytes[2] & 0x3fU);
}

static void add_character(Decoder *decoder, uint32_t character) {
    const bool ends_crlf = character == '\n' && decoder->after_carriage_return;
    decoder->after_carriage_return = character == '\r';
    if (character == NO_CHARACTER) {
        text_add_bytes(&decoder->text, (char[]){UNDECODABLE}, 1);
    } else if (character >= FIRST_SUPPLEMENTARY) {
        text_add_code_unit(&decoder->text, HIGH_SURROGATES + ((character - FIRST_SUPPLEMENTARY) >> 10));
        text_add_code_unit(&decoder->text, LOW_SURROGATES + (character & 0x3ff));
    } else if (!ends_crlf) {
        text_add_code_unit(&decoder->text, character == '\r' ? '\n' : character);
    }
}

static uint32_t next_utf8(Decoder *decoder) {
    static const uint32_t LEAST[] = {0, 0x80, 0x800, FIRST_SUPPLEMENTARY};
    const uint8_t lead = *decoder->at++;
    if (lead < 0x80)
        return lead;
    if (lead < 0xc0 || lead >= 0xf8)
        return NO_CHARACTER;
    const unsigned following = 1U + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t character = lead & (0x3fU >> following);
    for (unsigned i = 0; i < following; i++) {
        if (decoder->at == decoder->end || (*decoder->at & 0xc0) != 0x80)
            return NO_CHARACTER;
        character = character << 6 | (*decoder->at++ & 0x3fU);
    }
    const bool surrogate = character >= HIGH_SURROGATES && character <= LAST_SURROGATE;
    return character < LEAST[following] || character > LAST_CHARACTER || surrogate ? NO_CHARACTER : character;
}

static void copy_plain_ascii(Decoder *decoder) {
    const uint8_t *start = decoder->at;
    const uint8_t *at = start;
    while (at != decoder->end && *at < 0x80 && *at != '\r')
        at++;
    text_add_bytes(&decoder->text, (const char *)start, (size_t)(at - start));
    decoder->at = at;
}

static const char *decode_utf8(Decoder *decoder) {
    while (decoder->at != decoder->end) {
        add_character(decoder, next_utf8(decoder));
        if (!decoder->after_carriage_return)
            copy_plain_ascii(decoder);
    }
    return text_string(&decoder->text);
}

static const char *decode_utf16(Decoder *decoder, bool big_endian) {
    for (; decoder->end - decoder->at >= 2; decoder->at += 2) {
        const uint32_t unit = (uint32_t)decoder->at[!big_endian] << 8 | decoder->at[big_endian];
        if (!unit)
            return NULL;
        add_character(decoder, unit);
    }
    if (decoder->at != decoder->end)
        add_character(decoder, NO_CHARACTER);
    return text_string(&decoder->text);
}

static bool skip_mark(Decoder *decoder, const char *mark) {
    const size_t length = strlen(mark);
    if ((size_t)(decoder->end - decoder->at) < length || memcmp(decoder->at, mark, length) != 0)
        return false;
    decoder->at += length;
    return true;
}

const char *saved_text_decode(Arena *arena, const char *bytes, size_t length) {
    if (!length)
        return "";
    Decoder decoder = {(const uint8_t *)bytes, (const uint8_t *)bytes + length, {.arena = arena}, false};
    if (skip_mark(&decoder, "\xfe\xff"))
        return decode_utf16(&decoder, true);
    if (skip_mark(&decoder, "\xff\xfe"))
        return decode_utf16(&decoder, false);
    skip_mark(&decoder, "\xef\xbb\xbf");
    return memchr(bytes, '\0', length) ? NULL : decode_utf8(&decoder);
}
