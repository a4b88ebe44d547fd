/* Runs a fuzz target without libFuzzer: on each file as it is, and then on random changes to them. The
 * random numbers are always the same, so a failure comes back with the same command.
 *
 * Usage: TARGET_mutator CHANGED_INPUTS LAST_INPUT FILE...     LAST_INPUT is left holding the one that failed
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"
#include "tests/fuzz/target.h"

enum { FIRST_FILE = 3, LARGEST_SEED = 1 << 20, MOST_CHANGES = 3, LONGEST_PIECE = 16 };

typedef struct {
    uint64_t random;
    Arena arena;
    VEC(Bytes) seeds;
    int last_input;
} Mutator;

static size_t below(Mutator *mutator, size_t bound) {
    mutator->random = mutator->random * 6364136223846793005U + 1442695040888963407U;
    return bound ? (size_t)(mutator->random >> 33) % bound : 0;
}

static Bytes any_seed(Mutator *mutator) {
    return mutator->seeds.items[below(mutator, mutator->seeds.count)];
}

static Bytes any_piece(Mutator *mutator, Bytes whole) {
    const size_t at = below(mutator, whole.size);
    const size_t size = below(mutator, LONGEST_PIECE);
    return (Bytes){whole.bytes + at, size < whole.size - at ? size : whole.size - at};
}

/* Most changes keep the length, since a binary format seldom survives another. */
static Bytes changed(Mutator *mutator, Bytes input) {
    const Bytes piece = any_piece(mutator, input);
    if (!piece.size)
        return input;
    const uint8_t old = *piece.bytes;
    const uint8_t bytes[] = {0,
                             UINT8_MAX,
                             (uint8_t)(old + 1),
                             (uint8_t)(old - 1),
                             (uint8_t)below(mutator, UINT8_MAX),
                             input.bytes[below(mutator, input.size)]};
    const size_t choice = below(mutator, COUNT_OF(bytes) + 1);
    const size_t at = (size_t)(piece.bytes - input.bytes);
    Edit edit = choice < COUNT_OF(bytes) ? (Edit){at, 1, {&bytes[choice], 1}}
                                         : (Edit){at, piece.size, any_piece(mutator, any_seed(mutator))};
    return splice(&mutator->arena, input, &(Edits){&edit, 1, 1});
}

static void run(const Mutator *mutator, Bytes input) {
    REQUIRE(pwrite(mutator->last_input, input.bytes, input.size, 0) == (ssize_t)input.size);
    REQUIRE(ftruncate(mutator->last_input, (off_t)input.size) == 0);
    LLVMFuzzerTestOneInput(input.bytes, input.size);
}

static void run_all(Mutator *mutator, char **files, unsigned long changed_inputs) {
    for (; *files; files++) {
        Bytes seed;
        REQUIRE(!file_read(&mutator->arena, *files, LARGEST_SEED, &seed.bytes, &seed.size));
        VEC_PUSH(&mutator->arena, &mutator->seeds, seed);
        run(mutator, seed);
    }
    REQUIRE(mutator->seeds.count && mutator->seeds.items);
    for (unsigned long i = 0; i < changed_inputs; i++) {
        Bytes input = any_seed(mutator);
        for (size_t changes = 1 + below(mutator, MOST_CHANGES); changes; changes--)
            input = changed(mutator, input);
        run(mutator, input);
    }
    printf("%lu inputs\n", mutator->seeds.count + changed_inputs);
}

int main(int count, char **words) {
    static jmp_buf exhausted;
    static Mutator mutator = {.arena.exhausted = &exhausted};
    REQUIRE(count >= FIRST_FILE);
    if (setjmp(exhausted))
        return EXIT_FAILURE;
    mutator.last_input = open(words[2], O_WRONLY | O_CREAT, S_IRUSR | S_IWUSR);
    run_all(&mutator, words + FIRST_FILE, strtoul(words[1], NULL, 10));
    return EXIT_SUCCESS;
}
