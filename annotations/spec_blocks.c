/* Finds each clause's keyword in a grammar. After an error the rest of the statement is skipped, and parsing
 * goes on with the next one, so that one run reports several. */
#include <ctype.h>
#include <string.h>

#include "annotations/spec_parser.h"
#include "annotations/spelling.h"

enum { LONGEST_SUGGESTED = 32, SHORT_WORD = 4 };

static const char *nearest_keyword(const Grammar *grammar, const char *text, size_t length) {
    char word[LONGEST_SUGGESTED + 1] = {0};
    if (!length || length > LONGEST_SUGGESTED)
        return NULL;
    for (size_t i = 0; i < length; i++)
        word[i] = (char)tolower((unsigned char)text[i]);
    const char *nearest = NULL;
    unsigned too_far = length <= SHORT_WORD ? 2 : 3;
    for (size_t i = 0; i < grammar->count; i++) {
        const unsigned distance = edit_distance(word, grammar->keywords[i].word);
        if (distance < too_far) {
            too_far = distance;
            nearest = grammar->keywords[i].word;
        }
    }
    return nearest;
}

_Noreturn static void fail_unknown_keyword(Parser *parser, const Grammar *grammar) {
    Scanner *scanner = parser->scanner;
    const size_t length = word_length(scanner->at);
    const char *nearest = nearest_keyword(grammar, scanner->at, length);
    if (!nearest)
        scan_expected(scanner, grammar->expected);
    scan_fail(scanner, parser->clause,
              arena_printf(parser->arena, "%s is no keyword here; did you mean '%s'?",
                           scan_excerpt(scanner, scanner->at, length), nearest));
}

static const Keyword *keyword_at(const Scanner *scanner, const Grammar *grammar) {
    const size_t length = word_length(scanner->at);
    for (const Keyword *keyword = grammar->keywords; keyword != grammar->keywords + grammar->count; keyword++)
        if (*keyword->word == *scanner->at && strlen(keyword->word) == length &&
            memcmp(keyword->word, scanner->at, length) == 0)
            return keyword;
    return NULL;
}

static void parse_clause(Parser *parser, const Grammar *grammar) {
    parser->clause = scan_origin(parser->scanner);
    const Keyword *keyword = keyword_at(parser->scanner, grammar);
    if (!keyword)
        fail_unknown_keyword(parser, grammar);
    scan_advance(parser->scanner, strlen(keyword->word));
    parser->variant = keyword->variant;
    keyword->parse(parser);
}

void parse_clauses_on_line(Parser *parser, const Grammar *grammar) {
    while (*parser->scanner->at && !strchr("\n;{}", *parser->scanner->at))
        parse_clause(parser, grammar);
}

static void parse_clause_or_recover(Parser *parser, const Grammar *grammar) {
    jmp_buf recovery;
    jmp_buf *const outer = parser->scanner->recovery;
    parser->scanner->recovery = &recovery;
    if (setjmp(recovery) == 0)
        parse_clause(parser, grammar);
    else
        scan_skip_statement(parser->scanner);
    parser->scanner->recovery = outer;
}

static const char *outsider_at(const Scanner *scanner, const Grammar *grammar) {
    for (const char *const *word = grammar->outsiders; word && *word; word++)
        if (scan_at_word(scanner, *word))
            return *word;
    return NULL;
}

static void parse_statements(Parser *parser, const Grammar *grammar) {
    Scanner *scanner = parser->scanner;
    while (*scanner->at && *scanner->at != '}' && !outsider_at(scanner, grammar))
        if (*scanner->at == '\n' || *scanner->at == ';')
            scan_advance(scanner, 1);
        else
            parse_clause_or_recover(parser, grammar);
}

void parse_block(Parser *parser, const Grammar *grammar) {
    Scanner *scanner = parser->scanner;
    const bool opened = scan_reach_brace(scanner);
    const Origin opening = scan_origin(scanner);
    if (!scan_accept(scanner, "{"))
        scan_report(scanner, opening, "expected '{' here");
    parse_statements(parser, grammar);
    if (scan_accept(scanner, "}") || !opened)
        return;
    const char *outsider = outsider_at(scanner, grammar);
    if (outsider)
        scan_report(scanner, scan_origin(scanner),
                    arena_printf(parser->arena, "expected '}' before '%s', to close the '{' of line %u",
                                 outsider, (unsigned)opening.line));
    else
        scan_report(scanner, opening, "this '{' is never closed");
}

void parse_to_end_of_file(Parser *parser, const Grammar *grammar) {
    Scanner *scanner = parser->scanner;
    for (parse_statements(parser, grammar); *scanner->at; parse_statements(parser, grammar)) {
        scan_report(scanner, scan_origin(scanner), "this '}' closes nothing");
        scan_accept(scanner, "}");
    }
}
