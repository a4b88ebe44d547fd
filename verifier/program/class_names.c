/* Finds a class by the name that source code gives it. A class file keeps no imports, so after the enclosing
 * classes, the package and java.lang, a simple name may mean the one such class that the file or program has.
 */
#include <string.h>

#include "base/text.h"
#include "verifier/program/expression.h"
#include "verifier/program/resolve.h"

static const Class *find(const Program *program, const char *name) {
    return program_find(program, name, strlen(name));
}

static bool has_simple_name(const char *name, const char *simple) {
    const size_t length = strlen(name);
    const size_t tail = strlen(simple);
    return ends_with(name, simple) && (length == tail || strchr("/$", name[length - tail - 1]));
}

static const Class *member_class(const Program *program, Arena *arena, const Class *outer,
                                 const char *simple) {
    FOR_EACH (ancestor, outer->ancestors) {
        const Class *member = find(program, arena_printf(arena, "%s$%s", (*ancestor)->name, simple));
        if (member)
            return member;
    }
    return NULL;
}

static const Class *in_scope(const Program *program, Arena *arena, const Class *from, const char *simple) {
    for (unsigned depth = 0; from && depth < DEEPEST_NESTING; from = from->outer, depth++) {
        const Class *member = member_class(program, arena, from, simple);
        if (member || has_simple_name(from->name, simple))
            return member ? member : from;
    }
    return NULL;
}

static const Class *mentioned_by(const Program *program, const Class *from, const char *simple) {
    for (uint32_t i = 0; from->file && i < from->file->pool.count; i++) {
        const Constant *constant = &from->file->pool.items[i];
        if (constant->tag == CONSTANT_CLASS && has_simple_name(constant->name, simple) &&
            find(program, constant->name))
            return find(program, constant->name);
    }
    return NULL;
}

static const Class *only_one_in(const Program *program, const char *simple) {
    const Class *found = NULL;
    FOR_EACH (class, program->classes)
        if ((*class)->file && has_simple_name((*class)->name, simple)) {
            if (found)
                return NULL;
            found = *class;
        }
    return found;
}

static const Class *by_simple_name(const Program *program, Arena *arena, const Class *from,
                                   const char *simple) {
    const Class *class = in_scope(program, arena, from, simple);
    const int package = (int)folder_length(from->name);
    class = class ? class : find(program, arena_printf(arena, "%.*s%s", package, from->name, simple));
    class = class ? class : mentioned_by(program, from, simple);
    return class ? class : find(program, arena_printf(arena, "java/lang/%s", simple));
}

static const Class *by_qualified_name(const Program *program, Arena *arena, const Word *words, uint32_t count,
                                      uint32_t *used) {
    Text name = {.arena = arena};
    for (*used = 0; *used < count && words[*used].kind == WORD_NAME;) {
        text_printf(&name, "%s%s", *used ? "/" : "", words[*used].text);
        ++*used;
        if (find(program, name.bytes))
            return find(program, name.bytes);
    }
    return NULL;
}

const Class *class_named_by(const Program *program, Arena *arena, const Class *from, const Word *words,
                            uint32_t count, uint32_t *used) {
    if (!count || words[0].kind != WORD_NAME)
        return NULL;
    *used = 1;
    const Class *class = by_simple_name(program, arena, from, words[0].text);
    class = class ? class : by_qualified_name(program, arena, words, count, used);
    if (!class) {
        *used = 1;
        class = only_one_in(program, words[0].text);
    }
    for (; class && *used < count && words[*used].kind == WORD_NAME; ++*used) {
        const Class *member = field_named(class, words[*used].text)
                                  ? NULL
                                  : member_class(program, arena, class, words[*used].text);
        if (!member)
            break;
        class = member;
    }
    return class;
}

void note_if_lacking(const Program *program, const Class *found, const Class *from, const Word *words,
                     uint32_t count) {
    if (!program->lacks || !count || (found && found->role != ROLE_UNKNOWN))
        return;
    Lack lack = {.from = from};
    for (uint32_t i = 0; i < count; i++)
        VEC_PUSH(program->arena, &lack.words,
                 names_intern_string(program->names, program->arena, words[i].text));
    VEC_PUSH(program->arena, program->lacks, lack);
}
