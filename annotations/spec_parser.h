/* What the parts of the spec parser share. A block is a run of clauses, each opened by a keyword; a grammar
 * is the table of keywords that one kind of block allows. */
#ifndef ANNOTATIONS_SPEC_PARSER_H
#define ANNOTATIONS_SPEC_PARSER_H

#include "annotations/spec_scanner.h"

typedef struct {
    Scanner *scanner;
    Arena *arena;
    ClassDecls *classes;
    /* The bodies being filled. Each is then copied to every head that shares it. */
    ClassDecl class_body;
    FieldDecl field_body;
    MethodDecl method_body;
    unsigned last_parameter; /* the highest #n in the method's body */
    Origin last_parameter_origin;
    Origin clause;    /* of the current keyword */
    unsigned variant; /* from its row */
} Parser;

typedef struct {
    const char *word;
    void (*parse)(Parser *parser); /* what follows the word */
    unsigned variant;
} Keyword;

typedef struct {
    const Keyword *keywords;
    size_t count;
    const char *expected;         /* completes "expected ..." */
    const char *const *outsiders; /* NULL-terminated words that show that the block was left open */
} Grammar;

/* Makes the next push copy the list, so that each head that shares it can be added to on its own. */
#define VEC_SHARE(vec) ((vec)->capacity = (vec)->count)

/* spec_blocks.c */
void parse_clauses_on_line(Parser *parser, const Grammar *grammar);
void parse_block(Parser *parser, const Grammar *grammar);
void parse_to_end_of_file(Parser *parser, const Grammar *grammar);

/* spec_operands.c */
typedef Name Operand(Parser *parser);
void parse_list(Parser *parser, Operand *operand, NameList *list);
void parse_once(Parser *parser, Operand *operand, Name *value);
Operand parse_lock, parse_level, parse_interval, parse_reason, parse_constraint;
Operand parse_argument; /* `this` or `#n` */
Operand parse_keeper;   /* an argument, `result` or `this.f` */
Operand parse_class_name, parse_parameter_type;
unsigned parse_parameter_number(Parser *parser);
NameList parse_formals(Parser *parser, bool of_class);
OwnersAt parse_owners(Parser *parser); /* a type path, then `<a, b>` */
void parse_owned(Parser *parser, TypeDecl *type);

/* spec_members.c */
void parse_field(Parser *parser);
void parse_method(Parser *parser);

/* spec_summary.c: the variant is the ClauseKind of the keyword's plainest form. */
void parse_bare_summary(Parser *parser);
void parse_lock_summary(Parser *parser);
void parse_argument_summary(Parser *parser);
void parse_keeping_summary(Parser *parser);
void parse_returns(Parser *parser);
void parse_calls(Parser *parser);

#endif
