/* Which of several classes with one name counts: the one that the JVM, a servlet container or Spring Boot's
 * launcher would load. The layout of an archive or folder tells. */
#ifndef CLASSFILE_PRECEDENCE_H
#define CLASSFILE_PRECEDENCE_H

#include "classfile/entries.h"
#include "classfile/loader.h"

/* Those that are searched first come first. */
typedef enum {
    RANK_WEB_CLASS,       /* in WEB-INF/classes */
    RANK_ROOT_CLASS,      /* where its name says */
    RANK_PACKAGED_CLASS,  /* in BOOT-INF/classes, or a jmod's classes */
    RANK_BUNDLED_LIBRARY, /* in WEB-INF/lib or BOOT-INF/lib */
    RANK_STRAY_CLASS,     /* anywhere else */
    RANK_SHARED_LIBRARY,  /* an ear's lib or APP-INF/lib, or an aar's classes.jar */
    RANK_ARCHIVE,
    RANK_WEB_MODULE,
    RANK_COUNT,
} Rank;

Rank rank_of_class(const Entry *entry, const ClassFile *class);
Rank rank_of_archive(const Entry *entry);

/* An unpacked Spring Boot application has lost the order of its libraries, but for a list of them. NULL if
 * there is none. */
const Entry *classpath_index(const Entries *entries);

/* The entries that may be archives, in the order of that list, whose text is `index`, and then of listing. */
Entries archives_in_order(Arena *arena, const Entries *entries, const char *index);

/* Sorts `classes` by name, whose first `sorted` already are, and keeps the order of those with one name. All
 * that follows then sees the same order, however the classes were packed. */
void sort_classes(Arena *scratch, ClassFileList *classes, uint32_t sorted);

#endif
