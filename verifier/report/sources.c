#define _XOPEN_SOURCE 700 /* NOLINT: realpath */

#include "verifier/report/sources.h"

#include <limits.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/map.h"
#include "base/names.h"
#include "base/saved_text.h"
#include "classfile/descriptor.h"
#include "classfile/folder.h"
#include "verifier/report/source_files.h"

enum { LARGEST_SOURCE = 64 << 20, LONGEST_QUOTE = 160 };

typedef struct {
    SourceName name;
    const char *location; /* NULL if it was not found */
    Strings lines;
    bool is_read;
} Source;

typedef VEC(Source *) SourceList;

struct SourceTree {
    Arena *arena;
    VEC(const SourceRoot *) roots;
    Strings inputs; /* absolute */
    const Strings *specs;
    Names *names;
    Map by_last_name, by_claim;
};

static const char *absolute(Arena *arena, const char *path) {
    char resolved[PATH_MAX];
    return realpath(path, resolved) ? arena_printf(arena, "%s", resolved) : NULL;
}

static Source *new_source(Arena *arena, SourceName name, const char *location) {
    return arena_copy(arena, &(Source){name, .location = location}, sizeof(Source));
}

static SourceList *namesakes_of(SourceTree *tree, const char *path) {
    Name name = names_intern_string(tree->names, tree->arena, last_part(path));
    void **slot = map_slot(tree->arena, &tree->by_last_name, name, NULL);
    return *slot = *slot ? *slot : ARENA_NEW(tree->arena, SourceList);
}

static const char *add_root(SourceTree *tree, const char *path) {
    Arena *arena = tree->arena;
    Strings files = {0};
    const char *cause = list_source_files(arena, path, &files);
    const SourceRoot wanted = {tree->roots.count + 1, absolute(arena, path)};
    if (cause || !wanted.path)
        return cause ? cause : "its full path is not to be had";
    const SourceRoot *root = arena_copy(arena, &wanted, sizeof wanted);
    VEC_PUSH(arena, &tree->roots, root);
    sort_strings(files.items, files.count);
    FOR_EACH (file, files) {
        SourceList *namesakes = namesakes_of(tree, *file);
        VEC_PUSH(arena, namesakes,
                 new_source(arena, (SourceName){root, *file}, folder_path(arena, root->path, *file)));
    }
    return NULL;
}

SourceTree *source_tree_new(Arena *arena, const Strings *roots, const Strings *inputs, const Strings *specs,
                            Strings *errors) {
    SourceTree *tree = ARENA_NEW(arena, SourceTree);
    *tree = (SourceTree){arena, .specs = specs, .names = names_new_small(arena)};
    FOR_EACH (root, *roots) {
        const char *cause = add_root(tree, *root);
        if (cause)
            VEC_PUSH(arena, errors, arena_printf(arena, "source root %s: %s", *root, cause));
    }
    for (uint32_t i = 0; tree->roots.count && i < inputs->count; i++) {
        const char *input = absolute(arena, inputs->items[i]);
        if (input)
            VEC_PUSH(arena, &tree->inputs, arena_printf(arena, "%s/", input));
    }
    return tree;
}

const SourceRoot *source_root(const SourceTree *tree, uint32_t number) {
    return number <= tree->roots.count ? tree->roots.items[number - 1] : NULL;
}

static const Strings *lines_of(Arena *arena, Source *source) {
    const uint8_t *bytes = NULL;
    size_t size = 0;
    const bool is_there = !source->is_read && source->location &&
                          !file_read(arena, source->location, LARGEST_SOURCE, &bytes, &size);
    source->is_read = true;
    for (const char *text = is_there ? saved_text_decode(arena, (const char *)bytes, size) : NULL;
         text && *text;) {
        VEC_PUSH(arena, &source->lines, text + strspn(text, " \t\f"));
        text += strcspn(text, "\n");
        text += *text != '\0';
    }
    return &source->lines;
}

static bool is_in_its_package_folder(const Source *source, const char *claim) {
    const size_t length = strlen(source->location);
    return length > strlen(claim) && ends_with(source->location, claim) &&
           source->location[length - strlen(claim) - 1] == '/';
}

/* `claim` is `a/b/C.kt`, and some line must say `package a.b`; for `C.java`, none may name a package. */
static bool declares_package(Arena *arena, Source *source, const char *claim) {
    const size_t length = last_part(claim) == claim ? 0 : (size_t)(last_part(claim) - claim) - 1;
    FOR_EACH (line, *lines_of(arena, source)) {
        if (!starts_with(*line, "package "))
            continue;
        const char *name = *line + strlen("package ");
        size_t same = 0;
        while (same < length && name[same] == (claim[same] == '/' ? '.' : claim[same]))
            same++;
        return length && same == length && strchr("; \t\n", name[same]);
    }
    return !length;
}

static size_t folders_in_common(const char *left, const char *right) {
    size_t count = 0;
    for (; *left && *left == *right; left++, right++)
        count += *left == '/';
    return count;
}

/* Greater is better, and 0 does not fit. Two modules may each have a class of one name, and so may tests. */
static size_t fitness(SourceTree *tree, Source *source, const char *claim) {
    const bool is_in_place = last_part(claim) != claim && is_in_its_package_folder(source, claim);
    if (!is_in_place && !declares_package(tree->arena, source, claim))
        return 0;
    size_t nearness = 0;
    FOR_EACH (input, tree->inputs) {
        const size_t common = folders_in_common(*input, source->location);
        nearness = common > nearness ? common : nearness;
    }
    const bool is_main = strstr(source->location, "/src/main/") || strcmp(source->name.path, claim) == 0;
    return 1 + 4 * nearness + (is_in_place ? 2 : 0) + is_main;
}

/* Without the parts that would lead upwards or start at the top. */
static const char *confined(Arena *arena, const char *claim) {
    const char *path = "";
    char *rest = NULL;
    for (char *part = strtok_r(arena_printf(arena, "%s", claim), "/", &rest); part;
         part = strtok_r(NULL, "/", &rest))
        if (part[strspn(part, ".")])
            path = folder_path(arena, path, part);
    return *path ? path : "unknown";
}

static Source *find_claimed(SourceTree *tree, const char *claim) {
    Source *best = NULL;
    size_t best_fitness = 0;
    FOR_EACH (source, *namesakes_of(tree, claim)) {
        const size_t own = fitness(tree, *source, claim);
        best = own > best_fitness ? *source : best;
        best_fitness = own > best_fitness ? own : best_fitness;
    }
    return best ? best : new_source(tree->arena, (SourceName){NULL, confined(tree->arena, claim)}, NULL);
}

static Source *find_spec(SourceTree *tree, const char *path) {
    const char *location = absolute(tree->arena, path);
    FOR_EACH (root, tree->roots) {
        const char *prefix =
            ends_with((*root)->path, "/") ? "/" : arena_printf(tree->arena, "%s/", (*root)->path);
        if (location && starts_with(location, prefix))
            return new_source(tree->arena, (SourceName){*root, location + strlen(prefix)}, location);
    }
    return new_source(tree->arena, (SourceName){NULL, path}, NULL);
}

static bool is_spec(const SourceTree *tree, const char *path) {
    FOR_EACH (spec, *tree->specs)
        if (strcmp(*spec, path) == 0)
            return true;
    return false;
}

/* Where a class without a SourceFile attribute most likely comes from. */
static const char *likely_file(Arena *arena, const char *class_name) {
    return arena_printf(arena, "%s.java", slashed_name(arena, class_name, strcspn(class_name, "$")));
}

static Source *source_of(SourceTree *tree, const Place *place) {
    Arena *arena = tree->arena;
    if (!place->file && !place->class_name)
        return new_source(arena, (SourceName){0}, NULL);
    Name claim = names_intern_string(tree->names, arena,
                                     place->file ? place->file : likely_file(arena, place->class_name));
    Source *source = map_get(&tree->by_claim, claim, NULL);
    if (!source) {
        source = is_spec(tree, claim) ? find_spec(tree, claim) : find_claimed(tree, claim);
        *map_slot(arena, &tree->by_claim, claim, NULL) = source;
    }
    return source;
}

SourceName source_name(SourceTree *tree, const Place *place) {
    return source_of(tree, place)->name;
}

static const char *quoted(Arena *arena, const char *line) {
    size_t length = strcspn(line, "\n");
    while (length && strchr(" \t", line[length - 1]))
        length--;
    const bool is_cut = length > LONGEST_QUOTE;
    if (is_cut)
        for (length = LONGEST_QUOTE; length && (line[length] & 0xc0) == 0x80;)
            length--;
    char *quote = arena_printf(arena, "%.*s%s", (int)length, line, is_cut ? "..." : "");
    for (char *tab = strchr(quote, '\t'); tab; tab = strchr(tab, '\t'))
        *tab = ' ';
    return length ? quote : NULL;
}

const char *source_line(SourceTree *tree, const Place *place) {
    if (!tree || !tree->roots.count || !place->line)
        return NULL;
    const Strings *lines = lines_of(tree->arena, source_of(tree, place));
    return place->line <= lines->count ? quoted(tree->arena, lines->items[place->line - 1]) : NULL;
}

void warn_of_missing_sources(SourceTree *tree, Outcome *outcome) {
    const char *first = NULL;
    uint32_t count = 0;
    FOR_EACH (finding, outcome->findings) {
        if (!tree->roots.count || finding->rule == RULE_MALFORMED_CLASS)
            continue;
        const SourceName name = source_name(tree, &finding->place);
        if (!name.root && name.path && !count++)
            first = name.path;
    }
    if (count)
        VEC_PUSH(tree->arena, &outcome->warnings,
                 arena_printf(tree->arena, "no source root holds %s; the source of %u %s is missing", first,
                              count, count == 1 ? "finding" : "findings"));
}
