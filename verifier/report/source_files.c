#include "verifier/report/source_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "classfile/folder.h"

typedef struct {
    Arena *arena;
    Strings folders;
    Strings *files;
} Walk;

/* A class file may name any file as its source, and a report must not quote a key or a password from it. */
static bool is_source_name(const char *name) {
    static const char *const ENDINGS[] = {".java",   ".kt",  ".kts",  ".scala",
                                          ".groovy", ".clj", ".cljc", ".aj"};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (ends_with(name, ENDINGS[i]))
            return true;
    return false;
}

static void add_members(Walk *walk, DIR *stream, const char *folder) {
    for (const struct dirent *member = readdir(stream); member; member = readdir(stream)) {
        struct stat status;
        if (member->d_name[0] == '.' ||
            fstatat(dirfd(stream), member->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            continue;
        if (S_ISDIR(status.st_mode))
            VEC_PUSH(walk->arena, &walk->folders, folder_path(walk->arena, folder, member->d_name));
        else if (S_ISREG(status.st_mode) && is_source_name(member->d_name))
            VEC_PUSH(walk->arena, walk->files, folder_path(walk->arena, folder, member->d_name));
    }
}

/* Stands between the arena and its `exhausted` point, so that the caller gets to close the stream. */
static bool add_members_or_run_out(Walk *walk, DIR *stream, const char *folder) {
    jmp_buf *const outer = walk->arena->exhausted;
    jmp_buf exhausted;
    if (setjmp(exhausted)) {
        walk->arena->exhausted = outer;
        return false;
    }
    walk->arena->exhausted = &exhausted;
    add_members(walk, stream, folder);
    walk->arena->exhausted = outer;
    return true;
}

const char *list_source_files(Arena *arena, const char *root, Strings *files) {
    Walk walk = {arena, .files = files};
    VEC_PUSH(arena, &walk.folders, "");
    for (uint32_t i = 0; i < walk.folders.count; i++) {
        DIR *stream = opendir(folder_path(arena, root, walk.folders.items[i]));
        if (!stream && !i)
            return file_error(arena, errno);
        if (!stream)
            continue;
        const bool is_read = add_members_or_run_out(&walk, stream, walk.folders.items[i]);
        closedir(stream);
        if (!is_read)
            arena_fail(arena);
    }
    return NULL;
}
