/* Splits the formula into parts that share no variable, and searches each part's wishes by branch and bound,
 * with CaDiCaL to say which can be granted together. */
#include "verifier/infer/proposals/maxsat.h"

#include <ccadical.h>
#include <stdlib.h>

enum { CONFLICTS_PER_CALL = 1000, MOST_WISHES = 256, SATISFIABLE = 10, UNSATISFIABLE = 20 };

Literal formula_variable(Formula *formula) {
    return ++formula->variables;
}

void formula_add(Formula *formula, Literal literal) {
    VEC_PUSH(formula->arena, &formula->clauses, literal);
}

void formula_either(Formula *formula, Literal one, Literal other) {
    formula_add(formula, one);
    formula_add(formula, other);
    formula_add(formula, 0);
}

/* Its literals are numbered afresh, by their variables' places in `variables`. */
typedef struct {
    VEC(Literal) variables;
    VEC(Literal) clauses;
    VEC(Wish) wishes;
} Part;

typedef struct {
    const Part *part;
    CCaDiCaL *solver;
    bool *values;
    Literal granted[MOST_WISHES];
    unsigned granted_count, calls_left;
    uint64_t best;
    bool gave_up;
} Search;

static bool can_grant(Search *search, uint64_t weight) {
    search->gave_up |= !search->calls_left;
    if (search->gave_up)
        return false;
    search->calls_left--;
    for (unsigned i = 0; i < search->granted_count; i++)
        ccadical_assume(search->solver, search->granted[i]);
    ccadical_limit(search->solver, "conflicts", CONFLICTS_PER_CALL);
    const int answer = ccadical_solve(search->solver);
    search->gave_up = answer != SATISFIABLE && answer != UNSATISFIABLE;
    if (answer != SATISFIABLE || weight <= search->best)
        return answer == SATISFIABLE;
    search->best = weight;
    for (uint32_t i = 0; i < search->part->variables.count; i++)
        search->values[search->part->variables.items[i]] = ccadical_val(search->solver, (int)i + 1) > 0;
    return true;
}

static void branch(Search *search, uint32_t next, uint64_t granted, uint64_t left) {
    for (; next < search->part->wishes.count && granted + left > search->best && !search->gave_up; next++) {
        const Wish wish = search->part->wishes.items[next];
        left -= wish.weight;
        search->granted[search->granted_count++] = wish.variable;
        if (can_grant(search, granted + wish.weight))
            branch(search, next + 1, granted + wish.weight, left);
        search->granted_count--;
    }
}

/* A wish that cannot be granted even alone would only loosen the bound. */
static uint64_t drop_vain_wishes(Search *search, Part *part) {
    uint64_t total = 0;
    uint32_t kept = 0;
    search->granted_count = 1;
    FOR_EACH (wish, part->wishes) {
        search->granted[0] = wish->variable;
        if (can_grant(search, 0)) {
            total += wish->weight;
            part->wishes.items[kept++] = *wish;
        }
    }
    search->granted_count = 0;
    part->wishes.count = kept;
    return total;
}

/* Nothing is taken from the arena meanwhile, since running out of it would leave the solver unreleased. */
static void solve_part(Part *part, unsigned calls, Solution *solution) {
    Search search = {part, ccadical_init(), solution->values, .calls_left = calls,
                     .gave_up = part->wishes.count > MOST_WISHES};
    ccadical_set_option(search.solver, "quiet", 1);
    ccadical_set_option(search.solver, "phase", 0);
    ccadical_set_option(search.solver, "lucky", 0);
    FOR_EACH (literal, part->clauses)
        ccadical_add(search.solver, *literal);
    branch(&search, 0, 0, drop_vain_wishes(&search, part));
    ccadical_release(search.solver);
    solution->over_budget += search.gave_up;
    FOR_EACH (variable, part->variables)
        solution->values[*variable] &= !search.gave_up;
}

static Literal leader_of(Literal *leaders, Literal literal) {
    Literal variable = abs(literal);
    while (leaders[variable]) {
        const Literal above = leaders[variable];
        leaders[variable] = leaders[above] ? leaders[above] : above;
        variable = above;
    }
    return variable;
}

static Part *split(const Formula *formula) {
    Arena *arena = formula->arena;
    const size_t size = (size_t)formula->variables + 1;
    Literal *leaders = ARENA_ARRAY(arena, Literal, size);
    Literal *renamed = ARENA_ARRAY(arena, Literal, size);
    Part *parts = ARENA_ARRAY(arena, Part, size);
    Literal last = 0;
    FOR_EACH (literal, formula->clauses) {
        if (last && *literal && leader_of(leaders, last) != leader_of(leaders, *literal))
            leaders[leader_of(leaders, *literal)] = leader_of(leaders, last);
        last = *literal;
    }
    for (Literal variable = 1; variable <= formula->variables; variable++) {
        Part *part = &parts[leader_of(leaders, variable)];
        VEC_PUSH(arena, &part->variables, variable);
        renamed[variable] = (Literal)part->variables.count;
    }
    FOR_EACH (literal, formula->clauses) {
        last = *literal ? leader_of(leaders, *literal) : last;
        VEC_PUSH(arena, &parts[last].clauses, *literal < 0 ? -renamed[-*literal] : renamed[*literal]);
    }
    FOR_EACH (wish, formula->wishes) {
        Part *part = &parts[leader_of(leaders, wish->variable)];
        VEC_PUSH(arena, &part->wishes, (Wish){renamed[wish->variable], wish->weight});
    }
    return parts;
}

Solution formula_solve(const Formula *formula, unsigned calls) {
    Solution solution = {ARENA_ARRAY(formula->arena, bool, (size_t)formula->variables + 1), 0};
    Part *parts = split(formula);
    for (Literal leader = 1; leader <= formula->variables; leader++)
        if (parts[leader].wishes.count)
            solve_part(&parts[leader], calls, &solution);
    return solution;
}
