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

bool inputs_read_stubs(Arena *arena, Names *names, ClassDecls *stubs, Strings *errors) {
    SpecErrors found = {0};
    const bool is_read = stubs_parse(arena, names, stubs, &found);
    add_spec_errors(arena, &found, errors);
    return is_read;
}
