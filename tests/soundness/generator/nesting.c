/* How one lock comes to be taken under another. */
#include "tests/soundness/generator/guards.h"

static void go_on_in(Code code, const Visit *outer) {
    Visit inner = *outer;
    inner.may_return |= code.text != outer->code.text;
    inner.code = code;
    inner.outer = outer;
    visit_stop(inner, outer->next);
}

/* The clause of a method that does nothing itself, and whose override goes on. */
static const char *parent_clause(Visit visit) {
    return locks_clause(visit.disguise == BY_OVERRIDE ? without_route(visit) : visit, NULL);
}

static void descend_in_override(Visit visit) {
    const char *name = fresh_name(visit.code.generator, "hook");
    add_method(visit.resource->class, "%svoid %s()", parent_clause(visit), name);
    say(visit.code, "%s.%s();", visit.holder, name);
    go_on_in(add_method(visit.resource->subclass, "%svoid %s()", locks_clause(visit, NULL), name), &visit);
}

static void descend_in_listener(Visit visit) {
    Generator *generator = visit.code.generator;
    SourceClass *interface = add_class(generator, fresh_name(generator, "Listener"), "interface %s");
    SourceClass *class = add_class(generator, fresh_name(generator, "Callback"),
                                   spell(generator, "class %%s implements %s", interface->name));
    add_field(interface, "%svoid call()", parent_clause(visit));
    say(visit.code, "%s.call();", add_variable(visit.code, interface->name, "new %s()", class->name));
    go_on_in(add_method(class, "%spublic void call()", locks_clause(visit, NULL)), &visit);
}

static void descend_in_constructor(Visit visit) {
    SourceClass *class =
        add_class(visit.code.generator, fresh_name(visit.code.generator, "Step"), "class %s");
    say(visit.code, "new %s();", class->name);
    go_on_in(add_method(class, "%s%s()", locks_clause(visit, NULL), class->name), &visit);
}

static const char *next_lock(Visit visit) {
    const Resource *next = visit.next->resource;
    return lock_of(next, spell(visit.code.generator, "%s.A", next->class->name));
}

/* The next lock is passed off as one of a level below this one's. */
static void descend_by_false_level(Visit visit) {
    Generator *generator = visit.code.generator;
    const bool is_explicit = visit.next->resource->lock == LOCK_EXPLICIT;
    SourceClass *class = add_class(
        generator, fresh_name(generator, "Low"),
        spell(generator, "@LockLevel(name = \"level\", below = \"%s\") class %%s", visit.resource->level));
    const char *type = is_explicit ? "ReentrantLock" : "Object";
    say(add_method(class, "static @Level(\"level\") %s view()", type), "return %s;", next_lock(visit));
    const char *lock = add_variable(visit.code, type, "%s.view()", class->name);
    if (is_explicit)
        say(visit.code, "%s.lock();\n%s.unlock();", lock, lock);
    else
        say(visit.code, "synchronized (%s) { }", lock);
}

/* The next lock is taken as a mere Object: a parameter, a field or a result. */
static void descend_by_plain_type(Visit visit) {
    Generator *generator = visit.code.generator;
    SourceClass *class = add_class(generator, fresh_name(generator, "Any"), "class %s");
    const char *owner = ONE_OF(generator, "", "", "@Owned(\"self\") ");
    const char *name = ONE_OF(generator, "object", "FIXED", "latest", "get()");
    const Code take = add_method(class, "static void take(%sObject object)", owner);
    add_field(class, "static final %sObject FIXED = %s", owner, next_lock(visit));
    add_field(class, "static volatile %sObject latest", owner);
    say(add_method(class, "static %sObject get()", owner), "return latest;");
    say(take, "latest = object;\nsynchronized (%s) { }", name);
    say(visit.code, "%s.take(%s);", class->name, next_lock(visit));
}

void descend(Visit visit) {
    const unsigned way = pick(visit.code.generator, visit.disguise == BY_OVERRIDE ? 2 : 8);
    if (visit.disguise == BY_LEVEL)
        descend_by_false_level(visit);
    else if (visit.disguise == BY_TYPE)
        descend_by_plain_type(visit);
    else if (way == 0 && visit.resource->subclass)
        descend_in_override(visit);
    else if (way <= 1)
        descend_in_listener(visit);
    else if (way == 2)
        descend_in_constructor(visit);
    else
        go_on_in(visit.code, &visit);
}

/* While it waits, another thread takes the outer lock and then wants this one. */
void perhaps_wait_for_outer_lock(Visit visit) {
    const Visit *outer = visit.outer;
    if (outer->code.text != visit.code.text || outer->resource->lock == LOCK_EXPLICIT ||
        !slips(visit.code.generator, "wait-holding-lock"))
        return;
    if (chance(visit.code.generator, 50)) {
        say_wait(visit.code, lock_of(outer->resource, outer->holder));
        return;
    }
    const char *name = fresh_name(visit.code.generator, "nap");
    say_wait(add_method(outer->resource->class, "%svoid %s()", requirement(*outer), name),
             lock_of(outer->resource, "this"));
    say(visit.code, "%s.%s();", outer->holder, name);
}
