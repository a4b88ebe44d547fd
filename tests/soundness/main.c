/* The soundness test's command. docs/soundness.md describes it. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "tests/soundness/tally.h"

static const char usage[] = "soundness run PROGRAMS [FIRST_SEED [ALONE_EVERY]]\n"
                            "                  soundness dump FOLDER SEED...\n"
                            "                  soundness explore CLASS_FILE...";

/* Starting the checker costs as much as checking dozens of programs, hence batches. */
enum { BATCH_SIZE = 100, ALONE_EVERY = 100, LARGEST_CLASS = 1 << 20 };

typedef struct {
    Arena *arena;
    Oracle *oracle;
    const char *jar;
    unsigned alone_every;
    Tally tally;
} Survey;

static unsigned number_in(const char *word) {
    char *end = NULL;
    const unsigned long number = strtoul(word, &end, 10);
    if (*end || !number || number > INT_MAX)
        stop("not a positive number", word);
    return (unsigned)number;
}

/* Two rules look at the whole input, so their findings come and go with the batch. A verdict that hangs on
 * them, or that decides the test, is taken again alone. So is a sample of the rest, and no other rule may
 * differ. */
static void confirm_alone(Survey *survey, Trial *trial) {
    const unsigned in_batch = trial->broken_rules, steady = ~(rule_bit("deadlock") | rule_bit("undeclared"));
    const unsigned rule = witnessed_rule(trial);
    const bool is_first_witness = rule < RULE_COUNT && !survey->tally.witnesses[rule].count;
    const bool is_in_doubt = !(in_batch & steady) && (in_batch || really_fails(trial));
    if (!is_first_witness && !is_in_doubt && trial->seed % survey->alone_every)
        return;
    verify_trials(trial, 1, survey->jar);
    survey->tally.verified_alone++;
    if ((in_batch ^ trial->broken_rules) & steady)
        add_seed(&survey->tally.changed_by_batch, trial->seed);
}

static void run_batch(Survey *survey, unsigned first_seed, unsigned count) {
    Trial trials[BATCH_SIZE];
    for (unsigned i = 0; i < count; i++)
        trials[i] = prepare_trial(survey->arena, survey->oracle, first_seed + i);
    verify_trials(trials, count, survey->jar);
    for (unsigned i = 0; i < count; i++) {
        confirm_alone(survey, &trials[i]);
        count_trial(&survey->tally, &trials[i]);
    }
    arena_reset(survey->arena);
}

/* If the checker fails, the jar stays behind to show why. */
static int run(Arena *arena, Oracle *oracle, char **words, int count) {
    const unsigned programs = number_in(words[0]), first_seed = count > 1 ? number_in(words[1]) : 1;
    char jar[PATH_MAX];
    const char *folder = getenv("TMPDIR");
    Survey survey = {arena, oracle, jar, .alone_every = count > 2 ? number_in(words[2]) : ALONE_EVERY};
    (void)snprintf(jar, sizeof jar, "%s/safejvml-soundness-XXXXXX", folder ? folder : "/tmp");
    if (close(mkstemp(jar)))
        stop("cannot write", jar);
    for (unsigned done = 0; done < programs; done += BATCH_SIZE)
        run_batch(&survey, first_seed + done, programs - done < BATCH_SIZE ? programs - done : BATCH_SIZE);
    (void)remove(jar);
    return !print_tally(&survey.tally);
}

static void make_folder(const char *path) {
    if (mkdir(path, 0777) && errno != EEXIST)
        stop(path, strerror(errno));
}

static void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file))
        stop(path, strerror(errno));
}

static int dump(Arena *arena, Oracle *oracle, char **words, int count) {
    const char *folder = words[0];
    make_folder(folder);
    for (int i = 1; i < count; i++) {
        const Trial trial = prepare_trial(arena, oracle, number_in(words[i]));
        const char *package = arena_printf(arena, "%s/p%u", folder, trial.seed),
                   *source = trial.program.source;
        make_folder(package);
        write_file(arena_printf(arena, "%s/Main.java", package), source, strlen(source));
        FOR_EACH (class, trial.classes)
            write_file(arena_printf(arena, "%s/%s", folder, class->name), class->bytes, class->size);
        printf("%s: ", package);
        oracle_explain(oracle, stdout);
    }
    return 0;
}

static int explore(Arena *arena, Oracle *oracle, char **paths, int count) {
    ClassBytes *classes = ARENA_ARRAY(arena, ClassBytes, (size_t)count);
    for (int i = 0; i < count; i++) {
        classes[i].name = paths[i];
        const char *problem = file_read(arena, paths[i], LARGEST_CLASS, &classes[i].bytes, &classes[i].size);
        if (problem)
            stop(paths[i], problem);
    }
    const Fate fate = oracle_explore(oracle, classes, (size_t)count).fate;
    oracle_explain(oracle, stdout);
    return fate != FATE_SAFE;
}

static int perform(Arena *arena, Oracle *oracle, char **words, int count) {
    if (count >= 2 && count <= 4 && strcmp(words[0], "run") == 0)
        return run(arena, oracle, words + 1, count - 1);
    if (count >= 3 && strcmp(words[0], "dump") == 0)
        return dump(arena, oracle, words + 1, count - 1);
    if (count >= 2 && strcmp(words[0], "explore") == 0)
        return explore(arena, oracle, words + 1, count - 1);
    stop("usage", usage);
}

int main(int count, char **words) {
    jmp_buf exhausted;
    if (setjmp(exhausted))
        stop("out of memory", "an arena");
    Arena arena = {.exhausted = &exhausted};
    Oracle *oracle = oracle_new();
    if (!oracle)
        stop("out of memory", "the oracle");
    const int status = perform(&arena, oracle, words + 1, count - 1);
    oracle_free(oracle);
    arena_free(&arena);
    return status;
}
