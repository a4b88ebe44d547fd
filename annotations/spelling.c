/* A name is a Java identifier, judged loosely: beyond ASCII everything is a letter, except for the spaces and
 * punctuation that come with text pasted from a document. */
#include "annotations/spelling.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/saved_text.h"

enum {
    NO_BREAK_SPACE = 0xa0,
    FIRST_PUNCTUATION = 0x2000,
    LAST_PUNCTUATION = 0x203e,
    GREATER_OR_EQUAL = 0x2265,
    BYTE_ORDER_MARK = 0xfeff,
    ESCAPE_DIGITS = 4,
};

static bool is_letter_beyond_ascii(uint32_t unit) {
    return unit > NO_BREAK_SPACE && (unit < FIRST_PUNCTUATION || unit > LAST_PUNCTUATION) &&
           unit != GREATER_OR_EQUAL && unit != BYTE_ORDER_MARK;
}

static bool is_word_byte(const char *at) {
    const uint8_t byte = (uint8_t)*at;
    if (byte < 0x80)
        return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || is_digit(*at) || byte == '_' || byte == '$';
    const bool continues_a_letter = byte < 0xc0;
    return continues_a_letter || (*at != UNDECODABLE && is_letter_beyond_ascii(first_code_unit(at)));
}

size_t word_length(const char *text) {
    size_t length = 0;
    while (is_word_byte(text + length))
        length++;
    return length;
}

unsigned read_number(const char **at) {
    unsigned number = 0;
    for (; is_digit(**at); ++*at)
        number = number >= UINT_MAX / 10 ? UINT_MAX : number * 10 + (unsigned)(**at - '0');
    return number;
}

static bool read_code_unit(const char **at, Text *text) {
    char digits[ESCAPE_DIGITS + 1] = {0};
    for (size_t i = 0; i < ESCAPE_DIGITS; i++) {
        if (!isxdigit((unsigned char)(*at)[i]))
            return false;
        digits[i] = (*at)[i];
    }
    text_add_code_unit(text, (uint32_t)strtoul(digits, NULL, 16));
    *at += ESCAPE_DIGITS;
    return true;
}

/* `at` is just past the backslash. */
static bool read_escape(const char **at, Text *text) {
    static const char WRITTEN[] = "\\\"`nt";
    static const char MEANT[] = "\\\"`\n\t";
    if (**at == 'u') {
        ++*at;
        return read_code_unit(at, text);
    }
    const char *found = **at ? strchr(WRITTEN, **at) : NULL;
    if (!found)
        return false;
    text_add_bytes(text, &MEANT[found - WRITTEN], 1);
    ++*at;
    return true;
}

const char *read_quoted(const char **at, Text *text) {
    const char quote = **at;
    const char *next = *at + 1;
    while (*next != quote) {
        if (!*next || *next == '\n')
            return quote == '`' ? "the closing backtick is missing" : "the closing quote is missing";
        if (*next == UNDECODABLE)
            return "the quoted text is not UTF-8; save the file as UTF-8";
        if (*next++ != '\\')
            text_add_bytes(text, next - 1, 1);
        else if (!read_escape(&next, text))
            return "a backslash must start one of \\\\ \\\" \\` \\n \\t \\uXXXX";
    }
    *at = next + 1;
    return NULL;
}
