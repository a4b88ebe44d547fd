/* The assembler copies each file into read-only data. Paths start at the repository's root, where the
 * compiler runs. */
#include "jdk-stubs/embedded.h"

#include "base/vec.h"
#include "jdk-stubs/lines.inc"

#define EACH_STUB_FILE(X)                                                                                    \
    X(atomics, "atomics.locks")                                                                              \
    X(byte_streams, "byte-streams.locks")                                                                    \
    X(character_streams, "character-streams.locks")                                                          \
    X(collection_classes, "collection-classes.locks")                                                        \
    X(collection_interfaces, "collection-interfaces.locks")                                                  \
    X(collection_utilities, "collection-utilities.locks")                                                    \
    X(concurrent_collections, "concurrent-collections.locks")                                                \
    X(exceptions, "exceptions.locks")                                                                        \
    X(files, "files.locks")                                                                                  \
    X(functions, "functions.locks")                                                                          \
    X(invokedynamic, "invokedynamic.locks")                                                                  \
    X(io, "io.locks")                                                                                        \
    X(lang, "lang.locks")                                                                                    \
    X(locks, "locks.locks")                                                                                  \
    X(logging, "logging.locks")                                                                              \
    X(network, "network.locks")                                                                              \
    X(numbers, "numbers.locks")                                                                              \
    X(reflection, "reflection.locks")                                                                        \
    X(streams, "streams.locks")                                                                              \
    X(strings, "strings.locks")                                                                              \
    X(synchronized_collections, "synchronized-collections.locks")                                            \
    X(threads, "threads.locks")                                                                              \
    X(time, "time.locks")

#define EMBED(id, file)                                                                                      \
    __asm__(".pushsection .rodata\n"                                                                         \
            "embedded_" #id ": .incbin \"jdk-stubs/" file "\"\n"                                             \
            "embedded_" #id "_end: .byte 0\n"                                                                \
            ".popsection");                                                                                  \
    extern const char embedded_##id[] __attribute__((visibility("hidden")));                                 \
    extern const char embedded_##id##_end[] __attribute__((visibility("hidden")));

#define ROW(id, file) {"jdk-stubs/" file, embedded_##id, embedded_##id##_end},

EMBED(hierarchy, "hierarchy.txt")
EMBED(methods, "methods.txt")
EACH_STUB_FILE(EMBED)

const Lines CLASS_LINES = {embedded_hierarchy, CLASS_STARTS, COUNT_OF(CLASS_STARTS)};
const Lines OWNER_LINES = {embedded_methods, OWNER_STARTS, COUNT_OF(OWNER_STARTS)};
const Lines METHOD_LINES = {embedded_methods, METHOD_STARTS, COUNT_OF(METHOD_STARTS)};
const uint32_t *const FIRST_METHODS = METHODS_BEFORE;
const EmbeddedFile STUB_FILES[] = {EACH_STUB_FILE(ROW)};
const size_t STUB_FILE_COUNT = COUNT_OF(STUB_FILES);
