/* Infers owner parameters (Rcc/Sat's ghosts). Each seat picks one lock. Hard clauses say that an object keeps
 * its owner from seat to seat, and that the lock is held wherever the object is touched; each family of
 * classes wishes to be declared, with the weight of the fields that this would prove. */
#include "verifier/infer/proposals/seats.h"

enum { MOST_CHOICES = 6, SOLVER_CALLS = 2000 };

/* A place where the lock of an object's owner is needed. */
typedef struct {
    Site site;
    Family *family;
    Source source;
} Touch;

typedef struct {
    Plan *plan;
    Seats seats;
    Formula formula;
    VEC(Touch) touches;
    bool *needs_owner; /* by method id */
    Map offered;       /* class -> the Choices that its members' users hold */
} Problem;

typedef VEC(Path) Paths;

static Family *family_touched(const Problem *problem, const Fact *fact) {
    const Plan *plan = problem->plan;
    const bool is_access = fact->kind == FACT_READ || fact->kind == FACT_WRITE;
    const Class *class = is_access && is_left_to_owner(plan, fact->field) ? fact->field->owner
                         : fact->kind == FACT_CALL && problem->needs_owner[fact->link->resolved->id]
                             ? fact->link->resolved->owner
                             : NULL;
    const bool is_own = class && fact->operands[0].marks & MARK_UNIQUE &&
                        (is_access || !method_is_constructor(fact->link->resolved));
    return is_own ? NULL : ownable_family(plan, class);
}

static bool touches_own_kin(const Problem *problem, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        if (family_touched(problem, fact))
            return true;
    return false;
}

/* Such a method requires its object's owner, so that nothing unseen may call it. */
static void find_methods_that_need_owner(Problem *problem) {
    const Plan *plan = problem->plan;
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (each, plan->checker->program->methods) {
            const Method *method = *each;
            const MethodFacts *facts = plan->checker->analysis->facts[method->id];
            if (!facts || method_is_static(method) || !ownable_family(plan, method->owner) ||
                problem->needs_owner[method->id] || !touches_own_kin(problem, facts))
                continue;
            changed = problem->needs_owner[method->id] = true;
            FOR_EACH (parent, method->parents)
                problem->needs_owner[(*parent)->id] |= ownable_family(plan, (*parent)->owner) != NULL;
            if (plan->survey->contexts[method->id].is_offered)
                formula_either(&problem->formula, -ownable_family(plan, method->owner)->declared,
                               -ownable_family(plan, method->owner)->declared);
        }
    }
}

static void offer(Problem *problem, const Source *source, const Path *held) {
    const Path object = path_of_operand(0);
    const bool is_relative = path_is_definite(&source->holder) && source->holder.root != ROOT_CLASS &&
                             path_starts_with(held, &source->holder);
    const Path lock = is_relative ? path_replace_prefix(held, &source->holder, &object) : *held;
    void **slot = map_slot(problem->plan->arena, &problem->offered, source->seat->setting.class, NULL);
    Paths *paths = *slot = *slot ? *slot : ARENA_NEW(problem->plan->arena, Paths);
    FOR_EACH (earlier, *paths)
        if (path_equal(earlier, &lock))
            return;
    if ((is_relative || lock.root == ROOT_STATIC || lock.root == ROOT_CLASS) && paths->count < MOST_CHOICES)
        VEC_PUSH(problem->plan->arena, paths, lock);
}

static void find_touches(Problem *problem, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts) {
        Family *family = family_touched(problem, fact);
        const Provenance sources =
            family ? sources_of(&problem->seats, facts, fact->operands[0].value) : (Provenance){0};
        FOR_EACH (source, sources) {
            const Helds held = held_at_site(problem->plan->survey, (Site){facts, fact});
            VEC_PUSH(problem->plan->arena, &problem->touches, (Touch){{facts, fact}, family, *source});
            for (uint32_t i = 0; source->seat && i < held.count; i++)
                offer(problem, source, &held.items[i].lock.path);
        }
    }
}

static void add_choices(Problem *problem, Seat *seat) {
    const Paths *paths = map_get(&problem->offered, seat->setting.class, NULL);
    for (uint32_t i = 0; paths && i < paths->count; i++) {
        Guard guard;
        Name text = paths->items[i].root == ROOT_VALUE && !setting_has_this(seat->setting)
                        ? NULL
                        : spell_lock(problem->plan->checker, seat->setting, &paths->items[i], &guard);
        if (!text)
            continue;
        const Literal chosen = formula_variable(&problem->formula);
        FOR_EACH (other, seat->choices)
            formula_either(&problem->formula, -chosen, -other->chosen);
        VEC_PUSH(problem->plan->arena, &seat->choices, (Choice){paths->items[i], text, chosen});
    }
}

/* A method whose class can name no lock keeps its defaults, and the checker says whether they do. */
static void constrain_seat(Problem *problem, Seat *seat) {
    const bool passes_on = passes_owner_on(problem->plan, seat);
    if (!passes_on)
        add_choices(problem, seat);
    if (seat->setting.method && !seat->choices.count)
        return;
    FOR_EACH (mention, seat->mentions) {
        formula_add(&problem->formula, -mention->family->declared);
        if (passes_on)
            formula_add(&problem->formula, ownable_family(problem->plan, seat->setting.class)->declared);
        FOR_EACH (choice, seat->choices)
            formula_add(&problem->formula, choice->chosen);
        formula_add(&problem->formula, 0);
    }
}

static void constrain_touch(Problem *problem, const Touch *touch) {
    if (!touch->source.seat)
        return;
    const Helds helds = held_at_site(problem->plan->survey, touch->site);
    formula_add(&problem->formula, -touch->family->declared);
    FOR_EACH (choice, touch->source.seat->choices) {
        const Path lock = lock_at_source(&touch->source, choice);
        FOR_EACH (held, helds)
            if (path_is_definite(&lock) && path_same_object(&held->lock.path, &lock))
                formula_add(&problem->formula, choice->chosen);
    }
    formula_add(&problem->formula, 0);
}

static void constrain_pair(Problem *problem, const Source *from, const Source *to) {
    FOR_EACH (given, from->seat->choices)
        FOR_EACH (wanted, to->seat->choices) {
            const Path one = lock_at_source(from, given);
            const Path other = lock_at_source(to, wanted);
            if (given != wanted && !path_equal(&one, &other))
                formula_either(&problem->formula, -given->chosen, -wanted->chosen);
        }
}

/* `value` goes into `seat` of `holder`; or, if that passes its owner on or is none, into `holder` itself. */
static void constrain_flow(Problem *problem, const MethodFacts *facts, ValueId value, Seat *seat,
                           ValueId holder) {
    const Provenance sources = sources_of(&problem->seats, facts, value);
    Source direct = {seat, loose_path(&facts->values, path_of(&facts->values, holder))};
    const Provenance targets = seat && !passes_owner_on(problem->plan, seat)
                                   ? (Provenance){&direct, 1, 1}
                                   : sources_of(&problem->seats, facts, holder);
    FOR_EACH (from, sources)
        FOR_EACH (to, targets)
            if (from->seat && to->seat)
                constrain_pair(problem, from, to);
}

static void constrain_flows(Problem *problem, const MethodFacts *facts) {
    const Seats *seats = &problem->seats;
    const Method *method = facts->method;
    FOR_EACH (fact, facts->facts) {
        const Method *callee = fact->kind == FACT_CALL ? fact->link->resolved : NULL;
        if (fact->kind == FACT_WRITE && seat_of(seats, fact->field, 0))
            constrain_flow(problem, facts, fact->operands[1].value, seat_of(seats, fact->field, 0),
                           fact->operands[0].value);
        if (fact->kind == FACT_RETURN && fact->operand_count && seat_of(seats, method, method->arity))
            constrain_flow(problem, facts, fact->operands[0].value, seat_of(seats, method, method->arity),
                           method_is_static(method) ? VALUE_UNSET : VALUE_FIRST_PARAMETER);
        for (unsigned i = 0; callee && i < fact->operand_count && i < callee->arity; i++)
            if (seat_of(seats, callee, i))
                constrain_flow(problem, facts, fact->operands[i].value, seat_of(seats, callee, i),
                               method_is_static(callee) ? VALUE_UNSET : fact->operands[0].value);
    }
}

/* A class that no lock owns is better called thread-local. */
static void ask_for_a_holder(Problem *problem, const Family *family) {
    formula_add(&problem->formula, -family->declared);
    FOR_EACH (touch, problem->touches)
        for (uint32_t i = 0; touch->source.seat && i < touch->source.seat->choices.count; i++)
            if (touch->family == family)
                formula_add(&problem->formula, touch->source.seat->choices.items[i].chosen);
    formula_add(&problem->formula, 0);
}

static void pose(Problem *problem) {
    const Plan *plan = problem->plan;
    const Program *program = plan->checker->program;
    const MethodFacts *const *facts = plan->checker->analysis->facts;
    find_methods_that_need_owner(problem);
    for (uint32_t id = 0; id < program->methods.count; id++)
        if (facts[id])
            find_touches(problem, facts[id]);
    FOR_EACH (seat, problem->seats.all)
        constrain_seat(problem, *seat);
    FOR_EACH (touch, problem->touches)
        constrain_touch(problem, touch);
    FOR_EACH (family, plan->families)
        if ((*family)->may_be_owned)
            ask_for_a_holder(problem, *family);
    for (uint32_t id = 0; id < program->methods.count; id++)
        if (facts[id])
            constrain_flows(problem, facts[id]);
}

static const Choice *choice_made(const Seat *seat, const bool *values) {
    FOR_EACH (choice, seat->choices)
        if (values[choice->chosen])
            return choice;
    return NULL;
}

/* A field or result that passes its object's owner on does so by default. */
static void declare_seat(const Plan *plan, const Seat *seat, const bool *values) {
    const Method *method = seat->setting.method;
    const Choice *choice = choice_made(seat, values);
    const bool passes_on = method && seat->operand < method->arity && passes_owner_on(plan, seat) &&
                           ownable_family(plan, method->owner)->is_owned;
    FOR_EACH (mention, seat->mentions) {
        if (!mention->family->is_owned || !(choice || passes_on))
            continue;
        declare_owner(plan, seat->setting, seat->operand, mention->path,
                      choice ? choice->text : OWNER_FORMAL_NAME);
    }
}

static void declare_touch(const Problem *problem, const Touch *touch, const bool *values) {
    const Method *method = touch->site.facts->method;
    const Choice *choice = touch->source.seat ? choice_made(touch->source.seat, values) : NULL;
    const bool is_write = touch->site.fact->kind != FACT_READ;
    if (!touch->family->is_owned || (problem->needs_owner[method->id] && !choice))
        return;
    const Path path = choice ? lock_at_source(&touch->source, choice) : touch->source.holder;
    require_from_callers(problem->plan, touch->site, path, is_write);
}

static void declare(const Problem *problem, const bool *values) {
    const Plan *plan = problem->plan;
    FOR_EACH (family, plan->families)
        if ((*family)->may_be_owned && values[(*family)->declared])
            (*family)->is_owned = true;
    FOR_EACH (touch, problem->touches)
        if (touch->source.seat && !touch->family->holder && choice_made(touch->source.seat, values))
            touch->family->holder = touch->source.seat->setting.class;
    FOR_EACH (seat, problem->seats.all)
        declare_seat(plan, *seat, values);
    FOR_EACH (touch, problem->touches)
        declare_touch(problem, touch, values);
    FOR_EACH (method, plan->checker->program->methods)
        if (problem->needs_owner[(*method)->id] && plan->family_of[(*method)->owner->id]->is_owned &&
            !method_rules(plan->checker, *method)->inherits && !((*method)->access & ACC_SYNTHETIC))
            declare_requirement(plan, *method, OWNER_FORMAL_NAME, true);
}

uint32_t choose_owned_families(Plan *plan) {
    Problem problem = {plan, .formula = {.arena = plan->arena}};
    FOR_EACH (family, plan->families)
        if ((*family)->may_be_owned) {
            (*family)->declared = formula_variable(&problem.formula);
            VEC_PUSH(plan->arena, &problem.formula.wishes, (Wish){(*family)->declared, (*family)->weight});
        }
    if (!problem.formula.wishes.count)
        return 0;
    problem.seats = find_seats(plan);
    problem.needs_owner = ARENA_ARRAY(plan->arena, bool, plan->checker->program->methods.count);
    pose(&problem);
    const Solution solution = formula_solve(&problem.formula, SOLVER_CALLS);
    declare(&problem, solution.values);
    return solution.over_budget;
}
