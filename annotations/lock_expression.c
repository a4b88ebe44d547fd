/* expression = [prefix ":"] word {"." word}. Spaces may stand between any two of its parts. */
#include "annotations/lock_expression.h"

#include <string.h>

#include "annotations/declarations.h"
#include "annotations/spelling.h"

enum { MAX_WORDS = 64 };

typedef struct {
    Arena *arena;
    const char *at;
    LockExpression *expression;
    bool only_names; /* so far, which may yet turn out to spell a class */
} Parser;

static const char *after_spaces(const char *at) {
    while (*at == ' ' || *at == '\t')
        at++;
    return at;
}

static bool accept(Parser *parser, char character) {
    parser->at = after_spaces(parser->at);
    if (*parser->at != character)
        return false;
    parser->at = after_spaces(parser->at + 1);
    return true;
}

static const char *parse_prefix(Parser *parser) {
    static const char *const PREFIXES[] = {
        [PREFIX_READ] = "read", [PREFIX_ANY] = "any", [PREFIX_MONITOR] = "monitor"};
    const char *word = parser->at;
    const size_t length = word_length(word);
    if (*after_spaces(word + length) != ':')
        return NULL;
    parser->at += length;
    accept(parser, ':');
    for (LockPrefix prefix = PREFIX_READ; prefix <= PREFIX_MONITOR; prefix++)
        if (strlen(PREFIXES[prefix]) == length && starts_with(word, PREFIXES[prefix])) {
            parser->expression->prefix = prefix;
            return *parser->at ? NULL : "a lock must follow ':'";
        }
    return "only 'read', 'any' or 'monitor' may stand before ':'";
}

static const char *parse_parameter(Parser *parser, Word *word) {
    parser->at++;
    word->kind = WORD_PARAMETER;
    word->number = read_number(&parser->at);
    word->text = arena_printf(parser->arena, "#%u", word->number);
    if (word->number < 1 || word->number > MAX_PARAMETERS)
        return "a parameter's number, from 1 to 255, must follow '#'";
    return NULL;
}

static const char *parse_quoted_name(Parser *parser, Word *word) {
    Text text = {.arena = parser->arena};
    const char *fault = read_quoted(&parser->at, &text);
    word->text = text_string(&text);
    return fault || text.length ? fault : "a name must stand between the backticks";
}

static WordKind kind_of(const char *text, bool first) {
    if (strcmp(text, "this") == 0)
        return WORD_THIS;
    if (strcmp(text, "class") == 0)
        return WORD_CLASS;
    return first && strcmp(text, "itself") == 0 ? WORD_ITSELF : WORD_NAME;
}

static const char *parse_bare_name(Parser *parser, Word *word, bool first) {
    const size_t length = word_length(parser->at);
    if (!length)
        return first ? "it must start with a name, 'this' or a parameter such as #1"
                     : "a name must follow '.'";
    if (is_digit(*parser->at))
        return "a name cannot start with a digit";
    word->text = memcpy(arena_alloc(parser->arena, length + 1, 1), parser->at, length);
    word->kind = kind_of(word->text, first);
    parser->at += length;
    if (word->kind == WORD_THIS && !parser->only_names)
        return "only a class name may stand before '.this'";
    if (word->kind == WORD_CLASS && (first || !parser->only_names))
        return "a class name must stand before '.class'";
    return NULL;
}

static const char *parse_word(Parser *parser, Word *word, bool first) {
    if (first && *parser->at == '#')
        return parse_parameter(parser, word);
    const char *fault =
        *parser->at == '`' ? parse_quoted_name(parser, word) : parse_bare_name(parser, word, first);
    if (fault || word->kind != WORD_NAME || !accept(parser, '('))
        return fault;
    word->kind = WORD_CALL;
    return accept(parser, ')') ? NULL : "')' must follow '(': only methods without arguments can be named";
}

static const char *parse_words(Parser *parser) {
    LockExpression *expression = parser->expression;
    do {
        if (expression->words.count == MAX_WORDS)
            return "it has more than 64 parts";
        if (expression->words.count && expression->words.items[0].kind == WORD_ITSELF)
            return "nothing may follow 'itself'";
        Word word = {.kind = WORD_NAME};
        const char *fault = parse_word(parser, &word, !expression->words.count);
        if (fault)
            return fault;
        parser->only_names &= word.kind == WORD_NAME;
        VEC_PUSH(parser->arena, &expression->words, word);
    } while (accept(parser, '.'));
    return *parser->at ? "only '.' may follow a name" : NULL;
}

const char *lock_expression_parse(Arena *arena, const char *text, LockExpression *expression) {
    *expression = (LockExpression){.prefix = PREFIX_NONE};
    Parser parser = {arena, after_spaces(text), expression, true};
    if (!*parser.at)
        return "it is empty";
    const char *fault = parse_prefix(&parser);
    return fault ? fault : parse_words(&parser);
}
