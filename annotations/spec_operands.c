/* What clauses are made of: locks, levels, owners and types. Each is checked here, and kept as text. */
#include <string.h>

#include "annotations/lock_expression.h"
#include "annotations/spec_parser.h"
#include "annotations/spelling.h"

enum { MAX_TYPE_ARGUMENT = 255 };

static const char WORLD[] = "world:";

typedef struct {
    Name text;
    Origin origin;
    const char *what;
} Written;

static Name intern(Parser *parser, const char *text) {
    return names_intern_string(parser->scanner->names, parser->arena, text);
}

void parse_list(Parser *parser, Operand *operand, NameList *list) {
    do {
        Name item = operand(parser);
        VEC_PUSH(parser->arena, list, item);
    } while (scan_accept_comma(parser->scanner));
}

void parse_once(Parser *parser, Operand *operand, Name *value) {
    if (*value)
        scan_fail(parser->scanner, parser->clause, "this clause is given twice");
    *value = operand(parser);
}

static Written take_written(Parser *parser, const char *what) {
    const Origin origin = scan_origin(parser->scanner);
    return (Written){scan_expression(parser->scanner, what), origin, what};
}

_Noreturn static void refuse(Parser *parser, Written written, const char *why) {
    const char *excerpt = scan_excerpt(parser->scanner, written.text, strlen(written.text));
    scan_fail(parser->scanner, written.origin,
              why ? arena_printf(parser->arena, "%s is not %s: %s", excerpt, written.what, why)
                  : arena_printf(parser->arena, "expected %s, found %s", written.what, excerpt));
}

static void note_parameter(Parser *parser, unsigned number, Origin origin) {
    if (number > parser->last_parameter) {
        parser->last_parameter = number;
        parser->last_parameter_origin = origin;
    }
}

/* `text` is all of `written`, or its end. */
static LockExpression check_lock(Parser *parser, Written written, const char *text) {
    LockExpression expression;
    const char *fault = lock_expression_parse(parser->arena, text, &expression);
    if (fault)
        refuse(parser, written, fault);
    note_parameter(parser, expression.words.items[0].number, written.origin);
    return expression;
}

static LockExpression check_object(Parser *parser, Written written, const char *text) {
    const LockExpression expression = check_lock(parser, written, text);
    if (expression.prefix != PREFIX_NONE)
        refuse(parser, written, "only a lock has a mode");
    return expression;
}

static void check_level(Parser *parser, Written written, const char *text) {
    const LockExpression expression = check_object(parser, written, text);
    FOR_EACH (word, expression.words)
        if (word->kind != WORD_NAME)
            refuse(parser, written, "a level is written as 'name' or 'Class.name'");
}

Name parse_lock(Parser *parser) {
    const Written written = take_written(parser, "a lock expression");
    if (strcmp(written.text, "this") != 0) /* by far the most common, and never wrong */
        check_lock(parser, written, written.text);
    return written.text;
}

Name parse_level(Parser *parser) {
    const Written written = take_written(parser, "a level");
    check_level(parser, written, written.text);
    return written.text;
}

Name parse_interval(Parser *parser) {
    const Written written = take_written(parser, "'init' or a thread");
    check_object(parser, written, written.text);
    return written.text;
}

Name parse_reason(Parser *parser) {
    return scan_string(parser->scanner, "a reason in double quotes");
}

unsigned parse_parameter_number(Parser *parser) {
    const Written written = take_written(parser, "a parameter");
    const char *at = written.text + 1;
    const unsigned number = read_number(&at);
    if (*at || number < 1 || number > MAX_PARAMETERS || written.text[1] == '0')
        refuse(parser, written, "parameters are #1 to #255");
    note_parameter(parser, number, written.origin);
    return number;
}

Name parse_argument(Parser *parser) {
    Scanner *scanner = parser->scanner;
    const char *start = scanner->at;
    if (*start == '#')
        parse_parameter_number(parser);
    else if (!scan_accept_word(scanner, "this"))
        refuse(parser, take_written(parser, "'this' or a parameter such as #1"), NULL);
    return names_intern(scanner->names, parser->arena, start, 1 + word_length(start + 1));
}

Name parse_keeper(Parser *parser) {
    if (*parser->scanner->at == '#')
        return parse_argument(parser);
    const Written written = take_written(parser, "'this', 'result', a parameter or a field such as this.f");
    if (strcmp(written.text, "this") == 0 || strcmp(written.text, "result") == 0)
        return written.text;
    const LockExpression expression = check_object(parser, written, written.text);
    const Word *words = expression.words.items;
    if (expression.words.count != 2 || words[0].kind != WORD_THIS || words[1].kind != WORD_NAME)
        refuse(parser, written, NULL);
    return written.text;
}

static Name parse_owner(Parser *parser) {
    const Written written = take_written(parser, "an owner");
    if (starts_with(written.text, WORLD))
        check_level(parser, written, written.text + strlen(WORLD));
    else
        check_object(parser, written, written.text);
    return written.text;
}

Name parse_constraint(Parser *parser) {
    Name outer = parse_owner(parser);
    scan_expect(parser->scanner, ">=");
    Name inner = parse_owner(parser);
    return intern(parser, arena_printf(parser->arena, "%s >= %s", outer, inner));
}

NameList parse_formals(Parser *parser, bool of_class) {
    Scanner *scanner = parser->scanner;
    NameList formals = {0};
    if (!scan_accept(scanner, "<"))
        return formals;
    do {
        const bool world = starts_with(scanner->at, WORLD);
        if (world && (!of_class || formals.count))
            scan_fail(scanner, scan_origin(scanner), "only the first owner of a class may be 'world:LEVEL'");
        Name formal = world ? parse_owner(parser) : scan_name(scanner, "the name of an owner parameter");
        VEC_PUSH(parser->arena, &formals, formal);
    } while (scan_accept_comma(scanner));
    scan_expect(scanner, ">");
    return formals;
}

static bool parse_type_step(Parser *parser, Text *path) {
    Scanner *scanner = parser->scanner;
    if (scan_accept(scanner, "[]")) {
        text_add(path, "[");
        return true;
    }
    const bool dotted = path->length && scan_accept(scanner, ".");
    if (!dotted && (!is_digit(*scanner->at) || ends_with(text_string(path), ";")))
        return false;
    const Origin origin = scan_origin(scanner);
    const unsigned index = scan_number(scanner, "the number of a type argument");
    if (index > MAX_TYPE_ARGUMENT)
        scan_fail(scanner, origin, "type arguments are numbered from 0 to 255");
    text_printf(path, "%u;", index);
    return true;
}

OwnersAt parse_owners(Parser *parser) {
    Text path = {.arena = parser->arena};
    while (parse_type_step(parser, &path))
        ;
    OwnersAt result = {.path = intern(parser, text_string(&path))};
    if (!scan_accept(parser->scanner, "<"))
        scan_expected(parser->scanner, "owners between '<' and '>'");
    parse_list(parser, parse_owner, &result.owners);
    scan_expect(parser->scanner, ">");
    return result;
}

void parse_owned(Parser *parser, TypeDecl *type) {
    const Origin origin = scan_origin(parser->scanner);
    const char *fault = type_decl_add_owners(parser->arena, type, parse_owners(parser));
    if (fault)
        scan_fail(parser->scanner, origin, fault);
    VEC_SHARE(&type->owners); /* these lists are short, and lie too deep to be found again */
}

static Text parse_qualified_name(Parser *parser, const char *what, const char *separator) {
    Scanner *scanner = parser->scanner;
    Text name = {.arena = parser->arena};
    text_add(&name, scan_name(scanner, what));
    while (!starts_with(scanner->at, "..") && scan_accept(scanner, ".")) {
        text_add(&name, separator);
        text_add(&name, scan_name(scanner, "a name after '.'"));
    }
    if (*scanner->at == '/')
        scan_fail(scanner, scan_origin(scanner), "write a class's name with dots, as in java.util.Map$Entry");
    return name;
}

Name parse_class_name(Parser *parser) {
    return intern(parser, parse_qualified_name(parser, "the name of a class", "/").bytes);
}

Name parse_parameter_type(Parser *parser) {
    Scanner *scanner = parser->scanner;
    Text type = parse_qualified_name(parser, "a parameter's type, '..' or ')'", ".");
    while (scan_accept(scanner, "[]"))
        text_add(&type, "[]");
    if (scan_accept(scanner, "..."))
        text_add(&type, "[]");
    if (*scanner->at == '<' || word_length(scanner->at))
        scan_fail(scanner, scan_origin(scanner),
                  "give only the parameter's erased type, without type arguments or a name");
    return intern(parser, type.bytes);
}
