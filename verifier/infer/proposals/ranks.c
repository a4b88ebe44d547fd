/* Gives levels to the locks that are nested, in the order in which the code nests them. A lock that is part
 * of a cycle gets none, and so does one whose class cannot be declared for the sake of its fields. */
#include "base/components.h"
#include "classfile/descriptor.h"
#include "verifier/infer/proposals/plan.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/order/pairs.h"
#include "verifier/rules/ownership.h"

/* What one level would stand for: the plain lock in a field, or all the instances of a class. */
typedef struct {
    const Class *class;
    const Field *field;
    uint32_t id;
    bool is_barred, is_ordered;
    const Method *listed_for;    /* the last whose clause has it */
    VEC(const LockPair *) under; /* one for each rank that it is taken under */
} Rank;

typedef struct {
    Plan *plan;
    VEC(Rank *) all;
    Map index;
} Ranks;

static bool is_plain_lock_field(Checker *checker, const LockSort *sort) {
    const Field *field = sort->field;
    return field && sort->is_fresh && field->type && is_open_to_inference(checker, field) &&
           (!field->type->super || (field->type->in_jdk && field->type->traits & TRAIT_LOCK));
}

static const Class *topmost_input_class(const Class *class) {
    const Class *top = NULL;
    for (uint32_t i = 0; class && i < class->ancestors.count; i++)
        if (class->ancestors.items[i]->role == ROLE_INPUT &&
            !(class->ancestors.items[i]->access & ACC_INTERFACE))
            top = class->ancestors.items[i];
    return top;
}

static bool can_be_declared(const Plan *plan, const Class *root) {
    FOR_EACH (class, plan->checker->program->classes) {
        if (!(*class)->file || !class_is_subtype(*class, root))
            continue;
        if ((*class)->role != ROLE_INPUT || is_declared(plan->checker, *class) ||
            plan->is_local[(*class)->id])
            return false;
        FOR_EACH (field, (*class)->fields)
            if (is_left_to_owner(plan, field))
                return false;
    }
    return !root->anonymous &&
           !is_refused(plan->refusals, dotted_name(plan->arena, root->name), "world:" LEVEL_OF_INSTANCES);
}

static Rank *rank_of(Ranks *ranks, const LockSort *sort) {
    Plan *plan = ranks->plan;
    const Field *field = is_plain_lock_field(plan->checker, sort) ? sort->field : NULL;
    const Class *class = field ? field->owner : topmost_input_class(sort->class);
    if (!class)
        return NULL;
    void **slot = map_slot(plan->arena, &ranks->index, class, field);
    Rank *rank = *slot;
    if (!rank) {
        rank = *slot = ARENA_NEW(plan->arena, Rank);
        *rank = (Rank){class, field, ranks->all.count, .is_barred = !field && !can_be_declared(plan, class)};
        VEC_PUSH(plan->arena, &ranks->all, rank);
    }
    rank->is_barred |= is_refused(plan->refusals, sort->name, ANY_LEVEL);
    return rank;
}

static void bar_cycles(Ranks *ranks, const LockPairs *pairs) {
    Arena *arena = ranks->plan->arena;
    FOR_EACH (pair, pairs->all) {
        rank_of(ranks, &pair->outer);
        rank_of(ranks, &pair->inner);
    }
    Vertices *successors = ARENA_ARRAY(arena, Vertices, ranks->all.count);
    FOR_EACH (pair, pairs->all) {
        Rank *outer = rank_of(ranks, &pair->outer);
        const Rank *inner = rank_of(ranks, &pair->inner);
        if (outer && outer == inner)
            outer->is_barred = true;
    }
    FOR_EACH (pair, pairs->all) {
        const Rank *outer = rank_of(ranks, &pair->outer);
        const Rank *inner = rank_of(ranks, &pair->inner);
        if (outer && inner && !outer->is_barred && !inner->is_barred)
            VEC_PUSH(arena, &successors[outer->id], inner->id);
    }
    const Components components = find_components(arena, successors, ranks->all.count);
    FOR_EACH (rank, ranks->all)
        FOR_EACH (next, successors[(*rank)->id])
            (*rank)->is_barred |= components.of[*next] == components.of[(*rank)->id];
}

static void order_ranks(Ranks *ranks, const LockPairs *pairs) {
    FOR_EACH (pair, pairs->all) {
        Rank *outer = rank_of(ranks, &pair->outer);
        Rank *inner = rank_of(ranks, &pair->inner);
        if (!outer || !inner || outer->is_barred || inner->is_barred)
            continue;
        bool is_known = false;
        FOR_EACH (earlier, inner->under)
            is_known |= rank_of(ranks, &(*earlier)->outer) == outer;
        if (!is_known)
            VEC_PUSH(ranks->plan->arena, &inner->under, pair);
        outer->is_ordered = inner->is_ordered = true;
    }
}

static Name level_name(const Plan *plan, const Rank *rank, const Class *from) {
    Arena *arena = plan->arena;
    const char *name = rank->field ? arena_printf(arena, "%sLevel", rank->field->name) : LEVEL_OF_INSTANCES;
    return plan_name(plan, from == rank->class ? name
                                               : arena_printf(arena, "%s.%s",
                                                              dotted_name(arena, rank->class->name), name));
}

static void declare_rank(Ranks *ranks, const Rank *rank) {
    const Plan *plan = ranks->plan;
    Arena *arena = plan->arena;
    ClassDecl *class = &plan->classes[rank->class->id];
    LevelDecl level = {.name = level_name(plan, rank, rank->class)};
    FOR_EACH (pair, rank->under) {
        Name above = level_name(plan, rank_of(ranks, &(*pair)->outer), rank->class);
        VEC_PUSH(arena, &level.below, above);
        class->comment = arena_printf(arena, "%s%s%s takes %s under %s", class->comment ? class->comment : "",
                                      class->comment ? "\n" : "",
                                      show_method(arena, (*pair)->site.facts->method), level.name, above);
    }
    VEC_PUSH(arena, &class->levels, level);
    const char *owner = arena_printf(arena, "world:%s", level.name);
    if (rank->field)
        declare_owner(plan, (Setting){rank->class, rank->field, NULL}, 0, "", owner);
    else
        VEC_PUSH(arena, &class->owners.formals, plan_name(plan, owner));
}

/* The checker infers a clause wherever none is written, and a better one, since it can name the very objects.
 * So one is written only for outside callers' sake, where no caller or overrider in sight goes by it. */
static bool is_only_called_from_outside(const Plan *plan, const Method *method) {
    bool is_overridden = false;
    FOR_EACH (subtype, method->owner->subtypes)
        is_overridden |=
            class_method(*subtype, method->name, method->descriptor) || (*subtype)->subtypes.count;
    return method->owner->role == ROLE_INPUT && plan->survey->contexts[method->id].is_offered &&
           method->name[0] != '<' && !plan->users[method->id].count && !method->parents.count &&
           !is_overridden;
}

static void declare_clause(Ranks *ranks, LockPairs *pairs, const MethodFacts *facts) {
    const Plan *plan = ranks->plan;
    const Method *method = facts->method;
    MethodDecl *decl = &plan->methods[method->id];
    const LockSorts taken = locks_taken_by(pairs, facts);
    FOR_EACH (sort, taken) {
        Rank *rank = rank_of(ranks, sort);
        if (!rank || !rank->is_ordered || rank->listed_for == method)
            continue;
        rank->listed_for = method;
        Name level = level_name(plan, rank, method->owner);
        FOR_EACH (earlier, decl->locks)
            level = *earlier == level ? NULL : level;
        if (level)
            VEC_PUSH(plan->arena, &decl->locks, level);
    }
    decl->has_locks = decl->locks.count;
}

void choose_levels(Plan *plan) {
    Checker *checker = plan->checker;
    if (owners_are_given_up(plan->refusals))
        return;
    LockPairs *pairs = lock_pairs_of(checker);
    Ranks ranks = {.plan = plan};
    bool any = false;
    bar_cycles(&ranks, pairs);
    order_ranks(&ranks, pairs);
    for (uint32_t i = 0; i < ranks.all.count; i++)
        if (ranks.all.items[i]->is_ordered) {
            declare_rank(&ranks, ranks.all.items[i]);
            any = true;
        }
    FOR_EACH (method, checker->program->methods)
        if (any && checker->analysis->facts[(*method)->id] && is_only_called_from_outside(plan, *method))
            declare_clause(&ranks, pairs, checker->analysis->facts[(*method)->id]);
}
