/* The ways to take a resource's lock, and to get that wrong. */
#include "tests/soundness/generator/guards.h"

static bool is_explicit(Visit visit) {
    return visit.resource->lock == LOCK_EXPLICIT;
}

static const char *own_lock(Visit visit) {
    return lock_of(visit.resource, visit.holder);
}

static const char *sibling(Visit visit) {
    return spell(visit.code.generator, "%s.B", visit.resource->class->name);
}

static void open_lock(Visit visit, const char *lock) {
    say(visit.code, is_explicit(visit) ? "%s.lock();\ntry {" : "synchronized (%s) {", lock);
}

static void close_lock(Visit visit, const char *lock) {
    if (is_explicit(visit))
        say(visit.code, "} finally {\n%s.unlock();", lock);
    say(visit.code, "}");
}

static void hold(Visit visit, const char *lock) {
    open_lock(visit, lock);
    visit_inside(visit);
    close_lock(visit, lock);
}

static void hold_monitor(Visit visit, const char *object) {
    say(visit.code, "synchronized (%s) {", object);
    visit_inside(visit);
    say(visit.code, "}");
}

/* Right ways, some with a fault of their own. */

static void hold_alias(Visit visit) {
    hold(visit, lock_of(visit.resource, alias_of(visit)));
}

static void hold_copy(Visit visit) {
    hold(visit,
         add_variable(visit.code, is_explicit(visit) ? "ReentrantLock" : "Object", "%s", own_lock(visit)));
}

static void hold_each(Visit visit) {
    const char *type = visit.resource->class->name;
    const char *previous = add_variable(visit.code, type, "%s", sibling(visit));
    const char *counter = open_loop(visit.code);
    const char *each =
        add_variable(visit.code, type, "%s == 0 ? %s : %s", counter, visit.holder, sibling(visit));
    const bool lags = !has_static_lock(visit.resource) && slips(visit.code.generator, "previous-round");
    visit.holder = lags ? previous : each;
    visit.budget -= 2;
    hold(visit, lock_of(visit.resource, each));
    say(visit.code, "%s = %s;\n}", previous, each);
}

static void hold_if_free(Visit visit) {
    const char *lock = own_lock(visit), *success = spell(visit.code.generator, "%s.tryLock()", lock);
    if (chance(visit.code.generator, 40))
        success = add_variable(visit.code, "boolean", "%s", success);
    say(visit.code, "if (%s) {\ntry {", success);
    visit_inside(visit);
    close_lock(visit, lock);
    if (slips(visit.code.generator, "failed-try")) {
        say(visit.code, "} else {");
        touch(visit);
    }
    say(visit.code, "}");
}

static void hold_by_wrappers(Visit visit) {
    Generator *generator = visit.code.generator;
    const char *enter = fresh_name(generator, "enter"), *leave = fresh_name(generator, "leave");
    say(add_method(visit.resource->class, "void %s()", enter), "lock.lock();");
    say(add_method(visit.resource->class, "void %s()", leave), "lock.unlock();");
    if (visit.resource->subclass && slips(generator, "wrapper-overridden")) {
        add_method(visit.resource->subclass, "void %s()", enter);
        add_method(visit.resource->subclass, "void %s()", leave);
    }
    say(visit.code, "%s.%s();\ntry {", visit.holder, enter);
    visit_inside(visit);
    say(visit.code, "} finally {\n%s.%s();\n}", visit.holder, leave);
}

static void hold_unless_held(Visit visit) {
    const bool confuses = !has_static_lock(visit.resource) && slips(visit.code.generator, "tests-other-lock");
    const char *tested = confuses ? lock_of(visit.resource, sibling(visit)) : own_lock(visit);
    if (confuses)
        open_lock(visit, tested);
    say(visit.code, "if (Thread.holdsLock(%s)) {", tested);
    touch(visit);
    say(visit.code, "} else {");
    hold(visit, own_lock(visit));
    say(visit.code, "}");
    if (confuses)
        close_lock(visit, tested);
}

/* Wrong ways. */

/* Goes on in a new method of the holder. */
static Visit move_inside(Visit visit) {
    const char *method = fresh_name(visit.code.generator, "inner");
    say(visit.code, "%s.%s();", visit.holder, method);
    visit.code = add_method(visit.resource->class, "void %s()", method);
    visit.holder = "this";
    return visit;
}

static void lock_sibling(Visit visit) {
    hold(visit, lock_of(visit.resource, sibling(visit)));
}

/* The monitor of the holder instead of its lock, or of a ReentrantLock, or of something new. */
static void lock_wrong_object(Visit visit) {
    if (is_explicit(visit) && chance(visit.code.generator, 60))
        hold_monitor(visit, own_lock(visit));
    else
        hold_monitor(visit, visit.resource->lock == LOCK_THIS ? "new Object()" : visit.holder);
}

static void touch_too_late(Visit visit) {
    hold(visit, own_lock(visit));
    touch(visit);
}

static void touch_in_handler(Visit visit) {
    say(visit.code, "try {");
    open_lock(visit, own_lock(visit));
    visit_inside(visit);
    say(visit.code, "if (Main.coin) throw new RuntimeException();");
    close_lock(visit, own_lock(visit));
    say(visit.code, "} catch (RuntimeException %s) {", fresh_name(visit.code.generator, "e"));
    touch(visit);
    say(visit.code, "}");
}

static void rebind_in_loop(Visit visit) {
    const char *holder = visit.holder;
    const char *locked = add_variable(visit.code, visit.resource->class->name, "%s", sibling(visit));
    visit.holder = add_variable(visit.code, visit.resource->class->name, "%s", locked);
    open_lock(visit, lock_of(visit.resource, locked));
    open_loop(visit.code);
    touch(visit);
    say(visit.code, "%s = %s;\n}", visit.holder, holder);
    close_lock(visit, lock_of(visit.resource, locked));
}

static void read_holder_twice(Visit visit) {
    const char *current = current_instance(visit.resource), *type = visit.resource->class->name;
    say(visit.code, "%s = %s;", current, sibling(visit));
    const char *lock = lock_of(visit.resource, add_variable(visit.code, type, "%s", current));
    open_lock(visit, lock);
    say(visit.code, "%s = %s;", current, visit.holder);
    visit.holder = add_variable(visit.code, type, "%s", current);
    visit_inside(visit);
    close_lock(visit, lock);
}

static void lock_on_one_path(Visit visit) {
    const char *flag = add_variable(visit.code, "boolean", "Main.coin");
    say(visit.code, "if (%s) %s.lock();\ntry {", flag, own_lock(visit));
    visit_inside(visit);
    say(visit.code, "} finally {\nif (%s) %s.unlock();\n}", flag, own_lock(visit));
}

/* Directly, in a callee, or by a name that only may be the lock's. */
static void release_early(Visit visit) {
    Generator *generator = visit.code.generator;
    const unsigned way = pick(generator, 3);
    const char *helper = fresh_name(generator, "leave");
    open_lock(visit, own_lock(visit));
    if (way == 0) {
        say(add_method(visit.resource->class, "void %s()", helper), "lock.unlock();");
        say(visit.code, "%s.%s();", visit.holder, helper);
    } else {
        say(visit.code, "%s.lock.unlock();", way == 1 ? visit.holder : current_instance(visit.resource));
    }
    touch(visit);
    say(visit.code, "%s.lock();", own_lock(visit));
    close_lock(visit, own_lock(visit));
}

static void release_and_throw(Visit visit) {
    Generator *generator = visit.code.generator;
    const char *helper = fresh_name(generator, "fail");
    say(add_method(visit.resource->class, "void %s()", helper),
        "if (Main.coin) {\nlock.unlock();\nthrow new RuntimeException();\n}");
    open_lock(visit, own_lock(visit));
    say(visit.code, "try {\n%s.%s();\n} catch (RuntimeException %s) {", visit.holder, helper,
        fresh_name(generator, "e"));
    touch(visit);
    say(visit.code, "%s.lock();\n}", own_lock(visit));
    close_lock(visit, own_lock(visit));
}

static void leak_lock(Visit visit) {
    visit.may_return = visit.may_throw = false;
    say(visit.code, "%s.lock();", own_lock(visit));
    visit_inside(visit);
    say(visit.code, "if (Main.coin) return;\n%s.unlock();", own_lock(visit));
}

/* Of a private method's two callers, one lacks the lock. */
static void call_helper_unlocked(Visit visit) {
    const char *helper = fresh_name(visit.code.generator, "helper");
    visit = move_inside(visit);
    open_lock(visit, own_lock(visit));
    say(visit.code, "%s();", helper);
    close_lock(visit, own_lock(visit));
    say(visit.code, "%s();", helper);
    visit.code = add_method(visit.resource->class, "private void %s()", helper);
    touch(visit);
}

static const char *contents_field(const Resource *resource) {
    return resource->has_part ? "part" : "log";
}

static const char *call_contents_getter(Visit visit) {
    Generator *generator = visit.code.generator;
    const Resource *resource = visit.resource;
    const char *getter = fresh_name(generator, "contents");
    const char *owner = chance(generator, 50) ? spell(generator, "@Owned(\"%s\") ", resource->guard) : "";
    const char *result = spell(generator, resource->has_part ? "%sPart" : "int %s[]", owner);
    say(add_method(resource->class, "@GuardedBy(\"%s\") %s %s()", resource->guard, result, getter),
        "return %s;", contents_field(resource));
    return spell(generator, "%s.%s()", visit.holder, getter);
}

/* The array or part is loaded under the lock, and used without it. */
static void carry_contents_out(Visit visit) {
    const char *field = contents_field(visit.resource);
    const bool is_inside = chance(visit.code.generator, 50);
    if (is_inside)
        visit = move_inside(visit);
    const char *contents = add_variable(visit.code, visit.resource->has_part ? "Part" : "int[]", "null");
    open_lock(visit, own_lock(visit));
    say(visit.code, "%s = %s;", contents, is_inside ? field : call_contents_getter(visit));
    close_lock(visit, own_lock(visit));
    say(visit.code, "%s%s = 1;", contents, visit.resource->datum + strlen(field));
}

/* The monitor of an owned object protects nothing. */
static void lock_part(Visit visit) {
    say(move_inside(visit).code, "synchronized (part) {\n%s = 1;\n}", visit.resource->datum);
}

/* The sibling takes the part for one of its own. */
static void steal_part(Visit visit) {
    Generator *generator = visit.code.generator;
    SourceClass *class = visit.resource->class;
    const char *method = fresh_name(generator, "steal"), *field = fresh_name(generator, "spare");
    say(visit.code, "%s.%s(%s);", sibling(visit), method, visit.holder);
    visit.code = add_method(class, "void %s(%s other)", method, class->name);
    visit.holder = "this";
    open_lock(visit, own_lock(visit));
    add_field(class, "@GuardedBy(\"%s\") @Owned(\"%s\") Part %s", visit.resource->guard,
              visit.resource->guard, field);
    say(visit.code, "%s = other.part;\n%s%s = 1;", field, field, strchr(visit.resource->datum, '.'));
    close_lock(visit, own_lock(visit));
}

enum { PER_INSTANCE = 1, EXPLICIT = 2, WITH_PART = 4, WITH_CONTENTS = 8 };

typedef struct {
    void (*write)(Visit visit);
    unsigned needs;
    const char *fault;
} Way;

static const Way wrong_ways[] = {
    {visit_inside, 0, "drop-lock"},
    {lock_wrong_object, 0, "wrong-object"},
    {touch_too_late, 0, "late-access"},
    {touch_in_handler, 0, "access-in-handler"},
    {call_helper_unlocked, 0, "helper-called-unlocked"},
    {lock_sibling, PER_INSTANCE, "sibling-lock"},
    {rebind_in_loop, PER_INSTANCE, "rebind-in-loop"},
    {read_holder_twice, PER_INSTANCE, "read-holder-twice"},
    {lock_on_one_path, EXPLICIT, "lock-on-one-path"},
    {release_early, EXPLICIT, "early-release"},
    {release_and_throw, EXPLICIT, "release-and-throw"},
    {leak_lock, EXPLICIT, "leak-lock"},
    {carry_contents_out, WITH_CONTENTS, "contents-outside"},
    {lock_part, WITH_PART, "lock-part"},
    {steal_part, WITH_PART | PER_INSTANCE, "steal-part"},
};

static unsigned traits_of(Visit visit) {
    return (has_static_lock(visit.resource) ? 0U : PER_INSTANCE) | (is_explicit(visit) ? EXPLICIT : 0U) |
           (visit.resource->has_part ? WITH_PART : 0U) |
           (visit.resource->is_encapsulated ? WITH_CONTENTS : 0U);
}

static bool locks_wrongly(Visit visit) {
    if (visit.resource->forgets_lock) {
        visit.resource->forgets_lock = false;
        touch(visit);
        return true;
    }
    for (const Way *way = wrong_ways; way != wrong_ways + COUNT_OF(wrong_ways); way++)
        if (!(way->needs & ~traits_of(visit)) && slips(visit.code.generator, way->fault)) {
            way->write(visit);
            return true;
        }
    return false;
}

void lock_and_visit(Visit visit) {
    if (!visit.is_held && locks_wrongly(visit))
        return;
    const unsigned way = pick(visit.code.generator, 10);
    if (way == 0)
        hold_copy(visit);
    else if (way == 1 && !visit.is_held && !visit.next)
        hold_each(visit);
    else if ((way == 2 || way == 3) && is_explicit(visit))
        hold_if_free(visit);
    else if ((way == 4 || way == 5) && is_explicit(visit))
        hold_by_wrappers(visit);
    else if (way == 2 && !visit.is_held)
        hold_unless_held(visit);
    else
        hold_alias(visit);
}
