/* [EXP FORK]: what goes to another thread is shared, readonly, or unique and never used again. */
#include "verifier/rules/owners/typing.h"

static bool is_used_after(const MethodFacts *facts, ValueId value, const Fact *after) {
    for (const Fact *fact = after + 1; fact < facts->facts.items + facts->facts.count; fact++)
        for (unsigned i = 0; i < fact->operand_count; i++)
            if (fact->operands[i].value == value)
                return true;
    return false;
}

/* Whether it is ours alone here, and can come here only once. */
static bool can_leave(Spot spot, ValueId id) {
    const Value *value = value_at(&spot.in->facts->values, id);
    const Fact *claimed = hint_for(spot.in, id)->claimed;
    const bool is_ours =
        (id == spot.slot.value && spot.slot.marks & MARKS_OF_PRIVACY) || fact_keeps_private(spot.fact, value);
    return is_ours && (!claimed || claimed == spot.fact) &&
           !repeats_without(spot.in->facts, spot.fact->order, value->order);
}

static bool claim(Spot spot, ValueId id, Type *type) {
    Hint *hint = hint_for(spot.in, id);
    const bool is_new = type->made_as.in == spot.in && type->made_as.path.value == id;
    if (!(is_new || is_own_region(spot.in, id, type)) || !can_leave(spot, id))
        return false;
    spot.in->typing->retry |= !hint->claimed;
    hint->claimed = spot.fact;
    hint->given = is_new;
    note_moved_task(spot);
    check_given_unlocked((Spot){spot.in, spot.fact, {id, 0}}, type);
    check_later(spot, LATER_MOVE, type);
    return true;
}

static bool must_move(Checker *checker, const Type *type) {
    return first_owner(type)->kind == OWNER_REGION || is_thread_local(checker, type->class);
}

static bool is_captured_once(const MethodFacts *facts, ValueId value, const Fact *maker) {
    FOR_EACH (fact, facts->facts)
        for (unsigned i = fact->kind != FACT_LAMBDA; fact != maker && i < fact->operand_count; i++)
            if (fact->operands[i].value == value &&
                !(fact->kind == FACT_CALL && !summary_retains(fact->summary)))
                return false;
    return true;
}

/* A new object that a task alone captures, and that is never used again, becomes that task's own. */
static void move_captures(Spot spot, const Fact *maker) {
    Checker *checker = spot.in->typing->checker;
    const MethodFacts *facts = spot.in->facts;
    bool any = false;
    for (unsigned i = maker->kind == FACT_CALL; i < maker->operand_count; i++) {
        const ValueId id = maker->operands[i].value;
        Type *type = type_of(spot.in, id);
        const bool undecided =
            first_owner(type)->kind == OWNER_VARIABLE && !type->carries.count &&
            (is_declared(checker, type->class) || (checker->strict && has_jdk_state(type)));
        if (must_move(checker, type) ||
            (undecided && !is_used_after(facts, id, maker) && is_captured_once(facts, id, maker)))
            any |= claim(spot, id, type);
    }
    Hint *hint = hint_for(spot.in, spot.slot.value);
    spot.in->typing->retry |= any && !hint->claimed;
    hint->claimed = any ? spot.fact : hint->claimed;
}

static const Fact *maker_of_closure(const MethodFacts *facts, ValueId id) {
    const Value *value = value_at(&facts->values, id);
    if (value->kind == KIND_LAMBDA)
        return fact_that_made(facts, value);
    return value->kind == KIND_NEW && value->class && value->class->anonymous ? constructor_call(facts, id)
                                                                              : NULL;
}

/* A function with parameters may be called by many threads at once, as a parallel stream's is. */
static bool runs_once(const Class *as) {
    return as && (as->function_descriptor ? as->function_descriptor[1] == ')' : !as->is_container);
}

/* `as` is the type by which the other thread knows it. */
void hand_off(Spot spot, Type *type, const Class *as) {
    Checker *checker = spot.in->typing->checker;
    if (type_is_immutable(type))
        return;
    check_not_run_as_task(spot, type, as);
    const Fact *maker = runs_once(as) ? maker_of_closure(spot.in->facts, spot.slot.value) : NULL;
    const Fact *use = maker ? sole_use(spot.in->facts, spot.slot.value, maker) : NULL;
    if (use && use == spot.fact && can_leave(spot, spot.slot.value))
        move_captures(spot, maker);
    if (!(runs_once(as) && must_move(checker, type) && claim(spot, spot.slot.value, type)))
        check_later(spot, LATER_SHARE, type);
}
