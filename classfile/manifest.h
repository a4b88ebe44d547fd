/* The main section of a jar's manifest. */
#ifndef CLASSFILE_MANIFEST_H
#define CLASSFILE_MANIFEST_H

#include <stdbool.h>

#include "base/names.h"

/* The paths that Class-Path names, seen from the jar at `jar_path`. */
NameList manifest_class_path(Arena *arena, const char *manifest, size_t size, const char *jar_path);

#endif
