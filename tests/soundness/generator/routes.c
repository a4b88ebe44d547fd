/* The plot of guarded data: which resources there are, and in which order each actor takes their locks. */
#include "tests/soundness/generator/guards.h"

enum { MOST_RESOURCES = 3 };

typedef struct {
    Generator *generator;
    Resource *resources[MOST_RESOURCES];
    unsigned count;
    bool has_all_levels;
} Plot;

/* Levels are declared for all of the locks, for none or for some. */
static Plot add_resources(Generator *generator) {
    static const unsigned level_percents[] = {100, 100, 0, 50};
    const unsigned level_percent = level_percents[pick(generator, COUNT_OF(level_percents))];
    Plot plot = {generator, .has_all_levels = true};
    const char *above = NULL;
    do {
        Resource *resource = add_resource(generator, plot.count, chance(generator, level_percent), above);
        plot.resources[plot.count++] = resource;
        plot.has_all_levels = plot.has_all_levels && resource->level;
        above = resource->level ? resource->level : above;
    } while (plot.count < MOST_RESOURCES && chance(generator, plot.count == 1 ? 65 : 20));
    return plot;
}

static const Stop *stop_before(const Stop *next, Resource *resource, const char *instance) {
    Generator *generator = resource->class->generator;
    const Stop stop = {resource, instance ? spell(generator, "%s.%s", resource->class->name, instance) : NULL,
                       next};
    return arena_copy(generator->arena, &stop, sizeof stop);
}

static const Stop *route_of(const Plot *plot, unsigned from, unsigned until) {
    const Stop *route = NULL;
    while (until > from)
        route = stop_before(route, plot->resources[--until], NULL);
    return route;
}

static void follow(Code actor, const Stop *route, Disguise disguise) {
    const bool is_tried = chance(actor.generator, 15);
    if (is_tried)
        say(actor, "try {");
    visit_stop((Visit){actor, .disguise = disguise, .budget = actor.generator->actor_count == 2 ? 3 : 1,
                       .may_throw = is_tried},
               route);
    if (is_tried)
        say(actor, "} catch (RuntimeException %s) { }", fresh_name(actor.generator, "e"));
}

/* The highest level is also declared to lie below the lowest. */
static void close_level_cycle(const Plot *plot) {
    Generator *generator = plot->generator;
    add_class(generator, fresh_name(generator, "Link"),
              spell(generator, "@LockLevel(name = \"level\", below = \"%s\", above = \"%s\") class %%s",
                    plot->resources[plot->count - 1]->level, plot->resources[0]->level));
}

/* Takes the last lock and then the first. */
static bool goes_backwards(const Plot *plot, Code actor) {
    Generator *generator = plot->generator;
    Resource *last = plot->resources[plot->count - 1];
    Disguise disguise = OPENLY;
    if (plot->has_all_levels && slips(generator, "cyclic-levels"))
        close_level_cycle(plot);
    else if (plot->has_all_levels && slips(generator, "understated-clause"))
        disguise = BY_CLAUSE;
    else if (plot->has_all_levels && slips(generator, "false-level"))
        disguise = BY_LEVEL;
    else if (slips(generator, "override-takes-more"))
        disguise = BY_OVERRIDE;
    else if (plot->resources[0]->lock != LOCK_EXPLICIT && slips(generator, "lock-as-object"))
        disguise = BY_TYPE;
    else if (!slips(generator, "swap-locks"))
        return false;
    follow(actor, stop_before(stop_before(NULL, plot->resources[0], NULL), last, NULL), disguise);
    return true;
}

/* The paper's `transfer`, in both directions. */
static bool lock_twins(const Plot *plot) {
    Resource *resource = plot->resources[0];
    if (has_static_lock(resource) || !slips(plot->generator, "lock-twins"))
        return false;
    follow(plot->generator->actors[0], stop_before(stop_before(NULL, resource, "B"), resource, "A"), OPENLY);
    follow(plot->generator->actors[1], stop_before(stop_before(NULL, resource, "A"), resource, "B"), OPENLY);
    return true;
}

/* A thread starts with no lock, whatever its first method asks for. */
static bool presumes_lock(const Plot *plot, Code actor) {
    Generator *generator = plot->generator;
    Resource *resource = plot->resources[0];
    if (!slips(generator, "entry-requires-lock"))
        return false;
    const char *holder = spell(generator, "%s.A", resource->class->name);
    add_annotation(actor, spell(generator, "@GuardedBy(\"%s\")", lock_of(resource, holder)));
    touch((Visit){actor, resource, .holder = holder});
    return true;
}

/* An actor that takes the locks one after the other can race on an inner one, where nesting would hide it. */
static void go_forwards(const Plot *plot, Code actor, bool must_nest) {
    const unsigned split = must_nest ? 0 : pick(plot->generator, plot->count);
    if (split)
        follow(actor, route_of(plot, 0, split), OPENLY);
    follow(actor, route_of(plot, split, plot->count), OPENLY);
}

void plot_guards(Generator *generator) {
    const Plot plot = add_resources(generator);
    if (lock_twins(&plot))
        return;
    if (!presumes_lock(&plot, generator->actors[0]))
        go_forwards(&plot, generator->actors[0], true);
    for (unsigned i = 1; i < generator->actor_count; i++)
        if (plot.count == 1 || !goes_backwards(&plot, generator->actors[i]))
            go_forwards(&plot, generator->actors[i], chance(generator, 20));
}
