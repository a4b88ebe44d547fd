#include "verifier/inputs.h"

#include "base/file.h"
#include "base/text.h"
#include "jdk-stubs/stubs.h"

enum { LARGEST_SPEC_FILE = 256 << 20 };

static void add_spec_errors(Arena *arena, const SpecErrors *found, Strings *errors) {
    FOR_EACH (error, *found)
        VEC_PUSH(arena, errors,
                 arena_printf(arena, "%s:%u:%u: %s", error->origin.file, error->origin.line,
                              error->origin.column, error->message));
}

ClassDecls inputs_read_specs(Arena *arena, Names *names, const Strings *paths, Strings *errors) {
    ClassDecls specs = {0};
    FOR_EACH (path, *paths) {
        const uint8_t *bytes = NULL;
        size_t size = 0;
        SpecErrors found = {0};
        const char *cause = file_read(arena, *path, LARGEST_SPEC_FILE, &bytes, &size);
        if (cause)
            VEC_PUSH(arena, errors, arena_printf(arena, "%s: %s", *path, cause));
        else if (!spec_parse(arena, names, *path, (const char *)bytes, size, &specs, &found))
            add_spec_errors(arena, &found, errors);
    }
    return specs;
}

struct Indexing {
    Names *names;
    ClassDecls specs;
    SpecErrors errors;
    const SpecIndex *index;
};

static void index_with_stubs(void *context, Worker *worker, size_t index) {
    (void)index;
    Indexing *indexing = context;
    ClassDecls stubs = {0};
    (void)stubs_parse(&worker->keep, indexing->names, &stubs, &indexing->errors);
    indexing->index = spec_index_new(&worker->keep, &indexing->specs, &stubs);
}

Indexing *inputs_begin_index(Workers *workers, Names *names, ClassDecls specs) {
    Indexing *indexing = arena_copy(workers->home, &(Indexing){names, .specs = specs}, sizeof *indexing);
    workers_begin_aside(workers, index_with_stubs, indexing);
    return indexing;
}

const SpecIndex *inputs_finish_index(Workers *workers, Indexing *indexing, Strings *errors, bool *our_fault) {
    workers_finish_aside(workers);
    add_spec_errors(workers->home, &indexing->errors, errors);
    *our_fault |= indexing->errors.count > 0;
    return indexing->index;
}
