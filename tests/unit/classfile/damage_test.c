/* Every way to cut a class file short or to change one byte of it. Each sample is in an allocation of
 * exactly its size, so that ASan sees a read one byte too far. */
#include <stdlib.h>
#include <string.h>

#include "classfile/code.h"
#include "classfile/descriptor.h"
#include "tests/unit/classfile/samples.h"

typedef struct {
    Arena arena;
    Names *names;
    size_t size, refused, accepted;
} Trials;

/* Not ck_assert, which writes to a file each time that it holds. */
static void demand(bool condition, const char *what) {
    if (!condition)
        ck_abort_msg("%s", what);
}

static void count_refusal(Trials *trials, const Malformed *why) {
    demand(why->cause && *why->cause && why->offset <= trials->size,
           "a refusal has a cause and an offset in the file");
    trials->refused++;
}

static void use_code(Arena *arena, const ClassFile *file, const Code *code) {
    for (uint32_t i = 0; i < code->instructions.count; i++)
        demand(*instruction_text(arena, file, code, i), "an instruction has a text");
    FOR_EACH (handler, code->handlers)
        demand(handler->start < handler->end && handler->end <= code->instructions.count &&
                   handler->target < code->instructions.count,
               "a handler lies in the code");
}

static void use_method(Trials *trials, const ClassFile *file, const MemberInfo *method) {
    Arena *arena = &trials->arena;
    demand(*type_in_java(arena, descriptor_result(method->descriptor)), "a result has a type");
    demand(method_first_line(file, method) <= UINT16_MAX, "a line has 16 bits");
    method_parameter_name(arena, file, method, 1);
    if (!method->code.length)
        return;
    Code code;
    Malformed why = {0};
    if (code_decode(arena, file, method, &code, &why))
        use_code(arena, file, &code);
    else
        count_refusal(trials, &why);
}

static void try_sample(Trials *trials, const uint8_t *bytes) {
    Malformed why = {0};
    const ClassFile *file =
        classfile_parse(&trials->arena, trials->names, "sample", bytes, trials->size, &why);
    if (!file) {
        count_refusal(trials, &why);
        return;
    }
    trials->accepted++;
    FOR_EACH (method, file->methods)
        use_method(trials, file, method);
}

/* Names live in the arena, so the two are renewed together. */
static void start_afresh(Trials *trials) {
    arena_reset(&trials->arena);
    trials->names = names_new(&trials->arena);
}

static uint8_t *exact_copy(const uint8_t *bytes, size_t size) {
    uint8_t *copy = size ? malloc(size) : NULL;
    return copy ? memcpy(copy, bytes, size) : NULL;
}

START_TEST(every_prefix_is_refused) {
    size_t size = 0;
    const uint8_t *bytes = assembled_bytes(rich_class(), &size);
    Trials trials = {.names = fixture.names};
    for (; trials.size <= size; trials.size++) {
        ck_assert_uint_eq(trials.refused, trials.size);
        uint8_t *prefix = exact_copy(bytes, trials.size);
        try_sample(&trials, prefix);
        free(prefix);
    }
    ck_assert(trials.refused == size && trials.accepted == 1);
    arena_free(&trials.arena);
}
END_TEST

/* One flipped bit, or a value that means something: a tag, a small index, a descriptor's letter, a prefix. */
static bool is_telling(unsigned value, uint8_t original) {
    return value <= CONSTANT_PACKAGE || __builtin_popcount(value ^ original) == 1 ||
           strchr("()[;/<LVJ\xaa\xab\xc4\xe0\xff", (int)value);
}

/* EXHAUSTIVE=1 in the environment tries all 256 values for each byte. */
START_TEST(no_changed_byte_crashes) {
    const bool is_exhaustive = getenv("EXHAUSTIVE");
    Trials trials = {0};
    const uint8_t *bytes = assembled_bytes(rich_class(), &trials.size);
    uint8_t *sample = exact_copy(bytes, trials.size);
    for (size_t at = 0; at < trials.size; at++) {
        if (at % 16 == 0)
            start_afresh(&trials);
        for (unsigned value = 0; value <= UINT8_MAX; value++) {
            sample[at] = (uint8_t)value;
            if (is_exhaustive || is_telling(value, bytes[at]))
                try_sample(&trials, sample);
        }
        sample[at] = bytes[at];
    }
    ck_assert(trials.refused > trials.size && trials.accepted > trials.size);
    free(sample);
    arena_free(&trials.arena);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("damage");
    TCase *tests = fixture_case(suite, "damage");
    tcase_add_test(tests, every_prefix_is_refused);
    tcase_add_test(tests, no_changed_byte_crashes);
    return suite;
}
