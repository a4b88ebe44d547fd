/* The part of safejvml.h that checks classes as they load. */
#include <unistd.h>

#include "base/url.h"
#include "verifier/handle.h"
#include "verifier/inputs.h"
#include "verifier/loading/loading.h"
#include "verifier/report/diagnostics.h"

enum { MOST_FINDINGS_TOLD = 10, MOST_OPEN_JARS = 128 };

void loading_free(Loading *loading) {
    if (!loading)
        return;
    review_clear(&loading->review);
    arena_free(&loading->review.arena);
    arena_free(&loading->scratch);
    loaders_free(loading);
    forecast_free(loading);
}

/* A jar stays open until its loader is collected, and the program must not run short for that. */
static unsigned descriptors_to_spare(void) {
    enum { SHARE = 32 };
    const long most = sysconf(_SC_OPEN_MAX);
    return most >= 0 && most / SHARE < MOST_OPEN_JARS ? (unsigned)(most / SHARE) : MOST_OPEN_JARS;
}

static bool start_loading(Run *run, const Request *request, bool enforces) {
    Arena *arena = &run->arena;
    Outcome *outcome = &run->outcome;
    *outcome = (Outcome){.command = "agent", .strict = request->strict, .verdict = VERDICT_PARTIAL};
    Loading *loading = run->loading = ARENA_NEW(arena, Loading);
    *loading = (Loading){arena,
                         {.exhausted = arena->exhausted},
                         request,
                         outcome,
                         names_new_lasting(arena),
                         .review.arena.exhausted = arena->exhausted,
                         .spare_descriptors = descriptors_to_spare(),
                         .growth = 1,
                         .enforces = enforces};
    workers_init(&run->workers, arena, 1);
    workers_expect_much(&run->workers);
    const ClassDecls specs = inputs_read_specs(arena, loading->names, &request->specs, &outcome->errors);
    Indexing *indexing = inputs_begin_index(&run->workers, loading->names, specs);
    bool our_fault = false;
    loading->specs = inputs_finish_index(&run->workers, indexing, &outcome->errors, &our_fault);
    loading->baseline = request->baseline ? baseline_read(arena, request->baseline, &outcome->errors) : NULL;
    index_stubs(loading);
    run->sources =
        source_tree_new(arena, &request->source_roots, &request->paths, &request->specs, &outcome->errors);
    VEC_PUSH(arena, &outcome->paths, "PATH"); /* for the command that a text report suggests */
    return !our_fault;
}

safejvml_status safejvml_start_loading(safejvml *verifier, bool enforces) {
    forget_run(verifier);
    Run *run = &verifier->run;
    run->state = RUN_OUT_OF_MEMORY;
    if (verifier->request_is_incomplete)
        return SAFEJVML_FAULT;
    if (setjmp(verifier->exhausted)) {
        run->state = RUN_OUT_OF_MEMORY;
        return SAFEJVML_FAULT;
    }
    run->state = start_loading(run, &verifier->request, enforces) ? RUN_DONE : RUN_FAULTED;
    return publish_run(run);
}

static bool is_loading(const safejvml *verifier) {
    return verifier->run.loading && verifier->run.state == RUN_DONE && !verifier->run.outcome.errors.count;
}

/* A step that was cut short may have left anything half done, so nothing passes after it. */
static safejvml_status break_down(safejvml *verifier) {
    verifier->run.state = RUN_OUT_OF_MEMORY;
    return SAFEJVML_FAULT;
}

void safejvml_warm_up(safejvml *verifier, const char *class_path, const char *main_class,
                      bool (*has_time)(void *context), void *context) {
    if (!is_loading(verifier) || verifier->run.loading->newest ||
        verifier->run.loading->forecast.shelves.count)
        return;
    if (setjmp(verifier->exhausted)) {
        break_down(verifier);
        return;
    }
    Loading *loading = verifier->run.loading;
    forecast_start(loading, class_path, main_class);
    do
        arena_reset(&loading->scratch);
    while (has_time(context) && forecast_step(loading));
}

safejvml_loader *safejvml_loader_new(safejvml *verifier, safejvml_loader *parent, bool is_watched) {
    if (!is_loading(verifier))
        return NULL;
    if (setjmp(verifier->exhausted)) {
        break_down(verifier);
        return NULL;
    }
    return loader_new(verifier->run.loading, parent, is_watched);
}

void safejvml_loader_add_url(safejvml *verifier, safejvml_loader *loader, const char *url) {
    if (!is_loading(verifier) || !loader)
        return;
    if (setjmp(verifier->exhausted)) {
        break_down(verifier);
        return;
    }
    arena_reset(&loader->loading->scratch);
    const char *path = url_to_path(&loader->loading->scratch, url);
    if (path)
        loader_add_path(loader, path);
}

void safejvml_loader_free(safejvml *verifier, safejvml_loader *loader) {
    if (is_loading(verifier) && loader)
        loader_retire(loader);
}

static const char *tell(Loading *loading, const char *class_name, const Findings *findings) {
    Page page = {.text = {.arena = &loading->scratch}};
    bool is_own = true;
    FOR_EACH (finding, *findings)
        is_own &= !finding->place.class_name || strcmp(finding->place.class_name, class_name) == 0;
    page_write(&page, INK_PLAIN, loading->enforces ? "safejvml refuses %s" : "safejvml would refuse %s",
               class_name);
    page_write(&page, INK_PLAIN,
               is_own ? ":" : ", because of what it completes in classes that came before it:");
    page_end_line(&page);
    for (uint32_t i = 0; i < findings->count && i < MOST_FINDINGS_TOLD; i++)
        write_finding(&page, &findings->items[i]);
    if (findings->count > MOST_FINDINGS_TOLD)
        page_write(&page, INK_PLAIN, "... and %u more", findings->count - MOST_FINDINGS_TOLD);
    while (page.text.bytes[page.text.length - 1] == '\n')
        page.text.bytes[--page.text.length] = '\0';
    return text_string(&page.text);
}

safejvml_status safejvml_loader_check(safejvml *verifier, safejvml_loader *loader, const char *name,
                                      const void *bytes, size_t size, const char **message) {
    *message = "safejvml cannot check any class: it has run out of memory, or was not started";
    if (!is_loading(verifier) || !loader)
        return SAFEJVML_FAULT;
    if (setjmp(verifier->exhausted))
        return break_down(verifier);
    Loading *loading = loader->loading;
    arena_reset(&loading->scratch);
    const char *class_name = NULL;
    const Findings findings =
        admit_class(loader, name ? name : "a class without a name", bytes, size, &class_name);
    review_clear(&loading->review);
    *message = findings.count ? tell(loading, class_name, &findings) : NULL;
    return !findings.count                                ? SAFEJVML_NO_FINDINGS
           : findings.items->rule == RULE_MALFORMED_CLASS ? SAFEJVML_BAD_INPUT
                                                          : SAFEJVML_FINDINGS;
}

bool safejvml_package_has(const char *package, const char *name) {
    return pattern_covers(package, name);
}
