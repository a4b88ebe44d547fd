/* Finds and parses the classes under a path: a class file, an archive (jar, jmod) or a folder of these. */
#ifndef CLASSFILE_LOADER_H
#define CLASSFILE_LOADER_H

#include "base/workers.h"
#include "classfile/classfile.h"

#define LARGEST_ARCHIVE ((size_t)2 << 30)
#define MOST_CLASS_BYTES_IN_ARCHIVE ((uint64_t)4 << 30)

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
    VEC(const ClassFile *) classes; /* in an order that depends on the input alone; no module-info */
    VEC(LoadProblem) problems;
    unsigned
        release; /* set by the caller: the Java release to read multi-release jars for; 0 is the newest */
} Loaded;

/* Appends to `loaded`. Results live in the workers' arenas and their home. */
void load_path(Workers *workers, Names *names, const char *path, Loaded *loaded);

#endif
