/* Fields and methods: one or more heads, then the clauses that they share. */
#include <string.h>

#include "annotations/spec_parser.h"
#include "classfile/descriptor.h"

enum { LAST_PC = 65534 };
enum { LENT, NO_WRITE };

static const char *const MEMBER_OUTSIDERS[] = {"field", "method", "class", "interface", NULL};

static void parse_body(Parser *parser, const Grammar *grammar) {
    parse_clauses_on_line(parser, grammar);
    if (scan_reach_brace(parser->scanner))
        parse_block(parser, grammar);
}

static void parse_field_guards(Parser *parser) {
    parse_list(parser, parse_lock, &parser->field_body.guards);
}

static void parse_field_owned(Parser *parser) {
    parse_owned(parser, &parser->field_body.type);
}

static void parse_field_during(Parser *parser) {
    parse_once(parser, parse_interval, &parser->field_body.during);
}

static void parse_field_trusted(Parser *parser) {
    parse_once(parser, parse_reason, &parser->field_body.trusted);
}

static const Keyword FIELD_KEYWORDS[] = {
    {"guarded_by", parse_field_guards, 0},
    {"owned", parse_field_owned, 0},
    {"during", parse_field_during, 0},
    {"trusted", parse_field_trusted, 0},
};

static const Grammar FIELD_GRAMMAR = {FIELD_KEYWORDS, COUNT_OF(FIELD_KEYWORDS),
                                      "a field's clause (guarded_by, owned, during or trusted)",
                                      MEMBER_OUTSIDERS};

static void share_field_body(FieldDecl *body, FieldDecl *head) {
    VEC_SHARE(&body->guards);
    FieldDecl field = *body;
    field.name = head->name;
    field.origin = head->origin;
    *head = field;
}

void parse_field(Parser *parser) {
    ClassDecl *owner = &parser->class_body;
    const uint32_t first = owner->fields.count;
    do {
        FieldDecl head = {.origin = scan_origin(parser->scanner)};
        head.name = scan_name(parser->scanner, "the name of a field");
        VEC_PUSH(parser->arena, &owner->fields, head);
    } while (scan_accept_comma(parser->scanner));
    parser->field_body = (FieldDecl){0};
    parse_body(parser, &FIELD_GRAMMAR);
    for (uint32_t i = first; i < owner->fields.count; i++)
        share_field_body(&parser->field_body, &owner->fields.items[i]);
}

static void parse_method_guards(Parser *parser) {
    parse_list(parser, parse_lock, &parser->method_body.guards);
}

static void parse_requires(Parser *parser) {
    parse_list(parser, parse_lock, &parser->method_body.requires);
}

static void parse_locks(Parser *parser) {
    parser->method_body.has_locks = true;
    if (!scan_accept_word(parser->scanner, "none"))
        parse_list(parser, parse_lock, &parser->method_body.locks);
}

static void parse_method_where(Parser *parser) {
    parse_list(parser, parse_constraint, &parser->method_body.owners.where);
}

static TypeDecl *parse_argument_type(Parser *parser, const char *expected) {
    if (scan_accept_word(parser->scanner, "this"))
        return &parser->method_body.receiver;
    if (*parser->scanner->at != '#')
        scan_expected(parser->scanner, expected);
    return method_decl_parameter(parser->arena, &parser->method_body, parse_parameter_number(parser) - 1);
}

static void parse_owned_in_code(Parser *parser) {
    const Origin origin = scan_origin(parser->scanner);
    const unsigned pc = scan_number(parser->scanner, "the offset of an instruction");
    if (pc > LAST_PC)
        scan_fail(parser->scanner, origin, "no method has an instruction at an offset above 65534");
    const OwnersInCode site = {pc, parse_owners(parser)};
    VEC_PUSH(parser->arena, &parser->method_body.in_code, site);
}

static void parse_method_owned(Parser *parser) {
    if (scan_accept_word(parser->scanner, "pc"))
        parse_owned_in_code(parser);
    else if (scan_accept_word(parser->scanner, "result"))
        parse_owned(parser, &parser->method_body.result);
    else
        parse_owned(parser, parse_argument_type(parser, "'this', 'result', 'pc' or a parameter such as #1"));
}

static void parse_promise(Parser *parser) {
    do {
        TypeDecl *type = parse_argument_type(parser, "'this' or a parameter such as #1");
        *(parser->variant == LENT ? &type->lent : &type->no_write) = true;
    } while (scan_accept_comma(parser->scanner));
}

static void parse_method_during(Parser *parser) {
    parse_once(parser, parse_interval, &parser->method_body.during);
}

static void parse_after(Parser *parser) {
    parse_once(parser, parse_interval, &parser->method_body.after);
}

static void parse_method_trusted(Parser *parser) {
    parse_once(parser, parse_reason, &parser->method_body.trusted);
}

static const Keyword METHOD_KEYWORDS[] = {
    {"reads", parse_argument_summary, CLAUSE_READS},
    {"writes", parse_argument_summary, CLAUSE_WRITES},
    {"returns", parse_returns, CLAUSE_RETURNS},
    {"calls", parse_calls, CLAUSE_CALLS},
    {"keeps", parse_keeping_summary, CLAUSE_KEEPS},
    {"copies", parse_keeping_summary, CLAUSE_COPIES},
    {"leaks", parse_argument_summary, CLAUSE_LEAKS},
    {"spawns", parse_argument_summary, CLAUSE_SPAWNS},
    {"pure", parse_bare_summary, CLAUSE_PURE},
    {"sequential", parse_bare_summary, CLAUSE_SEQUENTIAL},
    {"nothrow", parse_bare_summary, CLAUSE_NEVER_THROWS},
    {"awaits", parse_bare_summary, CLAUSE_AWAITS},
    {"joins", parse_bare_summary, CLAUSE_JOINS},
    {"submits", parse_bare_summary, CLAUSE_SUBMITS},
    {"reorders", parse_bare_summary, CLAUSE_REORDERS},
    {"restless", parse_bare_summary, CLAUSE_RESTLESS},
    {"acquires", parse_lock_summary, CLAUSE_ACQUIRES},
    {"tries", parse_lock_summary, CLAUSE_TRIES},
    {"converts", parse_lock_summary, CLAUSE_CONVERTS},
    {"releases", parse_lock_summary, CLAUSE_RELEASES},
    {"takes", parse_lock_summary, CLAUSE_TAKES},
    {"tests", parse_lock_summary, CLAUSE_TESTS},
    {"waits", parse_lock_summary, CLAUSE_WAITS},
    {"signals", parse_lock_summary, CLAUSE_SIGNALS},
    {"guarded_by", parse_method_guards, 0},
    {"requires", parse_requires, 0},
    {"locks", parse_locks, 0},
    {"where", parse_method_where, 0},
    {"owned", parse_method_owned, 0},
    {"lent", parse_promise, LENT},
    {"nowrite", parse_promise, NO_WRITE},
    {"during", parse_method_during, 0},
    {"after", parse_after, 0},
    {"trusted", parse_method_trusted, 0},
};

static const Grammar METHOD_GRAMMAR = {METHOD_KEYWORDS, COUNT_OF(METHOD_KEYWORDS),
                                       "a method's clause (such as requires, guarded_by, locks or acquires)",
                                       MEMBER_OUTSIDERS};

static Name parse_method_name(Scanner *scanner) {
    if (scan_accept_word(scanner, "new") || scan_accept(scanner, "<init>"))
        return names_intern_string(scanner->names, scanner->arena, "<init>");
    if (scan_accept(scanner, "<clinit>"))
        return names_intern_string(scanner->names, scanner->arena, "<clinit>");
    return scan_name(scanner, "the name of a method");
}

static Name parse_descriptor(Scanner *scanner) {
    const Origin origin = scan_origin(scanner);
    Name descriptor = scan_string(scanner, "parameter types in parentheses, or (..) for any");
    if (!method_descriptor_is_valid(descriptor))
        scan_fail(scanner, origin, "expected a method descriptor, such as \"(ILjava/lang/String;)V\"");
    return descriptor;
}

static void parse_parameter_types(Parser *parser, MethodDecl *head) {
    Scanner *scanner = parser->scanner;
    if (scan_accept(scanner, ")"))
        return;
    do {
        head->more_parameters = scan_accept(scanner, "...") || scan_accept(scanner, "..");
        if (head->more_parameters)
            break;
        Name type = parse_parameter_type(parser);
        VEC_PUSH(parser->arena, &head->parameter_types, type);
    } while (scan_accept_comma(scanner));
    scan_expect(scanner, ")");
}

static MethodDecl parse_method_head(Parser *parser) {
    MethodDecl head = {.origin = scan_origin(parser->scanner)};
    head.name = parse_method_name(parser->scanner);
    head.owners.formals = parse_formals(parser, false);
    if (scan_accept(parser->scanner, "("))
        parse_parameter_types(parser, &head);
    else
        head.descriptor = parse_descriptor(parser->scanner);
    return head;
}

static unsigned most_parameters(const MethodDecl *head) {
    if (head->descriptor)
        return descriptor_parameter_count(head->descriptor);
    return head->more_parameters ? MAX_PARAMETERS : head->parameter_types.count;
}

/* Overloads often share a body, so it is enough that one of them has the parameter. */
static void check_parameter_numbers(Parser *parser, const MethodDecl *heads, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (parser->last_parameter <= most_parameters(&heads[i]))
            return;
    scan_report(parser->scanner, parser->last_parameter_origin,
                arena_printf(parser->arena, "%s parameter #%u",
                             count == 1 ? "this method has no" : "none of these methods has a",
                             parser->last_parameter));
}

static void share_method_body(MethodDecl *body, MethodDecl *head) {
    VEC_SHARE(&body->guards);
    VEC_SHARE(&body->requires);
    VEC_SHARE(&body->locks);
    VEC_SHARE(&body->owners.where);
    VEC_SHARE(&body->parameters);
    VEC_SHARE(&body->in_code);
    VEC_SHARE(&body->summary);
    MethodDecl method = *body;
    method.name = head->name;
    method.origin = head->origin;
    method.descriptor = head->descriptor;
    method.parameter_types = head->parameter_types;
    method.more_parameters = head->more_parameters;
    method.owners.formals = head->owners.formals;
    *head = method;
}

void parse_method(Parser *parser) {
    ClassDecl *owner = &parser->class_body;
    const uint32_t first = owner->methods.count;
    do {
        const MethodDecl head = parse_method_head(parser);
        VEC_PUSH(parser->arena, &owner->methods, head);
    } while (scan_accept_comma(parser->scanner));
    parser->method_body = (MethodDecl){0};
    parser->last_parameter = 0;
    parse_body(parser, &METHOD_GRAMMAR);
    check_parameter_numbers(parser, &owner->methods.items[first], owner->methods.count - first);
    for (uint32_t i = first; i < owner->methods.count; i++)
        share_method_body(&parser->method_body, &owner->methods.items[i]);
}
