/* Each member becomes a head and a list of clauses, which are then laid out on one line, or in braces. */
#include "annotations/spec_writer.h"

#include <string.h>

#include "annotations/spec.h"
#include "annotations/spec_words.h"
#include "annotations/spelling.h"
#include "classfile/descriptor.h"

enum { WIDTH = 110, INDENT = 2 };

typedef struct {
    Arena *arena;
    const char *head;
    NameList clauses;
    const char *comment;
    bool is_spellable;
} Entry;

typedef const char *Speller(Arena *arena, const char *text);

static const char *joined(Arena *arena, const NameList *items, Speller *spell, const char *separator) {
    Text text = {.arena = arena};
    FOR_EACH (item, *items)
        text_printf(&text, "%s%s", item == items->items ? "" : separator,
                    spell ? spell(arena, *item) : *item);
    return text_string(&text);
}

static void add_clause(Entry *entry, const char *keyword, const char *operands) {
    VEC_PUSH(entry->arena, &entry->clauses, arena_printf(entry->arena, "%s %s", keyword, operands));
}

static void add_list(Entry *entry, const char *keyword, const NameList *items, Speller *spell) {
    if (items->count)
        add_clause(entry, keyword, joined(entry->arena, items, spell, ", "));
}

static void add_interval(Entry *entry, const char *keyword, Name interval) {
    if (interval)
        add_clause(entry, keyword, spell_expression(entry->arena, interval));
}

static void add_trusted(Entry *entry, Name reason) {
    if (reason)
        add_clause(entry, "trusted", spell_quoted(entry->arena, reason, '"'));
}

/* `1;0;[` and its owners as `1.0[] <a, b>` */
static const char *owners_at(Arena *arena, const OwnersAt *place) {
    Text text = {.arena = arena};
    for (const char *step = place->path; *step; step++)
        if (*step == '[')
            text_add(&text, "[]");
        else
            text_printf(&text, text.length ? ".%u" : "%u", read_number(&step));
    text_printf(&text, "%s<%s>", text.length ? " " : "",
                joined(arena, &place->owners, spell_expression, ", "));
    return text_string(&text);
}

static void add_owned(Entry *entry, const char *keyword, const TypeDecl *type) {
    FOR_EACH (place, type->owners)
        add_clause(entry, keyword, owners_at(entry->arena, place));
}

static Entry field_entry(Arena *arena, const FieldDecl *field) {
    Entry entry = {arena, arena_printf(arena, "field %s", spell_name(arena, field->name)),
                   .comment = field->comment, .is_spellable = can_spell_name(field->name)};
    add_list(&entry, "guarded_by", &field->guards, spell_expression);
    add_owned(&entry, "owned", &field->type);
    add_interval(&entry, "during", field->during);
    add_trusted(&entry, field->trusted);
    return entry;
}

static const char *spell_formal(Arena *arena, const char *formal) {
    return (starts_with(formal, "world:") ? spell_expression : spell_name)(arena, formal);
}

static const char *formals_of(Arena *arena, const OwnerParameters *owners) {
    return owners->formals.count
               ? arena_printf(arena, "<%s>", joined(arena, &owners->formals, spell_formal, ", "))
               : "";
}

/* For where `keyword` would be taken for the grammar's own word. */
static const char *unless_keyword(Arena *arena, const char *spelt, const char *keyword) {
    return strcmp(spelt, keyword) == 0 ? spell_quoted(arena, spelt, '`') : spelt;
}

static const char *spell_method_name(Arena *arena, Name name) {
    if (strcmp(name, "<init>") == 0)
        return "new";
    return strcmp(name, "<clinit>") == 0 ? name : unless_keyword(arena, spell_name(arena, name), "new");
}

static const char *spell_type(Arena *arena, const char *type) {
    const size_t length = strcspn(type, "[");
    const char *element = arena_printf(arena, "%.*s", (int)length, type);
    return arena_printf(arena, "%s%s", spell_qualified(arena, element, '.'), type + length);
}

static const char *method_head(Arena *arena, const MethodDecl *method) {
    Text head = {.arena = arena};
    text_printf(&head, "method %s%s", spell_method_name(arena, method->name),
                formals_of(arena, &method->owners));
    const char *more = method->parameter_types.count ? ", .." : "..";
    if (method->descriptor)
        text_printf(&head, " %s", spell_quoted(arena, method->descriptor, '"'));
    else
        text_printf(&head, "(%s%s)", joined(arena, &method->parameter_types, spell_type, ", "),
                    method->more_parameters ? more : "");
    return text_string(&head);
}

static const char *spell_locked(Arena *arena, const char *lock) {
    return unless_keyword(arena, spell_expression(arena, lock), "none");
}

static void add_argument(Entry *entry, const char *argument, const TypeDecl *type) {
    add_owned(entry, arena_printf(entry->arena, "owned %s", argument), type);
    if (type->lent)
        add_clause(entry, "lent", argument);
    if (type->no_write)
        add_clause(entry, "nowrite", argument);
}

static void add_method_types(Entry *entry, const MethodDecl *method) {
    Arena *arena = entry->arena;
    add_argument(entry, "this", &method->receiver);
    for (uint32_t i = 0; i < method->parameters.count; i++)
        add_argument(entry, arena_printf(arena, "#%u", i + 1), &method->parameters.items[i]);
    add_owned(entry, "owned result", &method->result);
    FOR_EACH (site, method->in_code)
        add_clause(entry, arena_printf(arena, "owned pc %u", site->pc), owners_at(arena, &site->owners));
}

/* The words before a clause's subject, and those between it and its object or after it. */
static const struct {
    const char *before, *after;
} SUMMARY_WORDS[] = {
    [CLAUSE_PURE] = {"pure", NULL},
    [CLAUSE_ACQUIRES] = {"acquires", NULL},
    [CLAUSE_ACQUIRES_IF_TRUE] = {"acquires", "if true"},
    [CLAUSE_TRIES] = {"tries", NULL},
    [CLAUSE_CONVERTS] = {"converts", NULL},
    [CLAUSE_RELEASES] = {"releases", NULL},
    [CLAUSE_TAKES] = {"takes", NULL},
    [CLAUSE_TESTS] = {"tests", NULL},
    [CLAUSE_WAITS] = {"waits", NULL},
    [CLAUSE_SIGNALS] = {"signals", NULL},
    [CLAUSE_RETURNS] = {"returns", NULL},
    [CLAUSE_RETURNS_FRESH] = {"returns fresh", NULL},
    [CLAUSE_RETURNS_READ_LOCK] = {"returns readlock of", NULL},
    [CLAUSE_RETURNS_WRITE_LOCK] = {"returns writelock of", NULL},
    [CLAUSE_RETURNS_CONDITION] = {"returns condition of", NULL},
    [CLAUSE_RETURNS_VIEW] = {"returns view of", NULL},
    [CLAUSE_RETURNS_ELEMENT] = {"returns element of", NULL},
    [CLAUSE_KEEPS] = {"keeps", "in"},
    [CLAUSE_COPIES] = {"copies", "to"},
    [CLAUSE_LEAKS] = {"leaks", NULL},
    [CLAUSE_SPAWNS] = {"spawns", NULL},
    [CLAUSE_CALLS] = {"calls", "under"},
    [CLAUSE_CALLS_BACK] = {"of", NULL},
    [CLAUSE_CALLS_BACK_ELEMENTS] = {"of elements of", NULL},
    [CLAUSE_READS] = {"reads", NULL},
    [CLAUSE_WRITES] = {"writes", NULL},
    [CLAUSE_SEQUENTIAL] = {"sequential", NULL},
    [CLAUSE_NEVER_THROWS] = {"nothrow", NULL},
    [CLAUSE_AWAITS] = {"awaits", NULL},
    [CLAUSE_JOINS] = {"joins", NULL},
    [CLAUSE_SUBMITS] = {"submits", NULL},
    [CLAUSE_REORDERS] = {"reorders", NULL},
    [CLAUSE_RESTLESS] = {"restless", NULL},
};

static const char *summary_clause(Arena *arena, const Clause *clause) {
    const char *before = SUMMARY_WORDS[clause->kind].before;
    const char *after = SUMMARY_WORDS[clause->kind].after;
    if (!clause->subject)
        return before;
    const char *subject = spell_expression(arena, clause->subject);
    if (clause->kind == CLAUSE_CALLS_BACK || clause->kind == CLAUSE_CALLS_BACK_ELEMENTS)
        return arena_printf(arena, "calls %s %s %s",
                            unless_keyword(arena, spell_name(arena, clause->object), "this"), before,
                            subject);
    if (clause->object)
        return arena_printf(arena, "%s %s %s %s", before, subject, after,
                            spell_expression(arena, clause->object));
    if (clause->kind == CLAUSE_ACQUIRES_IF_TRUE)
        return arena_printf(arena, "%s %s %s", before, subject, after);
    return arena_printf(arena, "%s %s", before,
                        clause->kind == CLAUSE_RETURNS ? unless_keyword(arena, subject, "fresh") : subject);
}

static Entry method_entry(Arena *arena, const MethodDecl *method) {
    Entry entry = {arena, method_head(arena, method), .comment = method->comment,
                   .is_spellable = can_spell_name(method->name)};
    add_list(&entry, "where", &method->owners.where, spell_constraint);
    add_list(&entry, "guarded_by", &method->guards, spell_expression);
    add_list(&entry, "requires", &method->requires, spell_expression);
    add_list(&entry, "locks", &method->locks, spell_locked);
    if (method->has_locks && !method->locks.count)
        add_clause(&entry, "locks", "none");
    add_method_types(&entry, method);
    add_interval(&entry, "during", method->during);
    add_interval(&entry, "after", method->after);
    add_trusted(&entry, method->trusted);
    FOR_EACH (clause, method->summary)
        VEC_PUSH(arena, &entry.clauses, summary_clause(arena, clause));
    return entry;
}

static void add_traits(Entry *entry, unsigned traits) {
    static const struct {
        unsigned trait;
        const char *word;
    } TRAITS[] = {{TRAIT_LOCK, "lock"},
                  {TRAIT_NONREENTRANT, "nonreentrant"},
                  {TRAIT_UNSYNCHRONIZED, "unsynchronized"},
                  {TRAIT_THREADSAFE, "threadsafe"},
                  {TRAIT_IMMUTABLE, "immutable"},
                  {TRAIT_VIEW, "view"},
                  {TRAIT_TASK, "task"}};
    for (size_t i = 0; i < COUNT_OF(TRAITS); i++)
        if (traits & TRAITS[i].trait)
            VEC_PUSH(entry->arena, &entry->clauses, TRAITS[i].word);
}

static void add_supertype(Entry *entry, const SupertypeDecl *supertype) {
    Text text = {.arena = entry->arena};
    text_add(&text, spell_qualified(entry->arena, supertype->name, '/'));
    FOR_EACH (place, supertype->type.owners)
        text_printf(&text, "%s%s", place == supertype->type.owners.items && !*place->path ? "" : " owned ",
                    owners_at(entry->arena, place));
    add_clause(entry, "extends", text_string(&text));
}

static void add_level(Entry *entry, const LevelDecl *level) {
    Text text = {.arena = entry->arena};
    text_add(&text, spell_name(entry->arena, level->name));
    if (level->below.count)
        text_printf(&text, " < %s", joined(entry->arena, &level->below, spell_expression, ", "));
    if (level->above.count)
        text_printf(&text, " > %s", joined(entry->arena, &level->above, spell_expression, ", "));
    add_clause(entry, "level", text_string(&text));
}

static bool can_spell_class(Arena *arena, Name name) {
    for (;; name++) {
        const size_t length = strcspn(name, "/");
        if (!can_spell_name(arena_printf(arena, "%.*s", (int)length, name)))
            return false;
        name += length;
        if (!*name)
            return true;
    }
}

static Entry class_entry(Arena *arena, const ClassDecl *class) {
    Entry entry = {arena,
                   arena_printf(arena, "class %s%s", spell_qualified(arena, class->name, '/'),
                                formals_of(arena, &class->owners)),
                   .comment = class->comment, .is_spellable = can_spell_class(arena, class->name)};
    add_traits(&entry, class->traits);
    add_list(&entry, "where", &class->owners.where, spell_constraint);
    FOR_EACH (supertype, class->supertypes)
        add_supertype(&entry, supertype);
    FOR_EACH (level, class->levels)
        add_level(&entry, level);
    add_trusted(&entry, class->trusted);
    return entry;
}

static void write_line(Text *out, int indent, const char *line) {
    text_printf(out, "%*s%s\n", indent, "", line);
}

/* Up to the end of its line, or to the last space that fits. */
static size_t first_line_length(const char *text, size_t room) {
    const size_t length = strcspn(text, "\n");
    for (size_t i = room; length > room && i > 0; i--)
        if (text[i] == ' ')
            return i;
    return length;
}

static void write_comment(Text *out, int indent, const char *comment) {
    while (comment && *comment) {
        const size_t length = first_line_length(comment, WIDTH - (size_t)indent - strlen("// "));
        text_printf(out, "%*s//%s%s\n", indent, "", length ? " " : "",
                    spell_comment(out->arena, comment, length));
        comment += length + (comment[length] != 0);
    }
}

static void write_left_out(Text *out, int indent, const Entry *entry, const char *why) {
    write_comment(out, indent, arena_printf(out->arena, "%s: %s", entry->head, why));
}

static const char UNSPELLABLE[] = "left out, since no JVM allows this name";

static void write_clauses(Text *out, int indent, const Entry *entry) {
    FOR_EACH (clause, entry->clauses)
        write_line(out, indent, *clause);
}

static void write_declared(Text *out, const Entry *entry) {
    Arena *arena = out->arena;
    const char *line = arena_printf(arena, "%s%s%s", entry->head, entry->clauses.count ? " " : "",
                                    joined(arena, &entry->clauses, NULL, " "));
    const char *comment = entry->comment ? entry->comment : "";
    const char *commented =
        arena_printf(arena, "%s  // %s", line, spell_comment(arena, comment, strlen(comment)));
    if (*comment && !strchr(comment, '\n') && INDENT + strlen(commented) <= WIDTH) {
        write_line(out, INDENT, commented);
        return;
    }
    write_comment(out, INDENT, comment);
    if (entry->clauses.count < 2 || INDENT + strlen(line) <= WIDTH) {
        write_line(out, INDENT, line);
        return;
    }
    write_line(out, INDENT, arena_printf(arena, "%s {", entry->head));
    write_clauses(out, 2 * INDENT, entry);
    write_line(out, INDENT, "}");
}

static void write_member(Text *out, Entry entry, bool has_formals) {
    if (!entry.is_spellable)
        write_left_out(out, INDENT, &entry, UNSPELLABLE);
    else if (entry.comment && !entry.clauses.count && !has_formals)
        write_left_out(out, INDENT, &entry, entry.comment);
    else
        write_declared(out, &entry);
}

static void write_class(Text *out, const ClassDecl *class) {
    const Entry entry = class_entry(out->arena, class);
    text_add(out, "\n");
    if (!entry.is_spellable) {
        write_left_out(out, 0, &entry, UNSPELLABLE);
        return;
    }
    write_comment(out, 0, entry.comment);
    text_printf(out, "%s {\n", entry.head);
    write_clauses(out, INDENT, &entry);
    FOR_EACH (field, class->fields)
        write_member(out, field_entry(out->arena, field), false);
    FOR_EACH (method, class->methods)
        write_member(out, method_entry(out->arena, method), method->owners.formals.count);
    text_add(out, "}\n");
}

const char *spec_write(Arena *arena, const ClassDecls *classes, const char *preface) {
    Text out = {.arena = arena};
    text_printf(&out, "safejvml-locks %d\n%s", SPEC_FORMAT_VERSION, preface ? "\n" : "");
    write_comment(&out, 0, preface);
    FOR_EACH (class, *classes)
        write_class(&out, class);
    return text_string(&out);
}

static MethodDecl with_types(Arena *arena, Names *names, MethodDecl decl, bool are_simple) {
    decl.parameter_types = (NameList){0};
    for (const char *type = decl.descriptor + 1; *type != ')'; type = type_end(type)) {
        const char *written = type_in_java(arena, type);
        const char *dot = strrchr(written, '.');
        VEC_PUSH(arena, &decl.parameter_types,
                 names_intern_string(names, arena, are_simple && dot ? dot + 1 : written));
    }
    decl.descriptor = NULL;
    return decl;
}

static bool selects_only(const MethodDecl *decl, Name descriptor, const NameList *overloads) {
    FOR_EACH (overload, *overloads)
        if (*overload != descriptor && method_decl_matches(decl, decl->name, *overload))
            return false;
    return method_decl_matches(decl, decl->name, descriptor);
}

void method_decl_drop_descriptor(Arena *arena, Names *names, MethodDecl *decl, const NameList *overloads) {
    for (int attempt = 0; attempt < 2 && decl->descriptor; attempt++) {
        const MethodDecl shorter = with_types(arena, names, *decl, attempt == 0);
        if (selects_only(&shorter, decl->descriptor, overloads))
            *decl = shorter;
    }
}
