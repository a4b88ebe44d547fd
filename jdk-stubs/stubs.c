/* The stubs are ordinary spec files, read by the ordinary parser. */
#include "jdk-stubs/stubs.h"

#include "jdk-stubs/embedded.h"

bool stubs_parse(Arena *arena, Names *names, ClassDecls *classes, SpecErrors *errors) {
    bool parsed = true;
    for (const EmbeddedFile *file = STUB_FILES; file < STUB_FILES + STUB_FILE_COUNT; file++)
        parsed &= spec_parse(arena, names, file->path, file->start, (size_t)(file->end - file->start),
                             classes, errors);
    return parsed;
}
