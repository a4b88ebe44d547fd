/* Finds the lock under which one class uses the objects of another. The runs show that there is such a lock,
 * but only the holder's code can name it. */
#include "verifier/infer/observed/discovery.h"

typedef struct {
    Name lock;
    uint32_t uses;
} Vote;

typedef VEC(Vote) Votes;

static bool uses_object_of(const Fact *fact, const Class *class) {
    if (fact->kind == FACT_READ || fact->kind == FACT_WRITE)
        return !field_is_static(fact->field) && class_is_subtype(fact->field->owner, class);
    const Method *callee = fact->kind == FACT_CALL ? fact->link->resolved : NULL;
    return callee && !method_is_static(callee) && !method_is_constructor(callee) &&
           class_is_subtype(callee->owner, class);
}

static void vote_for(Arena *arena, Votes *votes, Name lock) {
    FOR_EACH (vote, *votes)
        if (vote->lock == lock) {
            vote->uses++;
            return;
        }
    VEC_PUSH(arena, votes, (Vote){lock, 1});
}

static bool is_holders_own(const Method *method, const Path *path) {
    return path->root != ROOT_VALUE || (path->value == VALUE_FIRST_PARAMETER && !method_is_static(method));
}

static void count_votes(const Discovery *discovery, Site site, Votes *votes) {
    const Method *method = site.facts->method;
    const Helds helds = held_at_site(discovery->survey, site);
    Guard guard;
    FOR_EACH (held, helds) {
        Name lock = is_holders_own(method, &held->lock.path)
                        ? spell_lock(discovery->checker, (Setting){method->owner, NULL, method},
                                     &held->lock.path, &guard)
                        : NULL;
        if (lock)
            vote_for(discovery->arena, votes, lock);
    }
}

Name lock_of_holder(const Discovery *discovery, const Class *holder, const Class *class) {
    Votes votes = {0};
    FOR_EACH (method, holder->methods) {
        const MethodFacts *facts = discovery->checker->analysis->facts[method->id];
        for (uint32_t i = 0; facts && i < facts->facts.count; i++)
            if (uses_object_of(&facts->facts.items[i], class))
                count_votes(discovery, (Site){facts, &facts->facts.items[i]}, &votes);
    }
    Vote best = {0};
    FOR_EACH (vote, votes)
        best = vote->uses > best.uses ? *vote : best;
    return best.lock;
}
