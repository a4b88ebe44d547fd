#define _XOPEN_SOURCE 700 /* NOLINT: realpath */

#include "verifier/annotate_output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

enum { PERMISSIONS = 0777, COPY_BLOCK = 1 << 16, MOST_NAMES_TRIED = 1000 };

/* The functions that return an int give 0 or an errno value. */

static const char *failure(Drafts *drafts, const char *path, int error) {
    return error
               ? arena_printf(drafts->arena, "cannot write to %s: %s", path, file_error(drafts->arena, error))
               : NULL;
}

/* It is listed before it is made, so that running out of memory cannot lose track of it. mkstemp would not
 * do: it ignores the umask, which a library cannot ask for without changing it. */
static Draft *new_draft(Drafts *drafts, const char *target, bool is_folder) {
    Arena *arena = drafts->arena;
    const char *folder = dirname(arena_printf(arena, "%s", target));
    const char *path = NULL;
    struct stat status;
    for (unsigned tried = 0; !path || (tried < MOST_NAMES_TRIED && lstat(path, &status) == 0); tried++)
        path = arena_printf(arena, "%s/.safejvml-%ld-%p-%u", folder, (long)getpid(), (void *)drafts,
                            drafts->serial++);
    VEC_PUSH(arena, &drafts->made, (Draft){path, target, is_folder});
    return &drafts->made.items[drafts->made.count - 1];
}

/* For the latest draft, which could not be made: whatever has its name is not ours to remove. */
static int withdraw(Drafts *drafts) {
    drafts->made.count--;
    return errno;
}

/* Renaming would override a file's write protection, and replace a link instead of its target. */
static const char *open_draft(Drafts *drafts, const char *path, mode_t mode, int *descriptor) {
    struct stat old;
    char target[PATH_MAX];
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return arena_printf(drafts->arena, "cannot write to %s: it is not a regular file", path);
    if (exists ? access(path, W_OK) != 0 || !realpath(path, target) : errno != ENOENT)
        return failure(drafts, path, errno);
    const Draft *draft = new_draft(drafts, exists ? arena_printf(drafts->arena, "%s", target) : path, false);
    *descriptor = open(draft->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                       ((exists ? old.st_mode : mode) & PERMISSIONS) | S_IWUSR);
    if (*descriptor < 0)
        return failure(drafts, path, withdraw(drafts));
    if (exists)
        (void)fchmod(*descriptor, old.st_mode & PERMISSIONS); /* some file systems have no modes */
    return NULL;
}

static int write_all(int descriptor, Bytes contents) {
    for (size_t done = 0; done < contents.size;) {
        const ssize_t written = write(descriptor, contents.bytes + done, contents.size - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

static int finish(int descriptor, int error) {
    if (!error && fsync(descriptor) != 0)
        error = errno;
    return close(descriptor) != 0 && !error ? errno : error;
}

const char *draft_file(Drafts *drafts, const char *path, Bytes contents, mode_t mode) {
    int descriptor = -1;
    const char *message = open_draft(drafts, path, mode, &descriptor);
    return message ? message : failure(drafts, path, finish(descriptor, write_all(descriptor, contents)));
}

static int copy_all(int descriptor, const char *source) {
    uint8_t block[COPY_BLOCK];
    const int from = open(source, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (from < 0)
        return errno;
    int error = 0;
    for (ssize_t count = 0; !error && (count = read(from, block, sizeof block));)
        if (count > 0)
            error = write_all(descriptor, (Bytes){block, (size_t)count});
        else if (errno != EINTR)
            error = errno;
    close(from);
    return error;
}

const char *draft_copy(Drafts *drafts, const char *path, const char *source, mode_t mode) {
    int descriptor = -1;
    const char *message = open_draft(drafts, path, mode, &descriptor);
    const int error = message ? 0 : finish(descriptor, copy_all(descriptor, source));
    return error ? arena_printf(drafts->arena, "cannot copy %s: %s", source, file_error(drafts->arena, error))
                 : message;
}

const char *draft_link(Drafts *drafts, const char *path, const char *source_link) {
    char text[PATH_MAX] = {0};
    if (readlink(source_link, text, sizeof text - 1) < 0)
        return failure(drafts, path, errno);
    return symlink(text, new_draft(drafts, path, false)->path) == 0 ? NULL
                                                                    : failure(drafts, path, withdraw(drafts));
}

const char *draft_folder(Drafts *drafts, const char *path) {
    struct stat old;
    if (stat(path, &old) == 0)
        return failure(drafts, path, S_ISDIR(old.st_mode) ? 0 : ENOTDIR);
    VEC_PUSH(drafts->arena, &drafts->made, (Draft){path, NULL, true});
    return mkdir(path, PERMISSIONS) == 0 ? NULL : failure(drafts, path, withdraw(drafts));
}

const char *draft_root(Drafts *drafts, const char **path) {
    const char *target = *path;
    if (access(target, F_OK) == 0)
        return draft_folder(drafts, target);
    *path = new_draft(drafts, target, true)->path;
    return mkdir(*path, PERMISSIONS) == 0 ? NULL : failure(drafts, target, withdraw(drafts));
}

/* From the last to the first, so that a folder is whole before it gets its name. After a failure, files that
 * already have their names stay. */
const char *drafts_commit(Drafts *drafts) {
    for (; drafts->made.count; drafts->made.count--) {
        const Draft *draft = &drafts->made.items[drafts->made.count - 1];
        if (draft->target && rename(draft->path, draft->target) != 0)
            return failure(drafts, draft->target, errno);
    }
    return NULL;
}

void drafts_discard(Drafts *drafts) {
    while (drafts->made.count) {
        const Draft *draft = &drafts->made.items[--drafts->made.count];
        (void)(draft->is_folder ? rmdir : unlink)(draft->path);
    }
}
