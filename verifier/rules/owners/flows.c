/* An object goes to a field, a parameter or a result. Its owners must be those declared there (E1), unless it
 * is unique and goes for good; and where none is declared, anybody must be allowed to have it. */
#include "verifier/flow/promises.h"
#include "verifier/rules/owners/typing.h"

void check_later(Spot spot, LaterKind kind, Type *type) {
    VEC_PUSH(spot.in->typing->arena, &spot.in->typing->later, (Later){kind, spot, .type = type});
}

void add_duty(Spot spot, DutyKind kind, Type *type, bool writes, const Method *callee) {
    const Term object = spot.in->facts ? term_of_value(spot.in, spot.slot.value) : (Term){0};
    if (!type->is_null)
        VEC_PUSH(spot.in->typing->arena, &spot.in->typing->duties,
                 (Duty){kind, spot, object, type, writes, callee});
}

static void escapes(Spot spot, const Type *type, const char *why, const char *advice) {
    trouble(spot, RULE_ESCAPE, subject_of(spot, type),
            arena_printf(spot.in->typing->arena, "%s %s, %s", show_operand(spot, type),
                         show_destination(spot), why),
            advice);
}

static const char *advice_for(Fit fit, Owner *has, Owner *wanted) {
    const OwnerKind kind = resolved(wanted)->kind;
    if (fit == UNSURE)
        return "declare the owner with @Owned on both sides";
    if (kind == OWNER_UNIQUE || kind == OWNER_REGION)
        return "give it a new object, which nothing else refers to";
    return resolved(has)->kind == OWNER_OF
               ? "an object keeps its owner for life: name the same one with @Owned on both sides"
               : "an object keeps its owner for life: declare the same one, or make a copy";
}

/* No declaration can let out what a lock of its holder protects. */
bool is_returned_container(Spot spot, const Type *type) {
    const OwnerKind kind = first_owner(type)->kind;
    return spot.fact && spot.fact->kind == FACT_RETURN && has_jdk_state(type) &&
           (kind == OWNER_OBJECT || kind == OWNER_LOCK || kind == OWNER_GUARD);
}

static void mismatch(Spot spot, Fit fit, Type *from, Owner *has, Owner *wanted) {
    Checker *checker = spot.in->typing->checker;
    const OwnerKind kind = resolved(has)->kind;
    const bool confined =
        kind == OWNER_THREAD || kind == OWNER_OBJECT || kind == OWNER_REGION || kind == OWNER_GONE;
    const char *there = owner_is_vague(wanted) ? "where the owner that it needs is not known"
                                               : arena_printf(checker->arena, "where it would have to be %s",
                                                              show_owned(checker, wanted));
    trouble(spot,
            fit == UNSURE ? RULE_UNDECLARED
            : confined    ? RULE_ESCAPE
                          : RULE_OWNER_MISMATCH,
            subject_of(spot, from),
            arena_printf(checker->arena, "%s is %s, but %s, %s", show_operand(spot, from),
                         show_owned(checker, has), show_destination(spot), there),
            is_returned_container(spot, from) ? "return a copy" : advice_for(fit, has, wanted));
}

static void mismatch_within(Spot spot, Fit fit, Type *from, Type *to) {
    Checker *checker = spot.in->typing->checker;
    const NameList *formals = &formals_of(checker, to->class)->names;
    const char *detail = "the owners of its elements are not those declared there";
    for (unsigned i = formals->count; i-- > 1;)
        if (i < owner_count(checker, from->class) && !owner_equal(from->owners[i], to->owners[i]))
            detail = arena_printf(checker->arena, "what its '%s' owns is %s, and would have to be %s there",
                                  formals->items[i], show_owned(checker, from->owners[i]),
                                  show_owned(checker, to->owners[i]));
    trouble(spot, fit == UNSURE ? RULE_UNDECLARED : RULE_OWNER_MISMATCH, subject_of(spot, from),
            arena_printf(checker->arena, "%s %s, but %s", show_operand(spot, from), show_destination(spot),
                         detail),
            formals->count > 1
                ? "declare the same owners with @Owned on both sides"
                : "put the same @Owned on the element type on both sides, as in List<@Owned(\"self\") Item>");
}

/* An accessor's parameter is its caller's operand. */
static Spot in_user(Spot spot) {
    while (spot.in->parent && !spot.in->closure &&
           spot.slot.value - VALUE_FIRST_PARAMETER < spot.in->method->arity)
        spot = (Spot){spot.in->parent, spot.in->made_at,
                      spot.in->made_at->operands[spot.slot.value - VALUE_FIRST_PARAMETER]};
    return spot;
}

static bool is_private(Spot spot) {
    const Value *value = value_at(&spot.in->facts->values, spot.slot.value);
    return spot.slot.marks & MARKS_OF_PRIVACY ||
           (value->kind == KIND_PARAMETER && fact_keeps_private(spot.fact, value));
}

/* The flow engine must have seen the object go, or it would take it for unique afterwards. */
static bool is_given_up(Spot spot) {
    const Fact *fact = spot.fact;
    const Value *value = value_at(&spot.in->facts->values, spot.slot.value);
    if (fact->kind == FACT_CALL)
        return !(spot.slot.marks & MARK_NOT_LEAKED);
    return fact->kind == FACT_RETURN || fact->kind == FACT_THROW ||
           !(fact->operands[0].marks & MARK_UNIQUE) || value->flags & VALUE_LINEAR ||
           spot.slot.marks & MARK_REMOVED || (fact->kind == FACT_WRITE && field_is_unique(fact->field));
}

static bool is_passed_twice(Spot spot, Owner *region) {
    unsigned count = 0;
    for (unsigned i = 0; spot.fact->kind == FACT_CALL && i < spot.fact->operand_count; i++)
        count += mentions(spot.in->typing->checker, type_of(spot.in, spot.fact->operands[i].value), region);
    return count > 1;
}

/* Its next holder takes its locks in any order, believing that nobody else can have them. */
void check_given_unlocked(Spot spot, const Type *type) {
    FOR_EACH (hold, *spot.fact->locks)
        if (spot.in->typing->checker->strict && hold->state != HOLD_RELEASED &&
            hold->lock.path.root == ROOT_VALUE && hold->lock.path.value == spot.slot.value)
            trouble(spot, RULE_ESCAPE, subject_of(spot, type),
                    arena_printf(spot.in->typing->arena, "%s is given away while a lock of its own is held",
                                 show_operand(spot, type)),
                    "release the lock first");
}

/* [EXP SUB UNIQUE] */
static void move(Spot spot, Type *type) {
    spot = in_user(spot);
    check_given_unlocked(spot, type);
    const Hint *hint = hint_for(spot.in, spot.slot.value);
    if (!is_private(spot) || (hint->claimed && hint->claimed != spot.fact))
        escapes(spot, type,
                spot.slot.marks & MARK_BORROWED ? "but its unique field still holds it"
                                                : "but it may have been given away already",
                spot.slot.marks & MARK_BORROWED ? "overwrite the field first, under the same hold of its lock"
                                                : "a unique object can be given away once");
    else if (is_passed_twice(spot, first_owner(type)))
        escapes(spot, type, "together with another reference into it", "pass a unique object alone");
    else if (!is_given_up(spot))
        escapes(spot, type, "which gives it another owner while it is still in use as unique",
                "give it away last");
}

static bool give_away_allocation(const Type *type) {
    if (!type->made_as.in || first_owner(type)->kind == OWNER_REGION)
        return false;
    Hint *hint = hint_for(type->made_as.in, type->made_as.path.value);
    type->made_as.in->typing->retry |= !hint->given;
    hint->given = true;
    return true;
}

static bool is_unique_here(Spot spot, const Type *type) {
    spot = in_user(spot);
    return is_own_region(spot.in, spot.slot.value, type);
}

static void flow_into_unique(Spot spot, Type *from, Passing passing) {
    Checker *checker = spot.in->typing->checker;
    if (!spot.in->facts && first_owner(from)->kind == OWNER_REGION)
        return;
    if (is_unique_here(spot, from) && passing.retained)
        move(spot, from);
    else if (!is_unique_here(spot, from) && !(spot.slot.marks & MARK_UNIQUE && !passing.retained) &&
             !give_away_allocation(from))
        mismatch(spot, owner_is_vague(from->owners[0]) ? UNSURE : CLASHES, from, from->owners[0],
                 &checker->ownership->unique);
}

static void give_to_anybody(Spot spot, Type *type) {
    if (is_unique_here(spot, type) && spot.in->typing->checker->strict)
        move(spot, type);
    check_later(spot, LATER_FORGET,
                is_unique_here(spot, type) ? with_first_owner(spot.in->typing->checker, type,
                                                              &spot.in->typing->checker->ownership->unknown)
                                           : type);
    if (is_unique_here(spot, type) && is_thread_local(spot.in->typing->checker, type->class))
        unsure(spot, subject_of(spot, type),
               arena_printf(spot.in->typing->arena,
                            "%s is thread-local, but %s, where its owner is not declared",
                            show_operand(spot, type), show_destination(spot)),
               "declare the destination @Owned(\"unique\")");
}

void forget(Spot spot, Type *type) {
    if (type_is_immutable(type))
        return;
    check_stays_thread(spot, type, NULL);
    give_to_anybody(spot, type);
}

/* A callee that is told nothing may still print or compare what it is given. */
static void flow_into_unknown(Spot spot, Type *from, Type *to, Passing passing) {
    if (passing.retained) {
        give_to_anybody(spot, from);
        return;
    }
    if (has_jdk_state(from) && !has_jdk_state(to) && spot.fact && spot.fact->kind == FACT_CALL &&
        spot.fact->summary->dispatches) {
        add_duty(spot, DUTY_CONTAINER, from, false, spot.fact->link->resolved);
        read_elements(spot, from, spot.fact->link->resolved);
    }
    if (passing.contents_retained && !from->elements)
        for (unsigned i = 1; i < owner_count(spot.in->typing->checker, from->class); i++)
            check_later(spot, LATER_FORGET,
                        type_new(spot.in->typing->checker, to->class, false, from->owners[i]));
}

/* The level of an object may be forgotten if nothing in it has the same owner. */
static bool only_forgets_level(Checker *checker, const Type *from, const Owner *wanted) {
    return first_owner(from)->kind == OWNER_WORLD && wanted->kind == OWNER_WORLD && !wanted->level &&
           (!is_declared(checker, from->class) || formals_of(checker, from->class)->constant);
}

static bool is_taken_from_guard(Spot spot, const Type *from) {
    return first_owner(from)->kind == OWNER_GUARD && !(spot.slot.marks & MARK_BORROWED) && spot.fact &&
           spot.fact->kind == FACT_RETURN;
}

static void flow_first_owner(Spot spot, Type *from, Type *to, Passing passing) {
    Checker *checker = spot.in->typing->checker;
    Owner *has = first_owner(from);
    Owner *wanted = first_owner(to);
    if (owner_equal(has, wanted) && wanted->kind != OWNER_UNKNOWN)
        return;
    if (is_taken_from_guard(spot, from) || only_forgets_level(checker, from, wanted))
        return;
    if (wanted->kind == OWNER_UNIQUE) {
        flow_into_unique(spot, from, passing);
    } else if (wanted->kind == OWNER_UNKNOWN) {
        flow_into_unknown(spot, from, to, passing);
    } else if (wanted->kind != OWNER_VARIABLE && is_unique_here(spot, from)) {
        if (is_thread_local(checker, from->class) && wanted->kind != OWNER_THREAD &&
            wanted->kind != OWNER_REGION)
            mismatch(spot, CLASHES, from, &checker->ownership->thread, wanted);
        move(spot, from);
        check_later(spot, LATER_FORMED, with_first_owner(checker, from, wanted));
    } else {
        const Fit fit = unify_owners(has, wanted);
        if (fit != FITS)
            mismatch(spot, fit, from, has, wanted);
    }
}

static bool may_call_back(const Checker *checker, const Fact *call) {
    return checker->strict && call->summary->dispatches;
}

/* A callee that only looks at elements need not know their owners, but may print or compare them. */
static void flow_rest(Spot spot, Type *from, Type *to, Passing passing) {
    Typing *typing = spot.in->typing;
    const Elements *elements = elements_of(to);
    const bool unknown = !elements || (elements->kinds.count == 1 && !elements->kinds.items[0].bound->super &&
                                       first_owner(elements->kinds.items[0].type)->kind == OWNER_UNKNOWN);
    if (from->elements && unknown && !passing.retained && !passing.filled) {
        if (passing.contents_retained)
            forget_elements(spot, from);
        else if (spot.fact && spot.fact->kind == FACT_CALL && may_call_back(typing->checker, spot.fact))
            read_elements(spot, from, spot.fact->link->resolved);
        return;
    }
    const Fit fit = unify_rest(typing, from, to);
    if (fit != FITS)
        mismatch_within(spot, fit, from, to);
}

void flow_into(Spot spot, Type *from, Type *to, Passing passing) {
    Checker *checker = spot.in->typing->checker;
    if (!to || type_is_immutable(from) || type_is_immutable(to))
        return;
    if (from->is_union) {
        VEC_PUSH(checker->arena, &spot.in->typing->later,
                 (Later){LATER_FLOW, spot, from, .to = to, .passing = passing});
        return;
    }
    from->last_given = site_of(spot);
    check_not_run_as_task(spot, from, to->class);
    check_stays_thread(spot, from, to);
    if (from->viewed.type && first_owner(to)->kind != OWNER_UNKNOWN)
        check_later(spot, LATER_VIEW, from);
    if (passing.retained || (passing.contents_retained && from->carries.count))
        let_go(spot.in->typing, from);
    if (has_jdk_state(from) && !has_jdk_state(to) && !to->is_threadsafe &&
        first_owner(to)->kind != OWNER_UNKNOWN)
        check_later(spot, LATER_HIDE, from);
    from = view_as(checker, from, to->class);
    flow_first_owner(spot, from, to, passing);
    flow_rest(spot, from, to, passing);
}
