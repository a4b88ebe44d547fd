#include "verifier/infer/proposals/maxsat.h"

#include "tests/support/fixture.h"

enum { VARIABLES = 8, CLAUSES = 9, FORMULAS = 300, AMPLE_CALLS = 1000 };

static uint32_t next_below(uint32_t *seed, uint32_t limit) {
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 16) % limit;
}

/* Each clause has a negative literal, so that it holds when all is false. */
static Formula random_formula(uint32_t seed) {
    Formula formula = {.arena = fixture.arena, .variables = VARIABLES};
    for (unsigned i = 0; i < CLAUSES; i++) {
        formula_add(&formula, -1 - (int)next_below(&seed, VARIABLES));
        const Literal other = 1 + (int)next_below(&seed, VARIABLES);
        formula_add(&formula, next_below(&seed, 2) ? other : -other);
        formula_add(&formula, 0);
    }
    for (Literal variable = 1; variable < VARIABLES; variable++)
        VEC_PUSH(fixture.arena, &formula.wishes, (Wish){variable, 1 + next_below(&seed, 9)});
    return formula;
}

/* -1 if a clause fails. */
static int weight_of(const Formula *formula, const bool *values) {
    bool holds = false;
    FOR_EACH (literal, formula->clauses) {
        if (!*literal && !holds)
            return -1;
        holds = *literal && (holds || (*literal > 0 ? values[*literal] : !values[-*literal]));
    }
    int weight = 0;
    FOR_EACH (wish, formula->wishes)
        weight += values[wish->variable] ? (int)wish->weight : 0;
    return weight;
}

static int best_by_trying_all(const Formula *formula) {
    int best = 0;
    for (unsigned bits = 0; bits < 1U << VARIABLES; bits++) {
        bool values[VARIABLES + 1] = {false};
        for (unsigned i = 0; i < VARIABLES; i++)
            values[i + 1] = bits >> i & 1;
        const int weight = weight_of(formula, values);
        best = weight > best ? weight : best;
    }
    return best;
}

START_TEST(finds_the_optimum) {
    for (uint32_t seed = 0; seed < FORMULAS; seed++) {
        const Formula formula = random_formula(seed);
        const Solution solution = formula_solve(&formula, AMPLE_CALLS);
        ck_assert_uint_eq(solution.over_budget, 0);
        ck_assert_int_eq(weight_of(&formula, solution.values), best_by_trying_all(&formula));
    }
}

START_TEST(a_part_over_budget_is_counted_and_spares_the_others) {
    Formula formula = {.arena = fixture.arena, .variables = 4};
    formula_either(&formula, -1, -2);
    formula_either(&formula, -2, -3);
    for (Literal variable = 1; variable <= 4; variable++)
        VEC_PUSH(fixture.arena, &formula.wishes, (Wish){variable, 1});
    const Solution solution = formula_solve(&formula, 4);
    ck_assert_uint_eq(solution.over_budget, 1);
    ck_assert(!solution.values[1] && !solution.values[2] && !solution.values[3] && solution.values[4]);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("maxsat");
    TCase *solving = fixture_case(suite, "solving");
    tcase_add_test(solving, finds_the_optimum);
    tcase_add_test(solving, a_part_over_budget_is_counted_and_spares_the_others);
    return suite;
}
