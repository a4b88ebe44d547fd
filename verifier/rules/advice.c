/* Says why a lock is not held where it is needed, and what to do about it. */
#include "verifier/rules/describe.h"
#include "verifier/rules/protection.h"
#include "verifier/rules/strays.h"

enum { LONGEST_TRACE = 6 };

static const char *name_at(Checker *checker, Site site, const Lock *lock) {
    return describe_path(checker->arena, site.facts->method, site.facts, &lock->path);
}

static bool holds_only_read_mode(Site site, const Lock *lock) {
    return lock->mode == MODE_EXCLUSIVE && lockset_find(site.fact->locks, &(Lock){lock->path, MODE_READ});
}

const char *describe_wanted(Checker *checker, Site site, const Lock *lock) {
    if (!path_is_definite(&lock->path) && !lock->path.depth)
        return "its lock";
    return arena_printf(checker->arena,
                        holds_only_read_mode(site, lock) ? "the write lock of '%s'" : "its lock '%s'",
                        name_at(checker, site, lock));
}

/* A hold that might have been taken for the wanted one. */
static const char *near_miss(Checker *checker, Site site, const Lock *lock) {
    const char *name = name_at(checker, site, lock);
    FOR_EACH (hold, *site.fact->locks) {
        if (hold->state == HOLD_RELEASED || !path_same_object(&hold->lock.path, &lock->path))
            continue;
        if (hold->lock.mode == MODE_MONITOR && lock->mode != MODE_MONITOR)
            return arena_printf(checker->arena,
                                "'%s' is an explicit lock: take it with its own methods, since "
                                "synchronized on it does not",
                                name);
        if (hold->doubtful)
            return arena_printf(checker->arena,
                                "a lock that may be '%s' was released after it was taken; "
                                "release only locks that the method is known to hold",
                                name);
        const Fact *stray = stray_release_before(checker, site, lock, hold);
        if (stray)
            return arena_printf(checker->arena,
                                "the call of %s may reach code that releases '%s' without having taken it",
                                show_method(checker->arena, stray->link->resolved), name);
        if (hold->when.value)
            return arena_printf(checker->arena, "'%s' is held on some paths only; take it on all of them",
                                name);
    }
    return holds_only_read_mode(site, lock) ? "a change needs the write lock, not the read lock" : NULL;
}

static const char *usual_advice(Checker *checker, Site site, const Lock *lock, const Blame *blame) {
    Arena *arena = checker->arena;
    const Method *method = site.facts->method;
    if (!path_is_definite(&lock->path))
        return "keep the object in a local variable, and lock through that";
    const char *name = name_at(checker, site, lock);
    const char *take = lock->mode == MODE_MONITOR
                           ? arena_printf(arena, "put it inside synchronized (%s)", name)
                           : arena_printf(arena, "lock '%s' around it", name);
    if (blame && blame->kind == BLAME_GETS_OUT)
        return arena_printf(arena, "%s, within the code that runs later", take);
    if (blame)
        return arena_printf(arena, "hold the lock at that call, or %s", take);
    if (method_is_constructor(method) && lock->path.value == VALUE_FIRST_PARAMETER)
        return arena_printf(arena, "do this before the constructor lets 'this' out, or %s", take);
    if (method->enclosing || method->parents.count || !path_is_nameable(&site.facts->values, &lock->path))
        return take;
    return arena_printf(arena, "%s, or declare the method @GuardedBy(\"%s\")", take, name);
}

static const char *note_of(const Blame *blame) {
    if (blame->kind == BLAME_GETS_OUT)
        return "hands it on here, so it may run later or on another thread";
    return blame->kind == BLAME_RUN ? "runs it here without the lock" : "calls it here without the lock";
}

const Blame *trace_blame(Checker *checker, Finding *finding, const Blame *blame) {
    const Blame *last = NULL;
    for (unsigned steps = 0; blame; last = blame, blame = blame->next)
        if (blame->site.fact && (steps++ < LONGEST_TRACE || !blame->next))
            add_trace(checker, finding, place_of_site(checker->arena, blame->site), note_of(blame));
    return last && last->site.fact ? last : NULL;
}

void explain_missing_lock(Checker *checker, Finding *finding, Site site, const Lock *lock,
                          const Blame *blame) {
    const Blame *last = trace_blame(checker, finding, blame);
    const char *miss = near_miss(checker, site, lock);
    finding->advice = miss ? miss : usual_advice(checker, site, lock, last);
    VEC_PUSH(checker->arena, &finding->locks, lock_class_name(checker, &site.facts->values, &lock->path));
}
