/* Gives `requires` to the methods that rely on their callers. For a lock, that is a method that ran and so
 * had it from them, or whose callers in sight all hold it. Code that never ran and takes no lock gets
 * nothing, and is what `verify` will report. */
#include "verifier/infer/observed/discovery.h"

enum { DEEPEST_REQUIREMENT = 12 };

typedef struct {
    Discovery *discovery;
    Proposal *proposal;
    bool is_of_owner, reads_only;
} Climb;

static bool is_ours(const Method *method) {
    return method->owner->role == ROLE_INPUT && !method->decl;
}

/* Its parents have to declare the same. Nobody calls `main` with a lock. */
bool can_bind_callers(const Method *method) {
    FOR_EACH (parent, method->parents)
        if (!is_ours(*parent))
            return false;
    return is_ours(method) && !method_is_class_initializer(method) && !method->handle_escapes &&
           strcmp(method->name, "main") != 0;
}

static bool callers_hold(const Discovery *discovery, const Method *method, const Lock *lock) {
    FOR_EACH (held, discovery->survey->contexts[method->id].held)
        if (path_same_object(&held->lock.path, &lock->path))
            return true;
    return false;
}

static bool is_on_unique_operand(Site site, const Path *path) {
    for (unsigned i = 0; path->root == ROOT_VALUE && i < site.fact->operand_count; i++)
        if (site.fact->operands[i].value == path->value && site.fact->operands[i].marks & MARK_UNIQUE)
            return true;
    return false;
}

static bool is_left_to_callers(const Climb *climb, Site site, const Lock *lock, bool has_run) {
    const Path *path = &lock->path;
    if (!path_is_nameable(&site.facts->values, path) || lockset_find(site.fact->locks, lock) ||
        is_on_unique_operand(site, path))
        return false;
    if (climb->is_of_owner)
        return path->root == ROOT_VALUE && !path->depth;
    return has_run || callers_hold(climb->discovery, site.facts->method, lock);
}

static void climb_from(const Climb *climb, Site site, const Lock *lock, bool has_run, unsigned depth);

static void require_of(const Climb *climb, const Method *method, const Lock *lock, unsigned depth) {
    Discovery *discovery = climb->discovery;
    Checker *checker = discovery->checker;
    const Setting setting = {method->owner, NULL, method};
    Guard guard;
    Name text = spell_lock(checker, setting, &lock->path, &guard);
    if (text && climb->reads_only)
        text = discovery_name(discovery, arena_printf(discovery->arena, "read:%s", text));
    void **visited = text ? map_slot(discovery->arena, &climb->proposal->required, method, text) : NULL;
    if (!visited || *visited)
        return;
    *visited = discovery;
    if (!method_rules(checker, method)->inherits && !(method->access & ACC_SYNTHETIC))
        VEC_PUSH(discovery->arena, &climb->proposal->edits,
                 (Edit){EDIT_REQUIRES, setting, text,
                        .evidence = climb->is_of_owner ? NULL : "leaves the lock to its callers"});
    FOR_EACH (call, discovery->callers[method->id]) {
        const Lock there = lock_at_call(checker, *call, lock);
        climb_from(climb, *call, &there, site_has_run(discovery, *call), depth - 1);
    }
}

/* An interface knows nothing of its implementer's fields. */
static bool parents_can_name(const Climb *climb, const Method *method, const Lock *lock) {
    Guard guard;
    FOR_EACH (parent, method->parents)
        if (!spell_lock(climb->discovery->checker, (Setting){(*parent)->owner, NULL, *parent}, &lock->path,
                        &guard))
            return false;
    return true;
}

static void climb_from(const Climb *climb, Site site, const Lock *lock, bool has_run, unsigned depth) {
    const Method *method = site.facts->method;
    if (!depth || !can_bind_callers(method) || !is_left_to_callers(climb, site, lock, has_run) ||
        !parents_can_name(climb, method, lock))
        return;
    require_of(climb, method, lock, depth);
    FOR_EACH (parent, method->parents)
        require_of(climb, *parent, lock, depth);
}

void require_lock(Discovery *discovery, Proposal *proposal, const Touch *touch, const Guard *guard) {
    const Site site = touch->site;
    const Values *values = &site.facts->values;
    const Path object = path_of(values, site.fact->operands[0].value);
    Lock lock = guard->lock;
    if (lock.path.root == ROOT_VALUE)
        lock.path =
            path_rebase((Scope){values, &discovery->checker->analysis->summaries}, &lock.path, &object);
    const bool reads_only = site.fact->kind == FACT_READ && lock.mode != MODE_MONITOR &&
                            !changes_content_in(discovery, site.fact->field, site.facts->method);
    lock.mode = reads_only ? MODE_READ : lock.mode;
    climb_from(&(Climb){discovery, proposal, false, reads_only}, site, &lock, touch->has_run,
               DEEPEST_REQUIREMENT);
}

void require_owner(Discovery *discovery, Proposal *proposal, const Touch *touch, bool for_writing) {
    const Site site = touch->site;
    const Lock lock = {path_of(&site.facts->values, site.fact->operands[0].value), MODE_MONITOR};
    climb_from(&(Climb){discovery, proposal, true, !for_writing}, site, &lock, true, DEEPEST_REQUIREMENT);
}
