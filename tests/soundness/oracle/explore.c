/* A depth-first search of all schedules. A state is remembered by a 64-bit hash, and the first race or
 * deadlock ends the search. */
#include <stdlib.h>
#include <string.h>

#include "tests/soundness/oracle/machine.h"

enum { MOST_STATES = 30000, TABLE_SIZE = 1 << 16, LONGEST_SCHEDULE = 600 };

/* Move 2t is thread t's step; 2t + 1 is the same with the coin's other side. */
typedef struct {
    State state;
    unsigned next_move;
} Visit;

struct Oracle {
    Program program;
    Machine machine;
    Visit path[LONGEST_SCHEDULE + 1];
    unsigned depth, state_count;
    bool can_strand;
    uint64_t table[TABLE_SIZE];
    unsigned used_entries[MOST_STATES];
};

Oracle *oracle_new(void) {
    return calloc(1, sizeof(Oracle));
}

void oracle_free(Oracle *oracle) {
    free(oracle);
}

static uint64_t mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 29;
}

static uint64_t mix_words(uint64_t hash, const void *words, size_t size) {
    const char *bytes = words;
    for (uint64_t value = 0; size >= sizeof value; bytes += sizeof value, size -= sizeof value) {
        memcpy(&value, bytes, sizeof value);
        hash = mix(hash, value);
    }
    uint64_t rest = 0;
    for (uint16_t word = 0; size; bytes += sizeof word, size -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        rest = rest << 16 | word;
    }
    return mix(hash, rest);
}

static uint64_t hash_of(const State *state) {
    uint64_t hash = state->thread_count;
    for (const Thread *thread = state->threads; thread != state->threads + state->thread_count; thread++) {
        hash = mix_words(hash, &thread->now, sizeof thread->now);
        hash = mix_words(hash, thread->frames, (size_t)thread->now.frame_count * sizeof(Frame));
        hash = mix_words(hash, thread->stack, (size_t)thread->now.stack_used * sizeof(Word));
        hash = mix_words(hash, thread->heap, (size_t)thread->now.heap_used * sizeof(Word));
    }
    return hash ? hash : 1;
}

static bool remember(Oracle *oracle, const State *state) {
    const uint64_t hash = hash_of(state);
    unsigned entry = (unsigned)(hash >> 32) % TABLE_SIZE;
    for (; oracle->table[entry]; entry = (entry + 1) % TABLE_SIZE)
        if (oracle->table[entry] == hash)
            return false;
    if (oracle->state_count == MOST_STATES)
        give_up(&oracle->program, FATE_OVER_BOUND, "more than %d states", MOST_STATES);
    oracle->table[entry] = hash;
    oracle->used_entries[oracle->state_count++] = entry;
    return true;
}

static void forget_states(Oracle *oracle) {
    while (oracle->state_count)
        oracle->table[oracle->used_entries[--oracle->state_count]] = 0;
}

static bool is_plain_access(const Thread *thread) {
    return thread->now.action == ACTION_READ || thread->now.action == ACTION_WRITE;
}

static bool conflict(const Thread *one, const Thread *other) {
    return is_plain_access(one) && is_plain_access(other) && one->now.address == other->now.address &&
           (one->now.action == ACTION_WRITE || other->now.action == ACTION_WRITE);
}

static void look_for_race(Oracle *oracle, const State *state) {
    for (unsigned one = 0; one < state->thread_count; one++)
        for (unsigned other = one + 1; other < state->thread_count; other++)
            if (conflict(&state->threads[one], &state->threads[other]))
                give_up(&oracle->program, FATE_RACE, "threads %u and %u", one, other);
}

/* The thread that holds the lock which this one waits for, or NULL. */
static const Thread *blocker_of(State *state, const Thread *thread) {
    const int holder =
        thread->now.action == ACTION_ACQUIRE ? word_at(state, thread->now.address)[LOCK_HOLDER] : 0;
    return holder ? &state->threads[holder - 1] : NULL;
}

static void look_for_deadlock(Oracle *oracle, State *state) {
    for (unsigned start = 0; start < state->thread_count; start++) {
        const Thread *blocker = blocker_of(state, &state->threads[start]);
        oracle->can_strand |= blocker && !blocker->now.frame_count;
        for (unsigned length = 0; blocker && length < state->thread_count; length++) {
            if (blocker == &state->threads[start])
                give_up(&oracle->program, FATE_DEADLOCK, "a cycle through thread %u", start);
            blocker = blocker_of(state, blocker);
        }
    }
}

static bool waits_for_end(State *state, const Thread *thread) {
    const int number = thread->now.action == ACTION_JOIN ? *word_at(state, thread->now.address) : 0;
    return number && state->threads[number].now.frame_count;
}

static bool is_possible(State *state, unsigned move) {
    const Thread *thread = &state->threads[move / 2];
    if (move % 2)
        return thread->now.action == ACTION_TOSS || waits_for_end(state, thread);
    return thread->now.action != ACTION_NONE && !blocker_of(state, thread) && !waits_for_end(state, thread);
}

/* Puts the machine's state, which lies just past the path, on the path if it is new. */
static void arrive(Oracle *oracle) {
    State *state = oracle->machine.state;
    if (!remember(oracle, state))
        return;
    if (oracle->depth == LONGEST_SCHEDULE)
        give_up(&oracle->program, FATE_OVER_BOUND, "a schedule of more than %d steps", LONGEST_SCHEDULE);
    oracle->path[oracle->depth++].next_move = 0;
    look_for_race(oracle, state);
    look_for_deadlock(oracle, state);
}

static void make_move(Oracle *oracle, const State *from, unsigned move) {
    State *to = oracle->machine.state = &oracle->path[oracle->depth].state;
    to->thread_count = from->thread_count;
    memcpy(to->threads, from->threads, from->thread_count * sizeof(Thread));
    oracle->machine.coin = move % 2;
    take_step(&oracle->machine, move / 2);
    arrive(oracle);
}

static void search(Oracle *oracle) {
    boot(&oracle->machine);
    arrive(oracle);
    while (oracle->depth) {
        Visit *visit = &oracle->path[oracle->depth - 1];
        const unsigned move = visit->next_move++;
        if (move == 2 * visit->state.thread_count)
            oracle->depth--;
        else if (is_possible(&visit->state, move))
            make_move(oracle, &visit->state, move);
    }
    oracle->program.fate = oracle->can_strand ? FATE_STRANDED : FATE_SAFE;
}

static void load(Program *program, const ClassBytes *classes, size_t count) {
    program->class_count = program->method_count = 0;
    program->memory_used = 0;
    program->cause[0] = '\0';
    add_jdk_classes(program);
    for (size_t i = 0; i < count; i++)
        decode_class(program, classes[i]);
    link_classes(program);
}

Exploration oracle_explore(Oracle *oracle, const ClassBytes *classes, size_t count) {
    forget_states(oracle);
    oracle->depth = 0;
    oracle->can_strand = false;
    oracle->machine = (Machine){.program = &oracle->program, .state = &oracle->path[0].state};
    if (!setjmp(oracle->program.given_up)) {
        load(&oracle->program, classes, count);
        search(oracle);
    }
    return (Exploration){oracle->program.fate, oracle->state_count, oracle->machine.has_uncaught_exception};
}

static void print_action(const Oracle *oracle, const State *state, unsigned number, const char *when,
                         FILE *out) {
    static const char *const verbs[] = {
        [ACTION_READ] = "reads",       [ACTION_WRITE] = "writes",
        [ACTION_ACQUIRE] = "acquires", [ACTION_SYNCHRONISE] = "synchronises on",
        [ACTION_TOSS] = "tosses",      [ACTION_JOIN] = "joins"};
    const Thread *thread = &state->threads[number];
    if (thread->now.action == ACTION_NONE)
        return;
    const Frame *frame = &thread->frames[thread->now.frame_count - 1];
    const Method *method = oracle->program.methods[frame->method];
    (void)fprintf(out, "  thread %u %s%s word %d in %s.%s, line %u\n", number, when,
                  verbs[thread->now.action], thread->now.address - FIRST_ADDRESS, method->class->name,
                  method->name, line_at(method, (unsigned)frame->pc));
}

void oracle_explain(const Oracle *oracle, FILE *out) {
    static const char *const names[] = {"safe", "race", "deadlock", "stranded", "over-bound", "unsupported"};
    const Program *program = &oracle->program;
    (void)fprintf(out, "%s%s%s\n", names[program->fate], program->cause[0] ? ": " : "", program->cause);
    if (program->fate != FATE_RACE && program->fate != FATE_DEADLOCK)
        return;
    const Visit *last = &oracle->path[oracle->depth - 1];
    for (const Visit *visit = oracle->path; visit != last; visit++)
        print_action(oracle, &visit->state, (visit->next_move - 1) / 2, "", out);
    for (unsigned thread = 0; thread < last->state.thread_count; thread++)
        print_action(oracle, &last->state, thread, "next ", out);
}
