/* Lists the files under a folder. Links are followed, but what several names lead to is listed once. */
#ifndef CLASSFILE_FOLDER_H
#define CLASSFILE_FOLDER_H

#include "classfile/entries.h"
#include "classfile/loader.h"

/* Pipes, sockets and devices are never listed. What cannot be searched, and a class or archive by name that
 * is no file, become problems in `loaded`, allocated from `home`. */
Entries folder_entries(Arena *scratch, const char *root, Arena *home, Loaded *loaded);

/* The same for what a class path's wildcard stands for: the .jar files directly in the folder. */
Entries folder_jars(Arena *scratch, const char *root, Arena *home, Loaded *loaded);

/* All that a copy of the folder needs, by names from its root. */
typedef struct {
    NameList folders; /* each before those in it; the root is "" */
    NameList files;   /* empty ones too */
    NameList links;   /* those not followed: broken, or to something listed under another name */
} FolderTree;

FolderTree folder_tree(Arena *arena, const char *root, Loaded *loaded);

const char *folder_path(Arena *arena, const char *root, const char *name);

#endif
