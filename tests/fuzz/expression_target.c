/* The input is a lock expression. One that parses must mean the same when it is spelled out again. */
#include "annotations/lock_expression.h"
#include "base/text.h"
#include "tests/fuzz/target.h"

static void add_quoted(Text *text, const char *name) {
    text_add(text, "`");
    for (; *name; name++)
        if (*name == '\n')
            text_add(text, "\\n");
        else
            text_printf(text, "%s%c", *name == '`' || *name == '\\' ? "\\" : "", *name);
    text_add(text, "`");
}

static const char *spelled(Arena *arena, const LockExpression *expression) {
    static const char *const PREFIXES[] = {
        [PREFIX_NONE] = "", [PREFIX_READ] = "read:", [PREFIX_ANY] = "any:", [PREFIX_MONITOR] = "monitor:"};
    Text text = {.arena = arena};
    text_add(&text, PREFIXES[expression->prefix]);
    FOR_EACH (word, expression->words) {
        text_add(&text, word == expression->words.items ? "" : ".");
        (word->kind == WORD_NAME || word->kind == WORD_CALL ? add_quoted : text_add)(&text, word->text);
        text_add(&text, word->kind == WORD_CALL ? "()" : "");
    }
    return text_string(&text);
}

void fuzz(Bench *bench, Bytes input) {
    char *text = memcpy(arena_alloc(bench->arena, input.size + 1, 1), input.bytes, input.size);
    LockExpression first;
    LockExpression second;
    if (lock_expression_parse(bench->arena, text, &first))
        return;
    REQUIRE(first.words.count);
    const char *spelling = spelled(bench->arena, &first);
    REQUIRE(!lock_expression_parse(bench->arena, spelling, &second));
    REQUIRE(strcmp(spelled(bench->arena, &second), spelling) == 0);
}
