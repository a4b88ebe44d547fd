/* Splits source text into tokens, and walks them. */
#include <ctype.h>
#include <stdlib.h>

#include "tests/soundness/compiler/parts.h"

static size_t token_length(const char *start) {
    if (*start == '"')
        return 1 + strcspn(start + 1, "\"");
    size_t length = 0;
    while (isalnum((unsigned char)start[length]))
        length++;
    if (length)
        return length;
    const bool is_pair = (start[1] == '=' && strchr("=!", *start)) || (start[0] == '+' && start[1] == '+');
    return is_pair ? 2 : 1;
}

const Token *tokenize(Arena *arena, const char *source) {
    VEC(Token) tokens = {0};
    unsigned line = 1;
    while (*source) {
        if (*source == ' ' || *source == '\n') {
            line += *source++ == '\n';
        } else if (*source == '/') {
            source += strcspn(source, "\n");
        } else {
            const size_t length = token_length(source);
            char *text = arena_copy(arena, source, length + 1);
            text[length] = '\0';
            VEC_PUSH(arena, &tokens, (Token){text, line});
            source += length + (*source == '"');
        }
    }
    VEC_PUSH(arena, &tokens, (Token){"", line});
    return tokens.items;
}

void refuse(const Compiler *compiler, const char *problem, const char *subject) {
    (void)fprintf(stderr, "package %s, line %u: %s '%s'\n", compiler->package, compiler->token->line, problem,
                  subject);
    exit(2);
}

bool skips(Compiler *compiler, const char *text) {
    const bool is_there = sees(compiler, text);
    compiler->token += is_there;
    return is_there;
}

void expect(Compiler *compiler, const char *text) {
    if (!skips(compiler, text))
        refuse(compiler, "expected", text);
}

const char *next_word(Compiler *compiler) {
    if (sees(compiler, ""))
        refuse(compiler, "the source ends after", compiler->token[-1].text);
    return compiler->token++->text;
}

const Token *after_brackets(const Token *opening) {
    const Token *token = opening;
    int depth = 0;
    do {
        const char first = token++->text[0];
        depth += (first == '(' || first == '{') - (first == ')' || first == '}');
    } while (depth && token->text[0]);
    return token;
}
