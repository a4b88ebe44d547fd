/* The text is NUL-terminated, so looking one byte ahead is always safe. */
#include "annotations/spec_scanner.h"

#include <string.h>

#include "annotations/spelling.h"
#include "base/saved_text.h"

enum { MAX_ERRORS = 50, LONGEST_EXCERPT = 60 };

static bool is_continuation(char byte) {
    return ((uint8_t)byte & 0xc0) == 0x80;
}

static bool starts_a_character(const char *at) {
    const bool low_surrogate = (uint8_t)at[0] == 0xed && (uint8_t)at[1] >= 0xb0;
    return !is_continuation(*at) && !low_surrogate;
}

Origin scan_origin(Scanner *scanner) {
    Origin origin = scanner->origin;
    for (const char *at = scanner->counted; at < scanner->at; at++)
        if (*at == '\n')
            origin = (Origin){origin.file, origin.line + 1, 1};
        else
            origin.column += starts_a_character(at);
    scanner->counted = scanner->at;
    scanner->origin = origin;
    return origin;
}

static void stop(Scanner *scanner) {
    scanner->at += strlen(scanner->at);
    scanner->stopped = true;
}

void scan_report(Scanner *scanner, Origin origin, const char *message) {
    if (scanner->stopped)
        return;
    if (scanner->error_count++ == MAX_ERRORS) {
        message = "too many errors; the rest of the file was not read";
        stop(scanner);
    }
    VEC_PUSH(scanner->arena, scanner->errors, (SpecError){origin, message});
}

_Noreturn void scan_fail(Scanner *scanner, Origin origin, const char *message) {
    scan_report(scanner, origin, message);
    longjmp(*scanner->recovery, 1);
}

const char *scan_excerpt(const Scanner *scanner, const char *text, size_t length) {
    Text excerpt = {.arena = scanner->arena};
    size_t at = 0;
    while (at < length && (at < LONGEST_EXCERPT || !starts_a_character(text + at))) {
        const bool printable = (text[at] >= ' ' && text[at] <= '~') || word_length(text + at);
        const size_t start = at++;
        while (at < length && is_continuation(text[at]))
            at++;
        text_add_bytes(&excerpt, printable ? text + start : "?", printable ? at - start : 1);
    }
    return arena_printf(scanner->arena, "'%s%s'", text_string(&excerpt), at < length ? "..." : "");
}

static const char *describe_next(const Scanner *scanner) {
    const char *at = scanner->at;
    if (!*at)
        return "the end of the file";
    if (*at == '\n')
        return "the end of the line";
    if (*at == '"')
        return "text in quotes";
    if (*at == UNDECODABLE)
        return "a byte that is not UTF-8; save the file as UTF-8";
    if (word_length(at))
        return scan_excerpt(scanner, at, word_length(at));
    if (*at == '#' && !is_digit(at[1]))
        return "'#'; a comment starts with //";
    if (*at == '-')
        return "'-'; a name that Java would not allow goes between backticks";
    if (*at > ' ' && *at <= '~')
        return scan_excerpt(scanner, at, 1);
    return arena_printf(scanner->arena, "the character U+%04X", (unsigned)first_code_unit(at));
}

_Noreturn void scan_expected(Scanner *scanner, const char *what) {
    scan_fail(scanner, scan_origin(scanner),
              arena_printf(scanner->arena, "expected %s, found %s", what, describe_next(scanner)));
}

static void skip_block_comment(Scanner *scanner) {
    for (const char *at = scanner->at + 2; *at; at++)
        if (at[0] == '*' && at[1] == '/') {
            scanner->at = at + 2;
            return;
        }
    scan_report(scanner, scan_origin(scanner), "this comment is never closed");
    stop(scanner);
}

void scan_advance(Scanner *scanner, size_t length) {
    scanner->at += length;
    for (;;) {
        const char *at = scanner->at;
        if (*at == ' ' || *at == '\t' || *at == '\f')
            scanner->at++;
        else if (at[0] == '\xc2' && at[1] == '\xa0') /* a no-break space */
            scanner->at += 2;
        else if (at[0] == '/' && at[1] == '/')
            scanner->at += strcspn(at, "\n");
        else if (at[0] == '/' && at[1] == '*')
            skip_block_comment(scanner);
        else
            return;
    }
}

void scan_start(Scanner *scanner, const char *file, const char *text) {
    scanner->at = scanner->counted = text;
    scanner->origin = (Origin){file, 1, 1};
    scan_advance(scanner, 0);
}

bool scan_accept(Scanner *scanner, const char *punctuation) {
    if (*scanner->at != *punctuation || !starts_with(scanner->at, punctuation))
        return false;
    scan_advance(scanner, strlen(punctuation));
    return true;
}

void scan_expect(Scanner *scanner, const char *punctuation) {
    if (!scan_accept(scanner, punctuation))
        scan_expected(scanner, arena_printf(scanner->arena, "'%s'", punctuation));
}

bool scan_at_word(const Scanner *scanner, const char *word) {
    if (*scanner->at != *word || !starts_with(scanner->at, word))
        return false;
    const char *after = scanner->at + strlen(word);
    return !word_length(after) && *after != '.';
}

bool scan_accept_word(Scanner *scanner, const char *word) {
    return scan_at_word(scanner, word) && scan_accept(scanner, word);
}

void scan_expect_word(Scanner *scanner, const char *word) {
    if (!scan_accept_word(scanner, word))
        scan_expected(scanner, arena_printf(scanner->arena, "'%s'", word));
}

static bool go_back(Scanner *scanner, const char *start) {
    if (!scanner->stopped)
        scanner->at = start;
    return false;
}

bool scan_accept_words(Scanner *scanner, const char *first, const char *second) {
    const char *start = scanner->at;
    return (scan_accept_word(scanner, first) && scan_accept_word(scanner, second)) || go_back(scanner, start);
}

void scan_skip_lines(Scanner *scanner) {
    while (*scanner->at == '\n')
        scan_advance(scanner, 1);
}

bool scan_accept_comma(Scanner *scanner) {
    if (!scan_accept(scanner, ","))
        return false;
    scan_skip_lines(scanner);
    return true;
}

bool scan_reach_brace(Scanner *scanner) {
    const char *start = scanner->at;
    scan_skip_lines(scanner);
    return *scanner->at == '{' || go_back(scanner, start);
}

unsigned scan_number(Scanner *scanner, const char *what) {
    if (!is_digit(*scanner->at))
        scan_expected(scanner, what);
    const unsigned number = read_number(&scanner->at);
    scan_advance(scanner, 0);
    return number;
}

static Name take(Scanner *scanner, size_t length) {
    Name text = names_intern(scanner->names, scanner->arena, scanner->at, length);
    scan_advance(scanner, length);
    return text;
}

static Name take_quoted(Scanner *scanner) {
    const Origin origin = scan_origin(scanner);
    Text text = {.arena = scanner->arena};
    const char *fault = read_quoted(&scanner->at, &text);
    if (fault)
        scan_fail(scanner, origin, fault);
    scan_advance(scanner, 0);
    return names_intern_string(scanner->names, scanner->arena, text_string(&text));
}

Name scan_name(Scanner *scanner, const char *what) {
    if (*scanner->at != '`') {
        const size_t length = word_length(scanner->at);
        if (!length || is_digit(*scanner->at))
            scan_expected(scanner, what);
        return take(scanner, length);
    }
    const Origin origin = scan_origin(scanner);
    Name name = take_quoted(scanner);
    if (!*name || strpbrk(name, ".;[/"))
        scan_fail(scanner, origin, "backticks hold one name, which cannot be empty or contain . ; [ or /");
    return name;
}

Name scan_string(Scanner *scanner, const char *what) {
    if (*scanner->at != '"')
        scan_expected(scanner, what);
    return take_quoted(scanner);
}

/* Up to its closing quote, or else the end of its line. */
static size_t quoted_length(const char *text) {
    size_t length = 1;
    for (bool escaped = false; text[length] && text[length] != '\n'; length++) {
        if (text[length] == text[0] && !escaped)
            return length + 1;
        escaped = !escaped && text[length] == '\\';
    }
    return length;
}

static size_t expression_part_length(const char *at) {
    if (*at == '`')
        return quoted_length(at);
    return *at == '.' || *at == '#' || *at == ':' || *at == '(' || *at == ')' ? 1 : word_length(at);
}

Name scan_expression(Scanner *scanner, const char *what) {
    size_t length = 0;
    for (size_t part = 0; (part = expression_part_length(scanner->at + length));)
        length += part;
    if (!length)
        scan_expected(scanner, what);
    return take(scanner, length);
}

void scan_skip_statement(Scanner *scanner) {
    for (size_t depth = 0; *scanner->at;) {
        const char next = *scanner->at;
        if (!depth && (next == ';' || next == '}' || (next == '\n' && !scan_reach_brace(scanner))))
            return;
        if (scan_accept_comma(scanner))
            continue;
        depth += (size_t)(*scanner->at == '{') - (size_t)(*scanner->at == '}');
        scan_advance(scanner, next == '"' || next == '`' ? quoted_length(scanner->at) : 1);
    }
}
