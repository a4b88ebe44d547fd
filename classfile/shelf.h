/* One entry of a class path, from which single classes are fetched by name. What cannot be read is simply not
 * there: the JVM could not load it either. */
#ifndef CLASSFILE_SHELF_H
#define CLASSFILE_SHELF_H

#include "base/names.h"
#include "classfile/archive.h"

enum { DEEPEST_SHELF = 3 };

/* Starts as `(Shelf){arena, path, release, spare_descriptors}`, and opens when it is first asked. */
typedef struct Shelf {
    Arena *arena;
    const char *path;            /* a folder, a jar, `app.jar!/classes` or `app.jar!/lib/a.jar` */
    uint32_t release;            /* for multi-release jars */
    unsigned *spare_descriptors; /* how many more files may stay open, among all shelves */
    bool is_open, is_folder, has_descriptor;
    Archive archives[DEEPEST_SHELF]; /* each inside the one before */
    unsigned depth;
    const char *prefix;       /* of the names in the innermost one */
    const char *common_start; /* of all the classes in that */
    Entries entries;          /* sorted; a folder's are listed only for shelf_name_ending */
    NameList class_path;      /* the paths that its manifest adds */
    const char *main_class;   /* likewise; may be NULL */
} Shelf;

void shelf_open(Shelf *shelf, Arena *scratch);
void shelf_close(Shelf *shelf);

/* `name` is in internal form. */
bool shelf_has(Shelf *shelf, Arena *scratch, const char *name);

/* The class's bytes, in the shelf's arena, or NULL. */
const uint8_t *shelf_read(Shelf *shelf, Arena *scratch, const char *name, size_t *size);

/* The internal name of a class in it that has this simple name, or NULL. */
const char *shelf_name_ending(Shelf *shelf, Arena *scratch, const char *simple_name);

#endif
