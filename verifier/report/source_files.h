/* Lists the source files under a folder. */
#ifndef VERIFIER_REPORT_SOURCE_FILES_H
#define VERIFIER_REPORT_SOURCE_FILES_H

#include "verifier/rules/findings.h"

/* Adds their paths from `root`, in no order. It follows no link, and enters no hidden folder and none that
 * cannot be read. Returns NULL, or why `root` itself cannot be read. */
const char *list_source_files(Arena *arena, const char *root, Strings *files);

#endif
