/* Runs the checker on the classes that context.c has chosen. */
#include <pthread.h>

#include "base/text.h"
#include "classfile/descriptor.h"
#include "verifier/loading/loading.h"
#include "verifier/malformed.h"
#include "verifier/rules/rules.h"

/* A class may load at the very end of a Java thread's stack, so the checker gets a thread of its own. */
enum { CHECKER_STACK = 16 << 20 };

void review_clear(Review *review) {
    workers_free(&review->workers);
    arena_reset(&review->arena);
    *review = (Review){.arena = review->arena};
}

static const ClassFile **files_of(Arena *arena, const Knowns *knowns) {
    const ClassFile **files = ARENA_ARRAY(arena, const ClassFile *, knowns->count);
    for (uint32_t i = 0; i < knowns->count; i++)
        files[i] = knowns->items[i]->file;
    return files;
}

static void check(Loading *loading) {
    Review *review = &loading->review;
    Arena *arena = &review->arena;
    workers_init(&review->workers, arena, 1);
    const Sources sources = {files_of(arena, &review->checked),
                             files_of(arena, &review->read),
                             review->checked.count,
                             review->read.count,
                             loading->specs,
                             .grows = true,
                             .skims = !loading->request->strict};
    Program *program = program_build(&review->workers, names_new_over(arena, loading->names), &sources);
    Checker *checker =
        checker_new(analyse_program(program), loading->request->strict ? CHECK_STRICTLY : CHECK_DECLARED);
    check_program(checker);
    review->findings = checker->findings;
    add_defects(program, &review->findings);
    finish_findings(arena, &review->findings);
    review->checker = checker;
}

static void *check_while_memory_lasts(void *loading) {
    jmp_buf exhausted;
    ((Loading *)loading)->review.arena.exhausted = &exhausted;
    if (!setjmp(exhausted))
        check(loading);
    return NULL;
}

static void check_on_own_stack(Loading *loading) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) == 0) {
        if (pthread_attr_setstacksize(&attributes, CHECKER_STACK) == 0 &&
            pthread_create(&thread, &attributes, check_while_memory_lasts, loading) == 0)
            pthread_join(thread, NULL);
        pthread_attr_destroy(&attributes);
    }
    loading->review.arena.exhausted = loading->arena->exhausted;
    if (!loading->review.checker)
        arena_fail(loading->arena);
}

Known *known_in_review(const Review *review, const Class *class) {
    if (!class || !class->file)
        return NULL;
    return class->id < review->checked.count ? review->checked.items[class->id]
                                             : review->read.items[class->id - review->checked.count];
}

const Class *class_in_review(Loading *loading, const char *dotted) {
    if (!dotted)
        return NULL;
    const size_t length = strlen(dotted);
    return program_find(loading->review.checker->program, slashed_name(&loading->scratch, dotted, length),
                        length);
}

/* Every name that the words may stand for becomes a mention, so that a class that arrives under it is
 * noticed. */
static bool mention_lack(Known *from, const char *name) {
    Loading *loading = from->loader->loading;
    Name interned = names_intern_string(loading->names, loading->arena, name);
    FOR_EACH (earlier, *known_mentions(from))
        if (*earlier == interned)
            return false;
    VEC_PUSH(&from->loader->arena, &from->mentions, interned);
    return loader_find(from->loader, interned);
}

/* Whether it has led to a class that the review lacked. */
static bool follow_lack(Known *from, const NameList *words) {
    Arena *scratch = &from->loader->loading->scratch;
    const int package = (int)folder_length(from->file->name);
    bool is_found =
        mention_lack(from, arena_printf(scratch, "%.*s%s", package, from->file->name, words->items[0]));
    Text qualified = {.arena = scratch};
    FOR_EACH (word, *words) {
        text_printf(&qualified, "%s%s", qualified.length ? "/" : "", *word);
        is_found |= mention_lack(from, text_string(&qualified));
    }
    const Known *imported = is_found ? NULL : loader_find_by_simple_name(from->loader, words->items[0]);
    return is_found || (imported && mention_lack(from, imported->file->name));
}

/* A declaration may name a class that its class file mentions nowhere else. */
static bool follow_lacks(Loading *loading) {
    const Review *review = &loading->review;
    bool has_found = false;
    FOR_EACH (lack, *review->checker->program->lacks) {
        Known *from = known_in_review(review, lack->from);
        has_found |= from && follow_lack(from, &lack->words);
    }
    loading->growth += has_found;
    return has_found;
}

void review_classes(Loading *loading, const Knowns *roots, Horizon horizon) {
    do {
        review_clear(&loading->review);
        gather_context(loading, roots, horizon);
        check_on_own_stack(loading);
    } while (follow_lacks(loading) || learn_relays(loading));
}
