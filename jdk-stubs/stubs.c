/* The stubs are ordinary spec files, read by the ordinary parser. */
#include "jdk-stubs/stubs.h"

#include "jdk-stubs/embedded.h"

size_t stubs_file_count(void) {
    return STUB_FILE_COUNT;
}

bool stubs_parse_file(Arena *arena, Names *names, size_t index, ClassDecls *classes, SpecErrors *errors) {
    const EmbeddedFile *file = &STUB_FILES[index];
    return spec_parse(arena, names, file->path, file->start, (size_t)(file->end - file->start), classes,
                      errors);
}

bool stubs_parse(Arena *arena, Names *names, ClassDecls *classes, SpecErrors *errors) {
    bool parsed = true;
    for (size_t i = 0; i < STUB_FILE_COUNT; i++)
        parsed &= stubs_parse_file(arena, names, i, classes, errors);
    return parsed;
}
