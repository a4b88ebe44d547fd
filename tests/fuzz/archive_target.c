/* The input is an archive. It is loaded and stamped, and stamping must not lose a class. */
#include <stdio.h>

#include "base/text.h"
#include "classfile/loader.h"
#include "tests/fuzz/target.h"
#include "verifier/annotate_files.h"

/* 0 if any of it is unreadable. */
static uint32_t count_classes(Bench *bench, Bytes archive) {
    FILE *file = tmpfile();
    REQUIRE(file && fwrite(archive.bytes, 1, archive.size, file) == archive.size && fflush(file) == 0);
    Loaded loaded = {0};
    load_path(bench->workers, bench->names, arena_printf(bench->arena, "/dev/fd/%d", fileno(file)), &loaded);
    REQUIRE(fclose(file) == 0);
    FOR_EACH (problem, loaded.problems)
        if (problem->kind != LOAD_WARNING)
            return 0;
    return loaded.classes.count;
}

void fuzz(Bench *bench, Bytes input) {
    const uint32_t classes = count_classes(bench, input);
    Outcome outcome = {0};
    Stamper stamper = {bench->arena, bench->names, .drop_signature = true, .outcome = &outcome,
                       .stamped = &(Stamped){0}};
    const Bytes stamped = stamp_file(&stamper, "a.jar", input);
    if (classes && !outcome.errors.count)
        REQUIRE(count_classes(bench, stamped) == classes);
}
