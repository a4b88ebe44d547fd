#include "verifier/rules/levels.h"

#include <string.h>

#include "verifier/program/expression.h"
#include "verifier/program/suggest.h"
#include "verifier/rules/describe.h"

enum { LONGEST_CYCLE_SHOWN = 12 };

const char *show_level(Arena *arena, const Level *level) {
    return arena_printf(arena, "%s.%s", class_short_name(arena, level->owner->name), level->decl->name);
}

static const Level *level_in(const Checker *checker, const Class *class, const char *name,
                             Suggestion *nearest) {
    Name interned = names_find(checker->program->names, name, strlen(name));
    FOR_EACH (ancestor, class->ancestors) {
        const Level *level = interned ? map_get(&checker->levels->by_name, *ancestor, interned) : NULL;
        if (level)
            return level;
    }
    FOR_EACH (ancestor, class->ancestors)
        for (uint32_t i = 0; (*ancestor)->decl && i < (*ancestor)->decl->levels.count; i++)
            suggest(nearest, (*ancestor)->decl->levels.items[i].name);
    return NULL;
}

static const Level *bare_level(const Checker *checker, const Class *from, const char *name,
                               Suggestion *nearest) {
    const Level *level = NULL;
    for (unsigned depth = 0; from && !level && depth < DEEPEST_NESTING; from = from->outer, depth++)
        level = level_in(checker, from, name, nearest);
    return level;
}

const Level *level_named(const Checker *checker, const Class *from, const char *text, const char **advice) {
    LockExpression parsed;
    if (lock_expression_parse(checker->arena, text, &parsed) || parsed.prefix)
        return NULL;
    const uint32_t qualifiers = parsed.words.count - 1;
    const char *name = parsed.words.items[qualifiers].text;
    Suggestion nearest = {.wanted = name};
    uint32_t used = 0;
    const Class *class =
        class_named_by(checker->program, checker->arena, from, parsed.words.items, qualifiers, &used);
    note_if_lacking(checker->program, class, from, parsed.words.items, qualifiers);
    const Level *level = NULL;
    if (parsed.words.items[qualifiers].kind == WORD_NAME && (!qualifiers || (class && used == qualifiers)))
        level =
            qualifiers ? level_in(checker, class, name, &nearest) : bare_level(checker, from, name, &nearest);
    *advice = did_you_mean(checker->arena, nearest.best);
    return level;
}

static uint8_t *all_below(const Checker *checker, const Level *upper) {
    const Levels *levels = checker->levels;
    uint8_t *lower = ARENA_ARRAY(checker->arena, uint8_t, levels->all.count / 8 + 1);
    Vertices pending = {0};
    VEC_PUSH(checker->arena, &pending, upper->id);
    while (pending.count) {
        const Vertices *next = &levels->below[pending.items[--pending.count]];
        FOR_EACH (id, *next) {
            if (!(lower[*id / 8] >> *id % 8 & 1))
                VEC_PUSH(checker->arena, &pending, *id);
            lower[*id / 8] |= (uint8_t)(1U << *id % 8);
        }
    }
    return lower;
}

bool level_is_below(const Checker *checker, const Level *lower, const Level *upper) {
    Level *own = &checker->levels->all.items[upper->id];
    FOR_EACH (id, checker->levels->below[upper->id])
        if (*id == lower->id)
            return true;
    own->lower = own->lower ? own->lower : all_below(checker, upper);
    return own->lower[lower->id / 8] >> lower->id % 8 & 1;
}

static Place place_of_level(Arena *arena, const Level *level) {
    return place_in_spec(place_of_class(arena, level->owner), level->decl->origin);
}

static const char *subject_of(Arena *arena, const Level *level) {
    return qualified_name(arena, level->owner, level->decl->name);
}

static void reject(Checker *checker, const Level *level, const char *problem, const char *advice) {
    Arena *arena = checker->arena;
    Finding *finding = level->owner->role != ROLE_INPUT && !level->decl->origin.file
                           ? NULL
                           : report_in(checker, RULE_BAD_DECLARATION, subject_of(arena, level),
                                       place_of_level(arena, level));
    if (finding) {
        finding->message = arena_printf(arena, "the level %s %s", show_level(arena, level), problem);
        finding->advice = advice;
    }
}

static void relate(Checker *checker, const Level *level, const NameList *others, bool they_are_above) {
    FOR_EACH (name, *others) {
        const char *advice = NULL;
        const Level *other = level_named(checker, level->owner, *name, &advice);
        if (!other)
            reject(checker, level,
                   arena_printf(checker->arena, "is placed by '%s', which is no level", *name), advice);
        else
            VEC_PUSH(checker->arena, &checker->levels->below[they_are_above ? other->id : level->id],
                     they_are_above ? level->id : other->id);
    }
}

/* A shortest way from `start` back to itself, last step first; empty if there is none. */
static Vertices shortest_cycle(Checker *checker, const Components *components, uint32_t start,
                               uint32_t *came_from) {
    Vertices queue = {0};
    Vertices cycle = {0};
    VEC_PUSH(checker->arena, &queue, start);
    for (uint32_t i = 0; i < queue.count && !came_from[start]; i++)
        FOR_EACH (next, checker->levels->below[queue.items[i]])
            if (!came_from[*next] && components->of[*next] == components->of[start]) {
                came_from[*next] = queue.items[i] + 1;
                VEC_PUSH(checker->arena, &queue, *next);
            }
    for (uint32_t at = start; came_from[start] && (at != start || !cycle.count); at = came_from[at] - 1)
        VEC_PUSH(checker->arena, &cycle, at);
    return cycle;
}

static void report_cycle(Checker *checker, const Vertices *cycle) {
    Arena *arena = checker->arena;
    const Level *all = checker->levels->all.items;
    Strings names = {0};
    Text chain = {.arena = arena};
    for (uint32_t i = 0; i < cycle->count && i < LONGEST_CYCLE_SHOWN; i++) {
        VEC_PUSH(arena, &names, subject_of(arena, &all[cycle->items[i]]));
        text_printf(&chain, "%s < ", show_level(arena, &all[cycle->items[i]]));
    }
    const Level *first = &all[cycle->items[0]];
    Finding *finding =
        report_in(checker, RULE_LEVEL_CYCLE, subject_of_locks(arena, &names), place_of_level(arena, first));
    if (!finding)
        return;
    finding->message =
        arena_printf(arena, "the lock levels go round in a circle: %s%s%s", text_string(&chain),
                     cycle->count > LONGEST_CYCLE_SHOWN ? "... < " : "", show_level(arena, first));
    finding->advice = "remove one of these relations, and take those two locks in the other order";
    finding->locks = names;
    for (uint32_t i = 1; i < names.count; i++)
        add_trace(checker, finding, place_of_level(arena, &all[cycle->items[i]]),
                  arena_printf(arena, "declares the level %s", all[cycle->items[i]].decl->name));
}

/* Starts it at the level whose name comes first, so that the order of the classes does not show in the
 * finding. */
static Vertices rotated(const Checker *checker, const Vertices *cycle) {
    const Level *all = checker->levels->all.items;
    uint32_t first = 0;
    for (uint32_t i = 1; i < cycle->count; i++)
        if (strcmp(subject_of(checker->arena, &all[cycle->items[i]]),
                   subject_of(checker->arena, &all[cycle->items[first]])) < 0)
            first = i;
    Vertices turned = {0};
    for (uint32_t i = 0; i < cycle->count; i++)
        VEC_PUSH(checker->arena, &turned, cycle->items[(first + i) % cycle->count]);
    return turned;
}

static void report_cycles(Checker *checker) {
    const Levels *levels = checker->levels;
    const Components components = find_components(checker->arena, levels->below, levels->all.count);
    bool *done = ARENA_ARRAY(checker->arena, bool, components.count);
    uint32_t *came_from = ARENA_ARRAY(checker->arena, uint32_t, levels->all.count);
    FOR_EACH (level, levels->all) {
        const Vertices cycle = done[components.of[level->id]]
                                   ? (Vertices){0}
                                   : shortest_cycle(checker, &components, level->id, came_from);
        done[components.of[level->id]] = true;
        const Vertices turned = rotated(checker, &cycle);
        if (turned.count)
            report_cycle(checker, &turned);
    }
}

void declare_levels(Checker *checker) {
    Levels *levels = checker->levels = ARENA_NEW(checker->arena, Levels);
    FOR_EACH (class, checker->program->classes)
        for (uint32_t i = 0; (*class)->decl && i < (*class)->decl->levels.count; i++)
            VEC_PUSH(checker->arena, &levels->all,
                     (Level){*class, &(*class)->decl->levels.items[i], levels->all.count, NULL});
    levels->below = ARENA_ARRAY(checker->arena, Vertices, levels->all.count);
    FOR_EACH (level, levels->all) {
        void **slot = map_slot(checker->arena, &levels->by_name, level->owner, level->decl->name);
        if (*slot)
            reject(checker, level, "is declared twice", NULL);
        *slot = *slot ? *slot : level;
    }
    FOR_EACH (level, levels->all) {
        relate(checker, level, &level->decl->below, true);
        relate(checker, level, &level->decl->above, false);
    }
    report_cycles(checker);
}
