/* What a fuzz target is given, and how it fails. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include "annotations/declarations.h"
#include "base/workers.h"
#include "classfile/splice.h"

/* It serves many inputs in a row, because a table of names and the stubs cost more than most of them. */
typedef struct {
    Arena *arena;
    Names *names;
    Workers *workers;
    ClassDecls stubs; /* empty until a target parses them */
} Bench;

/* The bench for some work on `size` bytes. Earlier results may be gone. */
Bench *bench_for(size_t size);

/* Where the next class starts in a row of them; the end if none does. */
size_t next_class(Bytes input, size_t from);

/* Each target defines this. */
void fuzz(Bench *bench, Bytes input);

/* libFuzzer's entry point, which the mutator calls too. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

_Noreturn void fuzz_fail(const char *file, int line, const char *claim);

#define REQUIRE(claim) ((claim) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #claim))

static inline bool bytes_equal(Bytes one, Bytes other) {
    return one.size == other.size && memcmp(one.bytes, other.bytes, one.size) == 0;
}

#endif
