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

typedef struct {
    Names *names;
    ClassDecls classes;
    SpecErrors errors;
} StubFile;

static void read_stub_file(void *files, Worker *worker, size_t index) {
    StubFile *file = (StubFile *)files + index;
    stubs_parse_file(&worker->keep, file->names, index, &file->classes, &file->errors);
}

bool inputs_read_stubs(Workers *workers, Names *names, ClassDecls *stubs, Strings *errors) {
    const uint32_t earlier_errors = errors->count;
    StubFile *files = ARENA_ARRAY(workers->home, StubFile, stubs_file_count());
    for (size_t i = 0; i < stubs_file_count(); i++)
        files[i].names = names;
    workers_run(workers, stubs_file_count(), 1, read_stub_file, files);
    for (size_t i = 0; i < stubs_file_count(); i++) {
        FOR_EACH (class, files[i].classes)
            VEC_PUSH(workers->home, stubs, *class);
        add_spec_errors(workers->home, &files[i].errors, errors);
    }
    return errors->count == earlier_errors;
}
