/* Finds and parses the classes under a path: a class file, an archive with those in it, a folder of these, or
 * the jars that a class path's wildcard stands for. */
#ifndef CLASSFILE_LOADER_H
#define CLASSFILE_LOADER_H

#include "base/workers.h"
#include "classfile/classfile.h"

typedef VEC(const ClassFile *) ClassFileList;

typedef enum {
    LOAD_WARNING,    /* everything was read, but the user should know */
    LOAD_UNREADABLE, /* a file, archive or entry could not be read */
    LOAD_MALFORMED,  /* a class file was refused at `offset` */
} LoadProblemKind;

typedef struct {
    LoadProblemKind kind;
    const char *location, *cause;
    uint32_t offset;
} LoadProblem;

typedef struct {
    ClassFileList classes; /* by name, and of one name first the one that the JVM loads; no module-info */
    VEC(LoadProblem) problems;
    unsigned release; /* set by the caller: the Java release for multi-release jars; 0 is the newest */
} Loaded;

/* Whether the path's last part is a star, and no file has that name. */
bool path_is_wildcard(const char *path);

/* Adds to `loaded`, behind its classes of the same name. Results live in the workers' arenas and their home.
 */
void load_path(Workers *workers, Names *names, const char *path, Loaded *loaded);

/* The same for a class file or an archive in memory. */
void load_bytes(Workers *workers, Names *names, const char *name, const uint8_t *bytes, size_t size,
                Loaded *loaded);

#endif
