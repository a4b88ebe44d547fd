/* Ends the inference for a method: owners that nothing has fixed get their defaults, and the checks that had
 * to wait for them are made. An object that is never handed to anything is thread-local. */
#include "classfile/descriptor.h"
#include "verifier/rules/owners/typing.h"

enum { DEEPEST_TYPE = 6 };

typedef bool OwnerTest(Typing *typing, const Type *holder, Owner *owner, const void *context);

/* The first owner in the type, its elements and what it carries for which `test` is true, or NULL. */
static Owner *find_owner(Typing *typing, const Type *type, OwnerTest *test, const void *context,
                         unsigned depth) {
    const Elements *elements = elements_of(type);
    Owner *found = NULL;
    if (type_is_immutable(type) || depth > DEEPEST_TYPE)
        return NULL;
    for (unsigned i = 0; !found && !type->is_union && i < owner_count(typing->checker, type->class); i++)
        found = test(typing, i ? NULL : type, resolved(type->owners[i]), context) ? resolved(type->owners[i])
                                                                                  : NULL;
    for (uint32_t i = 0; !found && elements && i < elements->kinds.count; i++)
        found = find_owner(typing, elements->kinds.items[i].type, test, context, depth + 1);
    for (uint32_t i = 0; !found && i < type->carries.count; i++)
        found = find_owner(typing, type->carries.items[i], test, context, depth + 1);
    return found;
}

/* Plain `verify` says nothing of an object that nobody declared anything about. */
static bool share_variable(Typing *typing, const Type *holder, Owner *owner, const void *context) {
    Checker *checker = typing->checker;
    const bool forgotten = *(const LaterKind *)context != LATER_SHARE;
    if (owner->kind != OWNER_VARIABLE)
        return false;
    if (!checker->strict && (forgotten || (holder && !is_declared(checker, holder->class))))
        owner->link = &checker->ownership->unknown;
    else
        owner->link = forgotten && holder && has_jdk_state(holder) ? &checker->ownership->readonly
                                                                   : &checker->ownership->self;
    typing->changed = true;
    return false;
}

static bool follow_first(Typing *typing, const Type *holder, Owner *owner, const void *context) {
    (void)holder;
    if (owner->kind == OWNER_VARIABLE) {
        owner->link = (Owner *)context;
        typing->changed = true;
    }
    return false;
}

/* The parts of a shared object are shared, and those of any other share its owner. */
static void spread_from_allocations(Typing *typing) {
    static const LaterKind SHARING = LATER_SHARE;
    do {
        typing->changed = false;
        FOR_EACH (each, typing->allocations) {
            Owner *first = first_owner(*each);
            if (first->kind != OWNER_VARIABLE && first->kind != OWNER_GUARD &&
                owner_is_public(typing->checker, &typing->given, first))
                find_owner(typing, *each, share_variable, &SHARING, 0);
        }
    } while (typing->changed);
    FOR_EACH (each, typing->allocations)
        if (first_owner(*each)->kind != OWNER_VARIABLE && first_owner(*each)->kind != OWNER_GUARD)
            find_owner(typing, *each, follow_first, first_owner(*each), 0);
}

static void choose_defaults(Typing *typing) {
    FOR_EACH (later, typing->later)
        if (later->kind == LATER_SHARE)
            find_owner(typing, later->type, share_variable, &later->kind, 0);
    FOR_EACH (later, typing->later)
        if (later->kind == LATER_FORGET || later->kind == LATER_STREAM)
            find_owner(typing, later->type, share_variable, &later->kind, 0);
    spread_from_allocations(typing);
    FOR_EACH (variable, typing->variables)
        if (resolved(*variable)->kind == OWNER_VARIABLE)
            resolved(*variable)->link = &typing->local;
}

static bool is_confined(Typing *typing, const Type *holder, Owner *owner, const void *moved) {
    (void)holder;
    if (owner->kind == OWNER_REGION && moved)
        return !owner_equal(owner, (Owner *)moved);
    if (owner->kind == OWNER_REGION && owner->term.in && !owner->term.path.depth)
        return !typing->within_moved || !hint_for(owner->term.in, owner->term.path.value)->claimed;
    return (owner->kind != OWNER_LOST || typing->checker->strict) &&
           !owner_is_shared(typing->checker, &typing->given, owner);
}

/* Whoever gets a container without its owner may still print it, so nobody may change it any more. */
static bool is_not_public(Typing *typing, const Type *holder, Owner *owner, const void *top) {
    if (holder != top)
        return is_confined(typing, holder, owner, NULL);
    if (owner->kind == OWNER_GUARD || owner->undeclared)
        return false;
    return !owner_is_public(typing->checker, &typing->given, owner) ||
           (has_jdk_state(holder) && owner->kind == OWNER_WORLD);
}

static void report_shared(Spot spot, const Type *type, Owner *culprit) {
    Checker *checker = spot.in->typing->checker;
    const bool itself = culprit == first_owner(type);
    const bool is_static = spot.fact->kind == FACT_WRITE;
    const char *message =
        itself && culprit->kind == OWNER_REGION && !is_static
            ? arena_printf(checker->arena, "%s goes to another thread, but may have been given away already",
                           show_operand(spot, type))
            : arena_printf(checker->arena, "%s %s, but %s %s", show_operand(spot, type),
                           is_static ? "is stored in a static field" : "goes to another thread",
                           itself ? "is" : "holds something that is", show_owned(checker, culprit));
    trouble(spot, culprit->kind == OWNER_LOST ? RULE_UNDECLARED : RULE_ESCAPE, subject_of(spot, type),
            message,
            culprit->kind == OWNER_REGION
                ? "a unique object can go to one thread, once"
                : "share it as @Owned(\"self\") or \"readonly\", or hand over a unique one");
}

static void check_shared(Typing *typing, const Later *later) {
    const Type *type = later->type;
    Owner *moved = later->kind == LATER_MOVE ? first_owner(type) : NULL;
    typing->within_moved =
        type->made_as.in && hint_for(type->made_as.in, type->made_as.path.value)->claimed == later->spot.fact;
    Owner *culprit = find_owner(typing, type, is_confined, moved, 0);
    typing->within_moved = false;
    if (culprit)
        report_shared(later->spot, type, culprit);
}

static void check_forgotten(Typing *typing, const Later *later) {
    Checker *checker = typing->checker;
    Owner *culprit = find_owner(typing, later->type, is_not_public, later->type, 0);
    if (!culprit)
        return;
    const bool confined =
        culprit->kind == OWNER_THREAD || culprit->kind == OWNER_OBJECT || culprit->kind == OWNER_REGION;
    trouble(later->spot, confined && checker->strict ? RULE_ESCAPE : RULE_UNDECLARED,
            subject_of(later->spot, later->type),
            arena_printf(checker->arena,
                         "%s %s %s, but %s, where no owner is declared and anybody may get it",
                         show_operand(later->spot, later->type),
                         culprit == first_owner(later->type) ? "is" : "holds something that is",
                         show_owned(checker, culprit), show_destination(later->spot)),
            is_returned_container(later->spot, later->type) ? "return a copy"
                                                            : "declare the owner there with @Owned");
}

static void check_hidden(Typing *typing, const Later *later) {
    Owner *owner = first_owner(later->type);
    const bool is_stream = later->kind == LATER_STREAM;
    if (owner->kind == OWNER_READONLY ||
        (is_stream ? owner->kind == OWNER_GUARD : owner->kind == OWNER_THREAD || owner->kind == OWNER_REGION))
        return;
    unsure(later->spot, subject_of(later->spot, later->type),
           arena_printf(typing->arena,
                        is_stream
                            ? "a stream over %s %s, and may read it at any time from there"
                            : "%s needs a lock to be read, but %s, where it is not known to be a container",
                        show_operand(later->spot, later->type), show_destination(later->spot)),
           is_stream ? "end the stream here, or stream over a copy"
                     : "declare that with the container's own type");
}

static void check_view(Typing *typing, const Later *later) {
    if (is_view_of_own_lock(later->type))
        unsure(later->spot, subject_of(later->spot, later->type),
               arena_printf(typing->arena,
                            "%s needs the lock of its container, but %s, where that is not known",
                            show_operand(later->spot, later->type), show_destination(later->spot)),
               "pass the container or a copy instead");
}

static void check_formed(Typing *typing, Spot spot, Type *type) {
    const char *problem =
        first_owner(type) == &typing->local ? NULL : ill_formed(typing->checker, &typing->given, type);
    if (problem)
        trouble(spot, RULE_OWNER_MISMATCH, dotted_name(typing->arena, type->class->name), problem,
                "every other owner of an object must last as long as its first, and be shared if that is");
}

static void check(Typing *typing, const Later *later) {
    if (later->kind == LATER_SHARE || later->kind == LATER_MOVE)
        check_shared(typing, later);
    else if (later->kind == LATER_FORGET)
        check_forgotten(typing, later);
    else if (later->kind == LATER_HIDE || later->kind == LATER_STREAM)
        check_hidden(typing, later);
    else if (later->kind == LATER_READ || later->kind == LATER_DEEP)
        settle_read(later);
    else if (later->kind == LATER_VIEW)
        check_view(typing, later);
    else if (later->kind == LATER_FORMED)
        check_formed(typing, later->spot, later->type);
    else if (later->kind == LATER_WHERE &&
             !owner_outlives(typing->checker, &typing->given, later->constraint.greater,
                             later->constraint.lesser))
        trouble(
            later->spot, RULE_OWNER_MISMATCH,
            subject_of(later->spot, unknown_type(typing->checker, typing->checker->program->object, false)),
            arena_printf(typing->arena, "the method requires '%s', which does not hold for these arguments",
                         later->constraint.text),
            "pass objects whose owners meet it, or declare the same 'where' on this method");
}

static Spot spot_of_allocation(const Type *type) {
    return spot_of_value(type->made_as.in, type->made_as.path.value);
}

/* A closure's code takes what it captures for granted, so that must be valid wherever the closure may go. */
static void check_captures(Typing *typing, Type *type) {
    Checker *checker = typing->checker;
    Owner *first = first_owner(type);
    Spot spot = spot_of_allocation(type);
    if (first->kind == OWNER_THREAD || first->kind == OWNER_REGION || !type->last_given.fact)
        return;
    spot.fact = type->last_given.facts == spot.in->facts ? type->last_given.fact : spot.fact;
    FOR_EACH (captured, type->carries) {
        Owner *culprit = find_owner(typing, *captured, is_confined, NULL, 0);
        if (culprit && !owner_outlives(checker, &typing->given, culprit, first) &&
            first->kind != OWNER_UNKNOWN)
            trouble(spot, RULE_ESCAPE, subject_of(spot, type),
                    arena_printf(typing->arena, "%s is %s, but holds something that is %s",
                                 show_operand(spot, type), show_owned(checker, first),
                                 show_owned(checker, culprit)),
                    "capture only what may go wherever it goes");
    }
}

/* A variable has one owner for as long as its object lives, and a loop's id names one object after another.
 */
static void check_variable(Typing *typing, Owner *variable) {
    Activation *in = variable->term.in;
    const Owner *owner = resolved(variable);
    const Activation *home = owner->term.in;
    if (!home || owner->term.path.root != ROOT_VALUE || !home->facts || !in->facts)
        return;
    const Activation *outer = in;
    while (outer && outer != home)
        outer = outer->parent;
    const Value *value = value_at(&home->facts->values, owner->term.path.value);
    if (outer && (home != in || !repeats_without(in->facts, value->order, variable->order)))
        return;
    trouble(spot_of_value(owner->term.in, owner->term.path.value),
            owner->kind == OWNER_REGION ? RULE_ESCAPE : RULE_OWNER_MISMATCH,
            dotted_name(typing->arena, in->method->owner->name),
            arena_printf(typing->arena,
                         "what '%s' owns is kept in something that outlasts it, along with what others own",
                         show_term(typing->checker, &owner->term)),
            "make the container inside the loop, or declare its elements' owner");
}

static void flow_unions(Typing *typing) {
    for (uint32_t i = 0; i < typing->later.count; i++) {
        const Later later = typing->later.items[i];
        for (uint32_t n = 0; later.kind == LATER_FLOW && n < later.type->carries.count; n++)
            flow_into(later.spot, later.type->carries.items[n], later.to, later.passing);
    }
}

void settle(Typing *typing) {
    flow_unions(typing);
    choose_defaults(typing);
    find_cursors_that_get_out(typing);
    FOR_EACH (later, typing->later)
        check(typing, later);
    FOR_EACH (type, typing->allocations) {
        if (first_owner(*type)->kind != OWNER_UNKNOWN || !(*type)->elements)
            check_formed(typing, spot_of_allocation(*type), *type);
        check_captures(typing, *type);
    }
    FOR_EACH (variable, typing->variables)
        check_variable(typing, *variable);
}
