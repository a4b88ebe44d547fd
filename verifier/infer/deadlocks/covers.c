/* The locks that all callers of a method hold. They make a gate, or turn an acquisition into re-entry. */
#include "verifier/infer/deadlocks/objects.h"

enum { MOST_METHODS = 48, MOST_CALLERS = 48 };

typedef enum { COVER_NONE, COVER_USUAL, COVER_CERTAIN } Certainty;

typedef VEC(const Method *) Climb;

static Claims find_claims(World *world, Site site) {
    Claims claims = {0};
    Activation *in = ARENA_NEW(world->hunt->scratch, Activation);
    in->facts = site.facts;
    FOR_EACH (hold, *site.fact->locks) {
        const Object object = object_on_path(world, in, &hold->lock.path);
        if (hold->state != HOLD_RELEASED && object.route)
            VEC_PUSH(world->hunt->arena, &claims, claim_on(world, in, object, &hold->lock));
    }
    return claims;
}

static Claims claims_at(World *world, Site site) {
    Hunt *hunt = world->hunt;
    if (!site.fact->locks->count)
        return (Claims){0};
    const Claims *known = map_get(&hunt->claims, site.fact->locks, NULL);
    if (known)
        return *known;
    const Claims claims = find_claims(world, site);
    *map_slot(hunt->arena, &hunt->claims, site.fact->locks, NULL) =
        arena_copy(hunt->arena, &claims, sizeof claims);
    return claims;
}

static bool holds(World *world, Site site, Claimed wanted) {
    const Claims claims = claims_at(world, site);
    FOR_EACH (claim, claims)
        if ((claim->mode != MODE_READ || wanted.mode == MODE_READ) &&
            may_be_one_lock(world->hunt, claim->kind, wanted.kind))
            return true;
    return false;
}

static void climb_to(Hunt *hunt, Climb *climb, const Method *method) {
    FOR_EACH (each, *climb)
        if (*each == method)
            return;
    VEC_PUSH(hunt->scratch, climb, method);
}

static Certainty certainty_of(World *world, const Method *method, Claimed claim) {
    Hunt *hunt = world->hunt;
    Certainty certainty = COVER_CERTAIN;
    Climb climb = {0};
    climb_to(hunt, &climb, method);
    for (uint32_t i = 0; i < climb.count; i++) {
        const Sites callers = calls_to(hunt, hunt->scratch, climb.items[i], MOST_CALLERS);
        if (!callers.count || callers.count == MOST_CALLERS || i == MOST_METHODS)
            return COVER_NONE;
        certainty = climb.items[i]->access & ACC_PUBLIC ? COVER_USUAL : certainty;
        FOR_EACH (call, callers)
            if (!holds(world, *call, claim))
                climb_to(hunt, &climb, call->facts->method);
    }
    return certainty;
}

static void add_if_held(World *world, Cover *cover, const Method *method, Claimed claim) {
    const Certainty certainty = certainty_of(world, method, claim);
    if (certainty)
        VEC_PUSH(world->hunt->arena, certainty == COVER_CERTAIN ? &cover->always : &cover->usually, claim);
}

/* A lock that all chains of callers hold is held on the first one. */
const Cover *cover_of(Hunt *hunt, const Method *method) {
    Cover *cover = map_get(&hunt->covers, method, NULL);
    if (cover)
        return cover;
    cover = *map_slot(hunt->arena, &hunt->covers, method, NULL) = ARENA_NEW(hunt->arena, Cover);
    World world = {hunt, {0}};
    Climb climb = {0};
    climb_to(hunt, &climb, method);
    for (uint32_t i = 0; i < climb.count && i < MOST_METHODS; i++) {
        const Sites callers = calls_to(hunt, hunt->scratch, climb.items[i], MOST_CALLERS);
        for (uint32_t n = 0; n < callers.count && climb.count == i + 1; n++) {
            climb_to(hunt, &climb, callers.items[n].facts->method);
            const Claims claims = climb.count > i + 1 ? claims_at(&world, callers.items[n]) : (Claims){0};
            FOR_EACH (claim, claims)
                add_if_held(&world, cover, method, *claim);
        }
    }
    return cover;
}
