/* The clauses that say what a call does. declarations.h lists their forms. */
#include "annotations/spec_parser.h"

static void add_clause(Parser *parser, ClauseKind kind, Name subject, Name object) {
    VEC_PUSH(parser->arena, &parser->method_body.summary, (Clause){kind, subject, object, parser->clause});
}

void parse_bare_summary(Parser *parser) {
    add_clause(parser, parser->variant, NULL, NULL);
}

void parse_lock_summary(Parser *parser) {
    ClauseKind kind = parser->variant;
    Name lock = parse_lock(parser);
    if (kind == CLAUSE_ACQUIRES && scan_accept_word(parser->scanner, "if")) {
        scan_expect_word(parser->scanner, "true");
        kind = CLAUSE_ACQUIRES_IF_TRUE;
    }
    add_clause(parser, kind, lock, NULL);
}

void parse_argument_summary(Parser *parser) {
    add_clause(parser, parser->variant, parse_argument(parser), NULL);
}

void parse_keeping_summary(Parser *parser) {
    Name kept = parse_argument(parser);
    scan_expect_word(parser->scanner, parser->variant == CLAUSE_KEEPS ? "in" : "to");
    add_clause(parser, parser->variant, kept, parse_keeper(parser));
}

void parse_returns(Parser *parser) {
    static const struct {
        const char *word;
        ClauseKind kind;
        Operand *parse;
    } PARTS[] = {
        {"readlock", CLAUSE_RETURNS_READ_LOCK, parse_lock},
        {"writelock", CLAUSE_RETURNS_WRITE_LOCK, parse_lock},
        {"condition", CLAUSE_RETURNS_CONDITION, parse_lock},
        {"view", CLAUSE_RETURNS_VIEW, parse_argument},
        {"element", CLAUSE_RETURNS_ELEMENT, parse_argument},
    };
    Scanner *scanner = parser->scanner;
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        if (scan_accept_words(scanner, PARTS[i].word, "of")) {
            add_clause(parser, PARTS[i].kind, PARTS[i].parse(parser), NULL);
            return;
        }
    const Origin origin = scan_origin(scanner);
    if (scan_accept_word(scanner, "fresh"))
        add_clause(parser, CLAUSE_RETURNS_FRESH, NULL, NULL);
    else
        add_clause(parser, CLAUSE_RETURNS, parse_lock(parser), NULL);
    if (scan_at_word(scanner, "of"))
        scan_fail(scanner, origin, "expected readlock, writelock, condition, view or element before 'of'");
}

void parse_calls(Parser *parser) {
    Scanner *scanner = parser->scanner;
    if (*scanner->at == '#' || scan_at_word(scanner, "this")) {
        Name callee = parse_argument(parser);
        add_clause(parser, CLAUSE_CALLS, callee,
                   scan_accept_word(scanner, "under") ? parse_lock(parser) : NULL);
        return;
    }
    Name method = scan_name(scanner, "'this', a parameter or the name of a method");
    scan_expect_word(scanner, "of");
    const bool of_elements = scan_accept_words(scanner, "elements", "of");
    add_clause(parser, of_elements ? CLAUSE_CALLS_BACK_ELEMENTS : CLAUSE_CALLS_BACK, parse_argument(parser),
               method);
}
