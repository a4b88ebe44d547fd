/* What a virtual call runs, and how much of a guess each answer is. */
#include "verifier/infer/deadlocks/objects.h"

#include "verifier/program/resolve.h"

enum { FEW = 3, SEVERAL = 8, MOST_RELATED = 24, MOST_UNFOUNDED_GUESSES = 12 };

typedef struct {
    World *world;
    const Question *question;
    Targets *targets;
    const Method *usual; /* what runs unless a subclass overrides it */
} Answer;

static void add_target(Answer *answer, Target target) {
    Hunt *hunt = answer->world->hunt;
    if (target.method == answer->usual && target.doubt <= DOUBT_FEW_TARGETS)
        target.doubt = 0;
    if (target.doubt > answer->question->allowance || !(target.lambda || hunt->may_lock[target.method->id]))
        return;
    FOR_EACH (each, *answer->targets)
        if (each->method == target.method && each->lambda == target.lambda && each->doubt <= target.doubt &&
            each->seeks_peer <= target.seeks_peer)
            return;
    VEC_PUSH(hunt->scratch, answer->targets, target);
}

static void add_lambda(Answer *answer, const Lambda *lambda, Doubt doubt) {
    const Hunt *hunt = answer->world->hunt;
    if (hunt->may_lock[node_of_lambda(hunt->program, lambda)])
        add_target(answer,
                   (Target){lambda->body->resolved, lambda, {lambda->interface, lambda, true}, doubt, false});
}

/* Of a class that was not read, the stub is all that is known. */
static void add_selected(Answer *answer, Shape shape, Doubt doubt) {
    const Method *resolved = answer->question->dispatch->resolved;
    if (shape.lambda && shape.lambda->name == resolved->name) {
        add_lambda(answer, shape.lambda, doubt);
        return;
    }
    const Method *selected = select_method(shape.class, resolved);
    add_target(answer, (Target){selected ? selected : resolved, NULL, shape, doubt, false});
}

static Doubt doubt_among(uint32_t choices) {
    return choices <= 1              ? 0
           : choices <= FEW          ? DOUBT_FEW_TARGETS
           : choices <= SEVERAL      ? DOUBT_SEVERAL_TARGETS
           : choices <= MOST_RELATED ? 2 * DOUBT_SEVERAL_TARGETS
                                     : DOUBT_UNFOUNDED;
}

/* The dispatch, cut down to receivers of this class. */
static const Dispatch *narrowed(Hunt *hunt, const Dispatch *dispatch, const Class *class) {
    if (class_is_subtype(dispatch->receiver, class))
        return dispatch;
    Dispatch *known = map_get(&hunt->selections, dispatch, class);
    if (known)
        return known;
    known = *map_slot(hunt->arena, &hunt->selections, dispatch, class) = ARENA_NEW(hunt->arena, Dispatch);
    const Method *inherited = select_method(class, dispatch->resolved);
    FOR_EACH (target, dispatch->targets)
        if (*target == inherited || class_is_subtype((*target)->owner, class) ||
            (!inherited && class_is_subtype(class, (*target)->owner)))
            VEC_PUSH(hunt->arena, &known->targets, *target);
    FOR_EACH (lambda, dispatch->lambdas)
        if (class_is_subtype((*lambda)->interface, class))
            VEC_PUSH(hunt->arena, &known->lambdas, *lambda);
    return known;
}

static uint32_t count_choices(const Dispatch *dispatch) {
    return dispatch->targets.count + dispatch->lambdas.count;
}

static void add_all(Answer *answer, const Dispatch *choices, const Class *class, Doubt doubt,
                    bool seeks_peer) {
    const uint32_t most =
        answer->targets->count +
        (doubt >= DOUBT_UNFOUNDED || seeks_peer ? MOST_UNFOUNDED_GUESSES : 4 * MOST_RELATED);
    if (doubt > answer->question->allowance)
        return;
    for (uint32_t i = 0; i < choices->targets.count && answer->targets->count < most; i++) {
        const Method *target = choices->targets.items[i];
        const Object receiver = object_as((Object){.shape = {.class = class}}, target->owner);
        add_target(answer, (Target){target, NULL, receiver.shape, doubt, seeks_peer});
    }
    for (uint32_t i = 0; !seeks_peer && i < choices->lambdas.count && answer->targets->count < most; i++)
        add_lambda(answer, choices->lambdas.items[i], doubt);
}

/* Any number of classes that are not in sight implement a type of the JDK, so being among the few that are
 * says little, unless the type is a class with code of its own. */
static Doubt doubt_of_hierarchy(const Question *question, const Dispatch *choices, const Class *class) {
    const Doubt doubt = doubt_among(count_choices(choices));
    const bool is_general = class->in_jdk && (!class->file || class->access & ACC_INTERFACE || !class->super);
    if (question->is_own)
        return count_choices(choices) <= MOST_RELATED && doubt > DOUBT_FEW_TARGETS ? DOUBT_FEW_TARGETS
                                                                                   : doubt;
    return is_general && (class->access & ACC_PUBLIC || !class->file) ? DOUBT_UNFOUNDED : doubt;
}

/* True if no other object gets there. */
static bool add_evident(Answer *answer, const Class *class) {
    const Question *question = answer->question;
    Hunt *hunt = answer->world->hunt;
    const Supply *supply = supply_of_object(answer->world, question->receiver);
    if (!supply)
        return false;
    const Doubt doubt = doubt_among(supply->shapes.count);
    FOR_EACH (shape, supply->shapes) {
        if (!class_is_subtype(shape->class, class) ||
            !class_is_subtype(shape->class, question->dispatch->receiver))
            continue;
        if (shape->exact) {
            add_selected(answer, *shape, doubt);
            continue;
        }
        const Dispatch *choices = narrowed(hunt, question->dispatch, shape->class);
        add_all(answer, choices, shape->class, doubt + doubt_among(count_choices(choices)), false);
    }
    return !supply->open;
}

void find_targets_of(World *world, const Question *question, Targets *targets) {
    Answer answer = {world, question, targets, question->dispatch->resolved};
    const Dispatch *dispatch = question->dispatch;
    const Shape shape = object_as(question->receiver, dispatch->receiver).shape;
    if (shape.exact) {
        if (class_is_subtype(shape.class, dispatch->receiver) || class_has_unknown_ancestor(shape.class))
            add_selected(&answer, shape, 0);
        return;
    }
    if (question->peer && shape.class->super && class_is_subtype(question->peer, shape.class))
        add_selected(&answer, (Shape){.class = question->peer}, 0);
    if (add_evident(&answer, shape.class))
        return;
    const Dispatch *choices = narrowed(world->hunt, dispatch, shape.class);
    const Doubt doubt = doubt_of_hierarchy(question, choices, shape.class);
    if (dispatch->resolved->believed && !code_to_follow(world->hunt, dispatch->resolved))
        add_target(&answer, (Target){dispatch->resolved, NULL, shape, 0, false});
    if (question->hands_on_peer && doubt > DOUBT_SEVERAL_TARGETS)
        add_all(&answer, choices, shape.class, DOUBT_SEVERAL_TARGETS, true);
    add_all(&answer, choices, shape.class, doubt, false);
}
