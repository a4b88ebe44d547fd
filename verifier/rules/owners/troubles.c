/* Notes what goes wrong while a method is typed. It is reported only from the last attempt. */
#include "classfile/descriptor.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/owners/typing.h"

/* Code in an accessor is reported where the user called it. */
Site site_of(Spot spot) {
    while (spot.in->parent && (!spot.in->closure || !spot.in->facts))
        spot = (Spot){spot.in->parent, spot.in->made_at, spot.slot};
    return (Site){spot.in->facts, spot.fact};
}

void trouble(Spot spot, Rule rule, const char *subject, const char *message, const char *advice) {
    Typing *typing = spot.in->typing;
    const Site site = site_of(spot);
    const Standing standing =
        site.facts && method_trust(site.facts->method) ? STANDING_TRUSTED : STANDING_UNDECLARED;
    const bool is_tolerated =
        standing != STANDING_TRUSTED && rule == RULE_UNDECLARED && !typing->checker->strict;
    if (standing != STANDING_TRUSTED)
        VEC_PUSH(typing->arena, &typing->doubts, spot);
    if (is_tolerated)
        return;
    typing->standing = standing > typing->standing ? standing : typing->standing;
    if (standing != STANDING_TRUSTED)
        VEC_PUSH(typing->arena, &typing->troubles, (Trouble){rule, site, subject, message, advice});
}

void unsure(Spot spot, const char *subject, const char *message, const char *advice) {
    trouble(spot, RULE_UNDECLARED, subject, message, advice);
}

const char *subject_of(Spot spot, const Type *type) {
    Arena *arena = spot.in->typing->arena;
    const Fact *fact = spot.fact;
    if (fact && (fact->kind == FACT_READ || fact->kind == FACT_WRITE))
        return qualified_name(arena, fact->field->owner, fact->field->name);
    const Method *callee = fact ? method_named_by(fact) : NULL;
    return callee ? qualified_name(arena, callee->owner, callee->name)
                  : dotted_name(arena, type->class->name);
}

/* An allocation has no fact of its own. */
Spot spot_of_value(Activation *in, ValueId id) {
    Arena *arena = in->typing->arena;
    Fact *at = ARENA_NEW(arena, Fact);
    *at = (Fact){FACT_ABANDON, value_at(&in->facts->values, id)->pc, .locks = ARENA_NEW(arena, LockSet)};
    return (Spot){in, at, {id, 0}};
}
