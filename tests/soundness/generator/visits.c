/* What an actor does at a resource: the methods that it goes through, and the control flow around its
 * accesses. Exactly one path through each construct carries the rest of the route. */
#include "tests/soundness/generator/guards.h"

static void enter(Visit visit);

static bool is_inside_holder(Visit visit) {
    return strcmp(visit.holder, "this") == 0;
}

Visit without_route(Visit visit) {
    visit.next = NULL;
    return visit;
}

Visit moved_to(Visit visit, Code code) {
    visit.code = code;
    visit.holder = code.is_static ? "holder" : "this";
    visit.may_return = true;
    return visit;
}

const char *locks_clause(Visit visit, const Resource *first) {
    const Resource *highest = first;
    bool has_levels = !first || first->level;
    for (const Stop *stop = visit.next; stop; stop = stop->next) {
        has_levels &= stop->resource->level != NULL;
        if (visit.disguise != BY_CLAUSE && (!highest || stop->resource->rank < highest->rank))
            highest = stop->resource;
    }
    if (!has_levels || (visit.disguise != BY_CLAUSE && chance(visit.code.generator, 50)))
        return "";
    return highest ? spell(visit.code.generator, "@Locks(\"%s\") ", highest->level) : "@Locks({}) ";
}

const char *requirement(Visit visit) {
    Generator *generator = visit.code.generator;
    const bool can_require = visit.resource->lock == LOCK_THIS;
    return spell(generator,
                 can_require && chance(generator, 50) ? "@Requires(\"%s\") " : "@GuardedBy(\"%s\") ",
                 visit.resource->guard);
}

/* With the lock held. */

static void call_requiring_method(Visit visit, void (*write)(Visit visit)) {
    Generator *generator = visit.code.generator;
    Resource *resource = visit.resource;
    const char *name = fresh_name(generator, "locked"), *clause = locks_clause(visit, NULL);
    const bool is_private = visit.code.class == resource->class && chance(generator, 50);
    const char *head =
        spell(generator, "%s%svoid %s()", clause, is_private ? "private " : requirement(visit), name);
    say(visit.code, "%s.%s();", visit.holder, name);
    write(moved_to(visit, add_method(resource->class, "%s", head)));
    if (!is_private && resource->subclass && !resource->is_encapsulated && chance(generator, 40))
        write(moved_to(visit, add_method(resource->subclass, "%s", head)));
}

static void call_requiring_function(Visit visit) {
    Generator *generator = visit.code.generator;
    const Resource *resource = visit.resource;
    const char *name = fresh_name(generator, "locked"), *type = resource->class->name;
    const bool misleads = !has_static_lock(resource) && slips(generator, "wrong-argument");
    say(visit.code, "Main.%s(%s);", name,
        misleads ? spell(generator, "Main.coin ? %s.A : %s.B", type, type) : visit.holder);
    visit_inside(moved_to(visit, add_method(generator->main, "@%s(\"%s\") static void %s(%s holder)",
                                            resource->lock == LOCK_THIS ? "Requires" : "GuardedBy",
                                            lock_of(resource, "#1"), name, type)));
}

void touch(Visit visit) {
    Generator *generator = visit.code.generator;
    const Resource *resource = visit.resource;
    if (resource->is_encapsulated && !(is_inside_holder(visit) && visit.code.class == resource->class)) {
        call_requiring_method(without_route(visit), touch);
        return;
    }
    const char *place = spell(generator, "%s.%s", resource->is_static ? resource->class->name : visit.holder,
                              resource->datum);
    const unsigned way = pick(generator, 10);
    if (way == 0)
        say(visit.code, "if (%s < 0) { }", place);
    else if (way == 1)
        say(visit.code, "%s = 1 - %s;", place, place);
    else
        say(visit.code, "%s = 1;", place);
}

static void branch(Visit visit) {
    say(visit.code, "if (Main.coin) {");
    visit_inside(visit);
    if (chance(visit.code.generator, 50)) {
        say(visit.code, "} else {");
        touch(visit);
    }
    say(visit.code, "}");
}

static void loop(Visit visit) {
    const bool is_counted = chance(visit.code.generator, 50);
    if (is_counted)
        open_loop(visit.code);
    else
        say(visit.code, "while (Main.coin) {");
    touch(visit);
    say(visit.code, "}");
    visit_inside(visit);
}

static void catch_inside(Visit visit) {
    visit.may_throw = true;
    say(visit.code, "try {");
    visit_inside(visit);
    say(visit.code, "} catch (RuntimeException %s) {", fresh_name(visit.code.generator, "e"));
    touch(visit);
    say(visit.code, "}");
}

static void touch_finally(Visit visit) {
    say(visit.code, "try {");
    visit_inside(visit);
    say(visit.code, "} finally {");
    touch(visit);
    say(visit.code, "}");
}

static void use_alias(Visit visit) {
    visit.holder = alias_of(visit);
    visit_inside(visit);
}

static void call_method(Visit visit) {
    call_requiring_method(visit, visit_inside);
}

static void reenter(Visit visit) {
    enter(without_route(visit));
    visit_inside(visit);
}

static void wait_or_notify(Visit visit) {
    const bool has_monitor = visit.resource->lock != LOCK_EXPLICIT;
    if (has_monitor && visit.outer)
        say(visit.code, "%s.notifyAll();", lock_of(visit.resource, visit.holder));
    else if (has_monitor)
        say_wait(visit.code, lock_of(visit.resource, visit.holder));
    visit_inside(visit);
}

static void do_the_work(Visit visit) {
    Generator *generator = visit.code.generator;
    touch(visit);
    if (visit.outer)
        perhaps_wait_for_outer_lock(visit);
    if (visit.next)
        descend(visit);
    if (visit.may_throw && chance(generator, 50))
        say(visit.code, "if (Main.coin) throw new RuntimeException();");
    else if (visit.may_return && chance(generator, 10))
        say(visit.code, "if (Main.coin) return;");
}

void visit_inside(Visit visit) {
    static void (*const constructs[])(Visit) = {
        branch,    loop,          catch_inside, touch_finally,
        use_alias, call_method,   call_method,  call_requiring_function,
        reenter,   wait_or_notify};
    visit.is_held = true;
    if (visit.budget-- > 0 && chance(visit.code.generator, 55))
        constructs[pick(visit.code.generator, COUNT_OF(constructs))](visit);
    else
        do_the_work(visit);
}

/* Before the lock is held. */

static bool can_be_synchronized(const Resource *resource) {
    return resource->lock == LOCK_THIS && !resource->forgets_lock;
}

static void add_locking_method(Visit visit, SourceClass *class, const char *clause, const char *name) {
    Generator *generator = visit.code.generator;
    const bool is_static = class == generator->main;
    const bool is_synchronized = !is_static && can_be_synchronized(visit.resource) && chance(generator, 50);
    const bool has_modifier = is_synchronized && (visit.is_held || !slips(generator, "drop-lock"));
    const Code code =
        is_static
            ? add_method(class, "%sstatic void %s(%s holder)", clause, name, visit.resource->class->name)
            : add_method(class, "%s%svoid %s()", clause, has_modifier ? "synchronized " : "", name);
    (is_synchronized ? visit_inside : lock_and_visit)(moved_to(visit, code));
}

static void call_locking_method(Visit visit) {
    Generator *generator = visit.code.generator;
    SourceClass *subclass = visit.resource->subclass;
    const char *name = fresh_name(generator, "visit");
    const char *clause = visit.is_held ? "" : locks_clause(visit, visit.resource);
    const bool can_slip = subclass && !visit.is_held;
    const bool is_misspelt = can_slip && slips(generator, "misspelt-requirement");
    say(visit.code, "%s.%s();", visit.holder, name);
    add_locking_method(visit, visit.resource->class, is_misspelt ? "@GuardedBy(\"lokc\") " : clause, name);
    if (is_misspelt || (can_slip && slips(generator, "stronger-override")))
        touch(moved_to(visit, add_method(subclass, "%s%svoid %s()", clause, requirement(visit), name)));
    else if (subclass && chance(generator, 30))
        add_locking_method(visit, subclass, clause, name);
}

static void call_locking_function(Visit visit) {
    const char *name = fresh_name(visit.code.generator, "visit");
    say(visit.code, "Main.%s(%s);", name, visit.holder);
    add_locking_method(visit, visit.code.generator->main,
                       visit.is_held ? "" : locks_clause(visit, visit.resource), name);
}

static void enter(Visit visit) {
    const unsigned way = pick(visit.code.generator, 10);
    (way < 4 ? call_locking_method : way < 5 ? call_locking_function : lock_and_visit)(visit);
}

void visit_stop(Visit visit, const Stop *stop) {
    visit.resource = stop->resource;
    visit.next = stop->next;
    visit.is_held = false;
    visit.holder = add_variable(visit.code, stop->resource->class->name, "%s",
                                stop->instance ? stop->instance : some_instance(stop->resource));
    enter(visit);
}
