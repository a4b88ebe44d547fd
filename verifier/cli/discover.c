/* Each JVM makes one file in a folder of ours. It has no ending until an included class loads, `.part` from
 * then on, and `.runs` once it is whole. */
#include "verifier/cli/discover.h"

#include <dirent.h>
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "verifier/cli/launch.h"
#include "verifier/cli/problems.h"
#include "verifier/cli/progress.h"
#include "verifier/console/complain.h"
#include "verifier/console/output.h"

#define WHOLE ".runs"
#define UNFINISHED ".part"

enum { LARGEST_RECORDING = 1 << 30 };

typedef struct {
    Arena *arena;
    safejvml *verifier;
    const Arguments *arguments;
    const char *runs; /* where the runs are kept; NULL if the spec goes to no regular file */
    const char *folder;
} Session;

static bool add_recording(const Session *session, const char *path) {
    const uint8_t *bytes = NULL;
    size_t size = 0;
    const char *cause = file_read(session->arena, path, LARGEST_RECORDING, &bytes, &size);
    if (cause)
        return complain("%s: %s", path, cause);
    const char *error = safejvml_add_recording(session->verifier, path, bytes, size);
    return !error || complain("%s", error);
}

/* A run may be long, so all that would spoil it is found out first. */
static bool can_write(Arena *arena, const char *path) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return complain("cannot write to %s: %s", path, strerror(EISDIR));
    return access(exists ? path : dirname(arena_printf(arena, "%s", path)), W_OK) == 0 ||
           complain("cannot write to %s: %s", path, strerror(errno));
}

static bool add_earlier_runs(const Session *session) {
    const char *output = session->arguments->output;
    if (!was_given(session->arguments, OPTION_MERGE))
        return true;
    if (session->runs && access(session->runs, F_OK) == 0)
        return add_recording(session, session->runs);
    return access(output, F_OK) != 0 ||
           complain("--merge needs the runs behind %s, but there is no %s" WHOLE, output, output);
}

static bool make_folder(Session *session) {
    const char *parent = getenv("TMPDIR");
    const bool is_usable = parent && *parent == '/' && !strpbrk(parent, ",\"");
    char *folder = arena_printf(session->arena, "%s/safejvml-XXXXXX", is_usable ? parent : "/tmp");
    session->folder = mkdtemp(folder);
    return session->folder || complain("cannot make the folder %s: %s", folder, strerror(errno));
}

static Paths files_of(const Session *session) {
    Paths files = {0};
    DIR *folder = opendir(session->folder);
    for (const struct dirent *file = folder ? readdir(folder) : NULL; file; file = readdir(folder))
        if (*file->d_name != '.')
            VEC_PUSH(session->arena, &files,
                     arena_printf(session->arena, "%s/%s", session->folder, file->d_name));
    if (folder)
        closedir(folder);
    sort_strings(files.items, files.count);
    return files;
}

static void remove_folder(const Session *session) {
    const Paths files = files_of(session);
    FOR_EACH (file, files)
        (void)unlink(*file);
    (void)rmdir(session->folder);
}

static const char *why_unusable(const Session *session, const Paths *files, Ending ending) {
    const Arguments *arguments = session->arguments;
    const char *killed = ending.signal ? arena_printf(session->arena, " (signal %d)", ending.signal) : "";
    bool has_whole = false;
    FOR_EACH (file, *files) {
        if (ends_with(*file, UNFINISHED))
            return arena_printf(session->arena,
                                "a JVM crashed or was killed%s before it had written its recording", killed);
        has_whole |= ends_with(*file, WHOLE);
    }
    if (!files->count)
        return arena_printf(session->arena, "%s started no JVM with the agent%s", *arguments->program,
                            killed);
    return has_whole
               ? NULL
               : arena_printf(session->arena, "the program loaded no class of %s%s%s",
                              *arguments->included.items,
                              arguments->included.count > 1 ? " or the other included packages" : "", killed);
}

static bool collect(const Session *session, Ending ending) {
    const Paths early = files_of(session);
    FOR_EACH (file, early)
        if (ends_with(*file, UNFINISHED))
            await_recorder(*file);
    const Paths files = files_of(session);
    const char *problem = why_unusable(session, &files, ending);
    if (problem)
        return complain("%s, so %s was not written", problem, session->arguments->output);
    FOR_EACH (file, files)
        if (ends_with(*file, WHOLE) && !add_recording(session, *file))
            return false;
    return true;
}

static safejvml_status write_spec(const Session *session) {
    safejvml *verifier = session->verifier;
    const char *output = session->arguments->output;
    progress_show(verifier);
    const safejvml_status status = safejvml_discover(verifier, output);
    progress_clear();
    print_problems(verifier);
    const char *spec = safejvml_inferred_spec(verifier);
    if (status != SAFEJVML_NO_FINDINGS || !spec) {
        complain("%s was not written", output);
        return status == SAFEJVML_FAULT ? status : SAFEJVML_BAD_INPUT;
    }
    if ((session->runs &&
         !output_to_file(session->arena, session->runs, safejvml_merged_recording(verifier))) ||
        !output_to_file(session->arena, output, spec))
        return SAFEJVML_BAD_INPUT;
    const char *report = safejvml_report(verifier, SAFEJVML_TEXT);
    (void)fprintf(stderr, "%s\n%s", safejvml_discovery_summary(verifier), report ? report : "");
    return status;
}

static bool are_readable(const Paths *paths) {
    FOR_EACH (path, *paths)
        if (access(*path, R_OK) != 0)
            return complain("%s: %s", *path, strerror(errno));
    return true;
}

/* /dev/stderr may lead to a regular file, but has no place beside it. */
static bool is_stream(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 &&
           (!S_ISREG(status.st_mode) || starts_with(path, "/dev/std") || starts_with(path, "/dev/fd/"));
}

static bool prepare(Session *session) {
    const char *output = session->arguments->output;
    session->runs = is_stream(output) ? NULL : arena_printf(session->arena, "%s" WHOLE, output);
    return can_write(session->arena, output) &&
           (!session->runs || can_write(session->arena, session->runs)) &&
           are_readable(&session->arguments->specs) && add_earlier_runs(session) && make_folder(session);
}

int discover(Arena *arena, safejvml *verifier, const Arguments *arguments) {
    Session session = {arena, verifier, arguments, NULL, NULL};
    if (!prepare(&session))
        return SAFEJVML_BAD_INPUT;
    const char *flag = agent_flag(arena, arguments, session.folder);
    start_relaying_signals();
    const Ending ending = flag ? run_program(arena, arguments->program, flag) : (Ending){0};
    const bool is_recorded = ending.has_run && collect(&session, ending);
    remove_folder(&session);
    stop_relaying_signals();
    const safejvml_status status = is_recorded ? write_spec(&session) : SAFEJVML_BAD_INPUT;
    return ending.status ? ending.status : (int)status;
}
