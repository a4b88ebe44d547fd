/* The recording's file. Its ending tells the command how far this JVM got, and a lock on it that it still
 * runs. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"
#include "verifier/agent/recording/tables.h"
#include "verifier/console/complain.h"

const char *journal_open(Recorder *recorder) {
    Arena *arena = &recorder->arena;
    Journal *journal = &recorder->journal;
    char *stem = arena_printf(arena, "%s/jvm-XXXXXX", recorder->options->recordings);
    journal->stem = stem;
    journal->descriptor = mkstemp(stem);
    if (journal->descriptor < 0)
        return arena_printf(arena, "record=%s cannot be written: %s", recorder->options->recordings,
                            file_error(arena, errno));
    (void)fcntl(journal->descriptor, F_SETFD, FD_CLOEXEC);
    (void)fcntl(journal->descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK});
    return NULL;
}

static bool needs_escape(char byte) {
    return (unsigned char)byte < ' ' || byte == '%';
}

/* The result is interned. */
const char *journal_escape(Recorder *recorder, const char *text) {
    const char *end = text;
    while (*end && !needs_escape(*end))
        end++;
    if (!*end)
        return names_intern_string(recorder->names, &recorder->arena, text);
    Text escaped = {.arena = &recorder->arena};
    for (; *text; text++)
        if (needs_escape(*text))
            text_printf(&escaped, "%%%02x", (unsigned)*text);
        else
            text_add_bytes(&escaped, text, 1);
    return names_intern_string(recorder->names, &recorder->arena, text_string(&escaped));
}

void journal_add(Recorder *recorder, const char *line) {
    Journal *journal = &recorder->journal;
    Name name = names_intern_string(recorder->names, &recorder->arena, line);
    void **seen = map_slot(&recorder->arena, &journal->written, name, NULL);
    if (!*seen)
        VEC_PUSH(&recorder->arena, &journal->lines, name);
    *seen = journal;
}

static const char *path_with(Recorder *recorder, const char *ending) {
    return arena_printf(&recorder->arena, "%s%s", recorder->journal.stem, ending);
}

void journal_note_included(Recorder *recorder) {
    if (!recorder->journal.has_included)
        (void)rename(recorder->journal.stem, path_with(recorder, ".part"));
    recorder->journal.has_included = true;
}

static const char *phase_of(const Row *row) {
    if (row->phase != PHASE_EARLY)
        return row->phase == PHASE_HANDED ? "handed" : "shared";
    return row->precedes_sharing ? "before" : "alone";
}

static void write_lines(const Journal *journal, FILE *file) {
    (void)fputs("safejvml-runs 1\nrun\n", file);
    FOR_EACH (line, journal->lines)
        (void)fprintf(file, "%s\n", *line);
    FOR_EACH (each, journal->rows) {
        const Row *row = *each;
        for (size_t i = 0; i < COUNT_OF(row->threads) && row->threads[i]; i++)
            (void)fprintf(file, "access\t%s\t%s\t%s\t%s%s\n", row->site, phase_of(row),
                          row->has_common_lock ? "common" : "-", row->threads[i], row->locks);
    }
    (void)fputs("end\n", file);
}

/* The file stays open, since closing it would give up the lock before the JVM has gone. */
void journal_close(Recorder *recorder, JNIEnv *env, void *unused) {
    (void)env;
    (void)unused;
    recorder->has_ended = true;
    if (!recorder->journal.has_included)
        return;
    FILE *file = fdopen(recorder->journal.descriptor, "w");
    if (file)
        write_lines(&recorder->journal, file);
    if (!file || fflush(file) != 0 || ferror(file) ||
        rename(path_with(recorder, ".part"), path_with(recorder, ".runs")) != 0)
        complain("cannot write the recording %s: %s", path_with(recorder, ".runs"),
                 file_error(&recorder->arena, errno));
}
