/* Generalises the sightings of one field: to a lock that they all hold, or else to `during init` if none
 * writes after sharing. A first thread may do without the lock, if the checker can see that it is the first.
 */
#include "verifier/infer/observed/discovery.h"
#include "verifier/rules/describe.h"

enum { MOST_NAMES = 4, ONE_ACCESS_IN = 3 };

static bool is_passed_on(const Witness *witness) {
    return witness->sighting->sharing >= SHARING_HANDED;
}

/* Static inference does not see what the classes outside the input do. */
void drop_if_contradicted(Discovery *discovery, const Field *field) {
    SeenField *seen = &discovery->fields[field->id];
    FieldDecl *decl = &seen->inferred;
    const bool is_during_init = decl->during && strcmp(decl->during, "init") == 0;
    FOR_EACH (witness, seen->witnesses)
        if (!witness->method && is_passed_on(witness) &&
            (decl->guards.count ? !witness_holds(witness, decl->guards.items[0])
                                : is_during_init && witness->sighting->writes))
            *decl = (FieldDecl){field->name, .type = decl->type};
}

/* The checker must see the calls, to tell that the object is still new. A thread that takes another lock is
 * not setting anything up. */
static bool may_be_setting_up(const Discovery *discovery, const Witness *witness) {
    const Method *method = witness->method;
    return witness->sighting->sharing == SHARING_BEFORE && !witness->locks.count && method &&
           (discovery->callers[method->id].count || method_rules(discovery->checker, method)->inherits ||
            !can_bind_callers(method));
}

static bool is_common(const Discovery *discovery, const SeenField *seen, Name lock) {
    bool is_held_when_shared = seen->widest < SHARING_HANDED;
    FOR_EACH (witness, seen->witnesses) {
        if (!witness_holds(witness, lock) && !may_be_setting_up(discovery, witness))
            return false;
        is_held_when_shared |= is_passed_on(witness);
    }
    return is_held_when_shared;
}

/* Whether the code shows the lock, and not merely the run: one object may have several names. */
uint32_t accesses_under(const Discovery *discovery, const Field *field, const Guard *guard,
                        bool only_writes) {
    const Path own = path_of_operand(0);
    uint32_t count = 0;
    FOR_EACH (access, discovery->survey->fields[field->id].accesses) {
        const Path *path = &guard->lock.path;
        const bool is_relative = path->root == ROOT_VALUE;
        if (is_relative && (!path_is_definite(&access->object) || access->object.root == ROOT_CLASS))
            continue;
        const Path lock = is_relative ? path_replace_prefix(path, &own, &access->object) : *path;
        FOR_EACH (held, access->held)
            count += path_same_object(&held->lock.path, &lock) && (access->writes || !only_writes);
    }
    return count;
}

static const Nameable *best_guard(const Discovery *discovery, const Field *field) {
    const SeenField *seen = &discovery->fields[field->id];
    const Nameable *best = NULL;
    uint32_t most = 0;
    Map tried = {0};
    FOR_EACH (witness, seen->witnesses)
        FOR_EACH (lock, witness->locks) {
            void **slot = map_slot(discovery->arena, &tried, lock->text, NULL);
            const uint32_t support = *slot || !is_common(discovery, seen, lock->text)
                                         ? 0
                                         : 1 + accesses_under(discovery, field, &lock->guard, false);
            *slot = &tried;
            best = support > most ? lock : best;
            most = support > most ? support : most;
        }
    return best;
}

static bool is_written_under(const SeenField *seen, Name lock) {
    FOR_EACH (witness, seen->witnesses)
        if (witness->sighting->writes && witness_holds(witness, lock))
            return true;
    return false;
}

static bool has_run_in(const SeenField *seen, const Method *method) {
    FOR_EACH (touch, seen->touches)
        if (touch->has_run && touch->site.facts->method == method)
            return true;
    return false;
}

static const char *methods_that(const Discovery *discovery, const Field *field, bool ran, bool only_writers) {
    Arena *arena = discovery->arena;
    const SeenField *seen = &discovery->fields[field->id];
    Text text = {.arena = arena};
    Map named = {0};
    FOR_EACH (touch, seen->touches) {
        const Method *method = touch->site.facts->method;
        if (touch->is_private || (only_writers && touch->site.fact->kind != FACT_WRITE) ||
            has_run_in(seen, method) != ran || map_get(&named, written_in(method), NULL))
            continue;
        method = written_in(method);
        *map_slot(arena, &named, method, NULL) = &named;
        if (named.count <= MOST_NAMES)
            text_printf(&text, "%s%s", text.length ? ", " : "",
                        method->owner == field->owner && *method->name != '<' ? method->name
                                                                              : show_method(arena, method));
    }
    if (named.count > MOST_NAMES)
        text_printf(&text, " and %u more", named.count - MOST_NAMES);
    return text_string(&text);
}

static Proposal *propose(Discovery *discovery, const Field *field, Name lock, const char *evidence) {
    const char *unseen = methods_that(discovery, field, false, !lock);
    Proposal *proposal = discovery->fields[field->id].proposal = proposal_new(discovery);
    proposal->field = field;
    VEC_PUSH(discovery->arena, &proposal->edits,
             (Edit){lock ? EDIT_GUARD : EDIT_DURING_INIT,
                    {field->owner, field, NULL},
                    lock,
                    .evidence = arena_printf(discovery->arena, "observed: %s%s%s", evidence,
                                             *unseen ? "; not seen to run: " : "", unseen)});
    return proposal;
}

static void propose_guard(Discovery *discovery, const Field *field, const Nameable *lock) {
    const char *users = methods_that(discovery, field, true, false);
    Proposal *proposal = propose(discovery, field, lock->text,
                                 arena_printf(discovery->arena, "held%s%s", *users ? " in " : "", users));
    FOR_EACH (touch, discovery->fields[field->id].touches)
        require_lock(discovery, proposal, touch, &lock->guard);
}

static bool is_only_read_when_shared(const SeenField *seen) {
    FOR_EACH (witness, seen->witnesses)
        if (witness->sighting->writes && is_passed_on(witness))
            return false;
    return seen->widest >= SHARING_HANDED;
}

static bool is_setter(const Discovery *discovery, const Touch *touch) {
    const Method *method = touch->site.facts->method;
    return touch->has_run && touch->site.fact->kind == FACT_WRITE && !method_is_static(method) &&
           !method_is_constructor(method) && touch->site.fact->operands[0].value == VALUE_FIRST_PARAMETER &&
           can_bind_callers(method) && !method->parents.count &&
           !method_rules(discovery->checker, method)->inherits;
}

static void propose_during_init(Discovery *discovery, const Field *field) {
    Proposal *proposal = propose(discovery, field, NULL, "only read once it was shared");
    FOR_EACH (touch, discovery->fields[field->id].touches)
        if (is_setter(discovery, touch))
            VEC_PUSH(discovery->arena, &proposal->edits,
                     (Edit){EDIT_DURING_INIT,
                            {touch->site.facts->method->owner, NULL, touch->site.facts->method},
                            .evidence = "observed: called only before its object was shared"});
}

/* Where no second thread came, the run alone says little: a fair part of the code must take the lock too. */
static bool is_customary(const Discovery *discovery, const Field *field, const Nameable *lock) {
    uint32_t accesses = 0;
    FOR_EACH (access, discovery->survey->fields[field->id].accesses)
        accesses += !access->is_private;
    return discovery->fields[field->id].widest >= SHARING_HANDED ||
           ONE_ACCESS_IN * accesses_under(discovery, field, &lock->guard, false) >= accesses;
}

/* A lock under which a field is never written may well be held by chance. */
static bool is_meant(const Discovery *discovery, const Field *field, const Nameable *lock) {
    return (content_changes(discovery, field) ||
            is_written_under(&discovery->fields[field->id], lock->text) ||
            accesses_under(discovery, field, &lock->guard, true)) &&
           is_customary(discovery, field, lock);
}

void propose_for_field(Discovery *discovery, const Field *field) {
    const SeenField *seen = &discovery->fields[field->id];
    const Nameable *lock = best_guard(discovery, field);
    if (lock && is_meant(discovery, field, lock))
        propose_guard(discovery, field, lock);
    else if (!is_settled_early(discovery, field) && !content_changes(discovery, field) &&
             is_only_read_when_shared(seen))
        propose_during_init(discovery, field);
}
