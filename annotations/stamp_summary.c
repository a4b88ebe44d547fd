/* A summary's clauses. The checker relies on each having the operands that the spec grammar gives it. */
#include "annotations/lock_expression.h"
#include "annotations/stamp_codec.h"

typedef enum { NOTHING, LOCK, LOCK_OR_NOTHING, ARGUMENT, KEEPER, METHOD_NAME } Form;

/* A row's position is the clause's number in the format, so rows are only ever appended. */
static const struct {
    ClauseKind kind;
    Form subject, object;
} CLAUSES[] = {
    {CLAUSE_PURE, NOTHING, NOTHING},
    {CLAUSE_ACQUIRES, LOCK, NOTHING},
    {CLAUSE_ACQUIRES_IF_TRUE, LOCK, NOTHING},
    {CLAUSE_TRIES, LOCK, NOTHING},
    {CLAUSE_CONVERTS, LOCK, NOTHING},
    {CLAUSE_RELEASES, LOCK, NOTHING},
    {CLAUSE_TAKES, LOCK, NOTHING},
    {CLAUSE_TESTS, LOCK, NOTHING},
    {CLAUSE_WAITS, LOCK, NOTHING},
    {CLAUSE_SIGNALS, LOCK, NOTHING},
    {CLAUSE_RETURNS, LOCK, NOTHING},
    {CLAUSE_RETURNS_FRESH, NOTHING, NOTHING},
    {CLAUSE_RETURNS_READ_LOCK, LOCK, NOTHING},
    {CLAUSE_RETURNS_WRITE_LOCK, LOCK, NOTHING},
    {CLAUSE_RETURNS_CONDITION, LOCK, NOTHING},
    {CLAUSE_RETURNS_VIEW, ARGUMENT, NOTHING},
    {CLAUSE_RETURNS_ELEMENT, ARGUMENT, NOTHING},
    {CLAUSE_KEEPS, ARGUMENT, KEEPER},
    {CLAUSE_COPIES, ARGUMENT, KEEPER},
    {CLAUSE_LEAKS, ARGUMENT, NOTHING},
    {CLAUSE_SPAWNS, ARGUMENT, NOTHING},
    {CLAUSE_CALLS, ARGUMENT, LOCK_OR_NOTHING},
    {CLAUSE_CALLS_BACK, ARGUMENT, METHOD_NAME},
    {CLAUSE_CALLS_BACK_ELEMENTS, ARGUMENT, METHOD_NAME},
    {CLAUSE_READS, ARGUMENT, NOTHING},
    {CLAUSE_WRITES, ARGUMENT, NOTHING},
    {CLAUSE_SEQUENTIAL, NOTHING, NOTHING},
    {CLAUSE_NEVER_THROWS, NOTHING, NOTHING},
    {CLAUSE_AWAITS, NOTHING, NOTHING},
    {CLAUSE_JOINS, NOTHING, NOTHING},
    {CLAUSE_SUBMITS, NOTHING, NOTHING},
    {CLAUSE_REORDERS, NOTHING, NOTHING},
    {CLAUSE_RESTLESS, NOTHING, NOTHING},
};

static bool expression_has_form(const LockExpression *expression, Form form) {
    const Word *words = expression->words.items;
    if (form == LOCK || form == LOCK_OR_NOTHING)
        return true;
    if (expression->prefix != PREFIX_NONE)
        return false;
    if (expression->words.count == 1)
        return words[0].kind == WORD_THIS || words[0].kind == WORD_PARAMETER;
    return form == KEEPER && expression->words.count == 2 && words[0].kind == WORD_THIS &&
           words[1].kind == WORD_NAME;
}

static bool has_form(Arena *arena, Name text, Form form) {
    if (!text)
        return form == NOTHING || form == LOCK_OR_NOTHING;
    if (form == METHOD_NAME || (form == KEEPER && strcmp(text, "result") == 0))
        return true;
    LockExpression expression;
    return form != NOTHING && !lock_expression_parse(arena, text, &expression) &&
           expression_has_form(&expression, form);
}

void code_clause(Codec *codec, Clause *clause) {
    uint32_t row = 0;
    while (row < COUNT_OF(CLAUSES) && CLAUSES[row].kind != clause->kind)
        row++;
    row = code_number(codec, row, 1);
    codec_require(codec, row < COUNT_OF(CLAUSES), "an unknown kind of clause");
    if (codec->reads)
        *clause = (Clause){CLAUSES[row].kind, .origin.file = codec->in.file->location};
    code_optional(codec, &clause->subject, code_text);
    code_optional(codec, &clause->object, code_text);
    codec_require(codec,
                  has_form(codec->arena, clause->subject, CLAUSES[row].subject) &&
                      has_form(codec->arena, clause->object, CLAUSES[row].object),
                  "a clause with the wrong operands");
}
