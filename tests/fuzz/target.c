#include "tests/fuzz/target.h"

#include <stdio.h>
#include <stdlib.h>

#include "classfile/reader.h"

/* A bench's memory only grows, so it is renewed after about this many bytes of input. */
enum { BYTES_PER_BENCH = 256 << 10, LEAST_BYTES_PER_INPUT = 256 };

static jmp_buf exhausted;
static Arena arena = {.exhausted = &exhausted};
static Workers workers;
static Bench bench;
static size_t bytes_seen;

_Noreturn void fuzz_fail(const char *file, int line, const char *claim) {
    (void)fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, claim);
    abort();
}

static void renew_bench(void) {
    workers_free(&workers);
    arena_free(&arena);
    workers_init(&workers, &arena, 1);
    bench = (Bench){&arena, names_new(&arena), .workers = &workers};
    bytes_seen = 0;
}

Bench *bench_for(size_t size) {
    if (!bench.arena || bytes_seen > BYTES_PER_BENCH)
        renew_bench();
    bytes_seen += size + LEAST_BYTES_PER_INPUT;
    return &bench;
}

size_t next_class(Bytes input, size_t from) {
    for (size_t at = from; at + sizeof(uint32_t) <= input.size; at++)
        if (u4_at(input.bytes + at) == CLASS_FILE_MAGIC)
            return at;
    return input.size;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (setjmp(exhausted))
        fuzz_fail(__FILE__, __LINE__, "memory lasts");
    fuzz(bench_for(size), (Bytes){bytes, size});
    return 0;
}
