/* The main section of a jar's manifest. */
#ifndef CLASSFILE_MANIFEST_H
#define CLASSFILE_MANIFEST_H

#include <stdbool.h>

#include "base/names.h"

bool manifest_is_multi_release(Arena *arena, const char *manifest, size_t size);

/* As it is written, with dots. NULL if there is none. */
const char *manifest_main_class(Arena *arena, const char *manifest, size_t size);

/* The paths that Class-Path names, seen from the jar at `jar_path`. */
NameList manifest_class_path(Arena *arena, const char *manifest, size_t size, const char *jar_path);

#endif
