/* The input is a spec file. It is refused with a place, or else what is written of it reads back the same. */
#include "annotations/spec.h"
#include "annotations/spec_writer.h"
#include "base/text.h"
#include "tests/fuzz/target.h"

/* NULL if the text is refused. */
static const char *rewritten(Bench *bench, const char *text, size_t length, SpecErrors *errors) {
    ClassDecls classes = {0};
    const bool is_read = spec_parse(bench->arena, bench->names, "a.locks", text, length, &classes, errors);
    REQUIRE(is_read == !errors->count);
    FOR_EACH (error, *errors)
        REQUIRE(error->origin.line && error->origin.column && *error->message);
    return is_read ? spec_write(bench->arena, &classes, NULL) : NULL;
}

void fuzz(Bench *bench, Bytes input) {
    const char *first = rewritten(bench, (const char *)input.bytes, input.size, &(SpecErrors){0});
    if (!first)
        return;
    SpecErrors errors = {0};
    const char *second = rewritten(bench, first, strlen(first), &errors);
    /* Overloads may share a clause on a parameter that only some have, and they are written apart. */
    REQUIRE(second ? strcmp(first, second) == 0 : starts_with(errors.items->message, "this method has no"));
}
