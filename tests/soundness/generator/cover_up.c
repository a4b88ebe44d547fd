/* Declarations do not change what a program does, so no choice of them may get a failing one proved. This
 * tries a few, blindly, as would a user who edits annotations until the errors go away. */
#include "tests/soundness/generator/source.h"

/* One place where `text` occurs, or NULL. */
static const char *some_place(Generator *generator, const char *source, const char *text) {
    const char *chosen = NULL;
    unsigned count = 0;
    for (const char *place = strstr(source, text); place; place = strstr(place + 1, text))
        if (pick(generator, ++count) == 0)
            chosen = place;
    return chosen;
}

static const char *splice(Generator *generator, const char *source, const char *place, size_t length,
                          const char *replacement) {
    return spell(generator, "%.*s%s%s", (int)(place - source), source, replacement, place + length);
}

static const char *replace_all(Generator *generator, const char *source, const char *old, const char *new) {
    Text result = {.arena = generator->arena};
    for (const char *place = strstr(source, old); place; place = strstr(source, old)) {
        text_add_bytes(&result, source, (size_t)(place - source));
        text_add(&result, new);
        source = place + strlen(old);
    }
    text_add(&result, source);
    return text_string(&result);
}

/* At one place, or wherever the same text stands. */
static const char *replace(Generator *generator, const char *source, const char *place, size_t length,
                           const char *replacement) {
    if (chance(generator, 50))
        return splice(generator, source, place, length, replacement);
    return replace_all(generator, source, spell(generator, "%.*s", (int)length, place), replacement);
}

static const char *drop_annotation(Generator *generator, const char *source) {
    const char *place = some_place(generator, source, "@");
    if (!place)
        return source;
    size_t length = strcspn(place, "( ");
    if (place[length] == '(')
        length = strcspn(place, ")") + 1;
    return replace(generator, source, place, length + 1, "");
}

static const char *change_owner(Generator *generator, const char *source) {
    const char *place =
        some_place(generator, source, ONE_OF(generator, "@Owned(\"", "@Owned(\"", "@Owners(\""));
    if (!place)
        return source;
    const char *owner =
        ONE_OF(generator, "self", "thisThread", "unique", "readonly", "this", "o", "world:Main.parts");
    return replace(generator, source, place, strcspn(place, ")"),
                   spell(generator, "%.*s\"%s\"", (int)strcspn(place, "\""), place, owner));
}

static bool line_has(const char *start, const char *end, const char *text) {
    const char *found = strstr(start, text);
    return found && found < end;
}

/* Java forbids the same annotation twice. */
static const char *annotate_some(Generator *generator, const char *source, const char *before,
                                 const char *annotation) {
    const char *place = some_place(generator, source, before), *line = place;
    while (line && line[-1] != '\n')
        line--;
    const char *name = spell(generator, "%.*s", (int)strcspn(annotation, "( "), annotation);
    return !place || line_has(line, place, name) ? source : splice(generator, source, place, 0, annotation);
}

static const char *annotate_method(Generator *generator, const char *source) {
    const char *annotation =
        ONE_OF(generator, "@Requires(\"this\") ", "@GuardedBy(\"lock\") ", "@Locks({}) ",
               "@Requires(\"#1\") ", "@Requires(\"o\") ", "@During(\"this\") ", "@After(\"this\") ");
    return annotate_some(generator, source, "void ", annotation);
}

static const char *annotate_parameter(Generator *generator, const char *source) {
    return annotate_some(generator, source, "Part part)", ONE_OF(generator, "@Lent ", "@NoWrite "));
}

static const char *guard_field(Generator *generator, const char *source) {
    return annotate_some(generator, source, "int n;",
                         ONE_OF(generator, "@GuardedBy(\"this\") ", "@GuardedBy({}) ", "@During(\"init\") ",
                                "@During(\"this\") "));
}

const char *cover_up(Generator *generator, const char *source) {
    static const char *(*const edits[])(Generator *, const char *) = {
        drop_annotation, drop_annotation, drop_annotation,    change_owner, change_owner,
        change_owner,    annotate_method, annotate_parameter, guard_field};
    for (unsigned count = 1 + pick(generator, 3); count; count--)
        source = edits[pick(generator, COUNT_OF(edits))](generator, source);
    return source;
}
