#define _XOPEN_SOURCE 700 /* NOLINT: realpath */

#include "verifier/console/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "verifier/console/complain.h"

enum { PERMISSIONS = 0777, NEW_FILE_PERMISSIONS = 0666 };

/* The functions that return an int give 0 or an errno value. */

static int write_all(int descriptor, const char *text) {
    for (size_t left = strlen(text); left;) {
        const ssize_t written = write(descriptor, text, left);
        if (written < 0 && errno != EINTR)
            return errno;
        if (written > 0) {
            text += written;
            left -= (size_t)written;
        }
    }
    return 0;
}

static int close_after(int descriptor, int error) {
    return close(descriptor) != 0 && !error ? errno : error;
}

static int write_in_place(const char *path, const char *text) {
    const int descriptor = open(path, O_WRONLY);
    return descriptor < 0 ? errno : close_after(descriptor, write_all(descriptor, text));
}

static int write_and_rename(Arena *arena, const char *path, mode_t mode, const char *text) {
    char *draft = arena_printf(arena, "%s/.safejvml-XXXXXX", dirname(arena_printf(arena, "%s", path)));
    const int descriptor = mkstemp(draft);
    if (descriptor < 0)
        return errno;
    (void)fchmod(descriptor, mode); /* some file systems have no modes */
    int error = write_all(descriptor, text);
    if (!error && fsync(descriptor) != 0)
        error = errno;
    error = close_after(descriptor, error);
    if (!error && rename(draft, path) != 0)
        error = errno;
    if (error)
        (void)unlink(draft);
    return error;
}

static mode_t new_file_mode(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return NEW_FILE_PERMISSIONS & ~mask;
}

static bool is_same(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

static int write_file(Arena *arena, const char *path, const char *text) {
    struct stat old;
    struct stat standard_output;
    char target[PATH_MAX];
    if (stat(path, &old) != 0)
        return errno == ENOENT ? write_and_rename(arena, path, new_file_mode(), text) : errno;
    if (fstat(STDOUT_FILENO, &standard_output) == 0 && is_same(&old, &standard_output))
        return write_all(STDOUT_FILENO, text);
    if (!S_ISREG(old.st_mode))
        return write_in_place(path, text);
    /* Renaming would override a file's write protection, and replace a link instead of its target. */
    if (access(path, W_OK) != 0 || !realpath(path, target))
        return errno;
    return write_and_rename(arena, target, old.st_mode & PERMISSIONS, text);
}

static bool succeeded(const char *destination, int error) {
    return !error || complain("cannot write to %s: %s", destination,
                              error == EPIPE ? "the reader closed the pipe" : strerror(error));
}

bool output_to_stdout(const char *text) {
    return succeeded("standard output", write_all(STDOUT_FILENO, text));
}

bool output_to_file(Arena *arena, const char *path, const char *text) {
    return succeeded(path, write_file(arena, path, text));
}

bool is_same_file(const char *path, const char *other) {
    struct stat first;
    struct stat second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && is_same(&first, &second);
}

bool takes_escapes(int descriptor) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(no_color && *no_color) && !(terminal && strcmp(terminal, "dumb") == 0);
}
