/* The top of the .locks grammar: the version line, and classes with their own clauses. */
#include "annotations/spec.h"

#include "annotations/spec_parser.h"
#include "base/saved_text.h"

static void parse_trait(Parser *parser) {
    parser->class_body.traits |= parser->variant;
}

static void parse_supertypes(Parser *parser) {
    do {
        SupertypeDecl supertype = {.name = parse_class_name(parser)};
        if (*parser->scanner->at == '<')
            parse_owned(parser, &supertype.type);
        while (scan_accept_word(parser->scanner, "owned"))
            parse_owned(parser, &supertype.type);
        VEC_PUSH(parser->arena, &parser->class_body.supertypes, supertype);
    } while (scan_accept_comma(parser->scanner));
}

static void parse_level_declaration(Parser *parser) {
    Scanner *scanner = parser->scanner;
    LevelDecl level = {.origin = scan_origin(scanner)};
    level.name = scan_name(scanner, "the name of a level");
    while (*scanner->at == '<' || *scanner->at == '>') {
        NameList *others = *scanner->at == '<' ? &level.below : &level.above;
        scan_advance(scanner, 1);
        parse_list(parser, parse_level, others);
    }
    VEC_PUSH(parser->arena, &parser->class_body.levels, level);
}

static void parse_class_where(Parser *parser) {
    parse_list(parser, parse_constraint, &parser->class_body.owners.where);
}

static void parse_class_trusted(Parser *parser) {
    parse_once(parser, parse_reason, &parser->class_body.trusted);
}

enum { MEMBER_KEYWORDS = 2 };

/* All but the first MEMBER_KEYWORDS may also stand before the brace. */
static const Keyword CLASS_KEYWORDS[] = {
    {"method", parse_method, 0},
    {"field", parse_field, 0},
    {"level", parse_level_declaration, 0},
    {"extends", parse_supertypes, 0},
    {"implements", parse_supertypes, 0},
    {"where", parse_class_where, 0},
    {"trusted", parse_class_trusted, 0},
    {"lock", parse_trait, TRAIT_LOCK},
    {"nonreentrant", parse_trait, TRAIT_NONREENTRANT},
    {"unsynchronized", parse_trait, TRAIT_UNSYNCHRONIZED},
    {"threadsafe", parse_trait, TRAIT_THREADSAFE},
    {"immutable", parse_trait, TRAIT_IMMUTABLE},
    {"view", parse_trait, TRAIT_VIEW},
    {"task", parse_trait, TRAIT_TASK},
};

static const char *const CLASS_OUTSIDERS[] = {"class", "interface", NULL};

static const Grammar CLASS_HEAD_GRAMMAR = {CLASS_KEYWORDS + MEMBER_KEYWORDS,
                                           COUNT_OF(CLASS_KEYWORDS) - MEMBER_KEYWORDS, "'{'", NULL};

static const Grammar CLASS_GRAMMAR = {
    CLASS_KEYWORDS, COUNT_OF(CLASS_KEYWORDS),
    "'field', 'method' or a class's clause (a member's clauses stand on its line, or in braces)",
    CLASS_OUTSIDERS};

static void share_class_body(ClassDecl *body, ClassDecl *head) {
    VEC_SHARE(&body->owners.where);
    VEC_SHARE(&body->supertypes);
    VEC_SHARE(&body->levels);
    VEC_SHARE(&body->fields);
    ClassDecl decl = *body;
    decl.name = head->name;
    decl.origin = head->origin;
    decl.owners.formals = head->owners.formals;
    *head = decl;
}

static void parse_class(Parser *parser) {
    ClassDecls *classes = parser->classes;
    const uint32_t first = classes->count;
    do {
        ClassDecl head = {.origin = scan_origin(parser->scanner)};
        head.name = parse_class_name(parser);
        head.owners.formals = parse_formals(parser, true);
        VEC_PUSH(parser->arena, classes, head);
    } while (scan_accept_comma(parser->scanner));
    /* Methods are most of a file's memory, so one list grows for all classes, and each gets a tight copy. */
    parser->class_body = (ClassDecl){.methods = parser->class_body.methods};
    parser->class_body.methods.count = 0;
    parse_clauses_on_line(parser, &CLASS_HEAD_GRAMMAR);
    parse_block(parser, &CLASS_GRAMMAR);
    ClassDecl body = parser->class_body;
    VEC_COPY(parser->arena, &body.methods, &parser->class_body.methods);
    for (uint32_t i = first; i < classes->count; i++)
        share_class_body(&body, &classes->items[i]);
}

static const Keyword FILE_KEYWORDS[] = {{"class", parse_class, 0}, {"interface", parse_class, 0}};

static const Grammar FILE_GRAMMAR = {FILE_KEYWORDS, COUNT_OF(FILE_KEYWORDS), "'class' or 'interface'", NULL};

static void parse_version(Scanner *scanner) {
    scan_skip_lines(scanner);
    if (!scan_accept_word(scanner, "safejvml-locks"))
        scan_expected(scanner, "the version line 'safejvml-locks 1'");
    const Origin origin = scan_origin(scanner);
    const unsigned version = scan_number(scanner, "the format's version");
    if (version > SPEC_FORMAT_VERSION)
        scan_fail(scanner, origin,
                  arena_printf(scanner->arena,
                               "this file has format version %u, and this safejvml reads only version %d; "
                               "use a newer safejvml",
                               version, SPEC_FORMAT_VERSION));
    if (!version)
        scan_fail(scanner, origin, "format versions start at 1");
    if (*scanner->at && *scanner->at != '\n')
        scan_expected(scanner, "the end of the version line");
}

/* Without a version that we know, nothing can be said of the rest. */
static void parse_file(Parser *parser) {
    jmp_buf give_up;
    parser->scanner->recovery = &give_up;
    if (setjmp(give_up) == 0) {
        parse_version(parser->scanner);
        parse_to_end_of_file(parser, &FILE_GRAMMAR);
    }
    parser->scanner->recovery = NULL;
}

bool spec_parse(Arena *arena, Names *names, const char *file, const char *text, size_t length,
                ClassDecls *classes, SpecErrors *errors) {
    Scanner scanner = {.arena = arena, .names = names, .errors = errors};
    const char *decoded = saved_text_decode(arena, text, length);
    if (!decoded) {
        scan_report(
            &scanner, (Origin){file, 1, 1},
            "this file holds NUL bytes, so it is not text in UTF-8, or in UTF-16 with a byte-order mark");
        return false;
    }
    const uint32_t earlier_classes = classes->count;
    scan_start(&scanner, file, decoded);
    parse_file(&(Parser){.scanner = &scanner, .arena = arena, .classes = classes});
    if (scanner.error_count)
        classes->count = earlier_classes;
    return !scanner.error_count;
}
