/* Arenas: what they hand out, and how they fail. */
#include <string.h>

#include "tests/support/fixture.h"

START_TEST(allocations_are_aligned_and_apart) {
    enum { COUNT = 1500 };
    uint8_t *blocks[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        blocks[i] = arena_alloc_raw(fixture.arena, i + 1);
        ck_assert_uint_eq((uintptr_t)blocks[i] % 8, 0);
        memset(blocks[i], (uint8_t)i, i + 1);
    }
    for (size_t i = 0; i < COUNT; i++)
        ck_assert(blocks[i][0] == (uint8_t)i && blocks[i][i] == (uint8_t)i);
}
END_TEST

START_TEST(reused_memory_is_zeroed) {
    static const uint8_t ZEROES[100];
    Arena arena = {0};
    memset(arena_alloc_raw(&arena, sizeof ZEROES), 0xff, sizeof ZEROES);
    arena_reset(&arena);
    ck_assert_mem_eq(ARENA_ARRAY(&arena, uint8_t, sizeof ZEROES), ZEROES, sizeof ZEROES);
    arena_free(&arena);
}
END_TEST

START_TEST(a_large_block_leaves_earlier_ones_alone) {
    enum { LARGE = 3 << 20 };
    const char *before = arena_copy(fixture.arena, "before", sizeof "before");
    memset(arena_alloc_raw(fixture.arena, LARGE), 'x', LARGE);
    ck_assert_str_eq(arena_copy(fixture.arena, "after", sizeof "after"), "after");
    ck_assert_str_eq(before, "before");
}
END_TEST

START_TEST(an_empty_allocation_is_not_null) {
    Arena arena = {0};
    ck_assert_ptr_nonnull(arena_copy(&arena, NULL, 0));
    arena_free(&arena);
}
END_TEST

static bool runs_out(size_t count, size_t size) {
    jmp_buf exhausted;
    Arena arena = {.exhausted = &exhausted};
    if (setjmp(exhausted))
        return true;
    arena_alloc(&arena, count, size);
    arena_free(&arena);
    return false;
}

START_TEST(an_impossible_size_jumps) {
    ck_assert(!runs_out(3, 5));
    ck_assert(runs_out(1, SIZE_MAX));
    ck_assert(runs_out(SIZE_MAX / 2 + 2, 2));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("arena");
    TCase *tests = fixture_case(suite, "arena");
    tcase_add_test(tests, allocations_are_aligned_and_apart);
    tcase_add_test(tests, reused_memory_is_zeroed);
    tcase_add_test(tests, a_large_block_leaves_earlier_ones_alone);
    tcase_add_test(tests, an_empty_allocation_is_not_null);
    tcase_add_test(tests, an_impossible_size_jumps);
    return suite;
}
