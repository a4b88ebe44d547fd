/* Loads what is in memory already. */
#ifndef CLASSFILE_IMAGE_H
#define CLASSFILE_IMAGE_H

#include "classfile/loader.h"

/* Like load_path. `name` and `bytes` must outlive the result. */
void load_bytes(Workers *workers, Names *names, const char *name, const uint8_t *bytes, size_t size,
                Loaded *loaded);

#endif
