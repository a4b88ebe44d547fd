#include "verifier/malformed.h"

#include "verifier/rules/describe.h"

static Finding malformed_at(Arena *arena, Place place, const char *location, Malformed why) {
    place.file = location;
    place.line = 0;
    const char *cause =
        place.method ? arena_printf(arena, "in %s, %s", place.shown_as, why.cause) : why.cause;
    return (Finding){.rule = RULE_MALFORMED_CLASS,
                     .subject = place.class_name ? place.class_name : location,
                     .place = place,
                     .message = arena_printf(arena, "malformed at byte %u: %s", why.offset, cause),
                     .offset = why.offset};
}

Finding malformed_file(Arena *arena, const char *location, Malformed why) {
    return malformed_at(arena, (Place){.pc = NO_PC}, location, why);
}

void add_defects(const Program *program, Findings *findings) {
    Arena *arena = program->arena;
    FOR_EACH (defect, program->defects) {
        const Place place =
            defect->method ? place_of_method(arena, defect->method) : place_of_class(arena, defect->class);
        VEC_PUSH(arena, findings, malformed_at(arena, place, defect->class->file->location, defect->why));
    }
}
