#include "classfile/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/map.h"
#include "base/text.h"
#include "classfile/content.h"

typedef struct {
    Arena *scratch, *home;
    const char *root;
    Loaded *loaded;
    bool only_jars; /* directly in the root */
    Map seen;
    NameList folders, links; /* still to be visited */
    NameList files, unfollowed;
    Entries entries;
} Walk;

const char *folder_path(Arena *arena, const char *root, const char *name) {
    return arena_printf(arena, "%s%s%s", root, !*root || !*name || ends_with(root, "/") ? "" : "/", name);
}

static void report(Walk *walk, const char *name, const char *cause) {
    VEC_PUSH(walk->home, &walk->loaded->problems,
             (LoadProblem){LOAD_UNREADABLE, folder_path(walk->home, walk->root, name), cause, 0});
}

static bool is_first_sight(Walk *walk, const struct stat *status) {
    /* A Map's first key must not be NULL, and a device's number may be 0. */
    const void *device = number_as_key(~(uintptr_t)status->st_dev);
    const void *inode = number_as_key((uintptr_t)status->st_ino);
    void **seen = map_slot(walk->scratch, &walk->seen, device, inode);
    const bool is_first = !*seen;
    *seen = walk;
    return is_first;
}

/* Hard links all count: the first name might be one that is later dropped. */
static void add(Walk *walk, const char *name, const struct stat *status, bool is_link) {
    const bool is_first = is_first_sight(walk, status);
    const bool is_expected = content_by_name(name) != CONTENT_OTHER;
    if (is_link && !is_first)
        VEC_PUSH(walk->scratch, &walk->unfollowed, name);
    else if (S_ISREG(status->st_mode))
        VEC_PUSH(walk->scratch, &walk->files, name);
    if (S_ISDIR(status->st_mode)) {
        if (is_first && !(walk->only_jars && *name))
            VEC_PUSH(walk->scratch, &walk->folders, name);
    } else if (!S_ISREG(status->st_mode)) {
        if (is_expected)
            report(walk, name, "not a regular file");
    } else if ((is_first || !is_link) && (status->st_size || is_expected)) {
        VEC_PUSH(walk->scratch, &walk->entries, (Entry){.name = name, .index = walk->entries.count});
    }
}

static void visit(Walk *walk, const char *name) {
    struct stat status;
    if (lstat(folder_path(walk->scratch, walk->root, name), &status) != 0)
        report(walk, name, file_error(walk->home, errno));
    else if (S_ISLNK(status.st_mode))
        VEC_PUSH(walk->scratch, &walk->links, name);
    else
        add(walk, name, &status, false);
}

static void follow(Walk *walk, const char *link) {
    struct stat status;
    if (stat(folder_path(walk->scratch, walk->root, link), &status) == 0)
        add(walk, link, &status, true);
    else if (content_by_name(link) != CONTENT_OTHER)
        report(walk, link, arena_printf(walk->home, "a broken link: %s", file_error(walk->home, errno)));
    else
        VEC_PUSH(walk->scratch, &walk->unfollowed, link);
}

/* Returns 0 or an `errno` value. */
static int read_names(Walk *walk, const char *folder, DIR *stream, NameList *names) {
    for (;;) {
        errno = 0;
        const struct dirent *child = readdir(stream);
        if (!child)
            return errno;
        if (strcmp(child->d_name, ".") != 0 && strcmp(child->d_name, "..") != 0)
            VEC_PUSH(walk->scratch, names, folder_path(walk->scratch, folder, child->d_name));
    }
}

static bool is_jar(const char *name) {
    return (ends_with(name, ".jar") || ends_with(name, ".JAR")) && !is_litter(name);
}

static void search(Walk *walk, const char *folder) {
    NameList names = {0};
    DIR *stream = opendir(folder_path(walk->scratch, walk->root, folder));
    const int error = stream ? read_names(walk, folder, stream, &names) : errno;
    if (stream)
        closedir(stream);
    if (error)
        report(walk, folder, file_error(walk->home, error));
    sort_strings(names.items, names.count);
    FOR_EACH (name, names)
        if (!walk->only_jars || is_jar(*name))
            visit(walk, *name);
}

/* Links wait until no folder does, so that a file is known by its own name where it has one. */
static Walk walk_all(Walk walk) {
    follow(&walk, "");
    for (uint32_t searched = 0, followed = 0; searched < walk.folders.count || followed < walk.links.count;)
        if (searched < walk.folders.count)
            search(&walk, walk.folders.items[searched++]);
        else
            follow(&walk, walk.links.items[followed++]);
    return walk;
}

Entries folder_entries(Arena *scratch, const char *root, Arena *home, Loaded *loaded) {
    return walk_all((Walk){scratch, home, root, .loaded = loaded}).entries;
}

Entries folder_jars(Arena *scratch, const char *root, Arena *home, Loaded *loaded) {
    return walk_all((Walk){scratch, home, root, loaded, .only_jars = true}).entries;
}

FolderTree folder_tree(Arena *arena, const char *root, Loaded *loaded) {
    const Walk walk = walk_all((Walk){arena, arena, root, .loaded = loaded});
    return (FolderTree){walk.folders, walk.files, walk.unfollowed};
}
