/* Notes where classes come from, so that the code that did not run can be read too. */
#include <inttypes.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/url.h"
#include "verifier/agent/recording/tables.h"

enum { LONGEST_URL = 3 * PATH_MAX };

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* NULL unless it is on a disk. */
static char *location_of(Recorder *recorder, JNIEnv *env, jobject domain) {
    const JavaFields *fields = &recorder->java_fields;
    jobject url = java_domain_url(env, fields, domain);
    char text[LONGEST_URL];
    char *path =
        java_url_text(env, fields, url, text, sizeof text) ? url_to_path(&recorder->arena, text) : NULL;
    char *inside = path ? strstr(path, "!/") : NULL;
    if (inside && access(path, F_OK) != 0)
        *inside = '\0';
    return path;
}

/* A folder on the class path may be `.`, with all sorts of things in it. So only the outermost package is
 * taken that is included, or for a library the outermost of all. */
static const char *part_of_folder(Recorder *recorder, const char *folder, const char *name, bool is_input) {
    Arena *arena = &recorder->arena;
    const char *slash = ends_with(folder, "/") ? "" : "/";
    const char *file = arena_printf(arena, "%s%s%s.class", folder, slash, name);
    if (access(file, R_OK) != 0)
        return NULL;
    for (const char *end = strchr(name, '/'); end; end = strchr(end + 1, '/')) {
        const char *package = arena_printf(arena, "%.*s", (int)(end - name), name);
        if (!is_input || !strchr(end + 1, '/') || is_included(recorder, package))
            return arena_printf(arena, "%s%s%s", folder, slash, package);
    }
    return is_input ? folder : file;
}

/* NULL if no file holds the class, as when Java was given a source file. */
static const char *source_of(Recorder *recorder, JNIEnv *env, const Arrival *arrival, bool is_input) {
    const char *path = location_of(recorder, env, arrival->domain);
    if (!path || ends_with(path, ".java") || access(path, R_OK) != 0)
        return NULL;
    return is_folder(path) ? part_of_folder(recorder, path, arrival->name, is_input) : path;
}

static uint64_t hash_of(const Arrival *arrival) {
    uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
    for (size_t i = 0; i < arrival->size; i++)
        hash = (hash ^ arrival->bytes[i]) * 0x100000001b3U;
    return hash;
}

static void add_bytes(Recorder *recorder, const char *name, const Arrival *arrival) {
    static const char DIGITS[] = "0123456789abcdef";
    Text line = {.arena = &recorder->arena};
    text_printf(&line, "bytes\t%s\t", name);
    for (size_t i = 0; i < arrival->size; i++)
        text_add_bytes(&line, (char[]){DIGITS[arrival->bytes[i] >> 4], DIGITS[arrival->bytes[i] & 0xf]}, 2);
    journal_add(recorder, text_string(&line));
}

void note_source(Recorder *recorder, JNIEnv *env, void *arrival) {
    const Arrival *class = arrival;
    Arena *arena = &recorder->arena;
    const bool is_input = is_included(recorder, class->name);
    const char *source = source_of(recorder, env, class, is_input);
    if (source)
        journal_add(recorder, arena_printf(arena, "%s\t%s", is_input ? "input" : "library",
                                           journal_escape(recorder, source)));
    if (!is_input)
        return;
    const char *name = journal_escape(recorder, class->name);
    *map_slot(arena, &recorder->included, name, NULL) = recorder;
    journal_note_included(recorder);
    journal_add(recorder, arena_printf(arena, "class\t%s\t%016" PRIx64, name, hash_of(class)));
    if (!source)
        add_bytes(recorder, name, class);
}
